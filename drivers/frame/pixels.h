/* SPDX-License-Identifier: GPL-2.0-only */
/* From a client's pixels to a controller's */
#ifndef OLED_PIXELS_H
#define OLED_PIXELS_H

#include <linux/bitmap.h>
#include <linux/types.h>

#define OLED_MAX_WIDTH		480
#define OLED_MAX_HEIGHT		128

/**
 * struct oled_canvas - the picture as it lies on the glass, before tone and packing
 * @pixels: a byte of grey each, or a u16 of RGB565
 * @width: of the glass
 * @height: of the glass
 * @bits: of the controller's pixels: 1, 4 or 16
 * @origin: index of the pixel that shows the client's top left
 * @step_x: from there to the pixel that shows the client's next column
 * @step_y: from there to the pixel that shows the client's next row
 * @touched: rows that have changed and are not yet packed
 *
 * With this kept, a change of tone or a pixel shift needs no new frame.
 */
struct oled_canvas {
	void *pixels;
	unsigned int width;
	unsigned int height;
	unsigned int bits;
	int origin;
	int step_x;
	int step_y;
	DECLARE_BITMAP(touched, OLED_MAX_HEIGHT);
};

/**
 * struct oled_tone - how the canvas is packed
 * @threshold: the lowest grey that lights a one-bit pixel; at least 1
 * @dither: ordered dithering, fixed to the glass, for 1 and 4 bits
 * @invert: the negative
 * @swap_red_blue: blue goes in the high bits
 * @shift_x: the picture moves right by this many pixels
 * @shift_y: and down by this many
 * @lead: pixels of the first cell that lie left of the glass
 */
struct oled_tone {
	u8 threshold;
	bool dither;
	bool invert;
	bool swap_red_blue;
	int shift_x;
	int shift_y;
	unsigned int lead;
};

/* Working memory for one row */
union oled_scanline {
	u8 grey[OLED_MAX_WIDTH];
	u16 colour[OLED_MAX_WIDTH / 2];
};

static inline size_t oled_canvas_size(const struct oled_canvas *canvas)
{
	return canvas->width * canvas->height * (canvas->bits == 16 ? sizeof(u16) : sizeof(u8));
}

/* Each colour's top bits are repeated below it, so that white stays white. */
static inline u32 oled_xrgb8888_from_rgb565(u32 pixel)
{
	u32 red = pixel >> 11, green = pixel >> 5 & 0x3f, blue = pixel & 0x1f;

	return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

void oled_canvas_orient(struct oled_canvas *canvas, unsigned int rotation, bool flip_horizontal,
			bool flip_vertical);
void oled_canvas_clear(struct oled_canvas *canvas);
void oled_canvas_draw(struct oled_canvas *canvas, const u8 *source, u32 format, unsigned int x,
		      unsigned int y, unsigned int count);
void oled_pack_row(u8 *packed, unsigned int pitch, const struct oled_canvas *canvas,
		   const struct oled_tone *tone, unsigned int y, union oled_scanline *line);
u32 oled_unpack_pixel(const u8 *packed, unsigned int x, unsigned int bits,
		      const struct oled_tone *tone);
void oled_pack_page(u8 *page, const u8 *rows, unsigned int pitch, unsigned int first,
		    unsigned int count);

#endif
