// SPDX-License-Identifier: GPL-2.0-only
/* oledctl on */
#include <fcntl.h>
#include <linux/fb.h>
#include <sys/ioctl.h>

#include "commands/command.h"
#include "picture/picture.h"

static enum status unblank(const struct panel *panel)
{
	int fd;

	if (!panel->fb)
		return STATUS_OK;
	fd = fb_open(panel, O_WRONLY);
	if (fd < 0)
		return STATUS_FAILED;
	ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK);
	close(fd);
	return STATUS_OK;
}

/*
 * The driver does not power a panel until it gets a first picture, and an fb node that is all
 * black does not count as one. So a black picture goes through the card. If another program holds
 * the card and keeps the panel off, the failure names it.
 */
static enum status give_first_picture(const struct panel *panel)
{
	struct picture *black __free(free) = picture_for(panel);
	enum status status;
	struct card card;

	if (!black)
		return STATUS_FAILED;
	status = card_open(&card, panel, black);
	card_close(&card);
	return status;
}

static enum status on_main(const struct panel *panel, char **words)
{
	if (panel_switch(panel, true) || unblank(panel))
		return STATUS_FAILED;
	if (!panel_state_is(panel, "on") && panel_write(panel, "wake", "1"))
		return STATUS_FAILED;
	if (panel_state_is(panel, "off") && give_first_picture(panel))
		return STATUS_FAILED;
	return panel_check_bus(panel);
}

const struct command on_command = {
	.name = "on",
	.summary = "Light the panel, whatever switched it off.",
	.run = on_main,
};
