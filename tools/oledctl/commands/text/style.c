// SPDX-License-Identifier: GPL-2.0-only
/* The words for alignments and colours. */
#include "commands/text/text.h"

#define ALIGNMENTS	"left, centre or right, and top, middle or bottom"
#define COLOURS		"a name such as red, or digits such as ff8000"
#define HEX_DIGITS	"0123456789abcdefABCDEF"

struct style asked_style = { .colour = WHITE };

static const struct {
	const char *word;
	enum alignment across, down;
} alignments[] = {
	{ "left", .across = ALIGN_START }, { "right", .across = ALIGN_END },
	{ "centre", .across = ALIGN_MIDDLE }, { "center", .across = ALIGN_MIDDLE },
	{ "top", .down = ALIGN_START }, { "middle", .down = ALIGN_MIDDLE },
	{ "bottom", .down = ALIGN_END },
};

static const struct {
	const char *name;
	uint32_t colour;
} colours[] = {
	{ "white", 0xffffff }, { "grey", 0x808080 }, { "gray", 0x808080 },
	{ "red", 0xff0000 }, { "green", 0x00ff00 }, { "blue", 0x0000ff },
	{ "yellow", 0xffff00 }, { "cyan", 0x00ffff }, { "magenta", 0xff00ff },
	{ "orange", 0xff8000 }, { "black", 0x000000 },
};

static bool set_one_alignment(const char *word)
{
	for (size_t i = 0; i < ARRAY_SIZE(alignments); i++) {
		if (strcasecmp(word, alignments[i].word))
			continue;
		asked_style.across = alignments[i].across ?: asked_style.across;
		asked_style.down = alignments[i].down ?: asked_style.down;
		return true;
	}
	return false;
}

enum status take_alignment(const char *words)
{
	char *copy __free(free) = text("%s", words);

	for (char *rest = copy; rest; )
		if (!set_one_alignment(strsep(&rest, ",-")))
			return fail_usage("--align takes " ALIGNMENTS ", not \"%s\"", words);
	return STATUS_OK;
}

enum status take_colour(const char *word)
{
	const char *digits = word + (*word == '#');

	for (size_t i = 0; i < ARRAY_SIZE(colours); i++) {
		if (!strcasecmp(word, colours[i].name)) {
			asked_style.colour = colours[i].colour;
			return STATUS_OK;
		}
	}
	if (strlen(digits) != 6 || strspn(digits, HEX_DIGITS) != 6)
		return fail_usage("--colour takes " COLOURS ", not \"%s\"", word);
	asked_style.colour = strtoul(digits, NULL, 16);
	return STATUS_OK;
}

void suggest_alignments(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(alignments); i++)
		puts(alignments[i].word);
}

void suggest_colours(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(colours); i++)
		puts(colours[i].name);
}
