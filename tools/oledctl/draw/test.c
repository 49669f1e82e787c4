// SPDX-License-Identifier: GPL-2.0-only
/* oledctl test */
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/base.h"
#include "draw/draw.h"
#include "oledctl.h"
#include "system/system.h"

#define HOLD_SECONDS	2
#define STEP_US		30000

void pattern_describe(const struct panel *panel)
{
	unsigned int bits = panel_number(panel, "bits");

	printf("%s should show:\n"
	       "  a closed frame at the edge of the glass, with four marks in each lower corner\n"
	       "  an upright F, then a wedge with a smooth slope, wide at the bottom\n"
	       "  %s\n",
	       panel->name,
	       bits == 1 ? "evenly spaced lines" :
	       bits == 4 ? "sixteen greys, in order" : "R in red, G in green, B in blue");
}

/* Draws the pattern once, to stay. */
enum status pattern_show(const struct panel *panel)
{
	struct picture *pattern __free(free) = picture_for(panel);

	if (!pattern)
		return STATUS_FAILED;
	pattern_draw(pattern, panel_number(panel, "bits"));
	return fb_draw(panel, pattern) ?: panel_check_bus(panel);
}

/*
 * Copies of the pattern roll by, until the start line has been on every row of the RAM. If the
 * copies were equal, the driver would find the first one in the RAM and jump back to it. So each
 * copy in between has a different band in negative.
 */
struct roll {
	const struct picture *pattern;
	/* On a panel that is mounted on its side, the controller's rows are the columns. */
	bool sideways;
	unsigned int rows;
	unsigned int columns;
	unsigned int turns;
};

static size_t pixel_at(const struct roll *roll, unsigned int row, unsigned int column)
{
	return roll->sideways ? column * roll->rows + row : row * roll->columns + column;
}

static void roll_draw(const struct roll *roll, struct picture *frame, unsigned int step)
{
	for (unsigned int row = 0; row < roll->rows; row++) {
		unsigned int copy = (row + step) / roll->rows % roll->turns;
		unsigned int source = (row + step) % roll->rows;

		for (unsigned int column = 0; column < roll->columns; column++) {
			uint32_t pixel = roll->pattern->pixels[pixel_at(roll, source, column)];

			if (copy && column * roll->turns / roll->columns == copy)
				pixel ^= WHITE;
			frame->pixels[pixel_at(roll, row, column)] = pixel;
		}
	}
}

static enum status scroll(struct card *card, const struct panel *panel,
			  const struct picture *pattern)
{
	struct picture *frame = picture_new(pattern->width, pattern->height);
	bool is_turned = panel_property(panel, "rotation") % 180;
	bool sideways = is_turned != value_is(panel->path, "oled/transposed", "1");
	enum status status = STATUS_OK;
	struct roll roll = {
		.pattern = pattern,
		.sideways = sideways,
		.rows = sideways ? pattern->width : pattern->height,
		.columns = sideways ? pattern->height : pattern->width,
	};

	roll.turns = howmany(panel_number(panel, "ram_rows"), roll.rows);
	for (unsigned int step = 1; step <= roll.turns * roll.rows && !status; step++) {
		roll_draw(&roll, frame, step);
		status = card_draw(card, frame) ?: panel_check_bus(panel);
		usleep(STEP_US);
	}
	free(frame);
	return status;
}

static enum status show_and_roll(struct card *card, const struct panel *panel,
				 const struct picture *pattern)
{
	/* An idle panel would stay dark. An error is ignored, as waking needs other rights. */
	write_value(panel->path, "oled/wake", "1");
	if (panel_check_bus(panel))
		return STATUS_FAILED;
	if (panel_state_is(panel, "off"))
		return fail("%s is switched off; see `oledctl doctor`", panel->name);
	/* The fb node's picture takes over when the card is closed, so the pattern stays. */
	if (panel->fb && fb_draw(panel, pattern))
		return STATUS_FAILED;
	pattern_describe(panel);
	puts("It then rolls round, perhaps partly in negative, with no jump or stray line.\n"
	     "Only you can see the glass: if it shows anything else, run `sudo oledctl setup`.");
	fflush(stdout);
	sleep(HOLD_SECONDS);
	return scroll(card, panel, pattern);
}

enum status command_test(const struct panel *panel, const struct request *request)
{
	struct picture *pattern = picture_for(panel);
	enum status status;
	struct card card;

	if (!pattern)
		return STATUS_FAILED;
	pattern_draw(pattern, panel_number(panel, "bits"));
	status = card_open(&card, panel, pattern) ?: show_and_roll(&card, panel, pattern);
	card_close(&card);
	free(pattern);
	return status;
}
