// SPDX-License-Identifier: GPL-2.0-only
/* oledctl show and clear */
#include "draw/draw.h"
#include "formats/formats.h"
#include "oledctl.h"

/* After a stop, as by Ctrl-Z, the film goes on from where it was. */
#define MAX_LAG_MS	2000

/*
 * If the bus is too slow, frames are skipped so that the film keeps its pace. The last frame is
 * never skipped.
 */
static enum status play_once(struct screen *screen, const struct film *film, int64_t *due)
{
	for (size_t i = 0; i < film->count; i++) {
		const struct frame *frame = &film->frames[i];
		bool is_late;

		sleep_until(*due);
		if (now_ms() > *due + MAX_LAG_MS)
			*due = now_ms();
		*due += frame->ms;
		is_late = now_ms() >= *due && i + 1 < film->count;
		if (!is_late && screen_show(screen, frame->picture))
			return STATUS_FAILED;
	}
	return STATUS_OK;
}

static enum status play(struct screen *screen, const struct film *film, bool once)
{
	unsigned int plays = once ? 1 : film->plays;
	int64_t due;

	/* The first frame may have to power the panel, which is no part of the film's time. */
	if (screen_show(screen, film->frames[0].picture))
		return STATUS_FAILED;
	if (film->count == 1)
		return STATUS_OK;

	due = screen->shown_ms;
	for (unsigned int played = 0; plays == FOR_EVER || played < plays; played++)
		if (play_once(screen, film, &due))
			return STATUS_FAILED;
	return STATUS_OK;
}

enum status command_show(const struct panel *panel, const struct request *request)
{
	struct film film = { };
	struct screen screen;
	enum status status = screen_open(&screen, panel);

	if (!status) {
		film.width = screen.picture->width;
		film.height = screen.picture->height;
		status = film_load(&film, request->words[0]) ?: play(&screen, &film, request->once);
	}
	film_free(&film);
	screen_close(&screen);
	return status;
}

enum status command_clear(const struct panel *panel, const struct request *request)
{
	struct screen screen;
	enum status status = screen_open(&screen, panel) ?: screen_show(&screen, screen.picture);

	screen_close(&screen);
	return status;
}
