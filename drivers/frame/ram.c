// SPDX-License-Identifier: GPL-2.0-only
/* Choosing how to bring the controller's RAM up to date: in place, or by a scroll */

#include <linux/math.h>
#include <linux/slab.h>

#include "ram.h"
#include "scroll.h"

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

static struct oled_costs oled_ram_costs(const struct oled_ram *ram)
{
	struct oled_costs costs = ram->costs;
	unsigned int axes;

	for (axes = 0; axes <= OLED_BOTH_AXES; axes++)
		costs.open[axes] += costs.open_messages[axes] * ram->surcharge;

	/* The processor's time is short then, and buys more in windows than in searching. */
	if (ram->surcharge)
		costs.max_steps /= 3;

	return costs;
}

/*
 * Messages grow fewer roughly as they grow dearer. So their toll, which is the
 * plain cost and the surcharge, is multiplied by @plan's share of the limit.
 * It goes only half of the way there, or it would swing.
 */
static void oled_ram_adjust_surcharge(struct oled_ram *ram, const struct oled_plan *plan)
{
	const struct oled_costs *costs = &ram->costs;
	u32 plain = costs->open[OLED_BOTH_AXES] / costs->open_messages[OLED_BOTH_AXES] + 1;
	u64 toll = (u64)(plain + ram->surcharge) * (plan->messages + costs->max_messages);

	toll = DIV_ROUND_UP_ULL(toll, 2 * costs->max_messages);
	ram->surcharge = toll > plain ? toll - plain : 0;
}

/*
 * Plans the grid, and again while the messages are far too many. Each round
 * raises their toll by half or more, so the bounding box wins in the end.
 */
static void oled_ram_plan_grid(struct oled_ram *ram, struct oled_plan *plan)
{
	struct oled_ram_scratch *scratch = ram->scratch;

	for (;;) {
		struct oled_costs costs = oled_ram_costs(ram);

		oled_plan(plan, &scratch->grid, &costs, &ram->open, &scratch->planner);
		if (plan->messages <= 2 * costs.max_messages || costs.single_row)
			return;
		oled_ram_adjust_surcharge(ram, plan);
	}
}

/* A scroll can tear a frame, so it has to save an eighth. */
static bool oled_ram_scroll_pays(const struct oled_ram *ram, u32 in_place_cost)
{
	return ram->scratch->scrolled.cost + ram->costs.scroll < in_place_cost - in_place_cost / 8;
}

/* The window for all of @frame at the present start line */
static struct oled_window oled_ram_whole(const struct oled_ram *ram, const struct oled_image *frame)
{
	unsigned int top = ram->start, bottom = top + frame->rows - 1;

	if (bottom >= ram->copy.rows) {
		top = 0;
		bottom = ram->copy.rows - 1;
	}

	return (struct oled_window) { {
		[OLED_COLUMNS] = { 0, ram->cells.columns - 1 },
		[OLED_ROWS] = { top / ram->cells.height, bottom / ram->cells.height },
	} };
}

/*
 * Whole frames need no command once their window is open. So that window is
 * opened for any frame that costs more than a whole one will, and a plan that
 * leaves it is charged for the way back. Page addressing has no such window.
 */
static void oled_ram_charge_way_back(const struct oled_ram *ram, struct oled_plan *plan,
				     const struct oled_window *whole)
{
	struct oled_costs costs = oled_ram_costs(ram);

	if (plan->count && !oled_axes_to_set(&costs, &ram->open, whole))
		plan->cost += costs.open[OLED_BOTH_AXES] - costs.open[0];
}

static void oled_ram_weigh_whole(const struct oled_ram *ram, struct oled_plan *plan,
				 const struct oled_window *whole)
{
	struct oled_costs costs = oled_ram_costs(ram);
	u32 cost = oled_window_cost(&costs, whole, whole);

	if (!plan->count || plan->cost < cost || costs.single_row)
		return;

	plan->cost = cost;
	plan->messages = costs.open_messages[0];
	plan->count = 1;
	plan->windows[0] = *whole;
}

/* Returns the cheaper of the plans in place and at the start line @start. */
static struct oled_plan *oled_ram_choose(struct oled_ram *ram, const struct oled_image *frame,
					 unsigned int start)
{
	struct oled_window whole = oled_ram_whole(ram, frame);
	struct oled_ram_scratch *scratch = ram->scratch;
	struct oled_grid *grid = &scratch->grid;
	bool scrolls = start != ram->start;

	if (scrolls) {
		oled_diff(grid, &ram->cells, frame, &ram->copy, start);
		oled_ram_plan_grid(ram, &scratch->scrolled);
		oled_ram_charge_way_back(ram, &scratch->scrolled, &whole);
	}

	/* A scroll that beats the changed cells alone spares the planning of those. */
	oled_diff(grid, &ram->cells, frame, &ram->copy, ram->start);
	if (scrolls && oled_ram_scroll_pays(ram, oled_grid_weight(grid) * ram->costs.cell))
		return &scratch->scrolled;

	oled_ram_plan_grid(ram, &scratch->in_place);
	oled_ram_charge_way_back(ram, &scratch->in_place, &whole);
	oled_ram_weigh_whole(ram, &scratch->in_place, &whole);
	if (scrolls && oled_ram_scroll_pays(ram, scratch->in_place.cost))
		return &scratch->scrolled;

	return &scratch->in_place;
}

/* Returns the cheapest plan that is found, and sets its start line. */
const struct oled_plan *oled_ram_plan(struct oled_ram *ram, const struct oled_image *frame,
				      bool may_scroll)
{
	unsigned int start = may_scroll ? oled_find_scroll(frame, &ram->copy, ram->start) :
					  ram->start;
	const struct oled_plan *plan = oled_ram_choose(ram, frame, start);

	if (plan == &ram->scratch->scrolled) {
		ram->start = start;
		ram->scrolls++;
	}
	oled_ram_adjust_surcharge(ram, plan);

	return plan;
}
