// SPDX-License-Identifier: GPL-2.0-only
/* People edit the file too, so saving changes the values and copies all other bytes. */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "config/config.h"
#include "config/reader.h"

struct change {
	const struct panel *panel;
	const char * const *pairs;
};

/* Changes the panel's last line for @name, since that one wins, or adds a line. */
static char *edit(const char *old, const struct panel *panel, const char *name, const char *value)
{
	const char *newline = newline_of(old);
	struct reader reader = { .contents = old, .panel = panel };
	const char *section_end = NULL;
	const char *at, *line_end;
	struct span found = { };

	while (config_next_line(&reader)) {
		if (reader.scope != THIS_PANEL || reader.kind == LINE_EMPTY)
			continue;
		section_end = reader.next;
		if (reader.kind == LINE_SETTING && span_is(reader.name, name))
			found = reader.value;
	}
	if (found.start)
		return text("%.*s%s%s", (int)(found.start - old), old, value,
			    found.start + found.length);

	at = section_end ?: old + strlen(old);
	line_end = at > old && !strchr("\r\n", at[-1]) ? newline : "";
	if (section_end)
		return text("%.*s%s%s = %s%s%s", (int)(at - old), old, line_end, name, value,
			    newline, at);
	return text("%s%s%s[%s]%s%s = %s%s", old, line_end, *old ? newline : "", panel->name,
		    newline, name, value, newline);
}

static char *edit_all(const char *old, const void *context)
{
	const struct change *change = context;
	char *contents = text("%s", old);

	for (const char * const *pair = change->pairs; pair[0]; pair += 2) {
		char *before __free(free) = contents;

		contents = edit(before, change->panel, pair[0], pair[1]);
	}
	return contents;
}

/* @pairs: names, each followed by its value, and then NULL. */
enum status config_save(const struct panel *panel, const char * const *pairs)
{
	return file_update(&(struct file_update){
		.name = CONFIG_FILE,
		.edit = edit_all,
		.context = &(struct change){ panel, pairs },
	});
}
