/* SPDX-License-Identifier: GPL-2.0-only */
/* What the glass should show, as the client drew it and as the controller takes it */
#ifndef OLED_PICTURE_H
#define OLED_PICTURE_H

#include <drm/drm_rect.h>

#include "image.h"
#include "pixels.h"

/**
 * struct oled_source - what is new in a client's buffer, in the mode's coordinates
 * @pixels: the pixel that belongs at the top left of @dst
 * @pitch: bytes from one row to the next
 * @format: a DRM_FORMAT_* code that oled_canvas_draw() takes
 * @dst: where the buffer shows
 * @clear_first: what lies outside @dst must become black
 * @rows: the rows that may have changed
 * @left: the first column that may have changed
 * @right: the column after the last
 */
struct oled_source {
	const u8 *pixels;
	size_t pitch;
	u32 format;
	struct drm_rect dst;
	bool clear_first;
	DECLARE_BITMAP(rows, OLED_MAX_WIDTH);
	int left;
	int right;
};

/**
 * struct oled_picture - the first stages of a frame's way
 * @canvas: the client's pixels, turned
 * @tone: how they are packed
 * @frame: the result
 * @hashed: the hashes of @frame are kept, which only the search for a scroll needs
 * @line: working memory for a row of @canvas
 * @packed: working memory for a row of @frame
 */
struct oled_picture {
	struct oled_canvas canvas;
	struct oled_tone tone;
	struct oled_image frame;
	bool hashed;
	struct oled_scanline line;
	struct oled_scanline packed;
};

int oled_picture_alloc(struct oled_picture *picture, unsigned int pitch);
void oled_picture_free(struct oled_picture *picture);
bool oled_picture_draw(struct oled_picture *picture, const struct oled_source *source);
bool oled_picture_repack(struct oled_picture *picture);
void oled_picture_read_back(const struct oled_picture *picture, u32 *pixels, unsigned int width,
			    unsigned int height);

#endif
