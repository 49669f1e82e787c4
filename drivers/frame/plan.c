// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner. It starts from the bounding box, and tries bands of rows and then
 * of columns if the saving could be worth the search. Each window is shrunk to
 * its changes or stretched to a neighbour's range, whose command it need not
 * repeat. The cheapest plan wins.
 */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../compat.h"
#include "bands.h"
#include "plan.h"

/* A search may take the most time that it could possibly save, divided by this. */
#define OLED_SEARCH_SHARE	5
/* Fewer steps would not pay for starting it. */
#define OLED_FEWEST_STEPS	32

static bool oled_span_equal(struct oled_span a, struct oled_span b)
{
	return a.first == b.first && a.last == b.last;
}

static bool oled_span_contains(struct oled_span outer, struct oled_span inner)
{
	return outer.first <= inner.first && inner.last <= outer.last;
}

/*
 * A window that was filled leaves the pointer at its start, so a range that
 * stays the same needs no command. In page addressing the column runs on.
 */
unsigned int oled_axes_to_set(const struct oled_costs *costs, const struct oled_window *open,
			      const struct oled_window *next)
{
	unsigned int axes = 0;

	if (costs->single_row ||
	    !oled_span_equal(open->span[OLED_COLUMNS], next->span[OLED_COLUMNS]))
		axes |= BIT(OLED_COLUMNS);
	if (!oled_span_equal(open->span[OLED_ROWS], next->span[OLED_ROWS]))
		axes |= BIT(OLED_ROWS);

	return axes;
}

u32 oled_window_cost(const struct oled_costs *costs, const struct oled_window *open,
		     const struct oled_window *window)
{
	unsigned int cells = oled_span_length(window->span[OLED_COLUMNS]) *
			     oled_span_length(window->span[OLED_ROWS]);
	u32 cost = costs->open[oled_axes_to_set(costs, open, window)] + cells * costs->cell;

	/* Most windows fit one message, and small processors are slow to divide. */
	if (cells > costs->message_cells)
		cost += (cells - 1) / costs->message_cells * costs->message;

	return cost;
}

/* What @window costs after @open, with what it makes the opening of @next cost */
static u32 oled_place_cost(const struct oled_costs *costs, const struct oled_window *open,
			   const struct oled_window *window, const struct oled_window *next)
{
	return oled_window_cost(costs, open, window) +
	       costs->open[oled_axes_to_set(costs, window, next)];
}

/* On how many axes @window lies within @open */
static unsigned int oled_axes_within(const struct oled_window *open,
				     const struct oled_window *window)
{
	return oled_span_contains(open->span[OLED_COLUMNS], window->span[OLED_COLUMNS]) +
	       oled_span_contains(open->span[OLED_ROWS], window->span[OLED_ROWS]);
}

/*
 * Gives @window the cheapest ranges that still cover its changes. On each axis it may
 * shrink to those, or take the range of the window before it (@open) or after it
 * (@next), which saves the command for that axis.
 */
static void oled_fit_window(struct oled_window *window, const struct oled_grid *grid,
			    const struct oled_costs *costs, const struct oled_window *open,
			    const struct oled_window *next)
{
	struct oled_window needed = oled_shrink(grid, *window);
	const struct oled_window *sources[] = { &needed, open, next };
	u32 best = oled_place_cost(costs, open, window, next);
	unsigned int axis, i;

	/* On some links only a window that needs no command at all saves a message. */
	if (oled_axes_within(open, &needed) == OLED_AXIS_COUNT) {
		u32 cost = oled_place_cost(costs, open, open, next);

		if (cost < best) {
			best = cost;
			*window = *open;
		}
	}

	for (axis = 0; axis < OLED_AXIS_COUNT; axis++) {
		for (i = 0; i < ARRAY_SIZE(sources); i++) {
			struct oled_window candidate = *window;
			u32 cost;

			candidate.span[axis] = sources[i]->span[axis];
			if (oled_span_equal(candidate.span[axis], window->span[axis]) ||
			    !oled_span_contains(candidate.span[axis], needed.span[axis]))
				continue;

			cost = oled_place_cost(costs, open, &candidate, next);
			if (cost < best) {
				best = cost;
				*window = candidate;
			}
		}
	}
}

/* Orders and fits the windows, and prices the plan. */
static void oled_polish(struct oled_plan *plan, const struct oled_grid *grid,
			const struct oled_costs *costs, const struct oled_window *open)
{
	struct oled_window *windows = plan->windows, none = OLED_NO_WINDOW;
	unsigned int i, last = plan->count - 1;

	/* Start at the end where the frame before left off. */
	if (oled_axes_within(open, &windows[last]) > oled_axes_within(open, &windows[0]))
		for (i = 0; i < plan->count / 2; i++)
			swap(windows[i], windows[last - i]);

	plan->cost = 0;
	plan->messages = 0;
	for (i = 0; i <= last; i++) {
		if (!costs->single_row)
			oled_fit_window(&windows[i], grid, costs, open,
					i < last ? &windows[i + 1] : &none);
		plan->cost += oled_window_cost(costs, open, &windows[i]);
		plan->messages += costs->open_messages[oled_axes_to_set(costs, open, &windows[i])];
		open = &windows[i];
	}
}

static void oled_keep_cheaper(struct oled_plan *plan, struct oled_plan *candidate,
			      const struct oled_grid *grid, const struct oled_costs *costs,
			      const struct oled_window *open)
{
	oled_polish(candidate, grid, costs, open);
	if (candidate->cost >= plan->cost)
		return;

	plan->cost = candidate->cost;
	plan->messages = candidate->messages;
	plan->count = candidate->count;
	memcpy(plan->windows, candidate->windows, candidate->count * sizeof(*candidate->windows));
}

/* The bounding box, or with page addressing that of each row */
static void oled_plan_box(struct oled_plan *plan, const struct oled_grid *grid,
			  const struct oled_costs *costs)
{
	struct oled_window all = { { { 0, grid->columns - 1 }, { 0, grid->rows - 1 } } };
	unsigned int row;

	plan->count = 0;
	if (!costs->single_row) {
		plan->windows[plan->count++] = oled_shrink(grid, all);
		return;
	}

	for (row = 0; row < grid->rows; row++) {
		all.span[OLED_ROWS] = (struct oled_span) { row, row };
		if (oled_line_changed(grid, row))
			plan->windows[plan->count++] = oled_shrink(grid, all);
	}
}

/* A window of every column for each run of rows that have changed */
static void oled_plan_full_rows(struct oled_plan *plan, const struct oled_grid *grid)
{
	struct oled_window *run = NULL;
	unsigned int row;

	plan->count = 0;
	for (row = 0; row < grid->rows; row++) {
		if (!oled_line_changed(grid, row)) {
			run = NULL;
			continue;
		}
		if (!run) {
			run = &plan->windows[plan->count++];
			*run = (struct oled_window) { { { 0, grid->columns - 1 }, { row } } };
		}
		run->span[OLED_ROWS].last = row;
	}
}

/* How many steps it is worth searching for a better plan than @plan */
static unsigned int oled_effort(const struct oled_plan *plan, const struct oled_costs *costs,
				unsigned int changed)
{
	/* No plan of two or more windows costs less than this. */
	u32 floor = changed * costs->cell + costs->open[0] +
		    min(costs->open[BIT(OLED_COLUMNS)], costs->open[BIT(OLED_ROWS)]);
	u64 steps;

	if (plan->cost <= floor)
		return 0;

	steps = div_u64((plan->cost - floor) * 1000ULL, costs->thousand_steps * OLED_SEARCH_SHARE);

	return min_t(u64, steps, costs->max_steps);
}

/**
 * oled_plan - finds windows that cover every changed cell
 * @plan: the result, which never costs more than the bounding box
 * @grid: the changes; bits beyond its columns must be clear
 * @costs: the bus's prices
 * @open: the window that the controller has open, or %OLED_NO_WINDOW
 * @planner: working memory
 */
void oled_plan(struct oled_plan *plan, const struct oled_grid *grid,
	       const struct oled_costs *costs, const struct oled_window *open,
	       struct oled_planner *planner)
{
	struct oled_plan *candidate = &planner->candidate;
	unsigned int steps, changed = oled_grid_weight(grid);

	plan->count = 0;
	plan->cost = 0;
	plan->messages = 0;
	if (!changed)
		return;

	oled_plan_box(plan, grid, costs);
	oled_polish(plan, grid, costs, open);
	if (costs->full_rows_run_on) {
		oled_plan_full_rows(candidate, grid);
		oled_keep_cheaper(plan, candidate, grid, costs, open);
	}

	steps = oled_effort(plan, costs, changed);
	if (steps < OLED_FEWEST_STEPS)
		return;

	if (!oled_plan_bands(candidate, grid, OLED_COLUMNS, costs, steps, &planner->bands)) {
		plan->messages = OLED_MAX_WINDOWS + 1;
		return;
	}
	oled_keep_cheaper(plan, candidate, grid, costs, open);

	/* Bands of columns gain next to nothing on a few long rows, or with changes all over. */
	if (costs->single_row || grid->columns > 4 * grid->rows ||
	    changed > grid->rows * grid->columns / 4)
		return;

	steps = oled_effort(plan, costs, changed) / 2;
	if (steps < OLED_FEWEST_STEPS)
		return;

	oled_turn_grid(&planner->turned, grid);
	if (oled_plan_bands(candidate, &planner->turned, OLED_ROWS, costs, steps, &planner->bands))
		oled_keep_cheaper(plan, candidate, grid, costs, open);
}
EXPORT_SYMBOL_IF_KUNIT(oled_plan);
