// SPDX-License-Identifier: GPL-2.0-only
/* Finding panels. Only sysfs is asked, so that a system without udev works too. */
#include "system/system.h"

/* The values of a backlight's bl_power */
#define POWER_ON	"0"
#define POWER_OFF	"4"

static char *find_in_dev(const char *device, const char *pattern, const char *folder)
{
	char *match __free(free) = first_match(device, pattern);

	return match ? text("%s/%s", folder, last_part(match)) : NULL;
}

static struct panel *panel_new(const char *controller_file)
{
	struct panel *panel = allocated(calloc(1, sizeof(*panel)));

	panel->path = text("%.*s", (int)(strlen(controller_file) - strlen("/oled/controller")),
			   controller_file);
	panel_read(panel, "name", panel->name);
	panel->device = last_part(panel->path);
	panel->card = find_in_dev(panel->path, "drm/card*", "/dev/dri");
	panel->fb = find_in_dev(panel->path, "graphics/fb*", "/dev");
	panel->backlight = first_match(panel->path, "backlight/*");
	return panel;
}

static struct panel *known_panels;

/* All panels, in the order of their bus devices. They live until the program ends. */
struct panel *panels(void)
{
	char **files __free(free) = NULL;
	struct panel **last = &known_panels;

	if (known_panels)
		return known_panels;
	files = all_matches("/sys/bus", "*/devices/*/oled/controller");
	for (char **file = files; *file; file++) {
		*last = panel_new(*file);
		last = &(*last)->next;
	}
	return known_panels;
}

/* The next call of panels() looks again. */
void panels_forget(void)
{
	known_panels = NULL;
}

bool panel_is_called(const struct panel *panel, const char *name)
{
	return !strcmp(name, panel->name) || !strcmp(name, panel->device);
}

int panel_read(const struct panel *panel, const char *attribute, char value[VALUE_SIZE])
{
	char *name __free(free) = text("oled/%s", attribute);

	return read_value(panel->path, name, value);
}

unsigned int panel_number(const struct panel *panel, const char *attribute)
{
	char value[VALUE_SIZE];

	panel_read(panel, attribute, value);
	return strtoul(value, NULL, 10);
}

bool panel_state_is(const struct panel *panel, const char *state)
{
	return value_is(panel->path, "oled/state", state);
}

bool panel_is_switched_off(const struct panel *panel)
{
	return panel->backlight && !value_is(panel->backlight, "bl_power", POWER_ON);
}

/* By its backlight's switch, because blanking would end when any program sets a mode. */
enum status panel_switch(const struct panel *panel, bool on)
{
	const char *power = on ? POWER_ON : POWER_OFF;
	int error;

	if (value_is(panel->backlight, "bl_power", power))
		return STATUS_OK;
	error = -write_value(panel->backlight, "bl_power", power);
	if (error)
		return fail("cannot switch %s: %s%s", panel->name, strerror(error),
			    access_hint(error));
	return STATUS_OK;
}

enum status panel_write(const struct panel *panel, const char *attribute, const char *value)
{
	char *name __free(free) = text("oled/%s", attribute);
	int error = -write_value(panel->path, name, value);

	if (error)
		return fail("%s: %s failed: %s%s", panel->name, attribute, strerror(error),
			    access_hint(error));
	return STATUS_OK;
}

/* Drawing succeeds while the bus fails, because the driver goes on trying. */
enum status panel_check_bus(const struct panel *panel)
{
	if (panel_state_is(panel, "error"))
		return fail("%s does not answer; see `oledctl doctor`", panel->name);
	return STATUS_OK;
}

/* For a file that the driver lacks, as it does between an upgrade and the next boot. */
enum status fail_for_old_driver(void)
{
	return fail("the driver that is loaded is of an older release; reboot to use the new one");
}
