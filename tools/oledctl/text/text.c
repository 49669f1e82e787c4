// SPDX-License-Identifier: GPL-2.0-only
/* oledctl text */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "oledctl.h"
#include "text/text.h"

#define MAX_TEXT_KIB	16
#define MAX_TEXT_BYTES	(MAX_TEXT_KIB * 1024)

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

static enum status show(struct screen *screen, struct font *font, const struct request *request)
{
	wchar_t *string __free(free) = NULL;
	struct style style = request->style;

	style.colour = visible_colour(style.colour, screen->bits);
	if (request->follow)
		return text_follow(screen, font, style);

	string = read_text(request->words);
	if (!string)
		return STATUS_FAILED;
	if (request->scroll)
		return text_scroll(screen, font, string, style, request->once);
	return show_still(screen, font, string, style);
}

enum status command_text(const struct panel *panel, const struct request *request)
{
	struct font *font = NULL;
	struct screen screen;
	enum status status;

	if (request->follow && (request->words[0] || request->scroll)) {
		fail("--follow reads standard input, and takes neither words nor --scroll");
		return STATUS_USAGE;
	}
	if (!screen_open(&screen, panel))
		font = font_open(request->font, screen.bits > 1);
	status = font ? show(&screen, font, request) : STATUS_FAILED;
	font_close(font);
	screen_close(&screen);
	return status;
}
