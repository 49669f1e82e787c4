// SPDX-License-Identifier: GPL-2.0-only
/* Keeping a panel's description: in config.txt where the firmware can, or else in oledctl.conf. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bind/bind.h"
#include "boot/boot.h"

/* For a panel on an adapter whose number may change from one boot to the next. */
#define PLAIN_NAME	"oled"

static bool has_node(const struct place *place)
{
	return exists(place->path, "of_node") && place_is_ours(place);
}

/* Whether its section finds the panel by adapter and address, and not by the name that it has. */
static bool needs_adapter(const struct place *place)
{
	return place->adapter && !has_node(place);
}

/* NULL if there is none, or if the file cannot be read. */
static const struct saved_panel *section_at(const struct place *place)
{
	struct saved_panel *sections;

	return config_saved_panels(&sections) ? NULL : saved_panel_at(sections, place);
}

/*
 * Whether the panel is saved in config.txt, and not in oledctl.conf. Two things rule config.txt
 * out on a Raspberry Pi: a section of oledctl.conf for the place, which would overrule the new
 * line, and a node from elsewhere, such as the user's own overlay, which would clash with it.
 */
bool is_for_config_txt(const struct place *place)
{
	if (!is_raspberry_pi() || place->bus == PARALLEL_ONLY || section_at(place))
		return false;
	if (has_node(place))
		return boot_has_panel(place);
	return !place->adapter || place->adapter->node;
}

/* Whether a file that oledctl can change has a panel there. */
bool has_entry(const struct place *place)
{
	if (is_for_config_txt(place))
		return boot_has_panel(place);
	return !has_node(place) && section_at(place);
}

static bool is_taken(const struct saved_panel *sections, const char *name)
{
	for (; sections; sections = sections->next)
		if (!strcasecmp(sections->heading, name) &&
		    (sections->adapter || sections->parameters))
			return true;
	return name_match(name).name;
}

/* The heading of the entry's section, and so the panel's name. The caller frees it. */
static char *heading_for(const struct entry *entry)
{
	const char *label = description_get(&entry->description, "label");
	const struct place *place = &entry->place;
	const struct saved_panel *earlier;
	struct saved_panel *sections;
	struct description own;
	char *name;

	if (!needs_adapter(place)) {
		description_of_device(&own, place->path);
		label = description_get(&own, "label");
		return text("%s", *label ? label : place->device);
	}
	config_saved_panels(&sections);
	earlier = saved_panel_at(sections, place);
	if (!earlier && entry->replaces)
		earlier = saved_panel_at(sections, entry->replaces);
	if (earlier || *label)
		return text("%s", earlier ? earlier->heading : label);

	name = text("%s", place->adapter->node ? place->device : PLAIN_NAME);
	for (unsigned int count = 2; !place->adapter->node && is_taken(sections, name); count++) {
		free(name);
		name = text(PLAIN_NAME "%u", count);
	}
	return name;
}

/* The value of the section's line "panel". The caller frees it. */
static char *section_words(const struct entry *entry)
{
	char *address __free(free) = address_words(&entry->place);
	struct description description = entry->description;

	description_set(&description, "label", "");
	return description_words(&description, needs_adapter(&entry->place) ? address : "");
}

static void print_section(const struct entry *entry)
{
	char *heading __free(free) = heading_for(entry);
	char *words __free(free) = section_words(entry);
	const char *label = description_get(&entry->description, "label");
	const struct saved_panel *earlier = section_at(&entry->place);

	printf("These lines describe it in %s:\n\n    [%s]\n", CONFIG_FILE, heading);
	if (needs_adapter(&entry->place))
		printf("    %s = %s\n", ADAPTER_KEY, entry->place.adapter->id);
	printf("    %s = %s\n\n", PANEL_KEY, words);
	if (earlier && earlier->parameters)
		printf("That takes the place of: %s = %s\n", PANEL_KEY, earlier->parameters);
	if (*label && strcmp(label, heading))
		printf("The label %s is not part of that, since the heading names the panel.\n",
		       label);
}

void entry_print(const struct entry *entry)
{
	if (is_for_config_txt(&entry->place))
		boot_print_panel(entry);
	else
		print_section(entry);
}

/* The section's settings find the panel by its name, so it has to have that name first. */
static enum status give_name(const struct entry *entry, const char *heading)
{
	const struct panel *panel = place_panel(&entry->place);
	struct description description = entry->description;

	if (panel && !strcmp(panel->name, heading))
		return STATUS_OK;
	if (entry->replaces)
		place_release(entry->replaces);
	description_set(&description, "label", heading);
	return place_bind(&entry->place, &description);
}

static enum status save_section(const struct entry *entry)
{
	char *heading __free(free) = heading_for(entry);
	char *words __free(free) = section_words(entry);
	const struct place *place = &entry->place;
	const struct panel *panel;
	enum status status;

	/* Until the file is written, `oledctl attach` would bring back the replaced panel. */
	binding_lock();
	status = give_name(entry, heading);
	panel = place_panel(place);
	if (!status && !panel)
		status = fail("%s has gone", place->device);
	else if (!status && !needs_adapter(place))
		status = config_save(panel, (const char *[]){ PANEL_KEY, words, NULL });
	else if (!status)
		status = config_save(panel, (const char *[]){
			ADAPTER_KEY, place->adapter->id, PANEL_KEY, words, NULL
		});
	binding_unlock();
	if (!status)
		printf("Saved in %s. The panel's name is %s.\n", CONFIG_FILE, heading);
	return status;
}

/*
 * Whether the node has GPIOs or supplies. Unbinding such a device would switch off a supply, or
 * hold down a reset line, that the real panel needs.
 */
static bool has_wires(const struct place *place)
{
	char *wire __free(free) = first_match(place->path, "of_node/*-gpios") ?:
				  first_match(place->path, "of_node/*-supply");

	return wire;
}

/* The panel may be bound anew, and so lose its picture. */
enum status entry_save(const struct entry *entry)
{
	if (!is_for_config_txt(&entry->place))
		return save_section(entry);
	if (boot_save_panel(entry))
		return STATUS_FAILED;
	if (place_is_on_trial(&entry->place))
		remember_until_boot(entry);
	/* Without the mistaken panel only one may be left, and then no command needs --panel. */
	if (entry->replaces && !has_wires(entry->replaces))
		place_unbind(entry->replaces);
	return STATUS_OK;
}
