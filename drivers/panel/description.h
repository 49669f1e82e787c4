/* SPDX-License-Identifier: GPL-2.0-only */
/* What a panel is said to be, and which properties can say it */
#ifndef OLED_DESCRIPTION_H
#define OLED_DESCRIPTION_H

#include <linux/device.h>

#include "controller.h"

struct fwnode_handle;
struct seq_buf;

#define OLED_PREFIX		"solomon,"
#define OLED_INIT_PROPERTY	"solomon,init-sequence"
#define OLED_I2C_PROPERTY	"solomon,i2c-max-data"
#define OLED_SPI_PROPERTY	"solomon,spi-overclock"
#define OLED_SPI_HZ_PROPERTY	"spi-max-frequency"

/**
 * struct oled_description - what a probe is told of a panel; it is freed when the probe ends
 * @model: the compatible's presets
 * @properties: the node with the label, the numbers and the init sequence; may be NULL.
 *	A trial's may also have pins, as strings, and the SPI clock.
 * @wiring: the device's own node, which names the supplies; may be NULL
 * @trial: the line that @model and @properties were made from, or NULL if they are the device's
 */
struct oled_description {
	const struct oled_model *model;
	const struct fwnode_handle *properties;
	const struct fwnode_handle *wiring;
	const char *trial;
};

/* With NULL for @type, only the properties that do not depend on the bus count. */
bool oled_is_property(const struct oled_chip *chip, const struct bus_type *type, const char *name);
void oled_list_properties(const struct oled_chip *chip, const struct bus_type *type,
			  struct seq_buf *text);
void oled_print_properties(const struct oled_config *config, const struct oled_bus *bus,
			   struct seq_buf *text);

static inline u32 oled_option_value(const struct oled_option *option,
				    const struct oled_config *config)
{
	return *(const u32 *)((const void *)config + option->field);
}

#endif
