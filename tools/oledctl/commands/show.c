// SPDX-License-Identifier: GPL-2.0-only
/* oledctl show */
#include "commands/command.h"
#include "picture/formats/formats.h"

/* After a stop, as by Ctrl-Z, the animation goes on from where it was. */
#define MAX_LAG_MS	2000

static struct {
	bool once;
} options;

/*
 * If the bus is too slow, frames are skipped so that the animation keeps its pace. The last frame
 * is never skipped.
 */
static enum status play_once(struct screen *screen, const struct animation *animation,
			     int64_t *due)
{
	for (size_t i = 0; i < animation->count; i++) {
		const struct frame *frame = &animation->frames[i];
		bool is_late;

		sleep_until(*due);
		if (now_ms() > *due + MAX_LAG_MS)
			*due = now_ms();
		*due += frame->ms;
		is_late = now_ms() >= *due && i + 1 < animation->count;
		if (!is_late && screen_show(screen, frame->picture))
			return STATUS_FAILED;
	}
	return STATUS_OK;
}

static enum status play(struct screen *screen, const struct animation *animation)
{
	unsigned int plays = options.once ? 1 : animation->plays;
	int64_t due;

	/* The first frame may have to power the panel, which is no part of its time. */
	if (screen_show(screen, animation->frames[0].picture))
		return STATUS_FAILED;
	if (animation->count == 1)
		return STATUS_OK;

	due = screen->shown_ms;
	for (unsigned int played = 0; plays == FOR_EVER || played < plays; played++)
		if (play_once(screen, animation, &due))
			return STATUS_FAILED;
	return STATUS_OK;
}

static enum status show_main(const struct panel *panel, char **words)
{
	struct screen screen;
	struct animation animation = { };

	if (screen_open(&screen, panel))
		return STATUS_FAILED;
	animation.width = screen.picture->width;
	animation.height = screen.picture->height;
	return animation_load(&animation, words[0]) ?: play(&screen, &animation);
}

const struct command show_command = {
	.name = "show",
	.usage = "FILE [--once]",
	.summary = "Show a PNG, JPEG or GIF file.",
	.help = "With - as the FILE, it reads standard input. The picture is scaled to fit and\n"
		"centred, and what is transparent is black. It stays after the command has\n"
		"ended. An animation repeats as often as its file says.\n",
	.options = {
		{ "once", NULL, "Play an animation only once.", .flag = &options.once },
	},
	.min_words = 1,
	.max_words = 1,
	.run = show_main,
};
