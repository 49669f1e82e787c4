// SPDX-License-Identifier: GPL-2.0-only
/* oledctl reset */
#include "commands/command.h"

static enum status reset_main(const struct panel *panel, char **words)
{
	return panel_write(panel, "reset", "1");
}

const struct command reset_command = {
	.name = "reset",
	.summary = "Reset the controller, and draw the picture again.",
	.run = reset_main,
};
