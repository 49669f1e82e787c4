// SPDX-License-Identifier: GPL-2.0-only
/* Places: where on a bus a panel is or could be, whether or not the kernel has a device there. */
#include "panel/panel.h"

static const char *folder_of(enum buses bus)
{
	return bus == I2C_ONLY ? "i2c" : bus == SPI_ONLY ? "spi" : "platform";
}

struct place place_on(enum buses bus, const char *device)
{
	struct place place = { .bus = bus };
	int number;

	snprintf(place.device, sizeof(place.device), "%s", device);
	snprintf(place.bus_path, sizeof(place.bus_path), "/sys/bus/%s", folder_of(bus));
	snprintf(place.path, sizeof(place.path), "/sys/bus/%s/devices/%s", folder_of(bus), device);
	if (bus == I2C_ONLY && sscanf(device, "%d-%x", &number, &place.address) == 2)
		place.adapter = adapter_numbered(number);
	return place;
}

struct place place_on_i2c(const struct adapter *adapter, unsigned int address)
{
	char *device __free(free) = text("%d-%04x", adapter->number, address);

	return place_on(I2C_ONLY, device);
}

/* The place of /dev/spidevBUS.SELECT. A device that ACPI describes is not named after those. */
struct place place_on_spi(unsigned int bus, unsigned int select)
{
	char *node __free(free) = text("spidev%u.%u/device", bus, select);
	char *device __free(free) = link_target("/sys/class/spidev", node) ?:
				    text("spi%u.%u", bus, select);

	return place_on(SPI_ONLY, last_part(device));
}

/* @path is below /sys/bus. */
struct place place_of(const char *path)
{
	return place_on(matches("/sys/bus/i2c/*", path) ? I2C_ONLY :
			matches("/sys/bus/spi/*", path) ? SPI_ONLY : PARALLEL_ONLY,
			last_part(path));
}

/* Whether there is a place_beside() it. */
bool place_is_one_of_two(const struct place *place)
{
	return place->adapter || matches("spi0.[01]", place->device);
}

/* On I2C, the other of the two addresses that these chips can have. On SPI0, the other CE. */
struct place place_beside(const struct place *place)
{
	if (!place->adapter)
		return place_on_spi(0, !strcmp(place->device, "spi0.0"));
	return place_on_i2c(place->adapter,
			    place->address == USUAL_ADDRESS ? OTHER_ADDRESS : USUAL_ADDRESS);
}

/* The name of the driver that has the device, which the caller frees, or NULL. */
char *place_driver(const struct place *place)
{
	char *driver __free(free) = link_target(place->path, "driver");

	return driver ? text("%s", last_part(driver)) : NULL;
}

/* Whether oledctl made the device. */
bool place_is_made(const struct place *place)
{
	return place->adapter && value_is(place->path, "name", MADE_DEVICE_NAME);
}

/* Whether the device's node or name says that it is a panel of ours. */
bool place_has_own_model(const struct place *place)
{
	struct description own;

	description_of_device(&own, place->path);
	return own.model;
}

/* Whether a device is there that is meant for our drivers, and that no other driver has. */
bool place_is_ours(const struct place *place)
{
	char *driver __free(free) = place_driver(place);

	if (driver)
		return matches("oled-*", driver);
	return place_has_own_model(place) || place_is_made(place);
}

/* Whether spidev has it. Mainline's spidev binds a node of its own name only when told to. */
bool place_is_for_spidev(const struct place *place)
{
	char *driver __free(free) = place_driver(place);

	return driver ? !strcmp(driver, "spidev") : value_is(place->path, "modalias", "spi:spidev");
}

/* Whether it is borrowed, or would be by a trial. Such a trial always states D/C. */
bool place_is_borrowed(const struct place *place)
{
	struct description in_force;

	if (place->bus != SPI_ONLY || place_has_own_model(place))
		return false;
	description_in_force(&in_force, place->path);
	return *in_force.wires.dc || place_is_for_spidev(place);
}

/* The kernel makes an adapter's devices only after it has announced the adapter. */
static bool awaits_device(const struct place *place)
{
	if (!place->adapter || !place->adapter->node)
		return false;
	for (const struct node *node = nodes(); node; node = node->next)
		if (node->enabled && node->parent &&
		    !strcmp(node->parent->path, place->adapter->node) &&
		    read_cell(node->path, "reg") == place->address)
			return true;
	return false;
}

/* Whether nothing has a claim to it. */
bool place_is_empty(const struct place *place)
{
	return !exists(place->path, ".") && !awaits_device(place);
}

/* Whether another kind of device, or a driver other than ours and spidev, has a claim to it. */
bool place_is_for_others(const struct place *place)
{
	return !place_is_ours(place) && !place_is_for_spidev(place) && !place_is_empty(place);
}

bool place_is_on_trial(const struct place *place)
{
	return exists(place->path, "oled/trial");
}

/* The bound panel, as it is now, or NULL. */
struct panel *place_panel(const struct place *place)
{
	struct panel *panel;

	panels_forget();
	for (panel = panels(); panel && strcmp(panel->path, place->path); panel = panel->next)
		;
	return panel;
}

/* All that are ours, bound or not. The list lives until the program ends. */
struct place *our_places(void)
{
	char **devices __free(free) = bus_devices();
	struct place *first = NULL, **last = &first;

	for (char **device = devices; *device; device++) {
		struct place place = place_of(*device);

		if (!place_is_ours(&place))
			continue;
		*last = allocated(malloc(sizeof(place)));
		**last = place;
		last = &(*last)->next;
	}
	return first;
}
