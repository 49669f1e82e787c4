// SPDX-License-Identifier: GPL-2.0-only
/* oledctl text */
#include <sys/param.h>

#include "commands/command.h"
#include "commands/text/text.h"

#define MAX_TEXT_KIB	16
#define MAX_TEXT_BYTES	(MAX_TEXT_KIB * 1024)

static struct {
	const char *font;
	bool scroll;
	bool once;
	bool follow;
} options;

/* The words with spaces between them, as echo has it, or else standard input. */
static enum status gather(char * const *words, char bytes[MAX_TEXT_BYTES + 1], size_t *size)
{
	*size = 0;
	if (!words[0]) {
		if (isatty(STDIN_FILENO))
			notice("type the text, and end it with Ctrl-D");
		*size = fread(bytes, 1, MAX_TEXT_BYTES + 1, stdin);
		if (ferror(stdin))
			return fail("cannot read standard input: %s", strerror(errno));
	}
	for (size_t i = 0; words[i] && *size <= MAX_TEXT_BYTES; i++)
		*size += snprintf(bytes + *size, MAX_TEXT_BYTES + 1 - *size, "%s%s", i ? " " : "",
				  words[i]);
	if (*size > MAX_TEXT_BYTES)
		return fail("the text is longer than %d KiB; --follow shows the end of any text",
			    MAX_TEXT_KIB);
	return STATUS_OK;
}

/* Drops the blank lines at either end. The first line keeps its indentation. */
static void trim(wchar_t *string)
{
	size_t start = wcsspn(string, L"\n "), end = wcslen(string);

	while (end > start && wcschr(L"\n ", string[end - 1]))
		end--;
	while (start && start < end && string[start - 1] == ' ')
		start--;
	wmemmove(string, string + start, end - start);
	string[end - start] = '\0';
}

/* A string that the caller frees, or NULL after a message. */
static wchar_t *read_text(char * const *words)
{
	char bytes[MAX_TEXT_BYTES + 1];
	size_t size, first_bad = SIZE_MAX;
	wchar_t *string;

	if (gather(words, bytes, &size))
		return NULL;
	if (memchr(bytes, '\0', size)) {
		fail("the input is UTF-16 or not text; give it as UTF-8");
		return NULL;
	}
	string = decode_text(bytes, size, &first_bad);
	if (first_bad < size) {
		fail("the text is not UTF-8: byte %zu is %#04x", first_bad + 1,
		     (unsigned char)bytes[first_bad]);
		free(string);
		return NULL;
	}
	trim(string);
	return string;
}

static enum status show_still(struct screen *screen, struct font *font, const wchar_t *string,
			      struct style style)
{
	struct picture *picture = screen->picture;
	struct box all = picture_box(picture);

	/* Several lines are usually a list, which reads best aligned left. */
	if (!style.across && wcschr(string, '\n'))
		style.across = ALIGN_START;
	/* The size may exceed the panel, since digits and capitals fill only two thirds of it. */
	if (!block_draw(picture, all, font, string, &style, 2 * all.height))
		notice("only the start of the text fits; see --size, --scroll and --follow");
	font_warn_of_missing(font, string);
	return screen_show(screen, picture);
}

/* By its brightness alone, red would be dark on a one-bit panel, and blue on a grey one. */
static uint32_t visible_colour(uint32_t colour, unsigned int bits)
{
	unsigned int strongest = MAX(MAX(colour >> 16, colour >> 8 & 0xff), colour & 0xff);

	if (bits == 1)
		return colour ? WHITE : 0;
	return bits == 4 ? strongest * 0x010101 : colour;
}

static enum status show(struct screen *screen, struct font *font, char * const *words)
{
	wchar_t *string __free(free) = NULL;
	struct style style = asked_style;

	style.colour = visible_colour(style.colour, screen->bits);
	if (options.follow)
		return text_follow(screen, font, style);

	string = read_text(words);
	if (!string)
		return STATUS_FAILED;
	if (options.scroll)
		return text_scroll(screen, font, string, style, options.once);
	return show_still(screen, font, string, style);
}

static enum status text_main(const struct panel *panel, char **words)
{
	struct screen screen;
	struct font *font = NULL;

	if (options.follow && (words[0] || options.scroll))
		return fail_usage("--follow reads standard input, and takes no words or --scroll");
	if (!screen_open(&screen, panel))
		font = font_open(options.font, screen.bits > 1);
	return font ? show(&screen, font, words) : STATUS_FAILED;
}

/* The text may be a temperature such as "-5". */
static bool is_number(const char *argument, int count)
{
	return matches("-[0-9]*", argument);
}

const struct command text_command = {
	.name = "text",
	.usage = "[OPTION...] [WORD...]",
	.summary = "Write words or standard input, as large as fits.",
	.help = "The text is UTF-8 of up to 16 KiB. It is wrapped, and stays after the command\n"
		"has ended.\n",
	.options = {
		{ "size", "N", "The height of a line, 6 to 256 pixels.",
		  .number = &asked_style.size, .least = MIN_TEXT_SIZE, .most = MAX_TEXT_SIZE },
		{ "font", "FILE", "A TrueType, OpenType, BDF or PCF font.", .word = &options.font },
		{ "align", "SIDE", "left, centre, right, top, middle, bottom, or as top,left.",
		  .take = take_alignment, .suggest = suggest_alignments },
		{ "colour", "COLOUR", "A name such as red, or digits such as ff8000.",
		  .take = take_colour, .suggest = suggest_colours },
		{ "color", "COLOUR", "The same.", .take = take_colour, .suggest = suggest_colours },
		{ "scroll", NULL, "Move a long line through the panel, until stopped.",
		  .flag = &options.scroll },
		{ "once", NULL, "Scroll for one round only.", .flag = &options.once },
		{ "follow", NULL, "Show the last lines of standard input as they come.",
		  .flag = &options.follow },
	},
	.max_words = ANY_NUMBER,
	.is_word = is_number,
	.run = text_main,
};
