// SPDX-License-Identifier: GPL-2.0-only
/* Row r of a frame belongs in row (r + start line) mod height of the RAM. */

#include <linux/export.h>
#include <linux/string.h>

#include "../compat.h"
#include "diff.h"
#include "words.h"

static unsigned int oled_next_row(const struct oled_image *ram, unsigned int row)
{
	return row + 1 == ram->rows ? 0 : row + 1;
}

/* With one-bit pixels the difference of two rows is the bitmap of columns itself. */
static void oled_diff_bits(unsigned long *changed, const u8 *new, const u8 *old,
			   unsigned int columns)
{
	unsigned int i;

	for (i = 0; i < BITS_TO_LONGS(columns); i++, new += OLED_WORD, old += OLED_WORD)
		changed[i] |= oled_get_word(new) ^ oled_get_word(old);
}

/* Sets bit c of @changed if cell c differs. @cell_bits must be a constant. */
static __always_inline void oled_diff_cells(unsigned long *changed, const u8 *new, const u8 *old,
					    unsigned int pitch, unsigned int cell_bits)
{
	unsigned long at;

	for (at = 0; at < pitch; at += OLED_WORD) {
		unsigned long differs = oled_get_word(new + at) ^ oled_get_word(old + at);
		unsigned long column = at / (cell_bits / BITS_PER_BYTE);

		if (!differs)
			continue;

		differs = oled_gather_tops(cell_bits, oled_nonzero_lanes(cell_bits, differs));
		changed[BIT_WORD(column)] |= differs << column % BITS_PER_LONG;
	}
}

static void oled_diff_strips(struct oled_grid *grid, const u8 *new, const u8 *old, unsigned int row)
{
	unsigned int strip;

	for (strip = 0; strip < grid->rows; strip++)
		if (new[strip] != old[strip])
			__set_bit(row, grid->changed[strip]);
}

/* Marks the cells that must change for @ram to show @frame from row @start. */
void oled_diff(struct oled_grid *grid, const struct oled_cells *cells,
	       const struct oled_image *frame, const struct oled_image *ram, unsigned int start)
{
	unsigned int y, row = start;

	grid->columns = cells->columns;
	grid->rows = oled_span_length(oled_cells_window(cells, ram->rows).span[OLED_ROWS]);
	memset(grid->changed, 0, grid->rows * sizeof(*grid->changed));

	for (y = 0; y < frame->rows; y++, row = oled_next_row(ram, row)) {
		const u8 *new = oled_image_row(frame, y), *old = oled_image_row(ram, row);

		if (cells->height > 1)
			oled_diff_bits(grid->changed[row / cells->height], new, old,
				       cells->columns);
		else if (!memcmp(new, old, ram->pitch))
			continue;
		else if (cells->strips)
			oled_diff_strips(grid, new, old, row);
		else if (cells->bytes == 1)
			oled_diff_cells(grid->changed[row], new, old, ram->pitch, 8);
		else
			oled_diff_cells(grid->changed[row], new, old, ram->pitch, 16);
	}
}
EXPORT_SYMBOL_IF_KUNIT(oled_diff);
