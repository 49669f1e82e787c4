// SPDX-License-Identifier: GPL-2.0-only
/* Choosing how to bring the controller's RAM up to date: in place, or by a scroll */

#include <linux/slab.h>

#include "ram.h"

struct oled_ram_scratch {
	struct oled_grid grid;
	struct oled_planner planner;
	struct oled_plan in_place;
	struct oled_plan scrolled;
};

/* The caller frees the copy after a failure too. */
int oled_ram_alloc(struct oled_ram *ram, unsigned int rows, unsigned int pitch)
{
	ram->scratch = kzalloc(sizeof(*ram->scratch), GFP_KERNEL);

	return ram->scratch ? oled_image_alloc(&ram->copy, rows, pitch) : -ENOMEM;
}

void oled_ram_free(struct oled_ram *ram)
{
	kfree(ram->scratch);
	oled_image_free(&ram->copy);
}

/* A scroll can tear a frame, so it has to save an eighth. */
static bool oled_ram_scroll_pays(const struct oled_ram *ram, u32 in_place_cost)
{
	return ram->scratch->scrolled.cost + ram->costs.scroll < in_place_cost - in_place_cost / 8;
}

/* Returns the cheaper of the plans with and without scrolling, and sets its start line. */
const struct oled_plan *oled_ram_plan(struct oled_ram *ram, const struct oled_image *frame,
				      bool may_scroll)
{
	struct oled_ram_scratch *scratch = ram->scratch;
	struct oled_grid *grid = &scratch->grid;
	unsigned int start = ram->start;

	if (may_scroll)
		start = oled_find_scroll(frame, &ram->copy, ram->start);
	if (start != ram->start) {
		oled_diff(grid, &ram->cells, frame, &ram->copy, start);
		oled_plan(&scratch->scrolled, grid, &ram->costs, &ram->open, &scratch->planner);
	}

	/* A scroll that beats the changed cells alone spares the planning of those. */
	oled_diff(grid, &ram->cells, frame, &ram->copy, ram->start);
	if (start == ram->start ||
	    !oled_ram_scroll_pays(ram, oled_grid_weight(grid) * ram->costs.cell)) {
		oled_plan(&scratch->in_place, grid, &ram->costs, &ram->open, &scratch->planner);
		if (start == ram->start || !oled_ram_scroll_pays(ram, scratch->in_place.cost))
			return &scratch->in_place;
	}

	ram->start = start;
	ram->scrolls++;

	return &scratch->scrolled;
}
