/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_WIRING_H
#define OLED_WIRING_H

#include "properties.h"

/* Neither of these drives a line. They log their errors. */
int oled_rules_read(struct oled_bus_rules *rules, struct device *dev,
		    const struct oled_description *description);
struct oled_bus *devm_oled_wire(struct device *dev, const struct oled_description *description);

#endif
