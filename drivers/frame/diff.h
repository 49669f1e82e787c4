/* SPDX-License-Identifier: GPL-2.0-only */
/* Comparing a packed frame with the copy of panel RAM */
#ifndef OLED_DIFF_H
#define OLED_DIFF_H

#include <linux/types.h>

#include "grid.h"
#include "image.h"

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

void oled_diff(struct oled_grid *grid, const struct oled_cells *cells,
	       const struct oled_image *frame, const struct oled_image *ram, unsigned int start);

#endif
