// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a client's pixels to the canvas. The kernel's format helpers weigh the
 * colours differently from one release to the next, so the conversion is done here.
 */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/swab.h>

#include <drm/drm_fourcc.h>

#include "../compat.h"
#include "canvas.h"
#include "words.h"

/* Turns the picture clockwise by @rotation, then mirrors it along the glass's axes. */
void oled_canvas_orient(struct oled_canvas *canvas, unsigned int rotation, bool flip_horizontal,
			bool flip_vertical)
{
	bool leftwards = (rotation == 90 || rotation == 180) != flip_horizontal;
	bool upwards = (rotation == 180 || rotation == 270) != flip_vertical;
	int width = canvas->width, height = canvas->height;
	int across = 1, down = width;

	/* From here on these are the glass's size, and the steps along its axes. */
	if (canvas->transposed) {
		swap(width, height);
		swap(across, down);
	}

	canvas->top_left = (leftwards ? (width - 1) * across : 0) +
			   (upwards ? (height - 1) * down : 0);
	canvas->step_x = leftwards ? -across : across;
	canvas->step_y = upwards ? -down : down;
	if (rotation % 180)
		swap(canvas->step_x, canvas->step_y);
}
EXPORT_SYMBOL_IF_KUNIT(oled_canvas_orient);

void oled_canvas_clear(struct oled_canvas *canvas)
{
	memset(canvas->pixels, 0, oled_canvas_size(canvas));
	bitmap_set(canvas->touched, 0, canvas->height);
}

/*
 * Leaves each pixel's grey, (77 R + 150 G + 29 B) >> 8, in the low byte of its lane.
 * One multiplication weighs both red and blue, and the sum forms in bits 31:16. The
 * stray products land in bits 15:0 of this lane and the next, which are dropped.
 */
static __always_inline unsigned long oled_greys(unsigned long pixels)
{
	unsigned long red_blue = pixels & oled_lanes(32, 0xff00ff);
	unsigned long green = pixels & oled_lanes(32, 0x00ff00), green_weight = 150 << 8;

	/* The compiler would make four instructions of this multiplication. */
	OPTIMIZER_HIDE_VAR(green_weight);

	return (red_blue * (77 | 29 << 16) + green * green_weight) >> 24 & oled_lanes(32, 0xff);
}

/* Each pixel's RGB565 in the low half of its lane */
static __always_inline unsigned long oled_colours(unsigned long pixels)
{
	unsigned long red_blue = pixels & oled_lanes(32, 0xf800f8);
	unsigned long green = pixels & oled_lanes(32, 0x00fc00);

	/* Blue and green move up to red, which stays in bits 23:19. */
	return (red_blue + (red_blue << 5) + (green << 3)) >> 8 & oled_lanes(32, 0xffff);
}

/*
 * These two make a word of the canvas from XRGB8888. Pictures on these panels are
 * mostly black, so black takes a short cut. The barriers keep the compiler from doing
 * the arithmetic before that test.
 */
static __always_inline unsigned long oled_grey_word(const u8 *from)
{
	unsigned long a = oled_get_word(from), b = oled_get_word(from + OLED_WORD);
	unsigned long c = oled_get_word(from + 2 * OLED_WORD);
	unsigned long d = oled_get_word(from + 3 * OLED_WORD);

	if (!(a | b | c | d))
		return 0;
	barrier();

	if (BITS_PER_LONG == 32)
		return oled_greys(a) | oled_greys(b) << 8 | oled_greys(c) << 16 |
		       oled_greys(d) << 24;

	a = oled_greys(a) | oled_greys(b) << 16;
	c = oled_greys(c) | oled_greys(d) << 16;

	/* Each has its four greys in bytes 0, 4, 2 and 6; move 4 and 6 down to 1 and 3. */
	return (u32)(a | a >> 24) | (c | c >> 24) << BITS_PER_LONG / 2;
}

static __always_inline unsigned long oled_colour_word(const u8 *from)
{
	unsigned long a = oled_get_word(from), b = oled_get_word(from + OLED_WORD);

	if (!(a | b))
		return 0;
	barrier();

	a = oled_colours(a);
	b = oled_colours(b);

	return (u32)(a | a >> 16) | (b | b >> 16) << BITS_PER_LONG / 2;
}

/* These return nonzero if a pixel of the canvas has changed. */
static __always_inline unsigned long oled_replace_word(void *to, unsigned long word)
{
	unsigned long old = oled_get_word(to);

	oled_put_word(word, to);

	return old ^ word;
}

static unsigned long oled_draw_grey_xrgb8888(u8 *to, long step, const u8 *from, unsigned int count)
{
	const long batch = OLED_WORD / sizeof(*to);
	const u8 *end = from + count * sizeof(u32);
	const u8 *batches_end = from + round_down(count, batch) * sizeof(u32);
	unsigned long changed = 0;

	/* A frame's time goes here, so rows that lie along the glass's go a word at a time. */
	if (step == 1) {
		for (; from < batches_end; from += batch * sizeof(u32), to += batch)
			changed |= oled_replace_word(to, oled_grey_word(from));
	} else if (step == -1) {
		for (; from < batches_end; from += batch * sizeof(u32), to -= batch)
			changed |= oled_replace_word(to - batch + 1, swab(oled_grey_word(from)));
	}

	for (; from < end; from += sizeof(u32), to += step) {
		u8 grey = oled_greys(get_unaligned_le32(from));

		changed |= *to ^ grey;
		*to = grey;
	}

	return changed;
}

static unsigned long oled_draw_grey_rgb565(u8 *to, long step, const u8 *from, unsigned int count)
{
	unsigned long changed = 0;

	for (; count; count--, from += sizeof(u16), to += step) {
		u8 grey = oled_greys(oled_xrgb8888_from_rgb565(get_unaligned_le16(from)));

		changed |= *to ^ grey;
		*to = grey;
	}

	return changed;
}

static unsigned long oled_draw_colour_xrgb8888(__le16 *to, long step, const u8 *from,
					       unsigned int count)
{
	const long batch = OLED_WORD / sizeof(*to);
	const u8 *end = from + count * sizeof(u32);
	const u8 *batches_end = from + round_down(count, batch) * sizeof(u32);
	unsigned long changed = 0;

	if (step == 1) {
		for (; from < batches_end; from += batch * sizeof(u32), to += batch)
			changed |= oled_replace_word(to, oled_colour_word(from));
	} else if (step == -1) {
		for (; from < batches_end; from += batch * sizeof(u32), to -= batch) {
			unsigned long reversed = oled_swap_byte_pairs(swab(oled_colour_word(from)));

			changed |= oled_replace_word(to - batch + 1, reversed);
		}
	}

	for (; from < end; from += sizeof(u32), to += step) {
		u16 colour = oled_colours(get_unaligned_le32(from));

		changed |= le16_to_cpu(*to) ^ colour;
		*to = cpu_to_le16(colour);
	}

	return changed;
}

static unsigned long oled_draw_colour_rgb565(__le16 *to, long step, const u8 *from,
					     unsigned int count)
{
	const long batch = OLED_WORD / sizeof(*to);
	unsigned long changed = 0;

	if (step == 1)
		for (; count >= batch; count -= batch, from += OLED_WORD, to += batch)
			changed |= oled_replace_word(to, oled_get_word(from));

	for (; count; count--, from += sizeof(u16), to += step) {
		u16 colour = get_unaligned_le16(from);

		changed |= le16_to_cpu(*to) ^ colour;
		*to = cpu_to_le16(colour);
	}

	return changed;
}

/* Takes @count pixels, at least one, of the client's row @y from its column @x. */
void oled_canvas_draw(struct oled_canvas *canvas, const u8 *source, u32 format, unsigned int x,
		      unsigned int y, unsigned int count)
{
	int step = canvas->step_x;
	int first = canvas->top_left + (int)x * step + (int)y * canvas->step_y;
	int last = first + (int)(count - 1) * step;
	__le16 *colour = canvas->pixels;
	u8 *grey = canvas->pixels;
	unsigned long changed;
	unsigned int top;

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
