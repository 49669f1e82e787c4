// SPDX-License-Identifier: GPL-2.0-only
/* Binding the panels that oledctl.conf describes. */
#include "panel/bind/bind.h"

#define CONNECTION_LINES	"\"" ADAPTER_KEY " = ...\" or \"" SPI_KEY " = ...\""

static bool find_by_name(const char *heading, struct place *found)
{
	const char *name = name_match(heading).name;

	for (const struct place *place = our_places(); name && place; place = place->next) {
		struct description own, in_force;

		description_of_device(&own, place->path);
		description_in_force(&in_force, place->path);
		if (!strcmp(name, place->device) || !strcmp(name, description_get(&own, "label")) ||
		    !strcmp(name, description_get(&in_force, "label"))) {
			*found = *place;
			return true;
		}
	}
	return false;
}

static bool find_on_spi(const char *lasting_name, struct place *found)
{
	for (const struct place *place = spi_places(); place; place = place->next) {
		char *name __free(free) = spi_lasting_name(place);

		if (!strcasecmp(name, lasting_name)) {
			*found = *place;
			return true;
		}
	}
	return false;
}

/* Whether the adapter or the SPI device of a section that names one is there. */
bool saved_panel_is_connected(const struct saved_panel *saved)
{
	struct place place;

	if (saved->is_on_spi)
		return find_on_spi(saved->connection, &place);
	return adapter_with_id(saved->connection);
}

/*
 * Finds the place that a section is for. Returns what is wrong with the section, or NULL. A good
 * section may still have no place, as when its adapter is unplugged, and then @found is false.
 */
static const char *locate(const struct saved_panel *saved, struct place *place, bool *found)
{
	char **words __free(free) = typed_words_of(saved->parameters ?: "");
	struct location location = location_of(words);
	const struct adapter *adapter;
	unsigned int address;
	const char *problem;

	*found = false;
	if (location.bus_word || (location.address_word && !saved->connection))
		return "name the bus on a line " CONNECTION_LINES ", as `oledctl try` shows";
	if (!saved->connection) {
		*found = saved->parameters && find_by_name(saved->heading, place);
		return NULL;
	}
	if (!saved->parameters)
		return "a section that names a bus needs a line \"" PANEL_KEY " = ...\" too";
	if (strpbrk(saved->heading, " \t"))
		return "the heading becomes the panel's name, so it can have no blank in it";
	if (saved->is_on_spi && !strchr(saved->connection, ':'))
		return "the line \"" SPI_KEY " = ...\" takes HOST:SELECT, as `oledctl try` shows";
	if (saved->is_on_spi) {
		*found = find_on_spi(saved->connection, place);
		return NULL;
	}

	problem = location_address(&location, &address);
	adapter = adapter_with_id(saved->connection);
	*found = !problem && adapter;
	if (*found)
		*place = place_on_i2c(adapter, address);
	return problem;
}

/* The section that describes the panel at @place, or NULL. */
const struct saved_panel *saved_panel_at(const struct saved_panel *list, const struct place *place)
{
	for (; list; list = list->next) {
		struct place own;
		bool found;

		if (!locate(list, &own, &found) && found && !strcmp(own.path, place->path))
			return list;
	}
	return NULL;
}

/* These two give lasting names, each after a blank. The caller frees them. */
static char *known_spi_devices(void)
{
	char *known = text("%s", "");

	for (const struct place *place = spi_places(); place; place = place->next) {
		char *name __free(free) = spi_lasting_name(place);

		append(&known, " %s", name);
	}
	return known;
}

static char *known_adapters(void)
{
	char *known = text("%s", "");

	for (const struct adapter *adapter = adapters(); adapter; adapter = adapter->next)
		append(&known, " %s", adapter->id);
	return known;
}

/* This is no failure, since the bus may be unplugged, or still to appear. */
static void tell_of_absence(const struct saved_panel *saved, const char *context)
{
	char *known __free(free) = saved->is_on_spi ? known_spi_devices() : known_adapters();

	if (saved->connection)
		notice("%s[%s] waits for the %s %s; those here are:%s", context, saved->heading,
		       saved->is_on_spi ? "SPI device" : "adapter", saved->connection,
		       *known ? known : " none");
	else if (saved->parameters)
		notice("%s[%s] has no line " CONNECTION_LINES
		       ", and the devicetree no panel of that name", context, saved->heading);
}

static enum status bind_section(const struct saved_panel *saved, const struct place *place,
				const char *context)
{
	char **words __free(free) = typed_words_of(saved->parameters);
	struct description description;
	enum status status;

	description_at(&description, place, false);
	if (description_change(&description, words, place->bus, context))
		return STATUS_FAILED;
	/* The pins of a HAT's name count only where nothing else can give any. */
	if (place_is_borrowed(place) && wires_take_product(&description.wires, words, place->bus))
		return STATUS_FAILED;
	status = wires_change(&description.wires, words, place, context);
	if (status == STATUS_NO_PANEL)
		return notice("%s[%s] waits for that GPIO", context, saved->heading);
	if (status)
		return STATUS_FAILED;

	/* The section's settings find the panel by name, so it is named after the heading. */
	if (saved->connection)
		description_set(&description, "label", saved->heading);
	if ((place_is_for_spidev(place) && place_check_free(place)) ||
	    place_bind(place, &description))
		return fail("%s[%s] was not attached", context, saved->heading);
	return STATUS_OK;
}

static enum status attach(const struct saved_panel *list, const struct saved_panel *saved)
{
	char *context __free(free) = text("%s:%u: ", CONF_FILE, saved->number);
	const char *problem;
	struct place place;
	bool found;

	problem = locate(saved, &place, &found);
	if (problem)
		return fail("%s%s", context, problem);
	if (!found) {
		tell_of_absence(saved, context);
		return STATUS_OK;
	}
	if (saved_panel_at(list, &place) != saved)
		return fail("%s[%s] is at the same %s as [%s]", context, saved->heading,
			    place.bus == SPI_ONLY ? "chip select" : "address",
			    saved_panel_at(list, &place)->heading);
	/* Either this section is attached already, or the user is trying something else. */
	if (place_is_on_trial(&place))
		return STATUS_OK;
	place_offer_to_spidev(&place);
	if (place_is_for_others(&place))
		return fail("%s%s is taken by another device", context, place.device);
	return bind_section(saved, &place, context);
}

/* A bad section makes this fail, but the other sections are still attached. */
enum status attach_saved_panels(void)
{
	struct saved_panel *list;
	enum status status;

	binding_lock();
	status = conf_saved_panels(&list);
	for (const struct saved_panel *saved = list; saved; saved = saved->next)
		if (attach(list, saved))
			status = STATUS_FAILED;
	binding_unlock();
	return status;
}
