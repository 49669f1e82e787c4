// SPDX-License-Identifier: GPL-2.0-only
/* oledctl attach */
#include "commands/command.h"
#include "panel/bind/bind.h"

static enum status attach_main(const struct panel *panel, char **words)
{
	if (geteuid())
		return fail("only root can attach panels; use sudo");
	hold_signals();
	return attach_saved_panels();
}

const struct command attach_command = {
	.name = "attach",
	.summary = "Bind the panels that /etc/oledctl.conf describes.",
	.help = "udev runs this when an I2C adapter, an SPI device, a GPIO chip, one of the\n"
		"drivers or a panel appears. It needs root.\n",
	.panel = ALL_PANELS,
	.run = attach_main,
};
