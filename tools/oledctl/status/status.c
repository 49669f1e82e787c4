// SPDX-License-Identifier: GPL-2.0-only
/* oledctl status */
#include "oledctl.h"
#include "status/status.h"

/* Long enough for the CPU's first figure to mean something */
#define FIRST_SAMPLE_MS		250
#define UPDATE_MS		2000
#define UPDATES_PER_PAGE	2
/* Multi-Inno advises against one fixed image for more than 30 seconds. */
#define UPDATES_PER_SHIFT	15

static enum status keep_showing(struct screen *screen, struct font *font, bool once)
{
	struct readings readings = { };

	readings_update(&readings);
	sleep_until(now_ms() + FIRST_SAMPLE_MS);
	for (unsigned int update = 0; ; update++) {
		int64_t due = now_ms() + UPDATE_MS;
		enum status status;

		readings_update(&readings);
		status_draw(screen, font, &readings, update / UPDATES_PER_PAGE,
			    update / UPDATES_PER_SHIFT);
		status = screen_show(screen, screen->picture);
		if (status || once)
			return status;
		sleep_until(due);
	}
}

enum status command_status(const struct panel *panel, const struct request *request)
{
	struct font *font = NULL;
	struct screen screen;
	enum status status;

	if (!screen_open(&screen, panel))
		font = font_open(request->font, screen.bits > 1);
	status = font ? keep_showing(&screen, font, request->once) : STATUS_FAILED;
	font_close(font);
	screen_close(&screen);
	return status;
}
