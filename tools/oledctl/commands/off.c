// SPDX-License-Identifier: GPL-2.0-only
/* oledctl off */
#include "commands/command.h"

static enum status off_main(const struct panel *panel, char **words)
{
	return panel_switch(panel, false) ?: panel_check_bus(panel);
}

const struct command off_command = {
	.name = "off",
	.summary = "Switch the panel off until `oledctl on`.",
	.run = off_main,
};
