// SPDX-License-Identifier: GPL-2.0-only
/* oledctl status */
#include "commands/command.h"
#include "commands/status/status.h"

/* Long enough for the CPU's first figure to mean something */
#define FIRST_SAMPLE_MS		250
#define UPDATE_MS		2000
#define UPDATES_PER_PAGE	2
/* Multi-Inno advises against one fixed image for more than 30 seconds. */
#define UPDATES_PER_SHIFT	15

static struct {
	bool once;
	const char *font;
} options;

static enum status keep_showing(struct screen *screen, struct font *font)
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
		if (status || options.once)
			return status;
		sleep_until(due);
	}
}

static enum status status_main(const struct panel *panel, char **words)
{
	struct screen screen;
	struct font *font = NULL;

	if (!screen_open(&screen, panel))
		font = font_open(options.font, screen.bits > 1);
	return font ? keep_showing(&screen, font) : STATUS_FAILED;
}

const struct command status_command = {
	.name = "status",
	.usage = "[--once] [--font FILE]",
	.summary = "Show name, address, CPU, temperature, memory and disk.",
	.help = "It goes on until it is stopped. To have it at every boot:\n\n"
		"  sudo systemctl enable --now \"oled-status@$(systemd-escape PANEL)\"\n",
	.options = {
		{ "once", NULL, "Draw the screen once, and end.", .flag = &options.once },
		{ "font", "FILE", "A TrueType, OpenType, BDF or PCF font.", .word = &options.font },
	},
	.run = status_main,
};
