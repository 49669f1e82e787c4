// SPDX-License-Identifier: GPL-2.0-only
/* Packed pixels: a frame, or the copy of panel RAM */

#include <linux/export.h>
#include <linux/hash.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../compat.h"
#include "image.h"
#include "words.h"

#define OLED_HASH_PARTS		8

/* Hashes four pairs of bytes at once, each into its low byte. */
static u64 oled_fold_byte_pairs(u64 pairs)
{
	const u64 lows = 0x00ff00ff00ff00ffULL;

	return ((pairs & lows) * 157 + (pairs >> 8 & lows)) & lows;
}

static u8 oled_hash_bytes(const u8 *part, unsigned int len)
{
	u32 hash = 0;

	while (len--)
		hash = __hash_32(hash + *part++);

	return hash >> 24;
}

/* @len is at least a word. The last word may overlap the one before. */
static u8 oled_hash_words(const u8 *part, unsigned int len)
{
	const u8 *last_word = part + len - OLED_WORD;
	unsigned long hash = oled_get_word(last_word);

	for (; part < last_word; part += OLED_WORD)
		hash = hash * GOLDEN_RATIO_32 + oled_get_word(part);

	return hash_long(hash ^ hash >> BITS_PER_LONG / 2, 8);
}

/*
 * One byte of hash for each eighth of a row. Two hashes tell roughly how much
 * of two rows differs, so a list is seen to scroll beside a scroll bar that
 * does not. They only suggest a start line, and never decide what is sent.
 */
u64 oled_row_hash(const u8 *row, unsigned int pitch)
{
	unsigned int part, len = pitch / OLED_HASH_PARTS;
	u64 parts = 0;

	/* The commonest panel has two bytes in a part. The order of the parts does not matter. */
	if (len == 2)
		return oled_fold_byte_pairs(get_unaligned_le64(row)) |
		       oled_fold_byte_pairs(get_unaligned_le64(row + sizeof(u64))) << 8;

	for (part = 0; part < OLED_HASH_PARTS; part++, row += len)
		parts = parts << 8 |
			(len < OLED_WORD ? oled_hash_bytes(row, len) : oled_hash_words(row, len));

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
