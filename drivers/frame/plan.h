/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner covers the cells that changed with the cheapest windows it finds. */
#ifndef OLED_PLAN_H
#define OLED_PLAN_H

#include "grid.h"

#define OLED_MAX_WINDOWS	1024

/**
 * struct oled_costs - a bus's prices, in any one unit
 * @cell: for a cell's pixels; at least 1
 * @open: for opening a window and its first message; the index has the BIT() of each
 *	&enum oled_axis whose range must be set
 * @message: for each further message in a window
 * @message_cells: cells that fit in a message; at least 1
 * @scroll: for a new start line
 * @thousand_steps: for the time that the processor takes over so many steps of a search
 * @max_steps: the most that a search may take
 * @open_messages: how many messages are in each of @open; at least 1
 * @max_messages: about the most that a frame's windows should take to open; no more
 *	than half of %OLED_MAX_WINDOWS
 * @single_row: page addressing: a window has one row, and always sets its column
 * @full_rows_run_on: in page addressing, a window with every column may have several rows
 */
struct oled_costs {
	u32 cell;
	u32 open[OLED_BOTH_AXES + 1];
	u32 message;
	u32 message_cells;
	u32 scroll;
	u32 thousand_steps;
	u32 max_steps;
	u8 open_messages[OLED_BOTH_AXES + 1];
	u32 max_messages;
	bool single_row;
	bool full_rows_run_on;
};

/**
 * struct oled_plan - what to send
 * @cost: of all the windows
 * @messages: that open them; more than %OLED_MAX_WINDOWS if a better plan had no room
 * @count: of @windows
 * @windows: in the order of sending
 */
struct oled_plan {
	u32 cost;
	unsigned int messages;
	unsigned int count;
	struct oled_window windows[OLED_MAX_WINDOWS];
};

/**
 * struct oled_bands - the best split of a grid's first lines into bands
 * @cost: for each line, the least cost of all the lines before it
 * @start: for each changed line, the first line of the best band that ends on it
 */
struct oled_bands {
	u32 cost[OLED_MAX_CELLS + 1];
	u8 start[OLED_MAX_CELLS];
};

/**
 * struct oled_planner - working memory, so that planning allocates nothing
 * @turned: the grid with rows and columns exchanged, for finding bands of columns
 * @candidate: a plan that may replace the best so far
 * @bands: for the search for bands
 */
struct oled_planner {
	struct oled_grid turned;
	struct oled_plan candidate;
	struct oled_bands bands;
};

unsigned int oled_axes_to_set(const struct oled_costs *costs, const struct oled_window *open,
			      const struct oled_window *next);
u32 oled_window_cost(const struct oled_costs *costs, const struct oled_window *open,
		     const struct oled_window *window);
void oled_plan(struct oled_plan *plan, const struct oled_grid *grid,
	       const struct oled_costs *costs, const struct oled_window *open,
	       struct oled_planner *planner);

#endif
