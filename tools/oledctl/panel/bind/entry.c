// SPDX-License-Identifier: GPL-2.0-only
/* Keeping a panel's description: in config.txt where the firmware can, or else in oledctl.conf. */
#include "panel/bind/bind.h"
#include "panel/boot/boot.h"

/* For a panel on a bus whose number may change from one boot to the next. */
#define PLAIN_NAME	"oled"

static bool has_node(const struct place *place)
{
	return exists(place->path, "of_node") && !place_is_borrowed(place) &&
	       (place_is_ours(place) || place_has_own_model(place));
}

/* Whether its section finds the panel by where it is connected, and not by the name that it has. */
static bool needs_connection(const struct place *place)
{
	return place->adapter ? !has_node(place) : place_is_borrowed(place);
}

/* NULL if there is none, or if the file cannot be read. */
static const struct saved_panel *section_at(const struct place *place)
{
	struct saved_panel *sections;

	return conf_saved_panels(&sections) ? NULL : saved_panel_at(sections, place);
}

/*
 * Whether the panel is saved in config.txt, and not in oledctl.conf. Two things rule config.txt
 * out on a Raspberry Pi: a section of oledctl.conf for the place, which would overrule the new
 * line, and a node from elsewhere, such as the user's own overlay, which would clash with it.
 */
bool is_for_config_txt(const struct place *place)
{
	if (!boot_takes_panels() || section_at(place))
		return false;
	if (has_node(place))
		return boot_has_panel(place);
	return place->adapter ? !!place->adapter->node : spi_is_on_header(place);
}

static bool goes_to_config_txt(const struct entry *entry)
{
	return is_for_config_txt(&entry->place) &&
	       wires_are_on_header(&entry->description.wires) && boot_fits(entry);
}

/* Whether a file that oledctl can change has a panel there. */
bool has_entry(const struct place *place)
{
	if (is_for_config_txt(place))
		return boot_has_panel(place);
	return !has_node(place) && section_at(place);
}

/* Whether a section with that heading describes a panel. */
static bool is_described(const struct saved_panel *sections, const char *name)
{
	for (; sections; sections = sections->next)
		if (!strcasecmp(sections->heading, name) &&
		    (sections->connection || sections->parameters))
			return true;
	return false;
}

/* The label that the panel has without a section. The caller frees it. */
static char *own_label(const struct place *place)
{
	struct description own;

	description_of_device(&own, place->path);
	return text("%s", description_get(&own, "label"));
}

static bool has_own_label(const struct entry *entry)
{
	char *own __free(free) = own_label(&entry->place);

	return !strcmp(own, description_get(&entry->description, "label"));
}

/* The heading under which the panel has its lines so far, or NULL. The caller frees it. */
static char *earlier_heading(const struct entry *entry)
{
	const struct saved_panel *earlier = section_at(&entry->place);

	if (!earlier && entry->replaces && needs_connection(&entry->place))
		earlier = section_at(entry->replaces);
	if (earlier)
		return text("%s", earlier->heading);
	return needs_connection(&entry->place) ? NULL : own_label(&entry->place);
}

/* For a panel with no label. The caller frees it. */
static char *new_name(const struct place *place)
{
	bool has_fixed_number = place->adapter && place->adapter->node;
	char *name = text("%s", has_fixed_number ? place->device : PLAIN_NAME);
	struct saved_panel *sections;
	unsigned int count = 1;

	conf_saved_panels(&sections);
	while (!has_fixed_number && (is_described(sections, name) || name_match(name).name)) {
		free(name);
		name = text(PLAIN_NAME "%u", ++count);
	}
	return name;
}

/*
 * With a connection, the heading gives the panel its name. Without one it has to find the panel
 * at boot, which a new label could not. The caller frees it.
 */
static char *heading_for(const struct entry *entry)
{
	char *earlier __free(free) = earlier_heading(entry);
	const char *label = description_get(&entry->description, "label");

	if (!needs_connection(&entry->place))
		return text("%s", has_own_label(entry) && *earlier ? earlier : entry->place.device);
	return *label || earlier ? text("%s", *label ? label : earlier) : new_name(&entry->place);
}

/* The value of the section's line "panel". The caller frees it. */
static char *section_words(const struct entry *entry)
{
	char *address __free(free) = address_words(&entry->place);
	char *wires __free(free) = wires_words(&entry->description.wires, &entry->place, false);
	struct description description = entry->description;
	char *words;

	if (needs_connection(&entry->place) || has_own_label(entry))
		description_set(&description, "label", "");
	words = description_words(&description, needs_connection(&entry->place) ? address : "");
	append(&words, "%s", wires);
	return words;
}

static const char *connection_key(const struct place *place)
{
	return place->adapter ? ADAPTER_KEY : SPI_KEY;
}

/* The caller frees it. */
static char *connection_name(const struct place *place)
{
	return place->adapter ? text("%s", place->adapter->id) : spi_lasting_name(place);
}

static void print_section(const struct entry *entry)
{
	char *heading __free(free) = heading_for(entry);
	char *words __free(free) = section_words(entry);
	char *connection __free(free) = connection_name(&entry->place);
	const struct saved_panel *earlier = section_at(&entry->place);

	if (boot_is_generated())
		puts("config.txt is not used, because this system writes it anew at each upgrade.");
	else if (is_for_config_txt(&entry->place) &&
		 !wires_are_on_header(&entry->description.wires))
		puts("config.txt is not used, because a pin is not one of the header's.");
	else if (is_for_config_txt(&entry->place))
		puts("config.txt is not used, because a parameter is too long for its lines.");
	printf("These lines describe it in %s:\n\n    [%s]\n", CONF_FILE, heading);
	if (needs_connection(&entry->place))
		printf("    %s = %s\n", connection_key(&entry->place), connection);
	printf("    %s = %s\n\n", PANEL_KEY, words);
	if (earlier && earlier->parameters)
		printf("That takes the place of: %s = %s\n", PANEL_KEY, earlier->parameters);
}

void entry_print(const struct entry *entry)
{
	if (goes_to_config_txt(entry))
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

static enum status write_section(const struct entry *entry, const char *heading,
				 const char *earlier)
{
	char *words __free(free) = section_words(entry);
	char *connection __free(free) = connection_name(&entry->place);
	const struct place *place = &entry->place;
	const struct panel *panel = place_panel(place);
	const char * const pairs[] = { connection_key(place), connection, PANEL_KEY, words, NULL };

	if (!panel)
		return fail("%s has gone", place->device);
	if (conf_save(panel, heading, earlier, needs_connection(place) ? pairs : pairs + 2))
		return STATUS_FAILED;
	printf("Saved in %s. The panel's name is %s.\n", CONF_FILE, panel->name);
	return STATUS_OK;
}

static enum status save_section(const struct entry *entry)
{
	char *earlier __free(free) = earlier_heading(entry);
	char *heading __free(free) = heading_for(entry);
	struct saved_panel *sections;
	enum status status;

	if (conf_saved_panels(&sections))
		return STATUS_FAILED;
	if (strcasecmp(earlier ?: "", heading) && is_described(sections, heading))
		return fail("%s has another panel [%s]; remove that section, or give a label",
			    CONF_FILE, heading);

	/* Until the file is written, `oledctl attach` would bring back the replaced panel. */
	binding_lock();
	status = needs_connection(&entry->place) ? give_name(entry, heading) : STATUS_OK;
	status = status ?: write_section(entry, heading, earlier);
	binding_unlock();
	return status;
}

/*
 * Whether the node has GPIOs or supplies. Unbinding such a device would switch off a supply, or
 * hold down a reset line, that the real panel needs.
 */
static bool has_wires(const struct place *place)
{
	return has_match(place->path, "of_node/*-{gpios,supply}");
}

/* The panel may be bound anew, and so lose its picture. */
enum status entry_save(const struct entry *entry)
{
	if (!goes_to_config_txt(entry))
		return save_section(entry);
	if (boot_save_panel(entry))
		return STATUS_FAILED;
	if (place_is_on_trial(&entry->place))
		remember_until_boot(entry);
	/* Without the mistaken panel only one may be left, and then no command needs --panel. */
	if (entry->replaces && place_is_ours(entry->replaces) && !has_wires(entry->replaces))
		place_unbind(entry->replaces);
	return STATUS_OK;
}
