// SPDX-License-Identifier: GPL-2.0-only
/* oledctl apply */
#include "commands/command.h"
#include "panel/conf/conf.h"

static enum status apply_line(const struct panel *panel, const struct conf_line *line)
{
	char *context __free(free) = text("%s:%u: ", CONF_FILE, line->number);
	const struct setting *setting;

	if (line->kind == LINE_BAD)
		return fail("%sexpected NAME = VALUE", context);
	if (line->kind == LINE_BAD_SECTION)
		return fail("%sexpected [PANEL]; skipping to the next section", context);
	if (line->kind != LINE_SETTING || line->target == FOR_OTHER_PANEL)
		return STATUS_OK;

	/* These are for `oledctl attach`. */
	if (line_describes_panel(line)) {
		if (line->target == FOR_EVERY_PANEL)
			return fail("%s%s belongs below a [PANEL] heading", context, line->name);
		return STATUS_OK;
	}

	setting = setting_named(context, line->name);
	if (!setting)
		return STATUS_FAILED;
	/* A line for all panels may well name what only some controllers have. */
	if (line->target == FOR_EVERY_PANEL && !panel_has(panel, setting))
		return STATUS_OK;
	return setting_change(context, panel, setting, line->value);
}

/* This is no failure: the section may be for a panel that is unplugged. */
static void warn_of_section(const char *message)
{
	notice("%s", message);
}

static enum status apply_main(const struct panel *panel, char **words)
{
	char *contents __free(free) = file_load_or_fail(CONF_FILE);
	enum status status = STATUS_OK;

	if (!contents)
		return STATUS_FAILED;
	for (struct conf_line *line = conf_lines_for(panel, contents); line; line = line->next)
		status = apply_line(panel, line) ?: status;
	conf_tell_unused(warn_of_section);
	return status;
}

static void suggest(int count)
{
	suggest_panels();
}

const struct command apply_command = {
	.name = "apply",
	.usage = "[PANEL]",
	.summary = "Give the panel its settings from /etc/oledctl.conf.",
	.help = "udev runs this when a panel appears. A bad line is named, and the other lines\n"
		"still apply. A section that is for no panel is named too, but is no failure.\n",
	.max_words = 1,
	.panel = PANEL_IN_WORD,
	.suggest = suggest,
	.run = apply_main,
};
