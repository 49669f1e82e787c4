// SPDX-License-Identifier: GPL-2.0-only
/*
 * The test pattern. Each part shows one kind of fault:
 *
 *	a frame, with marks two columns apart	wrong offset or size
 *	the letter F				mirroring and rotation
 *	a wedge with a smooth slope		wrong order of rows or nibbles
 *	R, G and B, or sixteen greys		wrong colour order or grey table
 */
#include <sys/param.h>

#include "picture/picture.h"

#define MARKS		4
#define GLYPH_WIDTH	4
#define GLYPH_HEIGHT	5

/* One hexadecimal digit for each row, from the top. */
enum glyph {
	GLYPH_F = 0xf8e88,
	GLYPH_R = 0xe9ea9,
	GLYPH_G = 0x78b97,
	GLYPH_B = 0xe9e9e,
};

/* Part @index of @count along the longer side, with @gap pixels between the parts. */
static struct box part(struct box area, int index, int count, int gap)
{
	bool wide = area.width >= area.height;
	int *start = wide ? &area.x : &area.y;
	int *length = wide ? &area.width : &area.height;
	int total = *length + gap;

	*start += total * index / count;
	*length = total * (index + 1) / count - total * index / count - gap;
	return area;
}

static void draw_glyph(struct picture *picture, struct box box, enum glyph dots, uint32_t colour)
{
	int scale = MAX(1, MIN(box.width / GLYPH_WIDTH, box.height / GLYPH_HEIGHT));
	int left = box.x + (box.width - scale * GLYPH_WIDTH) / 2;
	int top = box.y + (box.height - scale * GLYPH_HEIGHT) / 2;

	for (int i = 0; i < GLYPH_WIDTH * GLYPH_HEIGHT; i++) {
		struct box dot = {
			left + i % GLYPH_WIDTH * scale, top + i / GLYPH_WIDTH * scale, scale, scale
		};

		if (dots >> (GLYPH_WIDTH * GLYPH_HEIGHT - 1 - i) & 1)
			picture_fill(picture, dot, colour);
	}
}

static void draw_frame(struct picture *picture)
{
	int width = picture->width, height = picture->height;

	picture_fill(picture, picture_box(picture), WHITE);
	picture_fill(picture, (struct box){ 1, 1, width - 2, height - 2 }, 0);
	for (int x = 2; x <= 2 * MARKS; x += 2) {
		picture_fill(picture, (struct box){ x, height - 4, 1, 3 }, WHITE);
		picture_fill(picture, (struct box){ width - 1 - x, height - 4, 1, 3 }, WHITE);
	}
}

static void draw_wedge(struct picture *picture, struct box box)
{
	for (int y = 0; y < box.height; y++) {
		int width = 1 + y * box.width / box.height;

		picture_fill(picture, (struct box){ box.x, box.y + y, width, 1 }, WHITE);
	}
}

static void draw_colours(struct picture *picture, struct box box)
{
	static const enum glyph letters[] = { GLYPH_R, GLYPH_G, GLYPH_B };

	for (int i = 0; i < 3; i++)
		draw_glyph(picture, part(box, i, 3, 2), letters[i], 0xff0000 >> 8 * i);
}

static void draw_greys(struct picture *picture, struct box box)
{
	for (int i = 0; i < 16; i++)
		picture_fill(picture, part(box, i, 16, 0), 0x111111 * i);
}

/* Single rows, which merge or vanish if the glass has other rows than the driver thinks. */
static void draw_lines(struct picture *picture, struct box box)
{
	for (int y = 0; y < box.height; y += 3)
		picture_fill(picture, (struct box){ box.x, box.y + y, box.width, 1 }, WHITE);
}

void pattern_draw(struct picture *picture, unsigned int bits)
{
	struct box inside = { 3, 3, (int)picture->width - 6, (int)picture->height - 8 };
	struct box tones = part(inside, 2, 3, 3);

	draw_frame(picture);
	draw_glyph(picture, part(inside, 0, 3, 3), GLYPH_F, WHITE);
	draw_wedge(picture, part(inside, 1, 3, 3));
	if (bits == 1)
		draw_lines(picture, tones);
	else if (bits == 4)
		draw_greys(picture, tones);
	else
		draw_colours(picture, tones);
}

void pattern_describe(const struct panel *panel)
{
	unsigned int bits = panel_number(panel, "bits");

	printf("%s should show:\n"
	       "  a closed frame at the edge of the glass, with four marks in each lower corner\n"
	       "  an upright F, then a wedge with a smooth slope, wide at the bottom\n"
	       "  %s\n",
	       panel->name,
	       bits == 1 ? "evenly spaced lines" :
	       bits == 4 ? "sixteen greys, in order" : "R in red, G in green, B in blue");
}

/* Draws the pattern once, to stay. */
enum status pattern_show(const struct panel *panel)
{
	struct picture *pattern __free(free) = picture_for(panel);

	if (!pattern)
		return STATUS_FAILED;
	pattern_draw(pattern, panel_number(panel, "bits"));
	return fb_draw(panel, pattern) ?: panel_check_bus(panel);
}
