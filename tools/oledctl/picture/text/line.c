// SPDX-License-Identifier: GPL-2.0-only
/* Measuring and drawing one line of text. */
#include <sys/param.h>

#include "picture/text/font.h"

/* The smallest box round all that is lit, from the start of the baseline. */
struct box line_ink(struct font *font, struct line line)
{
	struct box ink = { };
	int pen = 0;

	for (size_t i = 0; i < line.length; i++) {
		const struct glyph *glyph = font_glyph(font, line.start[i]);
		struct box part = glyph->ink;

		part.x += pen;
		ink = box_around(ink, part);
		pen += glyph->advance;
	}
	return ink;
}

/* The room that the line needs, with any blank before its first letter. */
int line_width(struct font *font, struct line line)
{
	struct box ink = line_ink(font, line);

	return MAX(ink.x, 0) + ink.width;
}

/* How far from the start of @room something of @length begins. */
int aligned(int room, int length, enum alignment alignment)
{
	if (alignment == ALIGN_START)
		return 0;
	return alignment == ALIGN_END ? room - length : (room - length) / 2;
}

/* Where the pen starts. Leading blanks count only when aligning left, so that columns line up. */
int line_place(struct font *font, struct line line, struct box box, enum alignment alignment)
{
	struct box ink = line_ink(font, line);

	if (alignment == ALIGN_START)
		return box.x - MIN(ink.x, 0);
	return box.x + aligned(box.width, ink.width, alignment) - ink.x;
}

static uint32_t blend(uint32_t under, uint32_t colour, unsigned int coverage)
{
	uint32_t pixel = 0;

	for (int shift = 0; shift < 24; shift += 8)
		pixel |= ((colour >> shift & 0xff) * coverage +
			  (under >> shift & 0xff) * (255 - coverage)) / 255 << shift;
	return pixel;
}

static void draw_glyph(struct picture *picture, const struct glyph *glyph, int pen, int baseline,
		       uint32_t colour)
{
	int left = pen + glyph->box.x, top = baseline + glyph->box.y;
	int right = MIN(left + glyph->box.width, (int)picture->width);
	int bottom = MIN(top + glyph->box.height, (int)picture->height);

	for (int y = MAX(top, 0); y < bottom; y++) {
		const uint8_t *coverage = &glyph->coverage[(y - top) * glyph->box.width];
		uint32_t *row = &picture->pixels[y * picture->width];

		for (int x = MAX(left, 0); x < right; x++)
			row[x] = blend(row[x], colour, coverage[x - left]);
	}
}

void line_draw(struct picture *picture, struct font *font, struct line line, int x, int baseline,
	       uint32_t colour)
{
	/* A glyph may reach back from its pen, as an accent does. */
	int end = picture->width + font_height(font);

	for (size_t i = 0; i < line.length && x < end; i++) {
		const struct glyph *glyph = font_glyph(font, line.start[i]);

		draw_glyph(picture, glyph, x, baseline, colour);
		x += glyph->advance;
	}
}
