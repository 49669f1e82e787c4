// SPDX-License-Identifier: GPL-2.0-only
/* Which lines of oledctl.conf are for which panel. */
#include "panel/conf/conf.h"

/* A heading that differs from @heading in case alone, or NULL. @exact is preferred to others. */
static const char *other_spelling(const struct conf_line *line, const char *heading,
				  const char *exact)
{
	const char *found = NULL;

	for (; line; line = line->next)
		if (line->kind == LINE_SECTION && !strcasecmp(line->name, heading) &&
		    strcmp(line->name, heading) && (!found || !strcmp(line->name, exact)))
			found = line->name;
	return found;
}

/*
 * Why a section is for no panel, or NULL if it is for one. Two spellings in one file
 * may be two panels, of which one is away, so neither is taken for the other.
 */
static char *why_unused(const struct conf_line *lines, const char *heading)
{
	struct name_match match = name_match(heading);
	const char *other;

	if (match.rival)
		return text("it could mean %s or %s; use the exact spelling", match.name,
			    match.rival);
	if (!match.name)
		return text("no panel has that name now; `oledctl list` shows the names");
	other = strcmp(heading, match.name) ? other_spelling(lines, heading, match.name) : NULL;
	if (!other)
		return NULL;
	return text("the file also has [%s]; spell both [%s] if they are for one panel", other,
		    match.name);
}

static bool section_is_for(const struct panel *panel, const struct conf_line *lines,
			   const char *heading)
{
	char *why __free(free) = why_unused(lines, heading);

	return !why && panel_is_called(panel, name_match(heading).name);
}

/* All lines, each with its target as @panel sees it. */
struct conf_line *conf_lines_for(const struct panel *panel, const char *contents)
{
	struct conf_line *lines = conf_parse(contents);
	enum line_target target = FOR_EVERY_PANEL;

	for (struct conf_line *line = lines; line; line = line->next) {
		/* Nobody knows which panel the lines under a broken heading were meant for. */
		if (line->kind == LINE_BAD_SECTION)
			target = FOR_OTHER_PANEL;
		else if (line->kind == LINE_SECTION)
			target = section_is_for(panel, lines, line->name) ? FOR_THIS_PANEL :
									    FOR_OTHER_PANEL;
		line->target = target;
	}
	return lines;
}

/*
 * Calls @tell with a message for each section that is for no panel. Returns why the file cannot be
 * read, or NULL.
 */
const char *conf_tell_unused(void (*tell)(const char *message))
{
	char *contents __free(free) = NULL;
	const struct conf_line *lines;
	const char *problem;

	contents = file_load(CONF_FILE, &problem);
	lines = conf_parse(contents ?: "");
	for (const struct conf_line *line = lines; line; line = line->next) {
		char *message __free(free) = NULL;
		char *why __free(free) = line->kind == LINE_SECTION ?
					 why_unused(lines, line->name) : NULL;

		if (!why)
			continue;
		message = text("%s:%u: [%s] is not used: %s", CONF_FILE, line->number, line->name,
			       why);
		tell(message);
	}
	return problem;
}
