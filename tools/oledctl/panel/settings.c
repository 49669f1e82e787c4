// SPDX-License-Identifier: GPL-2.0-only
/* Reading and changing a panel's settings, which are files in sysfs. */
#include <ctype.h>

#include "panel/panel.h"

const struct setting settings[] = {
	{ "brightness", NUMBER_SETTING, "0 to 255", "How bright the panel is" },
	{ "night", SWITCH_SETTING, "0 or 1", "A dimmer range for the brightness" },
	{ "threshold", NUMBER_SETTING, "1 to 255", "The least grey that lights a 1-bit pixel" },
	{ "invert", SWITCH_SETTING, "0 or 1", "Show the negative" },
	{ "dither", SWITCH_SETTING, "0 or 1", "Show missing shades as dots" },
	{ "gamma", WORD_SETTING, "0, or 1.0 to 3.0 with one decimal", "The greys' curve" },
	{ "idle_dim_seconds", NUMBER_SETTING, "0 to 604800", "The wait before dimming" },
	{ "idle_off_seconds", NUMBER_SETTING, "0 to 604800", "The wait before switching off" },
	{ "idle_brightness", NUMBER_SETTING, "0 to 255", "The brightness while dimmed" },
	{ "idle_from", WORD_SETTING, "change or wake", "What restarts the idle timers" },
	{ "shift_seconds", NUMBER_SETTING, "0 to 86400", "How often to shift the picture" },
	{ "shift_pixels", NUMBER_SETTING, "1 or 2", "How far to shift it" },
	{ "console", SWITCH_SETTING, "0 or 1", "Let the kernel's console draw" },
	{ "name", .about = "The panel's name" },
	{ "module", .about = "What it is described as" },
	{ "controller", .about = "Its chip" },
	{ "bus", .about = "How it is wired" },
	{ "size", .about = "Its width and height, after rotation" },
	{ "bits", .about = "The bits in a pixel of its glass" },
	{ "ram_rows", .about = "The rows of its chip's memory" },
	{ "state", .about = "on, dim, off or error" },
	{ }
};

_Static_assert(ARRAY_SIZE(settings) <= MAX_SETTINGS, "a snapshot holds every setting");

/* Whatever its case. NULL after a message. */
const struct setting *setting_named(const char *context, const char *name)
{
	const struct parameter *parameter;

	for (size_t i = 0; settings[i].name; i++)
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

int setting_read(const struct panel *panel, const struct setting *setting, char value[VALUE_SIZE])
{
	if (!is_backlight(setting))
		return panel_read(panel, setting->name, value);
	return panel->backlight ? read_value(panel->backlight, setting->name, value) : -ENOENT;
}

bool panel_has(const struct panel *panel, const struct setting *setting)
{
	char value[VALUE_SIZE];

	return setting_read(panel, setting, value) != -ENOENT;
}

/* Fails if the panel lacks the setting. */
enum status setting_check(const char *context, const struct panel *panel,
			  const struct setting *setting)
{
	char controller[VALUE_SIZE];

	if (panel_has(panel, setting))
		return STATUS_OK;
	panel_read(panel, "controller", controller);
	return fail("%s%s has no %s setting: the %s has no use for it", context, panel->name,
		    setting->name, controller);
}

/* The value as the driver spells it, or NULL if it cannot be one. The caller frees it. */
char *setting_spell(const struct setting *setting, const char *value)
{
	char *word;

	if (setting->kind == SWITCH_SETTING && switch_value(value) >= 0)
		return text("%d", switch_value(value));

	if (strlen(value) >= VALUE_SIZE || strchr(value, '\n'))
		return NULL;
	if (setting->kind != WORD_SETTING) {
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

int setting_write(const struct panel *panel, const struct setting *setting, const char *value)
{
	char *word __free(free) = setting_spell(setting, value);
	char *folder __free(free) = NULL;

	if (!word)
		return -EINVAL;
	folder = is_backlight(setting) ? text("%s", panel->backlight) :
					 text("%s/oled", panel->path);
	return write_value(folder, setting->name, word);
}

enum status setting_change(const char *context, const struct panel *panel,
			   const struct setting *setting, const char *value)
{
	int error;

	if (setting->kind == READ_ONLY_SETTING)
		return fail("%s%s can only be read", context, setting->name);
	if (setting_check(context, panel, setting))
		return STATUS_FAILED;

	error = -setting_write(panel, setting, value);
	if (error == EINVAL || error == ERANGE)
		return fail("%s%s takes %s, not \"%s\"", context, setting->name, setting->values,
			    value);
	if (error)
		return fail("%scannot set %s on %s: %s%s", context, setting->name, panel->name,
			    strerror(error), access_hint(error));
	return STATUS_OK;
}
