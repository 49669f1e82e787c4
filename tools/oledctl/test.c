// SPDX-License-Identifier: GPL-2.0-only
/* oledctl test */
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "oledctl.h"

#define HOLD_SECONDS	2
#define STEP_US		30000

static void describe(const struct panel *panel, unsigned int bits)
{
	printf("%s should show:\n"
	       "  a closed frame at the edge of the glass, with four marks in each lower corner\n"
	       "  an upright F, then a wedge with a smooth slope, wide at the bottom\n"
	       "  %s\n"
	       "The picture then rolls round without a jump or a stray line.\n", panel->name,
	       bits == 1 ? "evenly spaced lines" :
	       bits == 4 ? "sixteen greys, in order" : "R in red, G in green, B in blue");
	fflush(stdout);
}

static void roll(struct picture *to, const struct picture *from, unsigned int left, unsigned int up)
{
	for (unsigned int y = 0; y < to->height; y++) {
		const uint32_t *row = &from->pixels[(y + up) % to->height * to->width];

		for (unsigned int x = 0; x < to->width; x++)
			to->pixels[y * to->width + x] = row[(x + left) % to->width];
	}
}

/* Whole turns of the picture, until the start line has been on every row of the RAM. */
static enum status scroll(struct card *card, const struct panel *panel,
			  const struct picture *pattern)
{
	/* On a panel that is mounted on its side, the controller's rows are the columns. */
	bool sideways = read_cell(panel->path, "of_node/rotation") % 180;
	unsigned int turn = sideways ? pattern->width : pattern->height;
	unsigned int steps = roundup(panel_number(panel, "ram_rows"), turn);
	struct picture *frame = picture_new(pattern->width, pattern->height);
	enum status status = STATUS_OK;

	for (unsigned int step = 1; step <= steps && !status; step++) {
		roll(frame, pattern, sideways ? step : 0, sideways ? 0 : step);
		status = card_draw(card, frame) ?: panel_check_bus(panel);
		usleep(STEP_US);
	}
	free(frame);
	return status;
}

static enum status run(struct card *card, const struct panel *panel, const struct picture *pattern)
{
	/* An idle panel would stay dark. Whoever may not wake it still gets the pattern. */
	write_value(panel->path, "oled/wake", "1");
	if (panel_check_bus(panel))
		return STATUS_FAILED;
	if (panel_state_is(panel, "off"))
		return fail("%s is switched off; see `oledctl doctor`", panel->name);
	/* The fb node's picture takes over when the card is closed, so the pattern stays. */
	if (panel->fb && fb_draw(panel, pattern))
		return STATUS_FAILED;
	describe(panel, panel_number(panel, "bits"));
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
	status = card_open(&card, panel, pattern) ?: run(&card, panel, pattern);
	card_close(&card);
	free(pattern);
	return status;
}
