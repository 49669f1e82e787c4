/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner's costs, from the link's prices and the commands of the controller */
#ifndef OLED_COSTS_H
#define OLED_COSTS_H

#include "../frame/plan.h"
#include "controller.h"

/*
 * New rows that are off the glass go in before they scroll into view. With
 * no such rows, the start line may as well share the first window's message.
 */
static inline bool oled_start_line_goes_first(const struct oled_config *config)
{
	return config->rows == config->model->chip->ram_height;
}

struct oled_costs oled_costs_of(const struct oled_bus *bus, const struct oled_config *config,
				unsigned int cell_bytes);

#endif
