// SPDX-License-Identifier: GPL-2.0-only
/* oledctl set */
#include "commands/command.h"
#include "panel/conf/conf.h"

static struct {
	bool save;
} options;

static enum status set_one(const struct panel *panel, const struct setting *setting,
			   const char *value)
{
	char *word __free(free) = setting_spell(setting, value);

	/* The driver goes first, so that only a value that it takes is ever saved. */
	if (setting_change("", panel, setting, value))
		return STATUS_FAILED;
	if (options.save &&
	    conf_save(panel, NULL, NULL, (const char *[]){ setting->name, word, NULL }))
		return fail("%s is %s for now, but was not saved", setting->name, word);
	return STATUS_OK;
}

static enum status set_main(const struct panel *panel, char **words)
{
	enum status status = STATUS_OK;

	for (char **pair = words; pair[0]; pair += 2) {
		if (!setting_named("", pair[0]))
			return STATUS_USAGE;
		if (!pair[1])
			return fail_usage("%s needs a value", pair[0]);
	}
	for (char **pair = words; pair[0]; pair += 2)
		status = set_one(panel, setting_named("", pair[0]), pair[1]) ?: status;
	return status;
}

static void print_settings(void)
{
	puts("\nSettings:");
	for (const struct setting *setting = settings; setting->name; setting++)
		if (setting->kind != READ_ONLY_SETTING)
			printf("  %-17s %s: %s\n", setting->name, setting->about, setting->values);
}

static void suggest(int count)
{
	for (const struct setting *setting = settings; setting->name; setting++)
		if (setting->kind != READ_ONLY_SETTING && count % 2 == 0)
			puts(setting->name);
}

const struct command set_command = {
	.name = "set",
	.usage = "SETTING VALUE... [--save]",
	.summary = "Change one setting, or several.",
	.help = "Give a SETTING and its VALUE for each. A setting whose value is refused keeps\n"
		"its old one, and the others are still changed. A switch also takes off or on,\n"
		"no or yes, and false or true. A time of 0 seconds means never. Not every panel\n"
		"has every setting.\n",
	.options = {
		{ "save", NULL, "Also write them to /etc/oledctl.conf, which needs root.",
		  .flag = &options.save },
	},
	.print_more_help = print_settings,
	.min_words = 2,
	.max_words = ANY_NUMBER,
	.suggest = suggest,
	.run = set_main,
};
