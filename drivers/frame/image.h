/* SPDX-License-Identifier: GPL-2.0-only */
/* Packed pixels: a frame, or the copy of panel RAM */
#ifndef OLED_IMAGE_H
#define OLED_IMAGE_H

#include <linux/types.h>

/**
 * struct oled_image - rows of packed pixels
 * @bytes: aligned to 8 bytes; zero beyond the last cell of each row
 * @hashes: oled_row_hash() of each row
 * @rows: pixels from top to bottom
 * @pitch: bytes in a row, a multiple of 8
 *
 * Pixels of one bit lie along the row too, the leftmost in bit 0, so that an
 * image can move by single rows. They become pages only on their way out.
 */
struct oled_image {
	u8 *bytes;
	u64 *hashes;
	unsigned int rows;
	unsigned int pitch;
};

static inline u8 *oled_image_row(const struct oled_image *image, unsigned int row)
{
	return image->bytes + row * image->pitch;
}

u64 oled_row_hash(const u8 *row, unsigned int pitch);
int oled_image_alloc(struct oled_image *image, unsigned int rows, unsigned int pitch);
void oled_image_free(struct oled_image *image);
void oled_image_clear(struct oled_image *image);
void oled_image_store(struct oled_image *ram, const struct oled_image *frame, unsigned int start);

#endif
