// SPDX-License-Identifier: GPL-2.0-only
/* Packed pixels: a frame, or the copy of panel RAM */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/hash.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "image.h"

#define OLED_HASH_PARTS		8

/*
 * One byte of hash for each eighth of a row. Two hashes tell roughly how much
 * of two rows differs, so a list is seen to scroll beside a scroll bar that
 * does not. They only suggest a start line, and never decide what is sent.
 */
u64 oled_row_hash(const u8 *row, unsigned int pitch)
{
	unsigned int part, i, len = pitch / OLED_HASH_PARTS;
	u64 parts = 0;

	for (part = 0; part < OLED_HASH_PARTS; part++, row += len) {
		u32 hash = 0;

		for (i = 0; i + sizeof(u32) <= len; i += sizeof(u32))
			hash = __hash_32(rol32(hash, 5) ^ get_unaligned_le32(row + i));
		for (; i < len; i++)
			hash = __hash_32(rol32(hash, 5) ^ row[i]);
		parts = parts << 8 | hash_32(hash ^ hash >> 16, 8);
	}

	return parts;
}
EXPORT_SYMBOL_IF_KUNIT(oled_row_hash);

void oled_image_clear(struct oled_image *image)
{
	memset(image->bytes, 0, image->rows * image->pitch);
	memset64(image->hashes, oled_row_hash(image->bytes, image->pitch), image->rows);
}

/* The caller frees the image after a failure too. */
int oled_image_alloc(struct oled_image *image, unsigned int rows, unsigned int pitch)
{
	image->rows = rows;
	image->pitch = pitch;
	/* The last page is read whole, even if the rows end inside it. */
	image->bytes = kcalloc(round_up(rows, 8), pitch, GFP_KERNEL);
	image->hashes = kcalloc(rows, sizeof(*image->hashes), GFP_KERNEL);
	if (!image->bytes || !image->hashes)
		return -ENOMEM;

	oled_image_clear(image);

	return 0;
}

void oled_image_free(struct oled_image *image)
{
	kfree(image->bytes);
	kfree(image->hashes);
}

/* Copies @frame into @ram from row @start. */
void oled_image_store(struct oled_image *ram, const struct oled_image *frame, unsigned int start)
{
	unsigned int before_wrap = min(frame->rows, ram->rows - start);
	unsigned int after_wrap = frame->rows - before_wrap;

	memcpy(oled_image_row(ram, start), frame->bytes, before_wrap * ram->pitch);
	memcpy(ram->bytes, oled_image_row(frame, before_wrap), after_wrap * ram->pitch);
	memcpy(ram->hashes + start, frame->hashes, before_wrap * sizeof(*ram->hashes));
	memcpy(ram->hashes, frame->hashes + before_wrap, after_wrap * sizeof(*ram->hashes));
}
EXPORT_SYMBOL_IF_KUNIT(oled_image_store);
