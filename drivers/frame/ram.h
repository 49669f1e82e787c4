/* SPDX-License-Identifier: GPL-2.0-only */
/* The controller's RAM as the driver knows it, and the cheapest way to change it */
#ifndef OLED_RAM_H
#define OLED_RAM_H

#include "diff.h"
#include "kept-window.h"
#include "plan.h"

struct oled_ram_scratch;

/**
 * struct oled_ram - the copy of panel RAM
 * @cells: the columns that the glass shows
 * @copy: those columns of every row
 * @start: the start line
 * @open: the controller's window, in the columns of @copy
 * @kept: the window that is worth keeping open
 * @costs: the bus's prices
 * @surcharge: added to the cost of each message that opens a window, while frames have too many
 * @scrolls: frames that moved the start line
 * @scratch: working memory
 */
struct oled_ram {
	struct oled_cells cells;
	struct oled_image copy;
	unsigned int start;
	struct oled_window open;
	struct oled_kept_window kept;
	struct oled_costs costs;
	u32 surcharge;
	u64 scrolls;
	struct oled_ram_scratch *scratch;
};

int oled_ram_alloc(struct oled_ram *ram, unsigned int rows, unsigned int pitch);
void oled_ram_set_costs(struct oled_ram *ram, struct oled_costs costs);
void oled_ram_free(struct oled_ram *ram);
const struct oled_plan *oled_ram_plan(struct oled_ram *ram, const struct oled_image *frame,
				      bool may_scroll);

#endif
