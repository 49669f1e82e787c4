// SPDX-License-Identifier: GPL-2.0-only
/* The I2C adapters. */
#include "system/system.h"

#define STANDARD_MODE_HZ	100000

static struct adapter *known_adapters;

/* All adapters, by rising number. They live until the program ends. */
const struct adapter *adapters(void)
{
	struct adapter **last = &known_adapters;

	if (known_adapters)
		return known_adapters;
	for (const struct numbered *device = numbered_devices("/sys/bus/i2c/devices", "i2c-");
	     device; device = device->next) {
		*last = allocated(malloc(sizeof(**last)));
		**last = (struct adapter){ .number = device->number, .path = device->path,
					   .node = device->node, .id = device->id };
		read_value(device->path, "name", (*last)->name);
		last = &(*last)->next;
	}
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
