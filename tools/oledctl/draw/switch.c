// SPDX-License-Identifier: GPL-2.0-only
/* oledctl on and off */
#include <fcntl.h>
#include <linux/fb.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "draw/draw.h"
#include "oledctl.h"

/* The values of a backlight's bl_power */
#define POWER_ON	"0"
#define POWER_OFF	"4"

static enum status set_power(const struct panel *panel, const char *power)
{
	int error;

	if (value_is(panel->backlight, "bl_power", power))
		return STATUS_OK;
	error = -write_value(panel->backlight, "bl_power", power);
	if (error)
		return fail("cannot switch %s: %s%s", panel->name, strerror(error),
			    access_hint(error));
	return STATUS_OK;
}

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

enum status command_on(const struct panel *panel, const struct request *request)
{
	if (set_power(panel, POWER_ON) || unblank(panel))
		return STATUS_FAILED;
	if (!panel_state_is(panel, "on") && panel_write(panel, "wake", "1"))
		return STATUS_FAILED;
	if (panel_state_is(panel, "off") && give_first_picture(panel))
		return STATUS_FAILED;
	return panel_check_bus(panel);
}

/* This uses the backlight's switch, because blanking ends when any program sets a mode. */
enum status command_off(const struct panel *panel, const struct request *request)
{
	return set_power(panel, POWER_OFF) ?: panel_check_bus(panel);
}
