// SPDX-License-Identifier: GPL-2.0-only
/* A panel as the commands draw on it: they also tell the user why a picture cannot be seen. */
#include <fcntl.h>

#include "picture/picture.h"

void say_picture_waits(const struct panel *panel)
{
	notice("%s is off; the picture waits for `oledctl on`", panel->name);
}

static bool is_blanked(const struct panel *panel)
{
	char *connector __free(free) = first_match(panel->path, "drm/card*/card*-*");

	return connector && value_is(connector, "dpms", "Off");
}

/*
 * A panel that is blanked or idle was meant to be off, so that is no failure. The driver also
 * leaves a panel off while all its pictures have been black, and then nothing waits to be seen.
 */
static void explain_off(const struct panel *panel, const struct picture *picture)
{
	if (!picture_is_black(picture) || panel_is_switched_off(panel) || is_blanked(panel))
		say_picture_waits(panel);
}

static enum status check_seen(const struct panel *panel, const struct picture *picture)
{
	if (card_is_taken(panel))
		return card_fail_taken(panel);
	if (panel_state_is(panel, "off")) {
		explain_off(panel, picture);
		return STATUS_OK;
	}
	if (console_is_on(panel))
		notice("the console draws here too; see `oledctl console off`");
	return panel_check_bus(panel);
}

/* It stays open until the program ends. */
enum status screen_open(struct screen *screen, const struct panel *panel)
{
	*screen = (struct screen){ .panel = panel, .fd = fb_open(panel, O_WRONLY) };
	if (screen->fd < 0)
		return STATUS_FAILED;
	screen->picture = picture_for(panel);
	screen->bits = panel_number(panel, "bits");
	if (screen->bits > 1 && fb_depth(screen->fd) == 1) {
		screen->bits = 1;
		if (isatty(STDERR_FILENO))
			notice("the node is at 1 bit; try `fbset -fb %s -depth 32`", panel->fb);
	}
	return screen->picture ? STATUS_OK : STATUS_FAILED;
}

/* Returns when the picture is in the controller. */
enum status screen_show(struct screen *screen, const struct picture *picture)
{
	bool is_first = !screen->shown_ms;

	if (fb_write(screen->panel, screen->fd, picture))
		return STATUS_FAILED;
	screen->shown_ms = now_ms();
	return is_first ? check_seen(screen->panel, picture) : STATUS_OK;
}
