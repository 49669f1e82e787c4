// SPDX-License-Identifier: GPL-2.0-only
/*
 * A band is a run of neighbouring lines of a grid, which are its rows or, once it is
 * turned, its columns. Dynamic programming splits the grid into bands. Each band is
 * then cut into windows wherever a gap between its changes costs more to send than to
 * jump over. The search has a budget of steps, a step being the finding and pricing of
 * one gap.
 */

#include <linux/minmax.h>

#include "bands.h"

/* What it takes to add a line to a band, besides its gaps */
#define OLED_STEPS_PER_LINE	5

/**
 * struct oled_search - the search for bands in a grid
 * @grid: the changes
 * @along: the axis of the RAM along which the lines of @grid run
 * @cell: the cost of a cell, with its share of a message
 * @open: the cost of a band's first window
 * @jump: the cost of each further one
 * @single_line: a band can have only one line, as in page addressing
 * @steps: what is left of the budget for the line in hand
 */
struct oled_search {
	const struct oled_grid *grid;
	enum oled_axis along;
	u32 cell;
	u32 open;
	u32 jump;
	bool single_line;
	int steps;
};

/**
 * struct oled_band - neighbouring lines of a grid, taken together
 * @changed: the cells that have changed in any of them
 * @weight: how many those are, as of the last pricing
 */
struct oled_band {
	DECLARE_BITMAP(changed, OLED_MAX_CELLS);
	unsigned int weight;
};

/*
 * Adds the line numbered @line to @band, which is then @lines tall, and returns its
 * cost. A slice is one cell of each of those lines. Changed slices are sent, and so are
 * gaps of up to longest_sent slices; a longer gap is a jump to a new window.
 */
static u32 oled_band_grow(struct oled_search *search, struct oled_band *band, unsigned int line,
			  unsigned int lines)
{
	u32 slice = lines * search->cell, longest_sent = search->jump / slice;
	unsigned int i, start = 0, end = 0, runs = 0, jumps = 0, sent = 0, weight = 0;
	unsigned long before = 0;

	for (i = 0; i < OLED_LINE_LONGS; i++) {
		unsigned long bits = band->changed[i] |= search->grid->changed[line][i];
		unsigned long edges = bits ^ (bits << 1 | before);
		unsigned int base = i * BITS_PER_LONG;

		/* Edges start and end runs in turn. */
		if (before && edges) {
			end = base + __ffs(edges);
			weight += end - start;
			edges &= edges - 1;
		}
		while (edges) {
			start = base + __ffs(edges);
			if (start - end > longest_sent || !runs)
				jumps++;
			else
				sent += start - end;
			runs++;
			edges &= edges - 1;
			if (!edges)
				break;
			end = base + __ffs(edges);
			weight += end - start;
			edges &= edges - 1;
		}
		before = bits >> (BITS_PER_LONG - 1);
	}

	/* A run that fills the last long has no edge at its end. */
	if (before)
		weight += OLED_LINE_LONGS * BITS_PER_LONG - start;

	band->weight = weight;
	search->steps -= OLED_STEPS_PER_LINE + runs;

	return search->open + (weight + sent) * slice + (jumps - 1) * search->jump;
}

/*
 * Finds the best band that ends on line @last, and returns its first line. @best[n] is
 * the least cost of all the lines before line n, and gets its entry for @last + 1.
 *
 * @chosen is the band that ended on the changed line before, from line @first, and is
 * replaced by the new one. Extending it is always tried, so a long band is found on any
 * budget.
 */
static unsigned int oled_choose_band(struct oled_search *search, u32 *best,
				     struct oled_band *chosen, unsigned int first,
				     unsigned int last)
{
	struct oled_band band = {};
	u32 least = U32_MAX;
	int line;

	if (!search->single_line && first < last)
		least = best[first] + oled_band_grow(search, chosen, last, last - first + 1);

	for (line = last; line >= 0; line--) {
		unsigned int lines = last - line + 1;
		u32 cost;

		if (!oled_line_changed(search->grid, line))
			continue;

		cost = best[line] + oled_band_grow(search, &band, line, lines);
		if (cost < least) {
			least = cost;
			*chosen = band;
			first = line;
		}

		/* A taller band pays for these cells too, and for the lines above them. */
		if (best[line] + band.weight * lines * search->cell >= least ||
		    search->steps <= 0 || search->single_line)
			break;
	}
	best[last + 1] = least;

	return first;
}

static void oled_find_bands(struct oled_search *search, unsigned int steps,
			    struct oled_bands *bands)
{
	const struct oled_grid *grid = search->grid;
	unsigned int line, first = 0, changed_lines = 0;
	struct oled_band chosen = {};

	for (line = 0; line < grid->rows; line++)
		changed_lines += oled_line_changed(grid, line);

	bands->cost[0] = 0;
	for (line = 0; line < grid->rows; line++) {
		if (!oled_line_changed(grid, line)) {
			bands->cost[line + 1] = bands->cost[line];
			continue;
		}

		if (!chosen.weight)
			first = line;
		search->steps = max(search->steps, 0) + steps / changed_lines;
		first = oled_choose_band(search, bands->cost, &chosen, first, line);
		bands->start[line] = first;
	}
}

/* Returns false if the plan has no room for the band's windows. */
static bool oled_cut_band(struct oled_plan *plan, const struct oled_search *search,
			  struct oled_span lines)
{
	u32 slice = oled_span_length(lines) * search->cell;
	DECLARE_BITMAP(changed, OLED_MAX_CELLS);
	struct oled_span *run = NULL;
	unsigned int start, end;

	oled_merge_lines(changed, search->grid, lines);
	for_each_set_bitrange(start, end, changed, search->grid->columns) {
		if (!run || (start - run->last - 1) * slice > search->jump) {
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

/**
 * oled_plan_bands - covers the changes with bands
 * @plan: gets the windows, but no cost
 * @grid: the changes, of which there must be some
 * @along: the axis of the RAM along which the lines of @grid run
 * @costs: the bus's prices
 * @steps: the budget; each changed line is priced twice even without one
 * @bands: working memory
 *
 * Return: false if the windows are too many for a plan.
 */
bool oled_plan_bands(struct oled_plan *plan, const struct oled_grid *grid, enum oled_axis along,
		     const struct oled_costs *costs, unsigned int steps, struct oled_bands *bands)
{
	struct oled_search search = {
		.grid = grid,
		.along = along,
		.cell = costs->cell + costs->message / costs->message_cells,
		.open = costs->open[OLED_BOTH_AXES],
		.jump = costs->open[BIT(along)],
		.single_line = costs->single_row,
	};
	int line;

	oled_find_bands(&search, steps, bands);

	plan->count = 0;
	for (line = grid->rows - 1; line >= 0; line--) {
		struct oled_span lines = { .last = line };

		if (!oled_line_changed(grid, line))
			continue;

		lines.first = bands->start[line];
		if (!oled_cut_band(plan, &search, lines))
			return false;
		line = lines.first;
	}

	return true;
}
