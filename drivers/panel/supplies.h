/* SPDX-License-Identifier: GPL-2.0-only */
/* The regulators, and the GPIOs that must be low while the logic supply is off */
#ifndef OLED_SUPPLIES_H
#define OLED_SUPPLIES_H

#include "controller.h"

struct oled_line;
struct regulator;

/**
 * struct oled_supplies - the rails and the reset line
 * @bus: has the device, and lines of its own
 * @model: has the rails' ranges
 * @regulators: by &enum oled_rail; NULL where the node names none
 * @enabled: a bit for each rail that this panel has enabled
 * @stuck: a bit for each rail whose last switching failed
 * @reset: NULL if there is none
 * @lines_awake: the GPIOs are at their working levels
 */
struct oled_supplies {
	struct oled_bus *bus;
	const struct oled_model *model;
	struct regulator *regulators[OLED_RAIL_COUNT];
	unsigned long enabled;
	unsigned long stuck;
	struct oled_line *reset;
	bool lines_awake;
};

int oled_supplies_init(struct oled_supplies *supplies, struct oled_bus *bus,
		       const struct oled_model *model);
int oled_supplies_adopt(struct oled_supplies *supplies);
int oled_rail_set(struct oled_supplies *supplies, enum oled_rail rail, bool on);
int oled_reset_pulse(struct oled_supplies *supplies);
int oled_reset_finish(struct oled_supplies *supplies);

#endif
