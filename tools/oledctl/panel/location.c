// SPDX-License-Identifier: GPL-2.0-only
/* From the words that say where a panel is to its place, and back. */
#include "panel/panel.h"

/*
 * The buses that the overlay oled-i2c has a parameter for, apart from its default. Each name is
 * also an alias or a label in the devicetree.
 */
static const char * const overlay_buses[] = {
	"i2c0", "i2c1", "i2c2", "i2c3", "i2c4", "i2c5", "i2c6", "i2c_csi_dsi", "i2c_csi_dsi0",
};

/* The result points into @words. As in an overlay, the last word wins. */
struct location location_of(char * const *words)
{
	struct location location = { };

	for (; *words; words++) {
		if (word_matches(*words, "address"))
			location.address_word = *words;
		else if (word_kind(*words, ANY_BUS) == WORD_LOCATION)
			location.bus_word = *words;
	}
	return location;
}

/* Pins 3 and 5 of a Raspberry Pi, which are the overlay's default. NULL while that bus is off. */
const struct adapter *header_adapter(void)
{
	return adapter_in_tree("i2c_arm");
}

/* NULL if there is no such bus. */
const struct adapter *location_adapter(const struct location *location)
{
	const char *word = location->bus_word;
	unsigned int number;

	if (!word)
		return header_adapter();
	if (word_matches(word, "i2c-path"))
		return word_value(word) ? adapter_in_tree(word_value(word)) : NULL;
	if (word_matches(word, "i2c[0-9]*")) {
		char *name __free(free) = word_name(word);

		return parse_number(name + strlen("i2c"), &number) ? adapter_numbered(number) :
								      NULL;
	}
	for (size_t i = 0; i < ARRAY_SIZE(overlay_buses); i++)
		if (word_matches(word, overlay_buses[i]))
			return adapter_in_tree(overlay_buses[i]);
	return NULL;
}

/* Returns why the address cannot be one, or NULL. */
const char *location_address(const struct location *location, unsigned int *address)
{
	*address = USUAL_ADDRESS;
	if (!location->address_word)
		return NULL;
	if (!parse_number(word_value(location->address_word), address))
		return "address takes a number, such as 0x3d";
	if (*address == 2 * USUAL_ADDRESS || *address == 2 * OTHER_ADDRESS)
		return "a board that is marked 0x78 or 0x7a has the address 0x3c or 0x3d";
	if (*address < FIRST_ADDRESS || *address > LAST_ADDRESS)
		return "an I2C address is between 0x08 and 0x77";
	return NULL;
}

bool location_is_spi(const struct location *location)
{
	return location->bus_word && word_matches(location->bus_word, "spi*");
}

struct place location_on_spi(const struct location *location)
{
	const char *word = location_is_spi(location) ? location->bus_word : "spi0-0";
	char *end;
	unsigned int bus = strtoul(word + strlen("spi"), &end, 10);

	return place_on_spi(bus, strtoul(end + strlen("-"), NULL, 10));
}

/* The overlay oled-parallel names its node, and so the device, after the D/C pin. */
struct place place_on_parallel(char * const *words)
{
	unsigned int pin = USUAL_DC;
	char device[VALUE_SIZE];

	for (; *words; words++)
		if (word_matches(*words, "dc_pin") || word_matches(*words, "dc-gpio"))
			parse_number(word_value(*words), &pin);
	snprintf(device, sizeof(device), "oled@%x", pin);
	return place_on(PARALLEL_ONLY, device);
}

static char *overlay_bus_word(const struct adapter *adapter)
{
	if (adapter == header_adapter())
		return text("%s", "");
	for (size_t i = 0; i < ARRAY_SIZE(overlay_buses); i++)
		if (adapter == adapter_in_tree(overlay_buses[i]))
			return text(",%s", overlay_buses[i]);
	return text(",i2c-path=%s", node_name(adapter->node));
}

/* The next three return words with a comma before each, which the caller frees. */
char *address_words(const struct place *place)
{
	if (!place->adapter || place->address == USUAL_ADDRESS)
		return text("%s", "");
	return text(",address=%#x", place->address);
}

/* The bus and the address in full, even where they are the defaults. */
char *place_words(const struct place *place)
{
	unsigned int bus, select;

	if (place->adapter)
		return text(",i2c%d,address=%#x", place->adapter->number, place->address);
	if (sscanf(place->device, "spi%u.%u", &bus, &select) == 2)
		return text(",spi%u-%u", bus, select);
	return text("%s", "");
}

/* Only what differs from the overlay's defaults. */
char *overlay_place_words(const struct place *place)
{
	char *address __free(free) = address_words(place);
	char *words;

	if (!place->adapter)
		return strcmp(place->device, "spi0.0") ? place_words(place) : text("%s", "");
	words = overlay_bus_word(place->adapter);
	append(&words, "%s", address);
	return words;
}
