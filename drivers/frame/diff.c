// SPDX-License-Identifier: GPL-2.0-only
/* Row r of a frame belongs in row (r + start line) mod height of the RAM. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "diff.h"

#define OLED_SCROLL_SAMPLES	10
#define OLED_EACH_BYTE(value)	(0x0101010101010101ULL * (value))

static unsigned int oled_next_row(const struct oled_image *ram, unsigned int row)
{
	return row + 1 == ram->rows ? 0 : row + 1;
}

/* With one-bit pixels the difference of two rows is the bitmap of columns itself. */
static void oled_diff_bits(unsigned long *changed, const u8 *new, const u8 *old,
			   unsigned int columns)
{
	unsigned int i;

	for (i = 0; i < DIV_ROUND_UP(columns, 32); i++) {
		unsigned long bits = get_unaligned_le32(new + 4 * i) ^
				     get_unaligned_le32(old + 4 * i);

		changed[BIT_WORD(32 * i)] |= bits << (32 * i % BITS_PER_LONG);
	}
}

/* Sets bit c of @changed if the bytes of cell c differ, comparing eight bytes at once. */
static void oled_diff_bytes(unsigned long *changed, const u8 *new, const u8 *old,
			    const struct oled_cells *cells)
{
	unsigned int per_word = sizeof(u64) / cells->bytes, bits = cells->bytes * BITS_PER_BYTE;
	u64 cell_mask = BIT_ULL(bits) - 1;
	unsigned int column, i;

	for (column = 0; column < cells->columns; column += per_word, new += 8, old += 8) {
		u64 differs = get_unaligned_le64(new) ^ get_unaligned_le64(old);
		unsigned long found = 0;

		for (i = 0; differs; i++, differs >>= bits)
			found |= (unsigned long)!!(differs & cell_mask) << i;
		changed[BIT_WORD(column)] |= found << (column % BITS_PER_LONG);
	}
}

/* Marks the cells that must change for @ram to show @frame from row @start. */
void oled_diff(struct oled_grid *grid, const struct oled_cells *cells,
	       const struct oled_image *frame, const struct oled_image *ram, unsigned int start)
{
	unsigned int y, row = start;

	grid->columns = cells->columns;
	grid->rows = DIV_ROUND_UP(ram->rows, cells->height);
	memset(grid->changed, 0, grid->rows * sizeof(*grid->changed));

	for (y = 0; y < frame->rows; y++, row = oled_next_row(ram, row)) {
		const u8 *new = oled_image_row(frame, y), *old = oled_image_row(ram, row);

		if (cells->height > 1)
			oled_diff_bits(grid->changed[row / cells->height], new, old,
				       cells->columns);
		else
			oled_diff_bytes(grid->changed[row], new, old, cells);
	}
}
EXPORT_SYMBOL_IF_KUNIT(oled_diff);

/* How many parts of a frame's row differ from the RAM at this start line */
static unsigned int oled_mismatch(const struct oled_image *frame, const struct oled_image *ram,
				  unsigned int y, unsigned int start)
{
	unsigned int row = y + start < ram->rows ? y + start : y + start - ram->rows;
	u64 differs = frame->hashes[y] ^ ram->hashes[row];

	/* Turn each byte that is not zero into 1, and add them up in the top byte. */
	differs |= (differs & OLED_EACH_BYTE(0x7f)) + OLED_EACH_BYTE(0x7f);

	return (differs >> 7 & OLED_EACH_BYTE(1)) * OLED_EACH_BYTE(1) >> 56;
}

static unsigned int oled_frame_mismatch(const struct oled_image *frame,
					const struct oled_image *ram, unsigned int start)
{
	unsigned int y, count = 0;

	for (y = 0; y < frame->rows; y++)
		count += oled_mismatch(frame, ram, y, start);

	return count;
}

/* Picks rows so that each stands for an equal share of the @total mismatch. */
static void oled_pick_samples(u8 *samples, const struct oled_image *frame,
			      const struct oled_image *ram, unsigned int start, unsigned int total)
{
	unsigned int i, y = 0, count = 0;

	for (i = 0; i < OLED_SCROLL_SAMPLES; i++) {
		while (count * 2 * OLED_SCROLL_SAMPLES < total * (2 * i + 1))
			count += oled_mismatch(frame, ram, y++, start);
		samples[i] = y - 1;
	}
}

/* Returns a start line at which @ram looks clearly more like @frame, or else @start. */
unsigned int oled_find_scroll(const struct oled_image *frame, const struct oled_image *ram,
			      unsigned int start)
{
	unsigned int total = oled_frame_mismatch(frame, ram, start);
	unsigned int i, j, best = start, least = 0;
	u8 samples[OLED_SCROLL_SAMPLES];

	if (!total)
		return start;

	oled_pick_samples(samples, frame, ram, start, total);
	for (j = 0; j < OLED_SCROLL_SAMPLES; j++)
		least += oled_mismatch(frame, ram, samples[j], start);

	/* Short distances first, up and down in turn: a match cuts the later counts short. */
	for (i = 1; i < ram->rows && least; i++) {
		unsigned int row = (start + (i & 1 ? (i + 1) / 2 : ram->rows - i / 2)) % ram->rows;
		unsigned int count = 0;

		for (j = 0; j < OLED_SCROLL_SAMPLES && count < least; j++)
			count += oled_mismatch(frame, ram, samples[j], row);
		if (count < least) {
			least = count;
			best = row;
		}
	}

	return oled_frame_mismatch(frame, ram, best) < total - total / 8 ? best : start;
}
EXPORT_SYMBOL_IF_KUNIT(oled_find_scroll);
