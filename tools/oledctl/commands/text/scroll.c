// SPDX-License-Identifier: GPL-2.0-only
/* oledctl text --scroll */
#include <sys/param.h>

#include "commands/text/text.h"

#define STEP_MS		33
/* At the start of each round, so that the first word can be read. */
#define REST_MS		1000
/* A step is a tenth of the size, which is about six letters a second. */
#define STEPS_PER_SIZE	10

struct marquee {
	struct screen *screen;
	struct font *font;
	struct line line;
	uint32_t colour;
	int start;
	int baseline;
	int round;	/* from the line to its next copy, in pixels */
};

static enum status show_at(const struct marquee *marquee, int moved)
{
	struct picture *picture = marquee->screen->picture;

	picture_clear(picture);
	for (int copy = 0; copy < 2; copy++)
		line_draw(picture, marquee->font, marquee->line,
			  marquee->start - moved + copy * marquee->round, marquee->baseline,
			  marquee->colour);
	return screen_show(marquee->screen, picture);
}

/* Ends with the line where it began. A slow bus slows it, since jumps are hard to read. */
static enum status go_round(const struct marquee *marquee)
{
	int step = MAX(font_height(marquee->font) / STEPS_PER_SIZE, 1);
	int64_t due = now_ms() + REST_MS;

	for (int moved = step; moved < marquee->round + step; moved += step) {
		sleep_until(due);
		due = now_ms() + STEP_MS;
		if (show_at(marquee, MIN(moved, marquee->round)))
			return STATUS_FAILED;
	}
	return STATUS_OK;
}

enum status text_scroll(struct screen *screen, struct font *font, wchar_t *string,
			struct style style, bool once)
{
	struct box all = picture_box(screen->picture);
	struct marquee marquee = {
		.screen = screen, .font = font, .line = line_of(string), .colour = style.colour,
	};
	enum status status;
	int width;

	for (wchar_t *newline; (newline = wcschr(string, '\n')); )
		*newline = ' ';
	/* About eight letters are in view. */
	style.size = style.size ?: MIN(all.height, MAX(all.width / 4, 16));
	font_set_size(font, style.size);
	font_warn_of_missing(font, string);
	marquee.baseline = aligned(all.height, font_height(font), style.down) + font_ascent(font);
	width = line_width(font, marquee.line);
	marquee.round = width + MAX(all.width / 2, font_height(font));

	if (width <= all.width) {
		line_draw(screen->picture, font, marquee.line,
			  line_place(font, marquee.line, all, style.across), marquee.baseline,
			  style.colour);
		return screen_show(screen, screen->picture);
	}

	marquee.start = line_place(font, marquee.line, all, ALIGN_START);
	status = show_at(&marquee, 0);
	do
		status = status ?: go_round(&marquee);
	while (!status && !once);
	return status;
}
