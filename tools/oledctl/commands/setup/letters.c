// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seven letters on 128x64 pixels, placed so that each kind of glass shows another set of them.
 * They are sent as an SSD1306 with alternating rows takes them, in the page mode that the
 * SH1106 has too.
 *
 *	F                G	Smaller glass with alternating rows shows only the bottom
 *	        D		middle of this. As it gets shorter it loses D, and then C.
 *	        C
 *	     A     B     E	Glass with sequential rows is wired to the odd rows alone,
 *				and so misses B and G, which have only even ones.
 */
#include "commands/setup/setup.h"

#define GLYPH_WIDTH	5
#define GLYPH_HEIGHT	7

static const struct letter {
	/* From the top, with the left dot in bit 4. */
	unsigned char rows[GLYPH_HEIGHT];
	struct box dot;		/* the first one */
	bool even_rows_only;
} letters[] = {
	{ { 0x0e, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11 }, { 40, 34, 4, 4 }, false },
	{ { 0x1e, 0x11, 0x11, 0x1e, 0x11, 0x11, 0x1e }, { 68, 34, 4, 4 }, true },
	{ { 0x0e, 0x11, 0x10, 0x10, 0x10, 0x11, 0x0e }, { 59, 24, 2, 1 }, false },
	{ { 0x1e, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1e }, { 59, 16, 2, 1 }, false },
	{ { 0x1f, 0x10, 0x10, 0x1e, 0x10, 0x10, 0x1f }, { 103, 34, 4, 4 }, false },
	{ { 0x1f, 0x10, 0x10, 0x1e, 0x10, 0x10, 0x10 }, { 4, 2, 4, 4 }, false },
	{ { 0x0e, 0x11, 0x10, 0x17, 0x11, 0x11, 0x0e }, { 103, 2, 4, 4 }, true },
};

static void draw_letter(struct picture *picture, const struct letter *letter)
{
	struct box dot = letter->dot;

	for (int y = 0; y < GLYPH_HEIGHT * dot.height; y++) {
		if (letter->even_rows_only && (dot.y + y) % 2)
			continue;
		for (int x = 0; x < GLYPH_WIDTH; x++) {
			struct box dash = { dot.x + x * dot.width, dot.y + y, dot.width, 1 };

			if (letter->rows[y / dot.height] >> (GLYPH_WIDTH - 1 - x) & 1)
				picture_fill(picture, dash, WHITE);
		}
	}
}

void letters_draw(struct picture *picture)
{
	for (size_t i = 0; i < ARRAY_SIZE(letters); i++)
		draw_letter(picture, &letters[i]);
}
