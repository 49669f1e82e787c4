// SPDX-License-Identifier: GPL-2.0-only
/* The words for alignments and colours. */
#include <string.h>

#include "text/style.h"

#define HEX_DIGITS	"0123456789abcdefABCDEF"

static bool set_one_alignment(struct style *style, const char *word)
{
	static const struct {
		const char *word;
		enum alignment across, down;
	} words[] = {
		{ "left", .across = ALIGN_START },
		{ "centre", .across = ALIGN_MIDDLE },
		{ "center", .across = ALIGN_MIDDLE },
		{ "right", .across = ALIGN_END },
		{ "top", .down = ALIGN_START },
		{ "middle", .down = ALIGN_MIDDLE },
		{ "bottom", .down = ALIGN_END },
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (strcasecmp(word, words[i].word))
			continue;
		style->across = words[i].across ?: style->across;
		style->down = words[i].down ?: style->down;
		return true;
	}
	return false;
}

bool style_set_alignment(struct style *style, const char *words)
{
	char *copy __free(free) = text("%s", words);
	char *rest = copy;

	while (rest) {
		if (set_one_alignment(style, strsep(&rest, ",-")))
			continue;
		fail("--align takes left, centre or right, and top, middle or bottom, not \"%s\"",
		     words);
		return false;
	}
	return true;
}

bool style_set_colour(struct style *style, const char *word)
{
	static const struct {
		const char *name;
		uint32_t colour;
	} colours[] = {
		{ "white", 0xffffff }, { "grey", 0x808080 }, { "gray", 0x808080 },
		{ "red", 0xff0000 }, { "green", 0x00ff00 }, { "blue", 0x0000ff },
		{ "yellow", 0xffff00 }, { "cyan", 0x00ffff }, { "magenta", 0xff00ff },
		{ "orange", 0xff8000 }, { "black", 0x000000 },
	};
	const char *digits = word + (*word == '#');

	for (size_t i = 0; i < ARRAY_SIZE(colours); i++) {
		if (!strcasecmp(word, colours[i].name)) {
			style->colour = colours[i].colour;
			return true;
		}
	}
	if (strlen(digits) == 6 && strspn(digits, HEX_DIGITS) == 6) {
		style->colour = strtoul(digits, NULL, 16);
		return true;
	}
	fail("--colour takes a name such as red, or digits such as ff8000, not \"%s\"", word);
	return false;
}

/* How far from the start of @room something of @length begins. */
int aligned(int room, int length, enum alignment alignment)
{
	if (alignment == ALIGN_START)
		return 0;
	return alignment == ALIGN_END ? room - length : (room - length) / 2;
}
