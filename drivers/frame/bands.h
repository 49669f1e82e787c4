/* SPDX-License-Identifier: GPL-2.0-only */
/* Covering a grid's changes with bands of lines, each cut into windows */
#ifndef OLED_BANDS_H
#define OLED_BANDS_H

#include "plan.h"

bool oled_plan_bands(struct oled_plan *plan, const struct oled_grid *grid, enum oled_axis along,
		     const struct oled_costs *costs, unsigned int steps, struct oled_bands *bands);

#endif
