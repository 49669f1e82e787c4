// SPDX-License-Identifier: GPL-2.0-only
/* GPIOs that a trial names, for which no devicetree tells the GPIO core or the driver core */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/iopoll.h>
#include <linux/kstrtox.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../compat.h"
#include "pin.h"

/* No node has a property of this name, which the GPIO core would prefer to the table. */
#define OLED_PIN_CON_ID		"oled-trial"

#define OLED_LOCK_POLL_US	1000
#define OLED_LOCK_TIMEOUT_US	(2 * USEC_PER_SEC)

/* Takes "none" or "CHIP:OFFSET". A chip's label may have colons of its own. */
bool oled_pin_parse(struct oled_pin *pin, const char *text)
{
	const char *colon = strrchr(text, ':');

	*pin = (struct oled_pin) { .stated = true };
	if (!colon)
		return !strcmp(text, "none");
	if (colon == text || colon - text >= sizeof(pin->chip))
		return false;

	memcpy(pin->chip, text, colon - text);

	/* In a lookup table, the last offset stands for a line's name. */
	return !kstrtou16(colon + 1, 10, &pin->offset) && pin->offset != U16_MAX;
}

/* Where a line is that has been requested */
struct oled_pin oled_pin_of(struct gpio_desc *gpio)
{
	struct oled_gpio_chip chip = oled_chip_of_gpio(gpio);
	struct oled_pin pin = { .offset = desc_to_gpio(gpio) - chip.base };

	strscpy(pin.chip, chip.label ?: "", sizeof(pin.chip));

	return pin;
}

/* Leaves the line's direction and level as they are. */
struct gpio_desc *oled_pin_request(struct device *dev, const struct oled_pin *pin,
				   bool active_low)
{
	/* An empty entry ends the table. */
	struct gpiod_lookup_table *lookup = kzalloc(struct_size(lookup, table, 2), GFP_KERNEL);
	struct gpio_desc *gpio;

	if (!lookup)
		return ERR_PTR(-ENOMEM);

	lookup->dev_id = dev_name(dev);
	lookup->table[0] = GPIO_LOOKUP(pin->chip, pin->offset, OLED_PIN_CON_ID,
				       active_low ? GPIO_ACTIVE_LOW : GPIO_ACTIVE_HIGH);
	gpiod_add_lookup_table(lookup);
	gpio = gpiod_get(dev, OLED_PIN_CON_ID, GPIOD_ASIS);
	gpiod_remove_lookup_table(lookup);
	kfree(lookup);

	return gpio;
}

/*
 * Has @dev, which is being probed, unbound before the line's chip is. The link may be made
 * only to a driver that stays, and the supplier's lock keeps it for that long.
 */
int oled_pin_link(struct device *dev, struct gpio_desc *gpio)
{
	struct device *supplier = get_device(oled_chip_of_gpio(gpio).parent);
	bool locked, linked = false;

	if (!supplier)
		return gpiod_to_chip(gpio) ? 0 : -ENODEV;

	/*
	 * The supplier's probe may not have ended yet. But a bridge that also has the SPI host
	 * waits for our lock while it is removed, so the wait must have an end.
	 */
	read_poll_timeout(device_trylock, locked, locked, OLED_LOCK_POLL_US, OLED_LOCK_TIMEOUT_US,
			  false, supplier);
	if (locked) {
		linked = supplier->links.status == DL_DEV_DRIVER_BOUND && gpiod_to_chip(gpio) &&
			 device_link_add(dev, supplier, DL_FLAG_AUTOREMOVE_CONSUMER);
		device_unlock(supplier);
	}
	put_device(supplier);

	return linked ? 0 : -ENODEV;
}
