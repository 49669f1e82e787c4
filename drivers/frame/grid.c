// SPDX-License-Identifier: GPL-2.0-only
/* Measuring and turning a grid of changed cells */

#include <linux/string.h>

#include "grid.h"

/* Sets @changed to the cells that have changed in any of these @lines. */
void oled_merge_lines(unsigned long *changed, const struct oled_grid *grid, struct oled_span lines)
{
	DECLARE_BITMAP(merged, OLED_MAX_CELLS) = {};
	unsigned int line, i;

	for (line = lines.first; line <= lines.last; line++)
		for (i = 0; i < OLED_LINE_LONGS; i++)
			merged[i] |= grid->changed[line][i];
	bitmap_copy(changed, merged, OLED_MAX_CELLS);
}

/* Whether @row has a change among these @columns */
static bool oled_row_touches(const struct oled_grid *grid, unsigned int row,
			     struct oled_span columns)
{
	const unsigned long *changed = grid->changed[row];
	unsigned int i = BIT_WORD(columns.first);
	unsigned long bits = changed[i] & BITMAP_FIRST_WORD_MASK(columns.first);

	while (i < BIT_WORD(columns.last) && !bits)
		bits = changed[++i];

	return i < BIT_WORD(columns.last) || bits & BITMAP_LAST_WORD_MASK(columns.last + 1);
}

/* The bounding box of the changes in @window, which must hold some */
struct oled_window oled_shrink(const struct oled_grid *grid, struct oled_window window)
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

/* How many cells have changed */
unsigned int oled_grid_weight(const struct oled_grid *grid)
{
	unsigned int row, i, weight = 0;

	for (row = 0; row < grid->rows; row++)
		for (i = 0; i < OLED_LINE_LONGS; i++)
			if (grid->changed[row][i])
				weight += hweight_long(grid->changed[row][i]);

	return weight;
}

/* Exchanges rows and columns. */
void oled_turn_grid(struct oled_grid *turned, const struct oled_grid *grid)
{
	unsigned int row, i;
	unsigned long bits;

	turned->columns = grid->rows;
	turned->rows = grid->columns;
	memset(turned->changed, 0, turned->rows * sizeof(*turned->changed));

	for (row = 0; row < grid->rows; row++)
		for (i = 0; i < OLED_LINE_LONGS; i++)
			for (bits = grid->changed[row][i]; bits; bits &= bits - 1)
				__set_bit(row, turned->changed[i * BITS_PER_LONG + __ffs(bits)]);
}
