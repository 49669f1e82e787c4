// SPDX-License-Identifier: GPL-2.0-only
/* Looking for panels on I2C, at their two addresses and nowhere else. */
#include "commands/setup/setup.h"

/*
 * The datasheets of these two chips do not define these bits of the status byte. The values are
 * those that the libraries ss_oled and OneBitDisplay have met, and they only decide which of the
 * two is tried first. An SH1107 answers 07h as well, but shows other letters.
 */
#define STATUS_CHIP_BITS	0x0f

/* In place of a status byte */
#define ANSWERS_DRIVER		(-EALREADY)

bool looks_like_sh1106(int status_byte)
{
	return status_byte >= 0 && (status_byte & STATUS_CHIP_BITS) == 0x08;
}

bool looks_like_ssd1306(int status_byte)
{
	int bits = status_byte & STATUS_CHIP_BITS;

	return status_byte >= 0 && (bits == 0x03 || bits == 0x06 || bits == 0x07);
}

static const unsigned int addresses[] = { USUAL_ADDRESS, OTHER_ADDRESS };

/* An address that our driver holds cannot be read, but the panel's state tells if it answers. */
static int read_status(const struct place *place)
{
	if (!exists(place->path, "oled"))
		return address_read_byte(place->adapter, place->address);
	return value_is(place->path, "oled/state", "error") ? NO_ANSWER : ANSWERS_DRIVER;
}

static bool is_answer(int result)
{
	return result >= 0 || result == ANSWERS_DRIVER;
}

bool place_answers(const struct place *place)
{
	return place_is_for_others(place) || read_status(place) != NO_ANSWER;
}

static struct found_device **add_found(struct found_device **last, const struct place *place,
				       int status_byte)
{
	*last = allocated(malloc(sizeof(**last)));
	**last = (struct found_device){ .place = *place, .status_byte = status_byte };
	return &(*last)->next;
}

static void tell_of_other(const struct place *place)
{
	char *driver __free(free) = place_driver(place);
	char compatible[VALUE_SIZE];

	printf("%#x on I2C bus %d is left alone: %s%s.\n", place->address, place->adapter->number,
	       driver ? "it is held by the driver " : "it is described as another device",
	       driver ?: "");
	read_value(place->path, "of_node/compatible", compatible);
	if (is_oled_chip(compatible))
		puts("It is a stock overlay's. To set it up, remove its line and reboot.");
}

/* Unless @may_read, the bus is not touched, and only panels that the driver has are found. */
static struct found_device *look_at(const struct adapter *adapter, bool may_read)
{
	struct found_device *first = NULL, **last = &first;

	for (size_t i = 0; i < ARRAY_SIZE(addresses); i++) {
		struct place place = place_on_i2c(adapter, addresses[i]);
		int result;

		if (!may_read && !exists(place.path, "oled"))
			continue;
		if (place_is_for_others(&place)) {
			tell_of_other(&place);
			continue;
		}
		result = read_status(&place);
		if (is_answer(result)) {
			last = add_found(last, &place, result);
		} else if (result == -EBUSY) {
			printf("%#x on I2C bus %d is in use beyond a multiplexer.\n", place.address,
			       adapter->number);
		} else if (result != NO_ANSWER) {
			printf("Cannot look at I2C bus %d: /dev/i2c-%d: %s.\n", adapter->number,
			       adapter->number, strerror(-result));
			break;
		}
	}
	return first;
}

/* Writes nothing. Says what it could not look at. The list lives until the program ends. */
struct found_device *search_by_reading(const struct adapter *adapter)
{
	return look_at(adapter, true);
}

/* The same on the bus @only, or if that is NULL on every bus that is there for users. */
struct found_device *search_i2c(const struct adapter *only)
{
	struct found_device *first = NULL, **last = &first;

	if (only)
		return search_by_reading(only);
	for (const struct adapter *adapter = adapters(); adapter; adapter = adapter->next) {
		*last = look_at(adapter, adapter_is_for_users(adapter));
		while (*last)
			last = &(*last)->next;
	}
	return first;
}

struct found_device *search_by_writing(const struct adapter *adapter)
{
	struct found_device *first = NULL, **last = &first;

	for (size_t i = 0; i < ARRAY_SIZE(addresses); i++) {
		struct place place = place_on_i2c(adapter, addresses[i]);

		if (!place_is_for_others(&place) && address_takes_nop(adapter, place.address))
			last = add_found(last, &place, NO_ANSWER);
	}
	return first;
}

/* Says where it is. The caller frees it. */
char *describe_found(const struct found_device *found)
{
	const struct place *place = &found->place;
	const struct panel *panel = place_panel(place);
	char *words = text("%#x on I2C bus %d (%s)", place->address, place->adapter->number,
			   place->adapter->name);

	/* A device on a channel also answers here, while that channel happens to be selected. */
	if (has_match(place->adapter->path, "i2c-*/mux_device"))
		append(&words, ", ahead of a multiplexer");
	if (panel)
		append(&words, ", now the panel %s", panel->name);
	return words;
}
