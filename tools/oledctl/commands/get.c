// SPDX-License-Identifier: GPL-2.0-only
/* oledctl get */
#include "commands/command.h"
#include "panel/conf/conf.h"

static struct {
	bool saved;
} options;

/* The value in force, or with --saved the last one among @saved. A list has the file's syntax. */
static enum status print_value(const struct panel *panel, const struct conf_line *saved,
			       const struct setting *setting, bool is_in_list)
{
	char present[VALUE_SIZE];
	const char *value = options.saved ? NULL : present;
	int error = options.saved ? 0 : -setting_read(panel, setting, present);

	if (error)
		return setting_check("", panel, setting) ?:
		       fail("cannot read %s of %s: %s", setting->name, panel->name,
			    strerror(error));
	for (; saved; saved = saved->next)
		if (saved->target != FOR_OTHER_PANEL && line_sets(saved, setting->name))
			value = saved->value;
	if (!value && !is_in_list)
		return fail("%s has no %s for %s", CONF_FILE, setting->name, panel->name);
	if (value && is_in_list)
		printf("%s = %s\n", setting->name, value);
	else if (value)
		puts(value);
	return STATUS_OK;
}

static enum status get_main(const struct panel *panel, char **words)
{
	char *contents __free(free) = NULL;
	const struct setting *setting = words[0] ? setting_named("", words[0]) : NULL;
	const struct conf_line *saved = NULL;

	if (words[0] && !setting)
		return STATUS_USAGE;
	if (options.saved) {
		contents = file_load_or_fail(CONF_FILE);
		if (!contents)
			return STATUS_FAILED;
		saved = conf_lines_for(panel, contents);
	}
	if (setting)
		return print_value(panel, saved, setting, false);
	for (setting = settings; setting->name; setting++)
		if (setting->kind != READ_ONLY_SETTING && panel_has(panel, setting) &&
		    print_value(panel, saved, setting, true))
			return STATUS_FAILED;
	return STATUS_OK;
}

static void print_facts(void)
{
	for (const struct setting *setting = settings; setting->name; setting++)
		if (setting->kind == READ_ONLY_SETTING)
			printf("  %-11s %s\n", setting->name, setting->about);
}

static void suggest(int count)
{
	for (const struct setting *setting = settings; setting->name; setting++)
		puts(setting->name);
}

const struct command get_command = {
	.name = "get",
	.usage = "[SETTING] [--saved]",
	.summary = "Print one setting, or all that the panel has.",
	.help = "`oledctl set --help` lists the settings. SETTING may also be one of these:\n",
	.options = {
		{ "saved", NULL, "Read /etc/oledctl.conf, and fail if it lacks SETTING.",
		  .flag = &options.saved },
	},
	.print_more_help = print_facts,
	.max_words = 1,
	.suggest = suggest,
	.run = get_main,
};
