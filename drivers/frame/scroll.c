// SPDX-License-Identifier: GPL-2.0-only
/*
 * The search for a scroll, by the hashes of rows. Row r of a frame belongs in
 * row (r + start line) mod height of the RAM.
 */

#include <linux/export.h>

#include "../compat.h"
#include "canvas.h"
#include "scroll.h"
#include "words.h"

#define OLED_SCROLL_SAMPLES	10

/* In how many of their eight parts two rows differ; see oled_row_hash() */
static __always_inline unsigned int oled_parts_apart(u64 hash, u64 other)
{
	u64 differs = hash ^ other;
	unsigned long ones = oled_nonzero_lanes(8, differs) >> 7;

	if (BITS_PER_LONG == 32)
		ones += oled_nonzero_lanes(8, upper_32_bits(differs)) >> 7;

	/* The product adds up the bytes in its top one. */
	return ones * oled_lanes(8, 1) >> (BITS_PER_LONG - 8);
}

/* How many parts of a frame's row differ from the RAM at this start line */
static __always_inline unsigned int oled_mismatch(const struct oled_image *frame,
						  const struct oled_image *ram, unsigned int y,
						  unsigned int start)
{
	unsigned int row = y + start < ram->rows ? y + start : y + start - ram->rows;

	return oled_parts_apart(frame->hashes[y], ram->hashes[row]);
}

static unsigned int oled_frame_mismatch(const struct oled_image *frame,
					const struct oled_image *ram, unsigned int start)
{
	unsigned int y, count = 0;

	for (y = 0; y < frame->rows; y++)
		count += oled_mismatch(frame, ram, y, start);

	return count;
}

/*
 * How many parts any scroll is likely to spoil. Those are in the rows that are right
 * already, wherever such a row differs from the one above it.
 */
static unsigned int oled_anchored_parts(const struct oled_image *frame,
					const struct oled_image *ram, unsigned int start)
{
	unsigned int y, count = 0;

	for (y = 1; y < frame->rows; y++)
		if (frame->hashes[y] != frame->hashes[y - 1] &&
		    !oled_mismatch(frame, ram, y, start))
			count += oled_parts_apart(frame->hashes[y], frame->hashes[y - 1]);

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

/* Returns the start line at which the rows @samples match best; of equals, the nearest @start. */
static unsigned int oled_best_start(const u8 *samples, const struct oled_image *frame,
				    const struct oled_image *ram, unsigned int start)
{
	/*
	 * Row y of the frame lies on row r of the RAM at start line (r - y) mod rows.
	 * To spare the inner loop the modulo, their mismatch is added to counts[rows +
	 * r - y]. So the total for start line s is counts[s] + counts[rows + s].
	 */
	u8 counts[2 * OLED_MAX_HEIGHT] = {};
	unsigned int i, row, rows = ram->rows, best = start;
	const u64 *hashes = ram->hashes;

	for (i = 0; i < OLED_SCROLL_SAMPLES; i++) {
		u64 hash = frame->hashes[samples[i]];
		u8 *by_row = counts + rows - samples[i];

		for (row = 0; row < rows; row++)
			by_row[row] += oled_parts_apart(hash, hashes[row]);
	}

	/* Short distances first, up and down in turn */
	for (i = 1; i < rows; i++) {
		row = start + (i & 1 ? (i + 1) / 2 : rows - i / 2);
		if (row >= rows)
			row -= rows;
		if (counts[row] + counts[rows + row] < counts[best] + counts[rows + best])
			best = row;
	}

	return best;
}

/* Returns a start line at which @ram looks clearly more like @frame, or else @start. */
unsigned int oled_find_scroll(const struct oled_image *frame, const struct oled_image *ram,
			      unsigned int start)
{
	unsigned int best, total = oled_frame_mismatch(frame, ram, start);
	u8 samples[OLED_SCROLL_SAMPLES];

	if (!total || total <= oled_anchored_parts(frame, ram, start))
		return start;

	oled_pick_samples(samples, frame, ram, start, total);
	best = oled_best_start(samples, frame, ram, start);
	if (best == start)
		return start;

	return oled_frame_mismatch(frame, ram, best) < total - total / 8 ? best : start;
}
EXPORT_SYMBOL_IF_KUNIT(oled_find_scroll);
