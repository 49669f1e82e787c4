// SPDX-License-Identifier: GPL-2.0-only
/* Agreeing with the user on which I2C device is the panel. */
#include "commands/setup/setup.h"
#include "panel/boot/boot.h"

/* Nothing is written to a device before this says yes. */
static bool ask_to_write(const struct found_device *found)
{
	char *where __free(free) = describe_found(found);

	printf("A device answers at %s.\n", where);
	return ask_yes("Setup has to write to it, which could upset a device that is no display.\n"
		       "Is it your panel?");
}

/* NULL if it is none of them. */
const struct found_device *choose_found(const struct found_device *devices)
{
	const struct found_device *chosen = devices;
	struct menu menu = { };

	if (devices && devices->next) {
		for (const struct found_device *found = devices; found; found = found->next)
			menu_add(&menu, found, describe_found(found));
		menu_add(&menu, NULL, text("None of these"));
		chosen = menu_ask(&menu, "Which of these is the panel?");
	}
	return chosen && ask_to_write(chosen) ? chosen : NULL;
}

static bool has_header_bus(void)
{
	return header_adapter();
}

static const struct found_device *search_header(void)
{
	if (!ask_yes("I2C is off on the pins 3 and 5 of this Raspberry Pi. Turn it on?"))
		return NULL;
	switch_bus_on("i2c_arm", has_header_bus);
	return choose_found(search_by_reading(header_adapter()));
}

static const char *remark_on(const struct adapter *adapter)
{
	if (adapter == header_adapter())
		return ", on the pins 3 and 5";
	return adapter_is_for_users(adapter) ? "" : ", not searched: the machine's own";
}

/* Among all, unless there is an @only one. NULL if it is none of them. */
static const struct adapter *choose_adapter(const struct adapter *only)
{
	struct menu menu = { };

	if (!adapters())
		return NULL;
	for (const struct adapter *adapter = adapters(); adapter; adapter = adapter->next)
		if (!only || adapter == only)
			menu_add(&menu, adapter,
				 text("I2C bus %d (%s)%s", adapter->number, adapter->name,
				      only ? "" : remark_on(adapter)));
	menu_add(&menu, NULL, text("None: write nothing"));
	return menu_ask(&menu, "Some panels cannot be read. Setup can write to 0x3c and 0x3d,\n"
			"which could upset a device that is no display. On which bus?");
}

/* Such a bus is read first, as the others have been. */
static const struct found_device *search_machines_own(const struct adapter *adapter)
{
	const struct found_device *devices;

	if (!ask_yes("Searching a bus of a graphics card or a mainboard has frozen machines.\n"
		     "Have you wired the panel to I2C bus %d?", adapter->number))
		return NULL;
	devices = search_by_reading(adapter);
	return choose_found(devices ?: search_by_writing(adapter));
}

/*
 * For a panel that the first search did not find. NULL if this does not find it either. @named is
 * the bus that the user has named, or NULL.
 */
const struct found_device *search_further(const struct adapter *named)
{
	const struct found_device *found = NULL;
	const struct adapter *adapter;

	if (!named && boot_takes_panels() && !header_adapter())
		found = search_header();
	if (found)
		return found;
	adapter = choose_adapter(named);
	if (!adapter)
		return NULL;
	if (!named && !adapter_is_for_users(adapter))
		return search_machines_own(adapter);
	return choose_found(search_by_writing(adapter));
}
