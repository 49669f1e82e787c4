// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turning, tone and packing. The kernel's format helpers weigh the colours
 * differently from one release to the next, so the conversion is done here.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include <drm/drm_fourcc.h>

#include "pixels.h"

#define OLED_DITHER_SIDE	8
#define OLED_HIGH_BITS		0x8080808080808080ULL

/* Turns the picture clockwise by @rotation, then mirrors it along the glass's axes. */
void oled_canvas_orient(struct oled_canvas *canvas, unsigned int rotation, bool flip_horizontal,
			bool flip_vertical)
{
	bool leftwards = (rotation == 90 || rotation == 180) != flip_horizontal;
	bool upwards = (rotation == 180 || rotation == 270) != flip_vertical;
	int width = canvas->width, height = canvas->height;

	canvas->origin = (leftwards ? width - 1 : 0) + (upwards ? (height - 1) * width : 0);
	canvas->step_x = leftwards ? -1 : 1;
	canvas->step_y = upwards ? -width : width;
	if (rotation % 180)
		swap(canvas->step_x, canvas->step_y);
}
EXPORT_SYMBOL_IF_KUNIT(oled_canvas_orient);

void oled_canvas_clear(struct oled_canvas *canvas)
{
	memset(canvas->pixels, 0, oled_canvas_size(canvas));
	bitmap_set(canvas->touched, 0, canvas->height);
}

/* The greys of two XRGB8888 pixels, in bits 7:0 and 39:32. No product reaches the next one. */
static u64 oled_two_greys(u64 pair)
{
	u64 red_blue = pair & 0x00ff00ff00ff00ffULL, green = pair & 0x0000ff000000ff00ULL;

	return (red_blue * (77 | 29 << 16) + green * (150 << 8)) >> 24 & 0x000000ff000000ffULL;
}

/* The greys of eight XRGB8888 pixels, the first in the low byte */
static u64 oled_eight_greys(const u8 *from)
{
	u64 a = get_unaligned_le64(from), b = get_unaligned_le64(from + 8);
	u64 c = get_unaligned_le64(from + 16), d = get_unaligned_le64(from + 24);

	/* These panels are mostly kept dark. */
	if (!(a | b | c | d))
		return 0;

	a = oled_two_greys(a) | oled_two_greys(b) << 16;
	c = oled_two_greys(c) | oled_two_greys(d) << 16;

	/* Each has its four greys in bytes 0, 4, 2 and 6; move 4 and 6 down to 1 and 3. */
	return (u32)(a | a >> 24) | (c | c >> 24) << 32;
}

/* These return nonzero if a pixel of the canvas has changed. */
static u64 oled_draw_grey_xrgb8888(u8 *to, long step, const u8 *from, unsigned int count)
{
	u64 changed = 0;

	/* A frame's time goes here, so rows that lie along the glass's go eight pixels at once. */
	for (; step == 1 && count >= 8; count -= 8, from += 8 * sizeof(u32), to += 8) {
		u64 greys = oled_eight_greys(from);

		changed |= get_unaligned_le64(to) ^ greys;
		put_unaligned_le64(greys, to);
	}

	for (; step == -1 && count >= 8; count -= 8, from += 8 * sizeof(u32), to -= 8) {
		u64 greys = oled_eight_greys(from);

		changed |= get_unaligned_be64(to - 7) ^ greys;
		put_unaligned_be64(greys, to - 7);
	}

	for (; count; count--, from += sizeof(u32), to += step) {
		u8 grey = oled_two_greys(get_unaligned_le32(from));

		changed |= *to ^ grey;
		*to = grey;
	}

	return changed;
}

static u64 oled_draw_grey_rgb565(u8 *to, long step, const u8 *from, unsigned int count)
{
	u64 changed = 0;

	for (; count; count--, from += sizeof(u16), to += step) {
		u8 grey = oled_two_greys(oled_xrgb8888_from_rgb565(get_unaligned_le16(from)));

		changed |= *to ^ grey;
		*to = grey;
	}

	return changed;
}

static u64 oled_draw_colour_xrgb8888(u16 *to, long step, const u8 *from, unsigned int count)
{
	u64 changed = 0;

	for (; count; count--, from += sizeof(u32), to += step) {
		u32 pixel = get_unaligned_le32(from);
		u16 colour = (pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) | (pixel >> 3 & 0x001f);

		changed |= *to ^ colour;
		*to = colour;
	}

	return changed;
}

static u64 oled_draw_colour_rgb565(u16 *to, long step, const u8 *from, unsigned int count)
{
	u64 changed = 0;

	for (; count; count--, from += sizeof(u16), to += step) {
		u16 colour = get_unaligned_le16(from);

		changed |= *to ^ colour;
		*to = colour;
	}

	return changed;
}

/* Takes @count pixels, at least one, of the client's row @y from its column @x. */
void oled_canvas_draw(struct oled_canvas *canvas, const u8 *source, u32 format, unsigned int x,
		      unsigned int y, unsigned int count)
{
	int step = canvas->step_x;
	int first = canvas->origin + (int)x * step + (int)y * canvas->step_y;
	int last = first + (int)(count - 1) * step;
	u16 *colour = canvas->pixels;
	u8 *grey = canvas->pixels;
	unsigned int top;
	u64 changed;

	if (canvas->bits == 16 && format == DRM_FORMAT_RGB565)
		changed = oled_draw_colour_rgb565(colour + first, step, source, count);
	else if (canvas->bits == 16)
		changed = oled_draw_colour_xrgb8888(colour + first, step, source, count);
	else if (format == DRM_FORMAT_RGB565)
		changed = oled_draw_grey_rgb565(grey + first, step, source, count);
	else
		changed = oled_draw_grey_xrgb8888(grey + first, step, source, count);

	if (!changed)
		return;

	top = min(first, last) / canvas->width;
	bitmap_set(canvas->touched, top, max(first, last) / canvas->width - top + 1);
}
EXPORT_SYMBOL_IF_KUNIT(oled_canvas_draw);

/* A Bayer matrix, spread evenly over 1 to 253 so that black and white stay exact */
static u8 oled_dither_offset(unsigned int x, unsigned int y)
{
	unsigned int side, rank = 0;

	for (side = 1; side < OLED_DITHER_SIDE; side *= 2, x /= 2, y /= 2)
		rank = 4 * rank + 2 * ((x ^ y) & 1) + (y & 1);

	return (2 * rank + 1) * 255 / (2 * OLED_DITHER_SIDE * OLED_DITHER_SIDE);
}

static void oled_dither_offsets(u8 *offsets, const struct oled_tone *tone, unsigned int y)
{
	unsigned int x;

	for (x = 0; x < OLED_DITHER_SIDE; x++)
		offsets[x] = oled_dither_offset(x - tone->lead, y);
}

static void oled_pack_mono(u8 *packed, const u8 *grey, unsigned int count,
			   const struct oled_tone *tone, unsigned int y)
{
	u64 limits = tone->threshold * 0x0101010101010101ULL;
	unsigned int x;

	if (tone->dither) {
		u8 offsets[OLED_DITHER_SIDE];

		oled_dither_offsets(offsets, tone, y);
		/* Lit if grey + offset >= 255 */
		limits = ~get_unaligned_le64(offsets);
	}

	/* Compare eight greys at once: the low seven bits by subtraction, then the top one. */
	for (x = 0; x < count; x += 8) {
		u64 greys = get_unaligned_le64(grey + x);
		u64 low = (greys | OLED_HIGH_BITS) - (limits & ~OLED_HIGH_BITS);
		u64 lit = ((greys & ~limits) | (~(greys ^ limits) & low)) & OLED_HIGH_BITS;

		/* The product gathers bit 7 of byte i into bit i. */
		*packed++ = lit * 0x0002040810204081ULL >> 56;
	}
}

static void oled_pack_grey(u8 *packed, u8 *grey, unsigned int count,
			   const struct oled_tone *tone, unsigned int y)
{
	unsigned int x;

	if (tone->dither) {
		u8 offsets[OLED_DITHER_SIDE];

		oled_dither_offsets(offsets, tone, y);
		for (x = 0; x < count; x++)
			grey[x] = (grey[x] * 15 + offsets[x % OLED_DITHER_SIDE]) / 255 << 4;
	}

	/* Join the high nibbles of each pair of greys, then close the gaps between the pairs. */
	for (x = 0; x < count; x += 8, packed += sizeof(u32)) {
		u64 pairs = get_unaligned_le64(grey + x) & 0xf0f0f0f0f0f0f0f0ULL;

		pairs = (pairs | pairs >> 12) & 0x00ff00ff00ff00ffULL;
		pairs = (pairs | pairs >> 8) & 0x0000ffff0000ffffULL;
		put_unaligned_le32(pairs | pairs >> 16, packed);
	}
}

static void oled_pack_colour(u8 *packed, const u16 *colour, unsigned int count,
			     const struct oled_tone *tone)
{
	bool swapped = tone->swap_red_blue;
	unsigned int x;

	/* Four pixels at once, each high byte first; a swap exchanges bits 15:11 and 4:0. */
	for (x = 0; x < count; x += 4, packed += sizeof(u64)) {
		u64 four = (u64)colour[x] << 48 | (u64)colour[x + 1] << 32 |
			   (u64)colour[x + 2] << 16 | colour[x + 3];

		if (swapped)
			four = (four & 0x07e007e007e007e0ULL) |
			       (four >> 11 & 0x001f001f001f001fULL) |
			       (four << 11 & 0xf800f800f800f800ULL);
		put_unaligned_be64(four, packed);
	}
}

/* Row @y of the glass, shifted and inverted, among @count pixels that are otherwise black */
static void oled_fetch_row(u8 *line, unsigned int count, const struct oled_canvas *canvas,
			   const struct oled_tone *tone, unsigned int y)
{
	int size = canvas->bits == 16 ? sizeof(u16) : sizeof(u8);
	int pitch = canvas->width * size, shift = tone->shift_x * size;
	int row = (int)y - tone->shift_y, i;

	memset(line, 0, count * size);
	line += tone->lead * size;

	if (row >= 0 && row < canvas->height && abs(shift) < pitch)
		memcpy(line + max(shift, 0), canvas->pixels + row * pitch + max(-shift, 0),
		       pitch - abs(shift));

	if (tone->invert)
		for (i = 0; i < pitch; i++)
			line[i] = ~line[i];
}

/* Packs row @y of the glass. Bytes of @packed beyond the last pixel are zero. */
void oled_pack_row(u8 *packed, unsigned int pitch, const struct oled_canvas *canvas,
		   const struct oled_tone *tone, unsigned int y, union oled_scanline *line)
{
	unsigned int count = pitch * BITS_PER_BYTE / canvas->bits;

	oled_fetch_row(line->grey, count, canvas, tone, y);

	if (canvas->bits == 1)
		oled_pack_mono(packed, line->grey, count, tone, y);
	else if (canvas->bits == 4)
		oled_pack_grey(packed, line->grey, count, tone, y);
	else
		oled_pack_colour(packed, line->colour, count, tone);
}
EXPORT_SYMBOL_IF_KUNIT(oled_pack_row);

/* The XRGB8888 of column @x of the glass, from a row that oled_pack_row() has packed */
u32 oled_unpack_pixel(const u8 *packed, unsigned int x, unsigned int bits,
		      const struct oled_tone *tone)
{
	u16 colour;

	x += tone->lead;
	if (bits == 1)
		return packed[x / 8] & BIT(x % 8) ? 0xffffff : 0;
	if (bits == 4)
		return (x % 2 ? packed[x / 2] & 0xf : packed[x / 2] >> 4) * 0x111111;

	colour = get_unaligned_be16(packed + x * sizeof(u16));
	if (tone->swap_red_blue)
		colour = (colour & 0x07e0) | colour >> 11 | (colour & 0x001f) << 11;

	return oled_xrgb8888_from_rgb565(colour);
}

/* Turns columns of eight one-bit @rows into a byte each, with the top row in bit 0. */
void oled_pack_page(u8 *page, const u8 *rows, unsigned int pitch, unsigned int first,
		    unsigned int count)
{
	unsigned int x, y, end = first + count;

	for (x = first; x < end;) {
		u64 block = 0;

		for (y = 0; y < 8; y++)
			block |= (u64)rows[y * pitch + x / 8] << 8 * y;

		do {
			u64 column = block >> x % 8 & 0x0101010101010101ULL;

			/* The product gathers bit 0 of byte y into bit y. */
			*page++ = column * 0x0102040810204080ULL >> 56;
		} while (++x % 8 && x < end);
	}
}
EXPORT_SYMBOL_IF_KUNIT(oled_pack_page);
