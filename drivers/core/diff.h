/* SPDX-License-Identifier: GPL-2.0-only */
/* Comparing a packed frame with the copy of panel RAM */
#ifndef OLED_DIFF_H
#define OLED_DIFF_H

#include <linux/types.h>

#include "plan.h"

/**
 * struct oled_image - rows of packed pixels
 * @bytes: aligned to 8 bytes; zero beyond the last cell of each row
 * @prints: oled_row_print() of each row
 * @rows: pixels from top to bottom
 * @pitch: bytes in a row, a multiple of 8
 *
 * Pixels of one bit lie along the row too, the leftmost in bit 0, so that an
 * image can move by single rows. They become pages only on their way out.
 */
struct oled_image {
	u8 *bytes;
	u64 *prints;
	unsigned int rows;
	unsigned int pitch;
};

/**
 * struct oled_cells - how an image divides into cells
 * @columns: cells in a row
 * @height: 8 for pages of one-bit pixels, otherwise 1
 * @bytes: 1 or 2
 */
struct oled_cells {
	unsigned int columns;
	unsigned int height;
	unsigned int bytes;
};

static inline u8 *oled_image_row(const struct oled_image *image, unsigned int row)
{
	return image->bytes + row * image->pitch;
}

u64 oled_row_print(const u8 *row, unsigned int pitch);
void oled_diff(struct oled_grid *grid, const struct oled_cells *cells,
	       const struct oled_image *frame, const struct oled_image *ram, unsigned int start);
unsigned int oled_find_scroll(const struct oled_image *frame, const struct oled_image *ram,
			      unsigned int start);
void oled_image_store(struct oled_image *ram, const struct oled_image *frame, unsigned int start);

#endif
