/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * RAM is a grid of cells, a cell being what one column and row address hold.
 * The planner covers the cells that changed with the cheapest windows it finds.
 */
#ifndef OLED_PLAN_H
#define OLED_PLAN_H

#include <linux/bitmap.h>
#include <linux/bits.h>
#include <linux/types.h>

/* Most cells along either side of any RAM */
#define OLED_MAX_CELLS		132
#define OLED_LINE_LONGS		BITS_TO_LONGS(OLED_MAX_CELLS)
#define OLED_MAX_WINDOWS	1024

enum oled_axis {
	OLED_COLUMNS,
	OLED_ROWS,
	OLED_AXIS_COUNT
};

#define OLED_BOTH_AXES		(BIT(OLED_COLUMNS) | BIT(OLED_ROWS))

/* Both ends are included. */
struct oled_span {
	u8 first;
	u8 last;
};

struct oled_window {
	struct oled_span span[OLED_AXIS_COUNT];
};

/* Equal to no window and containing none: the controller's state when it is not known */
#define OLED_NO_WINDOW		((struct oled_window) { { { 1, 0 }, { 1, 0 } } })

/* One bit for each cell that changed */
struct oled_grid {
	unsigned int columns;
	unsigned int rows;
	unsigned long changed[OLED_MAX_CELLS][OLED_LINE_LONGS];
};

/**
 * struct oled_costs - a bus's prices, in any one unit
 * @cell: for a cell's pixels; at least 1
 * @open: for opening a window and its first message, by the axes that must be set
 * @message: for each further message in a window
 * @message_cells: cells that fit in a message; at least 1
 * @scroll: for a new start line
 * @thousand_steps: for the time that the processor takes over so many steps of a search
 * @max_windows: about the most that a frame should have
 * @single_row: page addressing: a window has one row, and always sets its column
 */
struct oled_costs {
	u32 cell;
	u32 open[OLED_BOTH_AXES + 1];
	u32 message;
	u32 message_cells;
	u32 scroll;
	u32 thousand_steps;
	u32 max_windows;
	bool single_row;
};

/* Windows in the order of sending */
struct oled_plan {
	u32 cost;
	unsigned int count;
	struct oled_window windows[OLED_MAX_WINDOWS];
};

/* Working memory, so that planning allocates nothing */
struct oled_planner {
	struct oled_grid turned;
	struct oled_plan trial;
	u32 best[OLED_MAX_CELLS + 1];
	u8 band_start[OLED_MAX_CELLS];
};

static inline unsigned int oled_span_length(struct oled_span span)
{
	return span.last - span.first + 1;
}

unsigned int oled_axes_to_set(const struct oled_costs *costs, const struct oled_window *open,
			      const struct oled_window *next);
unsigned int oled_grid_weight(const struct oled_grid *grid);
void oled_plan(struct oled_plan *plan, const struct oled_grid *grid,
	       const struct oled_costs *costs, const struct oled_window *open,
	       struct oled_planner *planner);

#endif
