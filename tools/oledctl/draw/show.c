// SPDX-License-Identifier: GPL-2.0-only
/* oledctl show and clear */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "console/console.h"
#include "draw/draw.h"
#include "oledctl.h"
#include "system/system.h"

/* A panel that is blanked or idle was meant to be off, so that is no failure. */
static enum status check_while_off(const struct panel *panel)
{
	char *user = card_user(panel);
	enum status status = user ? card_fail_taken(panel) : STATUS_OK;

	if (!user && isatty(STDERR_FILENO))
		fprintf(stderr, "oledctl: %s is off; the picture waits for it\n", panel->name);
	free(user);
	return status;
}

/* Black if there is no @source. */
static enum status show(const struct panel *panel, const struct picture *source)
{
	struct picture *picture = picture_for(panel);
	enum status status;

	if (!picture)
		return STATUS_FAILED;
	if (source)
		picture_fit(picture, source);
	status = fb_draw(panel, picture);
	free(picture);
	if (status)
		return status;

	if (panel_state_is(panel, "off"))
		return check_while_off(panel);
	/* Asked only now, because closing the card unblanks and shows the fb node's picture. */
	if (card_is_taken(panel))
		return card_fail_taken(panel);
	if (console_is_on(panel))
		fputs("oledctl: the console draws here too; see `oledctl console off`\n", stderr);
	return panel_check_bus(panel);
}

enum status command_show(const struct panel *panel, const struct request *request)
{
	struct picture *source;
	enum status status = picture_load_png(request->words[0], &source);

	if (status)
		return status;
	status = show(panel, source);
	free(source);
	return status;
}

enum status command_clear(const struct panel *panel, const struct request *request)
{
	return show(panel, NULL);
}
