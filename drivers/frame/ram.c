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

/* What was saved up or charged at the old prices is forgotten. */
void oled_ram_set_costs(struct oled_ram *ram, struct oled_costs costs)
{
	ram->costs = costs;
	ram->kept = (struct oled_kept_window) { .recent = OLED_NO_WINDOW };
	ram->surcharge = 0;
}

void oled_ram_free(struct oled_ram *ram)
{
	kfree(ram->scratch);
	oled_image_free(&ram->copy);
}

/* The costs to plan with, which include the surcharge */
static struct oled_costs oled_ram_costs(const struct oled_ram *ram)
{
	struct oled_costs costs = ram->costs;
	unsigned int axes;

	for (axes = 0; axes <= OLED_BOTH_AXES; axes++)
		costs.open[axes] += costs.open_messages[axes] * ram->surcharge;

	/* A surcharge means that the processor is busy, and its time is better spent on windows. */
	if (ram->surcharge)
		costs.max_steps /= 3;

	return costs;
}

/*
 * Keeps frames near the limit on messages, by making messages look dearer to the
 * planner. Their number falls roughly in proportion as their price rises, the price being
 * the plain cost and the surcharge. So the price should be multiplied by @plan's
 * messages over the limit. Only half of that change is made at a time, or the price
 * would swing.
 */
static void oled_ram_adjust_surcharge(struct oled_ram *ram, const struct oled_plan *plan)
{
	const struct oled_costs *costs = &ram->costs;
	u32 plain = costs->open[OLED_BOTH_AXES] / costs->open_messages[OLED_BOTH_AXES] + 1;
	u64 price = (u64)(plain + ram->surcharge) * (plan->messages + costs->max_messages);

	price = DIV_ROUND_UP_ULL(price, 2 * costs->max_messages);
	ram->surcharge = price > plain ? price - plain : 0;
}

/*
 * Plans the grid, and again while the messages are far too many. Each round
 * raises their price by half or more, so the bounding box wins in the end.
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

/* Returns the cheaper of the plans in place and at @start. The grid is left as for the first. */
static struct oled_plan *oled_ram_choose(struct oled_ram *ram, const struct oled_image *frame,
					 unsigned int start)
{
	struct oled_ram_scratch *scratch = ram->scratch;
	struct oled_grid *grid = &scratch->grid;
	bool scrolls = start != ram->start;

	if (scrolls) {
		oled_diff(grid, &ram->cells, frame, &ram->copy, start);
		oled_ram_plan_grid(ram, &scratch->scrolled);
		/* A scroll can tear a frame, so it must save an eighth: its cost counts as 8/7. */
		scratch->scrolled.cost += ram->costs.scroll;
		scratch->scrolled.cost += scratch->scrolled.cost / 7;
	}

	/* No plan in place costs less than its changed cells, so it may not need making. */
	oled_diff(grid, &ram->cells, frame, &ram->copy, ram->start);
	if (scrolls && scratch->scrolled.cost < oled_grid_weight(grid) * ram->costs.cell)
		return &scratch->scrolled;

	oled_ram_plan_grid(ram, &scratch->in_place);
	if (scrolls && scratch->scrolled.cost < scratch->in_place.cost)
		return &scratch->scrolled;

	return &scratch->in_place;
}

/* Returns @plan, or one that sends the frame's changes in the kept window. */
static struct oled_plan *oled_ram_consider_kept(struct oled_ram *ram, struct oled_plan *plan,
						const struct oled_image *frame)
{
	struct oled_plan *in_place = &ram->scratch->in_place;
	struct oled_costs costs = oled_ram_costs(ram);
	struct oled_window whole, changes;
	const struct oled_window *kept;

	/* In page addressing no window stays open. */
	if (costs.single_row || !plan->count)
		return plan;

	whole = oled_ram_whole(ram, frame);
	changes = oled_shrink(&ram->scratch->grid, whole);
	kept = oled_kept_choose(&ram->kept, &costs, &whole, &changes, &ram->open, plan->cost);
	if (!kept)
		return plan;

	in_place->cost = oled_window_cost(&costs, &ram->open, kept);
	in_place->messages = costs.open_messages[oled_axes_to_set(&costs, &ram->open, kept)];
	in_place->count = 1;
	in_place->windows[0] = *kept;

	return in_place;
}

/* Returns the cheapest plan that is found, and sets its start line. */
const struct oled_plan *oled_ram_plan(struct oled_ram *ram, const struct oled_image *frame,
				      bool may_scroll)
{
	unsigned int start = ram->start;
	struct oled_plan *plan;

	if (may_scroll)
		start = oled_find_scroll(frame, &ram->copy, ram->start);

	plan = oled_ram_consider_kept(ram, oled_ram_choose(ram, frame, start), frame);
	if (plan == &ram->scratch->scrolled) {
		ram->start = start;
		ram->scrolls++;
	}
	oled_ram_adjust_surcharge(ram, plan);

	return plan;
}
