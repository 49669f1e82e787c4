// SPDX-License-Identifier: GPL-2.0-only
/* From the canvas to a controller's pixels: tone, shift and packing */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../compat.h"
#include "pixels.h"
#include "words.h"

#define OLED_DITHER_SIDE	8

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

/*
 * Compares a word of greys with a word of limits. Bit i of the result tells whether
 * grey i is at least limit i. The low seven bits are compared by a subtraction that
 * cannot borrow from the next lane, and decide only where the top bits are equal.
 */
static __always_inline unsigned int oled_lit_bits(const u8 *grey, unsigned long limits)
{
	unsigned long greys = oled_get_word(grey), tops = oled_lanes(8, 0x80);
	unsigned long low = (greys | tops) - (limits & ~tops);

	/* Black is never lit. The barrier keeps the compiler from doing the arithmetic first. */
	if (!greys)
		return 0;
	barrier();

	return oled_gather_tops(8, ((greys & ~limits) | (~(greys ^ limits) & low)) & tops);
}

static void oled_pack_mono(u8 *packed, const u8 *grey, unsigned int count,
			   const struct oled_tone *tone, unsigned int y)
{
	unsigned long left = oled_lanes(8, tone->threshold), right = left;
	const u8 *end = grey + count;

	if (tone->dither) {
		u8 offsets[OLED_DITHER_SIDE];

		oled_dither_offsets(offsets, tone, y);
		/* Lit if grey + offset >= 255 */
		left = ~oled_get_word(offsets);
		right = ~oled_get_word(offsets + OLED_DITHER_SIDE - OLED_WORD);
	}

	for (; grey < end; grey += 8) {
		unsigned int lit = oled_lit_bits(grey, left);

		/* A 32-bit word has only the left half of a byte's pixels. */
		if (BITS_PER_LONG == 32)
			lit |= oled_lit_bits(grey + 4, right) << 4;
		*packed++ = lit;
	}
}

/* Leaves each grey's dithered level in its high nibble. */
static void oled_dither_greys(u8 *to, const u8 *grey, unsigned int count,
			      const struct oled_tone *tone, unsigned int y)
{
	u8 offsets[OLED_DITHER_SIDE];
	unsigned int x;

	oled_dither_offsets(offsets, tone, y);
	for (x = 0; x < count; x++)
		to[x] = (grey[x] * 15 + offsets[x % OLED_DITHER_SIDE]) / 255 << 4;
}

/* Joins the high nibbles of each pair of greys, then closes the gaps between the pairs. */
static __always_inline unsigned long oled_half_word_of_nibbles(const u8 *grey)
{
	unsigned long pairs = oled_get_word(grey) & oled_lanes(8, 0xf0);

	pairs = (pairs | pairs >> 12) & oled_lanes(16, 0xff);
	pairs = (pairs | pairs >> 8) & oled_lanes(32, 0xffff);

	return (u32)(pairs | pairs >> 16);
}

static void oled_pack_grey_pairs(u8 *packed, const u8 *grey, unsigned int count)
{
	const u8 *end = grey + count;

	for (; grey < end; grey += 2 * OLED_WORD, packed += OLED_WORD)
		oled_put_word(oled_half_word_of_nibbles(grey) |
			      oled_half_word_of_nibbles(grey + OLED_WORD) << BITS_PER_LONG / 2,
			      packed);
}

static void oled_pack_grey_doubled(u8 *packed, const u8 *grey, unsigned int count)
{
	unsigned int x;

	for (x = 0; x < count; x += OLED_WORD) {
		unsigned long highs = oled_get_word(grey + x) & oled_lanes(8, 0xf0);

		oled_put_word(highs | highs >> 4, packed + x);
	}
}

static void oled_swap_nibbles(u8 *packed, unsigned int len)
{
	const unsigned long lows = oled_lanes(8, 0x0f);
	unsigned int at;

	for (at = 0; at < len; at += OLED_WORD) {
		unsigned long bytes = oled_get_word(packed + at);

		oled_put_word((bytes & lows) << 4 | (bytes >> 4 & lows), packed + at);
	}
}

static void oled_pack_grey(u8 *packed, const u8 *grey, unsigned int count,
			   const struct oled_tone *tone)
{
	if (tone->doubled) {
		oled_pack_grey_doubled(packed, grey, count);
		return;
	}

	oled_pack_grey_pairs(packed, grey, count);
	if (tone->low_nibble_first)
		oled_swap_nibbles(packed, count / 2);
}

/* The high byte of each pixel goes first. */
static void oled_pack_colour(u8 *packed, const u8 *colour, unsigned int pitch, bool swap_red_blue)
{
	const u8 *end = colour + pitch;

	for (; colour < end; colour += OLED_WORD, packed += OLED_WORD) {
		unsigned long pixels = oled_get_word(colour);

		if (swap_red_blue)
			pixels = (pixels & oled_lanes(16, 0x07e0)) |
				 (pixels >> 11 & oled_lanes(16, 0x001f)) |
				 (pixels << 11 & oled_lanes(16, 0xf800));
		oled_put_word(oled_swap_byte_pairs(pixels), packed);
	}
}

/*
 * Returns row @y of the glass, shifted and inverted, among @count pixels that
 * are otherwise black. It is made in @line, unless the canvas has it as it is.
 */
static const u8 *oled_fetch_row(u8 *line, unsigned int count, const struct oled_canvas *canvas,
				const struct oled_tone *tone, unsigned int y)
{
	int size = canvas->bits == 16 ? sizeof(u16) : sizeof(u8);
	int pitch = canvas->width * size, shift = tone->shift_x * size;
	int row = (int)y - tone->shift_y, i;
	bool on_canvas = row >= 0 && row < canvas->height;
	u8 *glass = line + tone->lead * size;

	if (on_canvas && count == canvas->width && !shift && !tone->invert)
		return canvas->pixels + row * pitch;

	memset(line, 0, count * size);
	if (on_canvas && abs(shift) < pitch)
		memcpy(glass + max(shift, 0), canvas->pixels + row * pitch + max(-shift, 0),
		       pitch - abs(shift));

	if (tone->invert)
		for (i = 0; i < pitch; i++)
			glass[i] = ~glass[i];

	return line;
}

/* Packs row @y of the glass. Bytes of @packed beyond the last pixel are zero. */
void oled_pack_row(u8 *packed, unsigned int pitch, const struct oled_canvas *canvas,
		   const struct oled_tone *tone, unsigned int y, struct oled_scanline *line)
{
	unsigned int count = tone->doubled ? pitch : pitch * BITS_PER_BYTE / canvas->bits;
	const u8 *pixels = oled_fetch_row(line->bytes, count, canvas, tone, y);

	if (canvas->bits == 1) {
		oled_pack_mono(packed, pixels, count, tone, y);
	} else if (canvas->bits == 16) {
		oled_pack_colour(packed, pixels, pitch, tone->swap_red_blue);
	} else if (tone->dither) {
		oled_dither_greys(line->bytes, pixels, count, tone, y);
		oled_pack_grey(packed, line->bytes, count, tone);
	} else {
		oled_pack_grey(packed, pixels, count, tone);
	}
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
	if (bits == 4) {
		u8 pair = packed[tone->doubled ? x : x / 2];

		return (x % 2 != tone->low_nibble_first ? pair & 0xf : pair >> 4) * 0x111111;
	}

	colour = get_unaligned_be16(packed + x * sizeof(u16));
	if (tone->swap_red_blue)
		colour = (colour & 0x07e0) | colour >> 11 | (colour & 0x001f) << 11;

	return oled_xrgb8888_from_rgb565(colour);
}
EXPORT_SYMBOL_IF_KUNIT(oled_unpack_pixel);

/* Exchanges the bits of @block that @mask has with those @distance above them. */
static __always_inline u64 oled_swap_bits(u64 block, u64 mask, unsigned int distance)
{
	u64 differ = (block ^ block >> distance) & mask;

	return block ^ differ ^ differ << distance;
}

/* Turns columns of eight one-bit @rows into a byte each, with the top row in bit 0. */
void oled_pack_page(u8 *page, const u8 *rows, unsigned int pitch, unsigned int first,
		    unsigned int count)
{
	unsigned int x, end = first + count;

	for (x = first; x < end;) {
		const u8 *from = rows + x / 8;
		u32 upper = from[0] | from[pitch] << 8 | from[2 * pitch] << 16 |
			    (u32)from[3 * pitch] << 24;
		u32 lower = from[4 * pitch] | from[5 * pitch] << 8 | from[6 * pitch] << 16 |
			    (u32)from[7 * pitch] << 24;
		u64 block = (u64)lower << 32 | upper;

		/* Transposes 8 x 8 bits: within squares of two, then of four, then of eight. */
		block = oled_swap_bits(block, 0x00aa00aa00aa00aaULL, 7);
		block = oled_swap_bits(block, 0x0000cccc0000ccccULL, 14);
		block = oled_swap_bits(block, 0x00000000f0f0f0f0ULL, 28);

		if (x % 8 == 0 && x + 8 <= end) {
			put_unaligned_le64(block, page);
			page += 8;
			x += 8;
			continue;
		}

		do {
			*page++ = block >> x % 8 * 8;
		} while (++x % 8 && x < end);
	}
}
EXPORT_SYMBOL_IF_KUNIT(oled_pack_page);
