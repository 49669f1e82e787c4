// SPDX-License-Identifier: GPL-2.0-only
/* Which bit of the RAM each pixel of a glass shows. */
#include <sys/param.h>

#include "chip/chip.h"

#define USUAL_WIDTH		128
#define HALF_THE_LINES		(CHIP_ROWS / 2)

/* The bits of com_pins */
#define ALTERNATING_SIDES	1
#define SIDES_EXCHANGED		2

/* No setting tells the width. A panel of that height may, and two heights have one width. */
static unsigned int likely_width(unsigned int rows, unsigned int panel_width,
				 unsigned int panel_height)
{
	if (rows == panel_height && rows < CHIP_ROWS)
		return MIN(panel_width, USUAL_WIDTH);
	return rows == 48 ? 64 : rows == 40 ? 72 : USUAL_WIDTH;
}

/*
 * For a program that was written for another chip than the panel's: the glass that its
 * settings are right for.
 */
struct glass glass_to_suit(enum chip_kind kind, const struct look *look, unsigned int panel_width,
			   unsigned int panel_height)
{
	struct glass glass = {
		.width = likely_width(look->rows, panel_width, panel_height),
		.height = look->rows,
		.scan_rows = look->rows,
		.com_pins = look->com_pins,
	};

	glass.col_offset = (chip_facts[kind].columns - glass.width) / 2;
	/* As the presets ssd1305-128x32 and ssd1306-96x16 have it */
	if (kind == SSD1305 && glass.height == 32)
		glass.col_offset += 2;
	if (kind == SSD1306 && glass.width == 96)
		glass.col_offset = 0;
	return glass;
}

/* The pad that a common line leaves the chip by: SSD1306 table 10-3 */
static unsigned int pad_of_line(unsigned int line, unsigned int com_pins)
{
	unsigned int pad = line;

	if (com_pins & ALTERNATING_SIDES)
		pad = line / 2 + (line % 2 ? HALF_THE_LINES : 0);
	return com_pins & SIDES_EXCHANGED ? pad ^ HALF_THE_LINES : pad;
}

static unsigned int line_of_pad(unsigned int pad, unsigned int com_pins)
{
	if (com_pins & SIDES_EXCHANGED)
		pad ^= HALF_THE_LINES;
	if (com_pins & ALTERNATING_SIDES)
		return pad % HALF_THE_LINES * 2 + pad / HALF_THE_LINES;
	return pad;
}

/*
 * The row's turn in the scan: SSD1306 tables 10-1 and 10-2. The driver scans in reverse,
 * with the glass's own settings, and that says which pad the row is bonded to.
 */
static unsigned int turn_of_row(const struct glass *glass, const struct look *look, unsigned int y)
{
	unsigned int bonded = (glass->scan_rows - 1 + glass->row_offset - y) % CHIP_ROWS;
	unsigned int line = line_of_pad(pad_of_line(bonded, glass->com_pins), look->com_pins);

	if (look->reverse_scan)
		return (CHIP_ROWS + look->rows - 1 + look->offset - line) % CHIP_ROWS;
	return (line + look->offset) % CHIP_ROWS;
}

/* Gives XRGB8888 with unpadded rows. The glass must fit the chip. */
void glass_draw(const struct glass *glass, enum chip_kind kind, const struct scene *scene,
		uint32_t *pixels)
{
	unsigned int left_segment = chip_facts[kind].columns - 1 - glass->col_offset;
	const struct look *look = &scene->look;

	for (unsigned int y = 0; y < glass->height; y++) {
		unsigned int turn = turn_of_row(glass, look, y);
		unsigned int row = (turn + look->start_line) % CHIP_ROWS;
		bool is_driven = look->on && turn < look->rows;
		const uint8_t *page = scene->ram[row / PAGE_ROWS];

		for (unsigned int x = 0; x < glass->width; x++) {
			bool is_set = page[left_segment - x] >> row % PAGE_ROWS & 1;
			bool is_lit = is_driven && (look->all_on || is_set != look->inverse);

			*pixels++ = is_lit ? 0xffffff : 0;
		}
	}
}
