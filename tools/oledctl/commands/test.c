// SPDX-License-Identifier: GPL-2.0-only
/* oledctl test */
#include <sys/param.h>

#include "commands/command.h"
#include "panel/panel.h"
#include "picture/picture.h"

#define HOLD_SECONDS	2
#define STEP_US		30000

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
	struct picture *frame __free(free) = picture_new(pattern->width, pattern->height);
	bool is_turned = panel_parameter(panel, "rotate") % 180;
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

static enum status test_main(const struct panel *panel, char **words)
{
	struct picture *pattern __free(free) = picture_for(panel);
	enum status status;
	struct card card;

	if (!pattern)
		return STATUS_FAILED;
	pattern_draw(pattern, panel_number(panel, "bits"));
	status = card_open(&card, panel, pattern) ?: show_and_roll(&card, panel, pattern);
	card_close(&card);
	return status;
}

const struct command test_command = {
	.name = "test",
	.summary = "Draw the test pattern, and roll it through the whole RAM.",
	.help = "The pattern shows a wrong offset, mirror, row layout or colour order, and stays\n"
		"afterwards. An idle panel is woken.\n",
	.run = test_main,
};
