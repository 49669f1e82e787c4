// SPDX-License-Identifier: GPL-2.0-only
/* Which lines of the configuration file are for which panel. */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "config/config.h"
#include "config/reader.h"
#include "system/system.h"

/* A heading that differs from @heading in case alone, or NULL. @exact is preferred to others. */
static char *other_spelling(const char *contents, const char *heading, const char *exact)
{
	struct reader reader = { .contents = contents };
	char *found = NULL;

	while (config_parse_line(&reader)) {
		char *other;

		if (reader.kind != LINE_SECTION || !span_is(reader.name, heading))
			continue;
		other = span_text(reader.name);
		if (strcmp(other, heading) && (!found || !strcmp(other, exact))) {
			free(found);
			found = other;
		} else {
			free(other);
		}
	}
	return found;
}

/*
 * Why a section is for no panel, or NULL if it is for one. Two spellings in one file
 * may be two panels, of which one is away, so neither is taken for the other.
 */
static char *why_unused(const char *contents, const char *heading, struct name_match match)
{
	char *other __free(free) = NULL;

	if (match.rival)
		return text("it could mean %s or %s; use the exact spelling", match.name,
			    match.rival);
	if (!match.name)
		return text("no panel has that name now; `oledctl list` shows the names");
	if (!strcmp(heading, match.name))
		return NULL;
	other = other_spelling(contents, heading, match.name);
	if (!other)
		return NULL;
	return text("the file also has [%s]; spell both [%s] if they are for one panel", other,
		    match.name);
}

static bool section_is_for(const struct panel *panel, const char *contents, const char *heading)
{
	char *why __free(free) = NULL;
	struct name_match match = name_match(heading);

	if (!match.name || !panel_is_called(panel, match.name))
		return false;
	why = why_unused(contents, heading, match);
	return !why;
}

bool config_next_line(struct reader *reader)
{
	if (!config_parse_line(reader))
		return false;

	/* Nobody knows which panel the lines under a broken heading were meant for. */
	if (reader->kind == LINE_BAD_SECTION) {
		reader->scope = OTHER_PANEL;
	} else if (reader->kind == LINE_SECTION) {
		char *heading = span_text(reader->name);

		reader->scope = section_is_for(reader->panel, reader->contents, heading) ?
				THIS_PANEL : OTHER_PANEL;
		free(heading);
	}
	return true;
}

/*
 * Calls @tell with a message for each section that is for no panel. Returns why the file cannot be
 * read, or NULL.
 */
const char *config_tell_unused(void (*tell)(const char *message))
{
	const char *problem;
	char *contents = file_load(CONFIG_FILE, &problem);
	struct reader reader = { .contents = contents };

	while (contents && config_parse_line(&reader)) {
		char *heading, *why;

		if (reader.kind != LINE_SECTION)
			continue;
		heading = span_text(reader.name);
		why = why_unused(contents, heading, name_match(heading));
		if (why) {
			char *message = text("%s:%u: [%s] is not used: %s", CONFIG_FILE,
					     reader.number, heading, why);

			tell(message);
			free(message);
		}
		free(why);
		free(heading);
	}
	free(contents);
	return problem;
}

static enum status visit_line(const struct reader *reader, config_visitor visit)
{
	struct config_line line = {
		.number = reader->number,
		.for_every_panel = reader->scope == EVERY_PANEL,
	};
	enum status status;

	if (reader->kind == LINE_BAD)
		return fail("%s:%u: expected NAME = VALUE", CONFIG_FILE, reader->number);
	if (reader->kind == LINE_BAD_SECTION)
		return fail("%s:%u: expected [PANEL]; skipping to the next section", CONFIG_FILE,
			    reader->number);
	if (reader->kind != LINE_SETTING || reader->scope == OTHER_PANEL)
		return STATUS_OK;

	line.name = span_text(reader->name);
	line.value = span_text(reader->value);
	status = visit(reader->panel, &line);
	free(line.name);
	free(line.value);
	return status;
}

/*
 * Calls @visit for each of the panel's lines, in order. A bad line makes this fail, but the lines
 * after it are still visited.
 */
enum status config_visit(const struct panel *panel, config_visitor visit)
{
	char *contents __free(free) = file_load_or_fail(CONFIG_FILE);
	struct reader reader = { .contents = contents, .panel = panel };
	enum status status = STATUS_OK;

	if (!contents)
		return STATUS_FAILED;
	while (config_next_line(&reader))
		if (visit_line(&reader, visit))
			status = STATUS_FAILED;
	return status;
}

/* The value of the panel's last line for @name, which the caller frees, or NULL. */
enum status config_find(const struct panel *panel, const char *name, char **value)
{
	char *contents __free(free) = file_load_or_fail(CONFIG_FILE);
	struct reader reader = { .contents = contents, .panel = panel };
	struct span found = { };

	if (!contents)
		return STATUS_FAILED;
	while (config_next_line(&reader))
		if (reader.kind == LINE_SETTING && reader.scope != OTHER_PANEL &&
		    span_is(reader.name, name))
			found = reader.value;
	*value = found.start ? span_text(found) : NULL;
	return STATUS_OK;
}
