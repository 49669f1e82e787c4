// SPDX-License-Identifier: GPL-2.0-only
/* oledctl get, set, apply, reset and wake: the panel's sysfs attributes. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "config/config.h"
#include "oledctl.h"
#include "system/system.h"

enum kind {
	FACT,
	NUMBER,
	SWITCH,
	WORD,
};

struct setting {
	const char *name;
	enum kind kind;
	/* For messages only: the driver is the judge of a value. */
	const char *values;
};

static const struct setting settings[] = {
	{ "brightness", NUMBER, "0 to 255" },
	{ "night", SWITCH, "0 or 1" },
	{ "threshold", NUMBER, "1 to 255" },
	{ "invert", SWITCH, "0 or 1" },
	{ "dither", SWITCH, "0 or 1" },
	{ "gamma", WORD, "0, or 1.0 to 3.0 with one decimal" },
	{ "idle_dim_seconds", NUMBER, "0 to 604800" },
	{ "idle_off_seconds", NUMBER, "0 to 604800" },
	{ "idle_brightness", NUMBER, "0 to 255" },
	{ "idle_from", WORD, "change or wake" },
	{ "shift_seconds", NUMBER, "0 to 86400" },
	{ "shift_pixels", NUMBER, "1 or 2" },
	{ "console", SWITCH, "0 or 1" },
	{ .name = "name" },
	{ .name = "module" },
	{ .name = "controller" },
	{ .name = "bus" },
	{ .name = "size" },
	{ .name = "bits" },
	{ .name = "ram_rows" },
	{ .name = "state" },
};

/* @context starts the message: it names a line of the file, or is empty. */
static const struct setting *find_setting(const char *context, const char *name)
{
	const struct parameter *parameter;

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (!strcasecmp(settings[i].name, name))
			return &settings[i];

	parameter = parameter_named(strcasecmp(name, "rotation") ? name : "rotate");
	if (parameter)
		fail("%sthere is no setting \"%s\", but a parameter: `sudo oledctl try %s=VALUE`",
		     context, name, parameter->name);
	else
		fail("%sthere is no setting \"%s\"; `oledctl get` lists them", context, name);
	return NULL;
}

static bool is_backlight(const struct setting *setting)
{
	return !strcmp(setting->name, "brightness");
}

static int setting_read(const struct panel *panel, const struct setting *setting,
			char value[VALUE_SIZE])
{
	if (!is_backlight(setting))
		return panel_read(panel, setting->name, value);
	return panel->backlight ? read_value(panel->backlight, setting->name, value) : -ENOENT;
}

static bool panel_has(const struct panel *panel, const struct setting *setting)
{
	char value[VALUE_SIZE];

	return setting_read(panel, setting, value) != -ENOENT;
}

static enum status fail_absent(const char *context, const struct panel *panel,
			       const struct setting *setting)
{
	char controller[VALUE_SIZE];

	panel_read(panel, "controller", controller);
	return fail("%s%s has no %s setting: the %s has no use for it", context, panel->name,
		    setting->name, controller);
}

/* The value as the driver spells it, or NULL if it cannot be one. The caller frees it. */
static char *spell(const struct setting *setting, const char *value)
{
	char *word;

	if (setting->kind == SWITCH && switch_value(value) >= 0)
		return text("%d", switch_value(value));

	if (strlen(value) >= VALUE_SIZE || strchr(value, '\n'))
		return NULL;
	if (setting->kind != WORD) {
		if (value[strspn(value, "0123456789")])
			return NULL;
		/* The backlight class would read 010 as eight. */
		while (value[0] == '0' && value[1])
			value++;
	}
	word = text("%s", value);
	for (char *letter = word; *letter; letter++)
		*letter = tolower((unsigned char)*letter);
	return word;
}

static int setting_write(const struct panel *panel, const struct setting *setting,
			 const char *value)
{
	char *word __free(free) = spell(setting, value);
	char *folder __free(free) = NULL;

	if (!word)
		return -EINVAL;
	folder = is_backlight(setting) ? text("%s", panel->backlight) :
					 text("%s/oled", panel->path);
	return write_value(folder, setting->name, word);
}

static enum status change(const char *context, const struct panel *panel,
			  const struct setting *setting, const char *value)
{
	int error;

	if (setting->kind == FACT)
		return fail("%s%s can only be read", context, setting->name);
	if (!panel_has(panel, setting))
		return fail_absent(context, panel, setting);

	error = -setting_write(panel, setting, value);
	if (error == EINVAL || error == ERANGE)
		return fail("%s%s takes %s, not \"%s\"", context, setting->name, setting->values,
			    value);
	if (error)
		return fail("%scannot set %s on %s: %s%s", context, setting->name, panel->name,
			    strerror(error), access_hint(error));
	return STATUS_OK;
}

static enum status get(const struct panel *panel, const struct setting *setting,
		       char value[VALUE_SIZE])
{
	int error = -setting_read(panel, setting, value);

	if (error == ENOENT)
		return fail_absent("", panel, setting);
	if (error)
		return fail("cannot read %s of %s: %s", setting->name, panel->name,
			    strerror(error));
	return STATUS_OK;
}

/* The present value, or the one in the file, where there may be none. The caller frees it. */
static enum status look_up(const struct panel *panel, const struct setting *setting, bool saved,
			   char **value)
{
	char present[VALUE_SIZE];

	if (saved)
		return config_find(panel, setting->name, value);
	if (get(panel, setting, present))
		return STATUS_FAILED;
	*value = text("%s", present);
	return STATUS_OK;
}

/* In the syntax of the configuration file. */
static enum status get_all(const struct panel *panel, bool saved)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		char *value;

		if (settings[i].kind == FACT || !panel_has(panel, &settings[i]))
			continue;
		if (look_up(panel, &settings[i], saved, &value))
			return STATUS_FAILED;
		if (value)
			printf("%s = %s\n", settings[i].name, value);
		free(value);
	}
	return STATUS_OK;
}

enum status command_get(const struct panel *panel, const struct request *request)
{
	const struct setting *setting;
	char *value;

	if (!request->words[0])
		return get_all(panel, request->saved);
	setting = find_setting("", request->words[0]);
	if (!setting)
		return STATUS_USAGE;
	if (look_up(panel, setting, request->saved, &value))
		return STATUS_FAILED;
	if (!value)
		return fail("%s has no %s for %s", CONFIG_FILE, setting->name, panel->name);
	puts(value);
	free(value);
	return STATUS_OK;
}

static enum status set(const struct panel *panel, const struct setting *setting, const char *value,
		       bool save)
{
	enum status status;
	char *word;

	/* The driver goes first, so that only a value that it takes is ever saved. */
	status = change("", panel, setting, value);
	if (status || !save)
		return status;

	word = spell(setting, value);
	status = config_save(panel, (const char *[]){ setting->name, word, NULL });
	if (status)
		fail("%s is %s for now, but was not saved", setting->name, word);
	free(word);
	return status;
}

/* As in the file, a refused value does not stop the others. */
enum status command_set(const struct panel *panel, const struct request *request)
{
	enum status status = STATUS_OK;
	char **pair;

	for (pair = request->words; pair[0]; pair += 2) {
		if (!find_setting("", pair[0]))
			return STATUS_USAGE;
		if (!pair[1]) {
			fail("%s needs a value", pair[0]);
			return STATUS_USAGE;
		}
	}
	for (pair = request->words; pair[0]; pair += 2)
		if (set(panel, find_setting("", pair[0]), pair[1], request->save))
			status = STATUS_FAILED;
	return status;
}

static enum status apply_line(const struct panel *panel, const struct config_line *line)
{
	char *context __free(free) = text("%s:%u: ", CONFIG_FILE, line->number);
	const struct setting *setting;

	/* These are for `oledctl attach`. */
	if (!strcasecmp(line->name, PANEL_KEY) || !strcasecmp(line->name, ADAPTER_KEY)) {
		if (line->for_every_panel)
			return fail("%s%s belongs below a [PANEL] heading", context, line->name);
		return STATUS_OK;
	}

	setting = find_setting(context, line->name);
	if (!setting)
		return STATUS_FAILED;
	/* A line for all panels may well name what only some controllers have. */
	if (line->for_every_panel && !panel_has(panel, setting))
		return STATUS_OK;
	return change(context, panel, setting, line->value);
}

/* This is no failure: the section may be for a panel that is unplugged. */
static void warn_of_section(const char *message)
{
	notice("%s", message);
}

enum status command_apply(const struct panel *panel, const struct request *request)
{
	enum status status = config_visit(panel, apply_line);

	config_tell_unused(warn_of_section);
	return status;
}

enum status command_reset(const struct panel *panel, const struct request *request)
{
	return panel_write(panel, "reset", "1");
}

enum status command_wake(const struct panel *panel, const struct request *request)
{
	return panel_write(panel, "wake", "1");
}
