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

static u8 oled_grey(u32 red, u32 green, u32 blue)
{
	return (77 * red + 150 * green + 29 * blue) >> 8;
}

static u8 oled_grey_from_rgb565(u16 pixel)
{
	u32 red = pixel >> 11, green = pixel >> 5 & 0x3f, blue = pixel & 0x1f;

	return oled_grey(red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2);
}

/*
 * Most of what these panels show is runs of one colour, and this loop is where
 * a frame's time goes, so a pair of pixels like the last is not weighed again.
 */
static void oled_draw_grey_xrgb8888(u8 *to, long step, const u8 *from, unsigned int count)
{
	const u8 *end = from + round_down(count, 2) * sizeof(u32);
	u8 left = 0, right = 0;
	u64 previous = 0;

	for (; from != end; from += sizeof(u64), to += 2 * step) {
		u64 pair = get_unaligned_le64(from);

		if (unlikely(pair != previous)) {
			previous = pair;
			left = oled_grey((u8)(pair >> 16), (u8)(pair >> 8), (u8)pair);
			right = oled_grey((u8)(pair >> 48), (u8)(pair >> 40), (u8)(pair >> 32));
		}
		to[0] = left;
		to[step] = right;
	}

	if (count % 2)
		*to = oled_grey(from[2], from[1], from[0]);
}

static void oled_draw_grey_rgb565(u8 *to, long step, const u8 *from, unsigned int count)
{
	for (; count; count--, from += sizeof(u16), to += step)
		*to = oled_grey_from_rgb565(get_unaligned_le16(from));
}

static void oled_draw_colour_xrgb8888(u16 *to, long step, const u8 *from, unsigned int count)
{
	for (; count; count--, from += sizeof(u32), to += step) {
		u32 pixel = get_unaligned_le32(from);

		*to = (pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) | (pixel >> 3 & 0x001f);
	}
}

static void oled_draw_colour_rgb565(u16 *to, long step, const u8 *from, unsigned int count)
{
	for (; count; count--, from += sizeof(u16), to += step)
		*to = get_unaligned_le16(from);
}

/* Takes @count pixels, at least one, of the client's row @y from its column @x. */
void oled_canvas_draw(struct oled_canvas *canvas, const u8 *source, u32 format, unsigned int x,
		      unsigned int y, unsigned int count)
{
	int step = canvas->step_x;
	int first = canvas->origin + (int)x * step + (int)y * canvas->step_y;
	int last = first + (int)(count - 1) * step;
	unsigned int top = min(first, last) / canvas->width;
	u16 *colour = canvas->pixels;
	u8 *grey = canvas->pixels;

	bitmap_set(canvas->touched, top, max(first, last) / canvas->width - top + 1);

	if (canvas->bits == 16 && format == DRM_FORMAT_RGB565)
		oled_draw_colour_rgb565(colour + first, step, source, count);
	else if (canvas->bits == 16)
		oled_draw_colour_xrgb8888(colour + first, step, source, count);
	else if (format == DRM_FORMAT_RGB565)
		oled_draw_grey_rgb565(grey + first, step, source, count);
	else
		oled_draw_grey_xrgb8888(grey + first, step, source, count);
}
EXPORT_SYMBOL_IF_KUNIT(oled_canvas_draw);

/* A Bayer matrix, spread evenly over 1 to 253 so that black and white stay exact */
static u8 oled_dither_offset(unsigned int x, unsigned int y)
{
	unsigned int bit, rank = 0;

	for (bit = 1; bit < OLED_DITHER_SIDE; bit <<= 1)
		rank = rank << 2 | !!((x ^ y) & bit) << 1 | !!(y & bit);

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
		limits = ~get_unaligned_le64(offsets);
	}

	/* Compare eight greys at once: the low seven bits by subtraction, then the top one. */
	for (x = 0; x < count; x += 8) {
		u64 greys = get_unaligned_le64(grey + x);
		u64 low = (greys | OLED_HIGH_BITS) - (limits & ~OLED_HIGH_BITS);
		u64 lit = ((greys & ~limits) | (~(greys ^ limits) & low)) & OLED_HIGH_BITS;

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

	for (x = 0; x < count; x += 2)
		*packed++ = (grey[x] & 0xf0) | grey[x + 1] >> 4;
}

static void oled_pack_colour(u8 *packed, const u16 *colour, unsigned int count,
			     const struct oled_tone *tone)
{
	bool swapped = tone->swap_red_blue;
	unsigned int x;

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

			*page++ = column * 0x0102040810204080ULL >> 56;
		} while (++x % 8 && x < end);
	}
}
EXPORT_SYMBOL_IF_KUNIT(oled_pack_page);
