// SPDX-License-Identifier: GPL-2.0-only
/* oledctl clear */
#include "commands/command.h"
#include "picture/picture.h"

static enum status clear_main(const struct panel *panel, char **words)
{
	struct screen screen;

	return screen_open(&screen, panel) ?: screen_show(&screen, screen.picture);
}

const struct command clear_command = {
	.name = "clear",
	.summary = "Make the picture black.",
	.help = "Like the other commands that draw, it does not light a panel that is switched\n"
		"off.\n",
	.run = clear_main,
};
