/* SPDX-License-Identifier: GPL-2.0-only */
/* RAM is a grid of cells, a cell being what one column and row address hold. */
#ifndef OLED_GRID_H
#define OLED_GRID_H

#include <linux/bitmap.h>
#include <linux/bits.h>
#include <linux/types.h>

/* Most cells along either side of any RAM */
#define OLED_MAX_CELLS		160
#define OLED_LINE_LONGS		BITS_TO_LONGS(OLED_MAX_CELLS)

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

/* A rectangle of cells, with a span for each &enum oled_axis */
struct oled_window {
	struct oled_span span[OLED_AXIS_COUNT];
};

/* Equal to no window and containing none: the controller's state when it is not known */
#define OLED_NO_WINDOW		((struct oled_window) { { { 1, 0 }, { 1, 0 } } })

/**
 * struct oled_grid - which cells have changed
 * @columns: cells in a row
 * @rows: rows of cells, which are called lines where the grid may have been turned
 * @changed: a bitmap of columns for each row; bits beyond @columns are clear
 */
struct oled_grid {
	unsigned int columns;
	unsigned int rows;
	unsigned long changed[OLED_MAX_CELLS][OLED_LINE_LONGS];
};

static inline unsigned int oled_span_length(struct oled_span span)
{
	return span.last - span.first + 1;
}

/* The bitmap library is out of line at this size, and this is in the planner's inner loops. */
static inline bool oled_line_changed(const struct oled_grid *grid, unsigned int line)
{
	unsigned long any = 0;
	unsigned int i;

	for (i = 0; i < OLED_LINE_LONGS; i++)
		any |= grid->changed[line][i];

	return any;
}

void oled_merge_lines(unsigned long *changed, const struct oled_grid *grid, struct oled_span lines);
struct oled_window oled_shrink(const struct oled_grid *grid, struct oled_window window);
unsigned int oled_grid_weight(const struct oled_grid *grid);
void oled_turn_grid(struct oled_grid *turned, const struct oled_grid *grid);

#endif
