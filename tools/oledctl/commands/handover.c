// SPDX-License-Identifier: GPL-2.0-only
/* oledctl handover */
#include <fcntl.h>

#include "commands/command.h"
#include "picture/picture.h"

/* Runs @action with the panel's fb node open, and with the fb number @fb. */
static enum status through_node(const struct panel *panel, int (*action)(int fd, int fb), int fb)
{
	int fd = fb_open(panel, O_RDONLY), error;

	if (fd < 0)
		return STATUS_FAILED;
	error = action(fd, fb);
	close(fd);
	if (error)
		return fail("cannot move the terminals: %s: %s", panel->name, strerror(-error));
	return STATUS_OK;
}

static enum status give_terminals_a_screen(void)
{
	int monitor = first_monitor();

	for (const struct panel *panel = panels(); panel; panel = panel->next) {
		if (panel->fb && monitor != NO_FB)
			return through_node(panel, bind_fbcon, monitor);
		if (panel->fb && panel_number(panel, "console"))
			return through_node(panel, bind_fbcon, fb_number(panel->fb));
	}
	return STATUS_OK;
}

static enum status handover_main(const struct panel *unused, char **words)
{
	enum status status = STATUS_OK;

	if (geteuid())
		return fail("only root can move the console; use sudo");
	lock_terminals();
	for (const struct panel *panel = panels(); panel; panel = panel->next)
		if (fbcon_has_bind("1") && panel->fb && !panel_number(panel, "console") &&
		    through_node(panel, evict_terminals, fb_number(panel->fb)))
			status = STATUS_FAILED;
	return (fbcon_has_bind("0") ? give_terminals_a_screen() : STATUS_OK) ?: status;
}

const struct command handover_command = {
	.name = "handover",
	.summary = "Give a screen to the terminals that no panel shows.",
	.help = "It takes the terminals from every panel whose console is off. They go to the\n"
		"first monitor, or else to a panel whose console is on, and so do terminals that\n"
		"have no screen. udev runs this when a framebuffer appears, a panel goes, or its\n"
		"setting console changes. It needs root.\n",
	.panel = ALL_PANELS,
	.run = handover_main,
};
