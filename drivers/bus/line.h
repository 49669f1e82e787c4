/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_LINE_H
#define OLED_LINE_H

#include <linux/fwnode.h>
#include <linux/gpio/consumer.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/types.h>

#include "pin.h"

struct device;

enum oled_line_role { OLED_DC_LINE, OLED_RESET_LINE };

/**
 * struct oled_line - a reset or D/C line, which several panels may share
 * @node: in the list of all lines
 * @spec: the controller, only ever compared, and the cells that name the line on it; all 0
 *	if a trial was the first to name it
 * @pin: the same as a trial would name it
 * @role: what the first panel uses it for
 * @users: panels that are bound; the list's lock protects it
 * @lock: protects @powered, @pulse_due and the line's level
 * @powered: panels whose logic supply is on
 * @pulse_due: a reset line has had no whole pulse since power-on, or could not be released
 * @gpio: the line
 */
struct oled_line {
	struct list_head node;
	struct fwnode_reference_args spec;
	struct oled_pin pin;
	enum oled_line_role role;
	unsigned int users;
	struct mutex lock;	/* held across a transfer that needs the level */
	unsigned int powered;
	bool pulse_due;
	struct gpio_desc *gpio;
};

struct oled_line *devm_oled_line_get_optional(struct device *dev, enum oled_line_role role,
					      const struct oled_pin *pin);
void oled_line_wake(struct oled_line *line);
void oled_line_park(struct oled_line *line);
int oled_line_reset(struct oled_line *line, bool wake);
int oled_line_finish_reset(struct oled_line *line);

#endif
