/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner's costs, from the link's prices and the commands of the controller */
#ifndef OLED_COSTS_H
#define OLED_COSTS_H

#include "../frame/plan.h"
#include "controller.h"

struct oled_costs oled_costs_of(const struct oled_bus *bus, const struct oled_config *config,
				unsigned int cell_bytes);

#endif
