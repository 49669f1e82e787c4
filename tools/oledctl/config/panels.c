// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sections of the configuration file that say what their panel is:
 *
 *	[oled]
 *	adapter = usb-10c4:ea90-00A1B2C3
 *	panel = sh1106,address=0x3d,rotate=180
 */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "config/config.h"
#include "config/reader.h"

/* Sections with one heading add up, as they do for settings. */
static struct saved_panel *find_or_add(struct saved_panel **list, struct span heading)
{
	char *name __free(free) = span_text(heading);

	while (*list && strcmp((*list)->heading, name))
		list = &(*list)->next;
	if (!*list) {
		*list = allocated(calloc(1, sizeof(**list)));
		(*list)->heading = span_text(heading);
	}
	return *list;
}

static void take_line(struct saved_panel *saved, const struct reader *reader)
{
	if (span_is(reader->name, ADAPTER_KEY)) {
		free(saved->adapter);
		saved->adapter = span_text(reader->value);
	} else if (span_is(reader->name, PANEL_KEY)) {
		free(saved->parameters);
		saved->parameters = span_text(reader->value);
	} else {
		return;
	}
	saved->number = reader->number;
}

/* Lists every section, with those keys or not. The list lives until the program ends. */
enum status config_saved_panels(struct saved_panel **list)
{
	char *contents __free(free) = file_load_or_fail(CONFIG_FILE);
	struct reader reader = { .contents = contents };
	struct saved_panel *saved = NULL;

	*list = NULL;
	if (!contents)
		return STATUS_FAILED;
	while (config_parse_line(&reader)) {
		if (reader.kind == LINE_SECTION)
			saved = find_or_add(list, reader.name);
		else if (reader.kind == LINE_BAD_SECTION)
			saved = NULL;
		else if (reader.kind == LINE_SETTING && saved)
			take_line(saved, &reader);
	}
	return STATUS_OK;
}
