// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner. Dynamic programming splits the grid into bands of rows, and a
 * band is cut wherever a gap costs more to send than to jump. The same is tried
 * with bands of columns. Each window is then shrunk to its changes or stretched
 * to a neighbour's range, whose command it need not repeat. The cheapest of
 * these plans and of the bounding box wins.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "plan.h"

/*
 * The search for bands is bounded by a budget of steps, a step being the
 * pricing of one gap or the finding of one edge.
 */
#define OLED_STEPS_PER_CELL	4
#define OLED_MIN_STEPS		4096
#define OLED_MAX_STEPS		16384
#define OLED_STEPS_PER_BAND	6

/* Neighbouring lines of a grid, taken together */
struct oled_band {
	DECLARE_BITMAP(changed, OLED_MAX_CELLS);
	unsigned int weight;
	unsigned int num_edges;
	u8 edges[OLED_MAX_CELLS];
};

/* The search for bands in a grid whose lines run @along one axis of the RAM */
struct oled_search {
	const struct oled_grid *grid;
	const struct oled_costs *costs;
	enum oled_axis along;
	int steps;
};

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

static u32 oled_window_cost(const struct oled_costs *costs, const struct oled_window *open,
			    const struct oled_window *window)
{
	unsigned int cells = oled_span_length(window->span[OLED_COLUMNS]) *
			     oled_span_length(window->span[OLED_ROWS]);

	return costs->open[oled_axes_to_set(costs, open, window)] + cells * costs->cell +
	       (cells - 1) / costs->message_cells * costs->message;
}

/* The bitmap library is out of line at this size, and these two are the planner's inner loops. */
static bool oled_line_changed(const struct oled_grid *grid, unsigned int line)
{
	unsigned long any = 0;
	unsigned int i;

	for (i = 0; i < OLED_LINE_LONGS; i++)
		any |= grid->changed[line][i];

	return any;
}

/* Returns whether @changed has gained a bit. */
static bool oled_line_merge(unsigned long *changed, const struct oled_grid *grid, unsigned int line)
{
	unsigned long gained = 0;
	unsigned int i;

	for (i = 0; i < OLED_LINE_LONGS; i++) {
		gained |= grid->changed[line][i] & ~changed[i];
		changed[i] |= grid->changed[line][i];
	}

	return gained;
}

/* Lists where runs of changed cells start and end. The last long always has bits to spare. */
static void oled_band_find_edges(struct oled_band *band)
{
	unsigned long before = 0;
	unsigned int i, count = 0;

	for (i = 0; i < OLED_LINE_LONGS; i++) {
		unsigned long edges = band->changed[i] ^ (band->changed[i] << 1 | before);

		for (; edges; edges &= edges - 1)
			band->edges[count++] = i * BITS_PER_LONG + __ffs(edges);
		before = band->changed[i] >> (BITS_PER_LONG - 1);
	}

	band->num_edges = count;
	band->weight = 0;
	for (i = 0; i < count; i += 2)
		band->weight += band->edges[i + 1] - band->edges[i];
}

static void oled_band_clear(struct oled_band *band)
{
	bitmap_zero(band->changed, OLED_MAX_CELLS);
	band->weight = 0;
	band->num_edges = 0;
}

static void oled_band_add(struct oled_search *search, struct oled_band *band, unsigned int line)
{
	if (oled_line_merge(band->changed, search->grid, line)) {
		oled_band_find_edges(band);
		search->steps -= OLED_STEPS_PER_BAND + band->num_edges;
	}
	search->steps -= OLED_STEPS_PER_BAND + band->num_edges / 2;
}

static u32 oled_band_cost(const struct oled_search *search, const struct oled_band *band,
			  unsigned int lines)
{
	const struct oled_costs *costs = search->costs;
	u32 slice = lines * costs->cell, jump = costs->open[BIT(search->along)];
	u32 cost = costs->open[OLED_BOTH_AXES] + band->weight * slice;
	unsigned int i;

	for (i = 2; i < band->num_edges; i += 2)
		cost += min((band->edges[i] - band->edges[i - 1]) * slice, jump);

	return cost;
}

/*
 * Finds the best band that ends on line @last. @chosen is the band that ended
 * on the changed line before, from line @first, and is replaced by the new one.
 * Extending it is always tried, so a long band is found on any budget.
 */
static unsigned int oled_choose_band(struct oled_search *search, u32 *best,
				     struct oled_band *chosen, unsigned int first,
				     unsigned int last)
{
	struct oled_band band;
	int line;

	oled_band_clear(&band);
	best[last + 1] = U32_MAX;
	if (!search->costs->single_row) {
		oled_band_add(search, chosen, last);
		best[last + 1] = best[first] + oled_band_cost(search, chosen, last - first + 1);
	}

	for (line = last; line >= 0; line--) {
		unsigned int lines = last - line + 1;
		u32 cost;

		if (!oled_line_changed(search->grid, line))
			continue;

		oled_band_add(search, &band, line);
		cost = best[line] + oled_band_cost(search, &band, lines);
		if (cost < best[last + 1]) {
			best[last + 1] = cost;
			*chosen = band;
			first = line;
		}

		/* A taller band pays for these cells too, and for the lines above them. */
		cost = best[line] + band.weight * lines * search->costs->cell;
		if (cost >= best[last + 1] || search->steps <= 0 || search->costs->single_row)
			break;
	}

	return first;
}

static void oled_find_bands(struct oled_search *search, struct oled_planner *planner)
{
	const struct oled_grid *grid = search->grid;
	unsigned int line, first = 0, changed_lines = 0;
	struct oled_band chosen = {};
	int share;

	for (line = 0; line < grid->rows; line++)
		changed_lines += oled_line_changed(grid, line);
	share = clamp_t(int, grid->rows * grid->columns * OLED_STEPS_PER_CELL, OLED_MIN_STEPS,
			OLED_MAX_STEPS) / changed_lines;

	planner->best[0] = 0;
	for (line = 0; line < grid->rows; line++) {
		if (!oled_line_changed(grid, line)) {
			planner->best[line + 1] = planner->best[line];
			continue;
		}

		if (!chosen.weight)
			first = line;
		search->steps = max(search->steps, 0) + share;
		first = oled_choose_band(search, planner->best, &chosen, first, line);
		planner->band_start[line] = first;
	}
}

static void oled_merge_lines(unsigned long *changed, const struct oled_grid *grid,
			     struct oled_span lines)
{
	unsigned int line;

	bitmap_zero(changed, OLED_MAX_CELLS);
	for (line = lines.first; line <= lines.last; line++)
		oled_line_merge(changed, grid, line);
}

/* Returns false if the plan has no room for the band's windows. */
static bool oled_cut_band(struct oled_plan *plan, const struct oled_search *search,
			  struct oled_span lines)
{
	u32 slice = oled_span_length(lines) * search->costs->cell;
	u32 jump = search->costs->open[BIT(search->along)];
	DECLARE_BITMAP(changed, OLED_MAX_CELLS);
	struct oled_span *run = NULL;
	unsigned int start, end;

	oled_merge_lines(changed, search->grid, lines);
	for_each_set_bitrange(start, end, changed, search->grid->columns) {
		if (!run || (start - run->last - 1) * slice > jump) {
			struct oled_window *window;

			if (plan->count == OLED_MAX_WINDOWS)
				return false;

			window = &plan->windows[plan->count++];
			window->span[!search->along] = lines;
			run = &window->span[search->along];
			run->first = start;
		}
		run->last = end - 1;
	}

	return true;
}

static bool oled_plan_bands(struct oled_plan *plan, const struct oled_grid *grid,
			    enum oled_axis along, const struct oled_costs *costs,
			    struct oled_planner *planner)
{
	struct oled_search search = { .grid = grid, .costs = costs, .along = along };
	int line;

	oled_find_bands(&search, planner);

	plan->count = 0;
	for (line = grid->rows - 1; line >= 0; line--) {
		struct oled_span lines = { .last = line };

		if (!oled_line_changed(grid, line))
			continue;

		lines.first = planner->band_start[line];
		if (!oled_cut_band(plan, &search, lines))
			return false;
		line = lines.first;
	}

	return true;
}

static bool oled_row_touches(const struct oled_grid *grid, unsigned int row,
			     struct oled_span columns)
{
	return find_next_bit(grid->changed[row], columns.last + 1, columns.first) <= columns.last;
}

/* The bounding box of the changes in @window, which must hold some */
static struct oled_window oled_shrink(const struct oled_grid *grid, struct oled_window window)
{
	struct oled_span *columns = &window.span[OLED_COLUMNS], *rows = &window.span[OLED_ROWS];
	DECLARE_BITMAP(changed, OLED_MAX_CELLS);

	while (!oled_row_touches(grid, rows->first, *columns))
		rows->first++;
	while (!oled_row_touches(grid, rows->last, *columns))
		rows->last--;

	oled_merge_lines(changed, grid, *rows);
	columns->first = find_next_bit(changed, OLED_MAX_CELLS, columns->first);
	columns->last = find_last_bit(changed, columns->last + 1);

	return window;
}

/* What @window costs after @open, with what it makes the opening of @next cost */
static u32 oled_place_cost(const struct oled_costs *costs, const struct oled_window *open,
			   const struct oled_window *window, const struct oled_window *next)
{
	return oled_window_cost(costs, open, window) +
	       costs->open[oled_axes_to_set(costs, window, next)];
}

static void oled_fit_window(struct oled_window *window, const struct oled_grid *grid,
			    const struct oled_costs *costs, const struct oled_window *open,
			    const struct oled_window *next)
{
	struct oled_window needed = oled_shrink(grid, *window);
	const struct oled_window *sources[] = { &needed, open, next };
	u32 best = oled_place_cost(costs, open, window, next);
	unsigned int axis, i;

	for (axis = 0; axis < OLED_AXIS_COUNT; axis++) {
		for (i = 0; i < ARRAY_SIZE(sources); i++) {
			struct oled_window trial = *window;
			u32 cost;

			trial.span[axis] = sources[i]->span[axis];
			if (!oled_span_contains(trial.span[axis], needed.span[axis]))
				continue;

			cost = oled_place_cost(costs, open, &trial, next);
			if (cost < best) {
				best = cost;
				*window = trial;
			}
		}
	}
}

static unsigned int oled_axes_within(const struct oled_window *open,
				     const struct oled_window *window)
{
	return oled_span_contains(open->span[OLED_COLUMNS], window->span[OLED_COLUMNS]) +
	       oled_span_contains(open->span[OLED_ROWS], window->span[OLED_ROWS]);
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
	for (i = 0; i <= last; i++) {
		if (!costs->single_row)
			oled_fit_window(&windows[i], grid, costs, open,
					i < last ? &windows[i + 1] : &none);
		plan->cost += oled_window_cost(costs, open, &windows[i]);
		open = &windows[i];
	}
}

static void oled_keep_cheaper(struct oled_plan *plan, struct oled_plan *trial,
			      const struct oled_grid *grid, const struct oled_costs *costs,
			      const struct oled_window *open)
{
	oled_polish(trial, grid, costs, open);
	if (trial->cost >= plan->cost)
		return;

	plan->cost = trial->cost;
	plan->count = trial->count;
	memcpy(plan->windows, trial->windows, trial->count * sizeof(*trial->windows));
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

static void oled_turn_grid(struct oled_grid *turned, const struct oled_grid *grid)
{
	unsigned int row, column;

	turned->columns = grid->rows;
	turned->rows = grid->columns;
	memset(turned->changed, 0, turned->rows * sizeof(*turned->changed));

	for (row = 0; row < grid->rows; row++)
		for_each_set_bit(column, grid->changed[row], grid->columns)
			__set_bit(row, turned->changed[column]);
}

/* How many cells have changed */
unsigned int oled_grid_weight(const struct oled_grid *grid)
{
	unsigned int row, weight = 0;

	for (row = 0; row < grid->rows; row++)
		weight += bitmap_weight(grid->changed[row], grid->columns);

	return weight;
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
	struct oled_plan *trial = &planner->trial;
	unsigned int changed = oled_grid_weight(grid);
	u32 floor;

	plan->count = 0;
	plan->cost = 0;
	if (!changed)
		return;

	oled_plan_box(plan, grid, costs);
	oled_polish(plan, grid, costs, open);

	/* No plan of two or more windows costs less than this. */
	floor = changed * costs->cell + costs->open[0] +
		min(costs->open[BIT(OLED_COLUMNS)], costs->open[BIT(OLED_ROWS)]);
	if (plan->cost <= floor)
		return;

	if (oled_plan_bands(trial, grid, OLED_COLUMNS, costs, planner))
		oled_keep_cheaper(plan, trial, grid, costs, open);

	/*
	 * Bands of columns take long to search. They gain next to nothing on a grid
	 * of a few long rows, or on one with changes all over.
	 */
	if (costs->single_row || grid->columns > 4 * grid->rows ||
	    changed > grid->rows * grid->columns / 4)
		return;

	oled_turn_grid(&planner->turned, grid);
	if (oled_plan_bands(trial, &planner->turned, OLED_ROWS, costs, planner))
		oled_keep_cheaper(plan, trial, grid, costs, open);
}
EXPORT_SYMBOL_IF_KUNIT(oled_plan);
