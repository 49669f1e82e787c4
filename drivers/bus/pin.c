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

/* D/C and reset */
#define OLED_PINS_IN_TRIAL	2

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

/* The devices behind the pins of the trial that is being probed. Trials run one at a time. */
static struct device *oled_locked_suppliers[OLED_PINS_IN_TRIAL];

static bool oled_lock_supplier(struct device *supplier)
{
	struct device **slot = oled_locked_suppliers;
	bool locked;

	for (; *slot; slot++)
		if (*slot == supplier)
			return true;

	/*
	 * The supplier's probe may not have ended yet. But a bridge that also has the SPI host
	 * waits for our lock while it is removed, so the wait must have an end.
	 */
	read_poll_timeout(device_trylock, locked, locked, OLED_LOCK_POLL_US, OLED_LOCK_TIMEOUT_US,
			  false, supplier);
	if (locked)
		*slot = get_device(supplier);

	return locked;
}

/*
 * Has @dev, which is on trial, unbound before the line's chip is. The supplier then stays locked
 * until oled_pin_unlock_suppliers(). Otherwise unbinding it would wait for this probe by spinning,
 * because the driver core does not count a probe that device_driver_attach() has started.
 */
int oled_pin_link(struct device *dev, struct gpio_desc *gpio)
{
	struct device *supplier = get_device(oled_chip_of_gpio(gpio).parent);
	bool linked;

	if (!supplier)
		return gpiod_to_chip(gpio) ? 0 : -ENODEV;

	/* A link may be made only to a driver that is not on its way out. */
	linked = oled_lock_supplier(supplier) && supplier->links.status == DL_DEV_DRIVER_BOUND &&
		 gpiod_to_chip(gpio) && device_link_add(dev, supplier, DL_FLAG_AUTOREMOVE_CONSUMER);
	put_device(supplier);

	return linked ? 0 : -ENODEV;
}

/* For the task of a trial, once the driver core has finished with its probe. */
void oled_pin_unlock_suppliers(void)
{
	size_t i;

	for (i = 0; i < OLED_PINS_IN_TRIAL && oled_locked_suppliers[i]; i++) {
		device_unlock(oled_locked_suppliers[i]);
		put_device(oled_locked_suppliers[i]);
		oled_locked_suppliers[i] = NULL;
	}
}
