// SPDX-License-Identifier: GPL-2.0-only
/* oledctl show and clear */
#include <stdio.h>
#include <stdlib.h>

#include "oledctl.h"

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

	/* Asked last, because closing the card shows whatever the fb node holds. */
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
