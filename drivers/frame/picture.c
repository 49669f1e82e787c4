// SPDX-License-Identifier: GPL-2.0-only
/* From a client's buffer to the canvas, and on to the packed frame */

#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_fourcc.h>

#include "picture.h"

/* The canvas must have its size. The caller frees the picture after a failure too. */
int oled_picture_alloc(struct oled_picture *picture, unsigned int pitch)
{
	picture->canvas.pixels = kzalloc(oled_canvas_size(&picture->canvas), GFP_KERNEL);
	if (!picture->canvas.pixels)
		return -ENOMEM;

	return oled_image_alloc(&picture->frame, picture->canvas.height, pitch);
}

void oled_picture_free(struct oled_picture *picture)
{
	kfree(picture->canvas.pixels);
	oled_image_free(&picture->frame);
}

static bool oled_picture_pack_row(struct oled_picture *picture, unsigned int y)
{
	struct oled_image *frame = &picture->frame;
	u8 *row = oled_image_row(frame, y), *packed = picture->packed.bytes;

	oled_pack_row(packed, frame->pitch, &picture->canvas, &picture->tone, y, &picture->line);
	if (!memcmp(row, packed, frame->pitch))
		return false;

	memcpy(row, packed, frame->pitch);
	if (picture->hashed)
		frame->hashes[y] = oled_row_hash(row, frame->pitch);

	return true;
}

static void oled_picture_read(struct oled_picture *picture, const struct oled_source *source)
{
	size_t cpp = source->format == DRM_FORMAT_RGB565 ? sizeof(u16) : sizeof(u32);
	const struct drm_rect *dst = &source->dst;
	unsigned int y;

	for_each_set_bit(y, source->rows, dst->y2) {
		size_t offset = (y - dst->y1) * source->pitch + (source->left - dst->x1) * cpp;

		oled_canvas_draw(&picture->canvas, source->pixels + offset, source->format,
				 source->left, y, source->right - source->left);
	}
}

/* Takes what is new, and tells whether a pixel of the glass changes. */
bool oled_picture_draw(struct oled_picture *picture, const struct oled_source *source)
{
	struct oled_canvas *canvas = &picture->canvas;
	bool changed = false;
	unsigned int row;

	if (source->clear_first)
		oled_canvas_clear(canvas);
	oled_picture_read(picture, source);

	for_each_set_bit(row, canvas->touched, canvas->height) {
		int y = row + picture->tone.shift_y;

		if (y >= 0 && y < canvas->height)
			changed |= oled_picture_pack_row(picture, y);
	}
	bitmap_zero(canvas->touched, OLED_MAX_HEIGHT);

	return changed;
}

/* Packs every row after a change of tone, and tells whether a pixel of the glass changes. */
bool oled_picture_repack(struct oled_picture *picture)
{
	bool changed = false;
	unsigned int y;

	for (y = 0; y < picture->frame.rows; y++)
		changed |= oled_picture_pack_row(picture, y);

	return changed;
}

/* The packed frame as XRGB8888, turned back to the client's @width and @height. */
void oled_picture_read_back(const struct oled_picture *picture, u32 *pixels, unsigned int width,
			    unsigned int height)
{
	const struct oled_canvas *canvas = &picture->canvas;
	int x, y;

	for (y = 0; y < height; y++) {
		for (x = 0; x < width; x++) {
			unsigned int at = canvas->top_left + x * canvas->step_x +
					  y * canvas->step_y;
			const u8 *row = oled_image_row(&picture->frame, at / canvas->width);

			*pixels++ = oled_unpack_pixel(row, at % canvas->width, canvas->bits,
						      &picture->tone);
		}
	}
}
