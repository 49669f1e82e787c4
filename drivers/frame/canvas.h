/* SPDX-License-Identifier: GPL-2.0-only */
/* A client's pixels, turned to lie as they do in the controller's RAM */
#ifndef OLED_CANVAS_H
#define OLED_CANVAS_H

#include <linux/bitmap.h>
#include <linux/types.h>

#define OLED_MAX_WIDTH		480
#define OLED_MAX_HEIGHT		160

/**
 * struct oled_canvas - the picture as it lies in RAM, before tone and packing
 * @pixels: a byte of grey each, or a __le16 of RGB565
 * @width: pixels along a row of RAM
 * @height: rows
 * @transposed: those rows are the columns of the glass
 * @bits: of the controller's pixels: 1, 4 or 16
 * @top_left: index of the pixel that shows the client's top left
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
	bool transposed;
	unsigned int bits;
	int top_left;
	int step_x;
	int step_y;
	DECLARE_BITMAP(touched, OLED_MAX_HEIGHT);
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

#endif
