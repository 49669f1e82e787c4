// SPDX-License-Identifier: GPL-2.0-only
/* Finding panels. Only sysfs is asked, so that a system without udev works too. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "system/system.h"

static char *find_node(const char *device, const char *pattern, const char *folder)
{
	char *match __free(free) = first_match(device, pattern);

	return match ? text("%s/%s", folder, last_part(match)) : NULL;
}

static struct panel *panel_new(const char *attribute_folder)
{
	struct panel *panel = allocated(calloc(1, sizeof(*panel)));

	read_value(attribute_folder, "name", panel->name);
	panel->path = text("%s", attribute_folder);
	*strrchr(panel->path, '/') = '\0';
	panel->device = last_part(panel->path);
	panel->card = find_node(panel->path, "drm/card*", "/dev/dri");
	panel->fb = find_node(panel->path, "graphics/fb*", "/dev");
	panel->backlight = first_match(panel->path, "backlight/*");
	return panel;
}

static struct panel *known_panels;

/* All panels, in the order of their bus devices. They live until the program ends. */
struct panel *panels(void)
{
	struct panel **last = &known_panels;
	glob_t found;

	if (known_panels || glob("/sys/bus/*/devices/*/oled", 0, NULL, &found))
		return known_panels;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		if (!exists(found.gl_pathv[i], "controller"))
			continue;
		*last = panel_new(found.gl_pathv[i]);
		last = &(*last)->next;
	}
	globfree(&found);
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

/* udev's rules know a node by its kernel name, such as card1; people know its path or a link. */
static bool is_node(const char *node, const char *word)
{
	char *target __free(free) = NULL;

	if (!node)
		return false;
	if (!strchr(word, '/'))
		return !strcmp(word, last_part(node));
	target = realpath(word, NULL);
	return target && !strcmp(target, node);
}

static struct panel *panel_called(const char *name)
{
	struct panel *panel = panels();

	while (panel && !panel_is_called(panel, name))
		panel = panel->next;
	return panel;
}

static struct panel *panel_with_node(const char *word)
{
	struct panel *panel = panels();

	while (panel && !is_node(panel->card, word) && !is_node(panel->fb, word))
		panel = panel->next;
	return panel;
}

static void print_names(void)
{
	for (struct panel *panel = panels(); panel; panel = panel->next)
		fprintf(stderr, " %s", panel->name);
	fputc('\n', stderr);
}

static enum status panel_find(const char *word, struct panel **found)
{
	struct name_match match;

	*found = panel_called(word) ?: panel_with_node(word);
	if (*found)
		return STATUS_OK;

	match = name_match(word);
	if (match.rival) {
		fail("\"%s\" could mean %s or %s; use the exact spelling", word, match.name,
		     match.rival);
		return STATUS_NO_PANEL;
	}
	*found = match.name ? panel_called(match.name) : NULL;
	if (*found)
		return STATUS_OK;
	fprintf(stderr, "oledctl: there is no panel \"%s\", only:", word);
	print_names();
	return STATUS_NO_PANEL;
}

/* Without a name there must be exactly one panel. */
enum status panel_choose(const char *name, struct panel **chosen)
{
	struct panel *first = panels();

	if (!first) {
		fail("there is no panel; `oledctl doctor` looks for the reason");
		return STATUS_NO_PANEL;
	}
	if (name)
		return panel_find(name, chosen);
	if (first->next) {
		fputs("oledctl: choose a panel with --panel:", stderr);
		print_names();
		return STATUS_USAGE;
	}
	*chosen = first;
	return STATUS_OK;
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

/* A number such as "solomon,width", as the driver has resolved it. 0 if the chip lacks it. */
unsigned int panel_property(const struct panel *panel, const char *name)
{
	char *line __free(free) = file_text(panel->path, "oled/description");
	char *start __free(free) = text(" %s=", name);
	const char *found = strstr(line, start);

	return found ? strtoul(found + strlen(start), NULL, 10) : 0;
}

bool panel_state_is(const struct panel *panel, const char *state)
{
	return value_is(panel->path, "oled/state", state);
}

/* By its backlight's switch, as `oledctl off` does it. */
bool panel_is_switched_off(const struct panel *panel)
{
	return panel->backlight && !value_is(panel->backlight, "bl_power", "0");
}

enum status panel_write(const struct panel *panel, const char *attribute, const char *value)
{
	char *name = text("oled/%s", attribute);
	int error = -write_value(panel->path, name, value);

	free(name);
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
