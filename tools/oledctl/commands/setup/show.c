// SPDX-License-Identifier: GPL-2.0-only
/* Putting on the glass what setup asks about. */
#include "commands/setup/setup.h"

/* The contrast is below every preset's, because the glass is not known yet. */
#define LETTERS_PANEL	"ssd1306,page-mode=1,conservative=1,contrast=0x48"

/* Switches off the saved settings that would hide or move what the user is asked about. */
static void make_plain(const struct panel *panel)
{
	static const char * const files[] = {
		"oled/invert", "oled/night", "oled/shift_seconds", "oled/idle_dim_seconds",
		"oled/idle_off_seconds",
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		write_value(panel->path, files[i], "0");
}

/* Binds the entry's description. NULL, after a message, if the driver or the panel refuses. */
static struct panel *start(struct entry *entry)
{
	struct panel *panel;

	if (place_start(&entry->place, &entry->description, &panel))
		return NULL;
	make_plain(panel);
	return panel;
}

bool show_letters(const struct entry *known)
{
	struct picture *picture __free(free) = NULL;
	struct entry entry = *known;
	struct panel *panel;

	description_add_line(&entry.description, LETTERS_PANEL);
	panel = start(&entry);
	picture = panel ? picture_for(panel) : NULL;
	if (!picture)
		return false;
	letters_draw(picture);
	return !fb_draw(panel, picture);
}

bool show_pattern(struct entry *entry)
{
	struct panel *panel = start(entry);

	return panel && !pattern_show(panel);
}
