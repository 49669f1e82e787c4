// SPDX-License-Identifier: GPL-2.0-only
/* The I2C adapters, and names for them that last from one boot to the next. */
#include <ctype.h>

#include "system/system.h"

#define STANDARD_MODE_HZ	100000

/* NULL unless @folder is on USB. */
static char *usb_identity(const char *folder)
{
	char *device __free(free) = link_target(folder, ".");
	char vendor[VALUE_SIZE], product[VALUE_SIZE], serial[VALUE_SIZE];

	while (device && !exists(device, "idVendor")) {
		char *slash = strrchr(device, '/');

		if (slash == device)
			return NULL;
		*slash = '\0';
	}
	if (!device)
		return NULL;
	read_value(device, "idVendor", vendor);
	read_value(device, "idProduct", product);
	read_value(device, "serial", serial);
	return text("usb-%s:%s%s%s", vendor, product, *serial ? "-" : "", serial);
}

static void identify(struct adapter *adapter)
{
	char *parent __free(free) = link_target(adapter->path, "..");

	adapter->id = usb_identity(adapter->path);
	if (!adapter->id)
		adapter->node = link_target(adapter->path, "of_node");
	if (adapter->node)
		adapter->id = text("%s", node_name(adapter->node));
	else if (!adapter->id)
		adapter->id = text("%s", parent ? last_part(parent) : adapter->name);

	/* A device chooses its own serial number, and that goes into the configuration file. */
	for (char *letter = adapter->id; *letter; letter++)
		if (!isalnum((unsigned char)*letter) && !strchr("/@,.:-", *letter))
			*letter = '_';
}

static void insert_in_order(struct adapter **list, struct adapter *adapter)
{
	while (*list && (*list)->number < adapter->number)
		list = &(*list)->next;
	adapter->next = *list;
	*list = adapter;
}

/* One device may have several adapters, and two bridges may lack a serial number. */
static void number_duplicates(struct adapter *list)
{
	for (; list; list = list->next) {
		unsigned int count = 1;

		for (struct adapter *later = list->next; later; later = later->next)
			if (!strcmp(later->id, list->id))
				append(&later->id, "+%u", ++count);
	}
}

static struct adapter *known_adapters;

/* All adapters, by rising number. They live until the program ends. */
const struct adapter *adapters(void)
{
	char **paths __free(free) = NULL;

	if (known_adapters)
		return known_adapters;
	paths = all_matches("/sys/bus/i2c/devices", "i2c-[0-9]*");
	for (char **path = paths; *path; path++) {
		struct adapter *adapter;
		int number;

		/* ACPI names its clients i2c-NAME, and a name may start with a digit. */
		if (!exists(*path, "new_device") ||
		    sscanf(last_part(*path), "i2c-%d", &number) != 1)
			continue;
		adapter = allocated(calloc(1, sizeof(*adapter)));
		adapter->number = number;
		adapter->path = text("%s", *path);
		read_value(adapter->path, "name", adapter->name);
		identify(adapter);
		insert_in_order(&known_adapters, adapter);
	}
	number_duplicates(known_adapters);
	return known_adapters;
}

/* The next call of adapters() looks again. */
void adapters_forget(void)
{
	known_adapters = NULL;
}

const struct adapter *adapter_numbered(int number)
{
	const struct adapter *adapter = adapters();

	while (adapter && adapter->number != number)
		adapter = adapter->next;
	return adapter;
}

const struct adapter *adapter_with_id(const char *id)
{
	const struct adapter *adapter = adapters();

	while (adapter && strcasecmp(adapter->id, id))
		adapter = adapter->next;
	return adapter;
}

/* @name is a path, an alias or a label of the devicetree. */
const struct adapter *adapter_in_tree(const char *name)
{
	char *path __free(free) = tree_path_of(name);

	for (const struct adapter *adapter = adapters(); path && adapter; adapter = adapter->next)
		if (adapter->node && !strcmp(node_name(adapter->node), path))
			return adapter;
	return NULL;
}

/* 0 unless clock-frequency sets it. It does not behind a multiplexer, or on a bus of GPIOs. */
unsigned int adapter_hz(const struct adapter *adapter)
{
	if (!adapter->node || exists(adapter->path, "mux_device") ||
	    node_is_compatible(adapter->node, "i2c-gpio"))
		return 0;
	return read_cell(adapter->node, "clock-frequency") ?: STANDARD_MODE_HZ;
}

/* Whether the devicetree gives the bus to a display's connector. The first name is the Pi's. */
static bool is_named_by_display(const struct adapter *adapter)
{
	uint32_t phandle = adapter->node ? read_cell(adapter->node, "phandle") : 0;

	for (const struct node *node = nodes(); phandle && node; node = node->next)
		if (read_cell(node->path, "ddc") == phandle ||
		    read_cell(node->path, "ddc-i2c-bus") == phandle)
			return true;
	return false;
}

/* Whether a graphics card, its connector, a camera or a tuner has made the adapter for itself. */
static bool is_inside_video_device(const struct adapter *adapter)
{
	return has_match(adapter->path, "../{drm,edid,video4linux,dvb}");
}

/*
 * Whether a user can have wired a panel to it: it is a USB bridge, or a bus of the board's
 * devicetree, and serves no display. Even a read on a PC's own buses has frozen machines.
 */
bool adapter_is_for_users(const struct adapter *adapter)
{
	char *parent __free(free) = link_target(adapter->path, "..");
	char *usb __free(free) = usb_identity(adapter->path);
	const struct adapter *above = NULL;
	int number;

	if (is_named_by_display(adapter) || is_inside_video_device(adapter))
		return false;
	/* A channel of a multiplexer is below the adapter that leads to it. */
	if (parent && sscanf(last_part(parent), "i2c-%d", &number) == 1)
		above = adapter_numbered(number);
	return above ? adapter_is_for_users(above) : usb || adapter->node;
}
