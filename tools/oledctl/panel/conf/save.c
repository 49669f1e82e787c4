// SPDX-License-Identifier: GPL-2.0-only
/* People edit the file too, so saving changes the values and copies all other bytes. */
#include "panel/conf/conf.h"

struct change {
	const struct panel *panel;
	const char * const *pairs;
	const char *heading;	/* NULL for any section of the panel */
	const char *earlier;	/* a heading that becomes @heading, or NULL */
};

/* The settings of a panel stay with it when it gets another name. */
static char *rename_sections(const char *old, const struct change *change)
{
	const struct conf_line *lines = change->earlier ? conf_parse(old) : NULL;
	int (*compare)(const char *, const char *) = strcasecmp;
	char *contents = text("%s", "");
	int copied = 0;

	/* Beside the exact spelling, another one may be another panel's. */
	for (const struct conf_line *line = lines; line; line = line->next)
		if (line->kind == LINE_SECTION && !strcmp(line->name, change->earlier))
			compare = strcmp;
	for (const struct conf_line *line = lines; line; line = line->next) {
		if (line->kind != LINE_SECTION || compare(line->name, change->earlier))
			continue;
		append(&contents, "%.*s%s", line->name_at - copied, old + copied, change->heading);
		copied = line->name_at + strlen(line->name);
	}
	append(&contents, "%s", old + copied);
	return contents;
}

/* Changes the panel's last line for @name, since that one wins, or adds a line. */
static char *edit(const char *old, const struct change *change, const char *name, const char *value)
{
	const char *heading = change->heading ?: change->panel->name;
	const char *newline = newline_of(old);
	const struct conf_line *line, *found = NULL;
	const char *section_end = NULL;
	const char *at, *line_end;
	bool is_wanted = false;

	for (line = conf_lines_for(change->panel, old); line; line = line->next) {
		if (line->kind == LINE_SECTION)
			is_wanted = !change->heading || !strcasecmp(line->name, heading);
		if (!is_wanted || line->target != FOR_THIS_PANEL)
			continue;
		section_end = old + line->end;
		if (line_sets(line, name))
			found = line;
	}
	if (found)
		return text("%.*s%s%s", found->value_at, old, value,
			    old + found->value_at + strlen(found->value));

	at = section_end ?: old + strlen(old);
	line_end = at > old && !strchr("\r\n", at[-1]) ? newline : "";
	if (section_end)
		return text("%.*s%s%s = %s%s%s", (int)(at - old), old, line_end, name, value,
			    newline, at);
	return text("%s%s%s[%s]%s%s = %s%s", old, line_end, *old ? newline : "", heading, newline,
		    name, value, newline);
}

static char *edit_all(const char *old, const void *context)
{
	const struct change *change = context;
	char *contents = rename_sections(old, change);

	for (const char * const *pair = change->pairs; pair[0]; pair += 2) {
		char *before __free(free) = contents;

		contents = edit(before, change, pair[0], pair[1]);
	}
	return contents;
}

/*
 * Saves in the panel's section with just this @heading, which the sections headed @earlier get too.
 * With no heading, any section of the panel will do. @pairs are names, each followed by its value,
 * and then NULL.
 */
enum status conf_save(const struct panel *panel, const char *heading, const char *earlier,
		      const char * const *pairs)
{
	return file_update(&(struct file_update){
		.name = CONF_FILE,
		.edit = edit_all,
		.context = &(struct change){ panel, pairs, heading, earlier },
	});
}
