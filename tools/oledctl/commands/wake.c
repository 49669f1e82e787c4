// SPDX-License-Identifier: GPL-2.0-only
/* oledctl wake */
#include "commands/command.h"

static enum status wake_main(const struct panel *panel, char **words)
{
	return panel_write(panel, "wake", "1");
}

const struct command wake_command = {
	.name = "wake",
	.summary = "Wake an idle panel, and restart its idle timers.",
	.run = wake_main,
};
