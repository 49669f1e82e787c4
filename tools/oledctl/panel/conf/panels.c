// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sections of the configuration file that say what their panel is:
 *
 *	[oled]
 *	adapter = usb-10c4:ea90-00A1B2C3
 *	panel = sh1106,address=0x3d,rotate=180
 *
 *	[front]
 *	spi = /soc/spi@1c68000:0
 *	panel = ssd1322,dc_pin=/soc/pinctrl@1c20800:2
 */
#include "panel/conf/conf.h"

/* Sections with one heading add up, as they do for settings. */
static struct saved_panel *find_or_add(struct saved_panel **list, char *heading)
{
	while (*list && strcmp((*list)->heading, heading))
		list = &(*list)->next;
	if (!*list) {
		*list = allocated(calloc(1, sizeof(**list)));
		(*list)->heading = heading;
	}
	return *list;
}

bool line_describes_panel(const struct conf_line *line)
{
	return line_sets(line, PANEL_KEY) || line_sets(line, ADAPTER_KEY) ||
	       line_sets(line, SPI_KEY);
}

static void take_line(struct saved_panel *saved, const struct conf_line *line)
{
	saved->number = line->number;
	if (line_sets(line, PANEL_KEY)) {
		saved->parameters = line->value;
	} else {
		saved->connection = line->value;
		saved->is_on_spi = line_sets(line, SPI_KEY);
	}
}

/* Lists every section, with those keys or not. The list lives until the program ends. */
enum status conf_saved_panels(struct saved_panel **list)
{
	char *contents __free(free) = file_load_or_fail(CONF_FILE);
	struct saved_panel *saved = NULL;

	*list = NULL;
	for (const struct conf_line *line = conf_parse(contents ?: ""); line; line = line->next) {
		if (line->kind == LINE_SECTION)
			saved = find_or_add(list, line->name);
		else if (line->kind == LINE_BAD_SECTION)
			saved = NULL;
		else if (saved && line_describes_panel(line))
			take_line(saved, line);
	}
	return contents ? STATUS_OK : STATUS_FAILED;
}
