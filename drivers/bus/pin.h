/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_PIN_H
#define OLED_PIN_H

#include <linux/types.h>

struct device;
struct gpio_desc;

#define OLED_DC_PROPERTY	"dc-gpios"
#define OLED_RESET_PROPERTY	"reset-gpios"

/* As much of a chip's label as userspace gets to see */
#define OLED_CHIP_LABEL_SIZE	32

/**
 * struct oled_pin - a GPIO as a trial names it, in place of the node's
 * @stated: the trial has a word for it
 * @chip: the label of its GPIO chip; empty if the panel has no such line
 * @offset: its number on that chip
 */
struct oled_pin {
	bool stated;
	char chip[OLED_CHIP_LABEL_SIZE];
	u16 offset;
};

bool oled_pin_parse(struct oled_pin *pin, const char *text);
struct oled_pin oled_pin_of(struct gpio_desc *gpio);
struct gpio_desc *oled_pin_request(struct device *dev, const struct oled_pin *pin,
				   bool active_low);
int oled_pin_link(struct device *dev, struct gpio_desc *gpio);
void oled_pin_unlock_suppliers(void);

#endif
