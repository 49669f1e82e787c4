// SPDX-License-Identifier: GPL-2.0-only
/* Which bit of the RAM each pixel of a glass shows. */
#include <sys/param.h>

#include "imitation/chip/chip.h"

#define USUAL_WIDTH		128
#define USUAL_COMMONS		64
#define HALF_THE_LINES		(USUAL_COMMONS / 2)

/* The bits of com_pins */
#define ALTERNATING_SIDES	1
#define SIDES_EXCHANGED		2

/* What decides on a pixel: its common line's turn in the scan, and its bit of the RAM */
struct source {
	unsigned int turn;
	bool is_set;
};

/*
 * No command tells the width of the program's glass, so it is guessed from the rows. A short panel
 * of just that height is probably the same glass. Otherwise 48 and 40 rows are each sold in only
 * one width.
 */
static unsigned int likely_width(unsigned int rows, unsigned int panel_width,
				 unsigned int panel_height)
{
	if (rows == panel_height && rows < USUAL_COMMONS)
		return MIN(panel_width, USUAL_WIDTH);
	return rows == 48 ? 64 : rows == 40 ? 72 : USUAL_WIDTH;
}

/*
 * For a program that was written for another chip than the panel's: the glass that its
 * settings are right for.
 */
struct glass glass_to_suit(enum chip_kind kind, const struct registers *registers,
			   unsigned int panel_width, unsigned int panel_height)
{
	unsigned int commons = chip_facts[kind].commons;
	struct glass glass = {
		.width = likely_width(registers->rows, panel_width, panel_height),
		.height = registers->rows,
		.scan_rows = registers->rows,
		.com_pins = registers->com_pins,
	};

	if (kind == SH1107) {
		glass.width = USUAL_WIDTH;
		glass.is_transposed = registers->rows == commons;
		/* Glass with fewer rows is wired to the middle common lines. */
		glass.row_offset = (commons - (commons - registers->rows) / 2) % commons;
	}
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

/* The common line's turn in the scan: SSD1306 tables 10-1 and 10-2 */
static unsigned int turn_of_line(unsigned int line, unsigned int commons,
				 const struct registers *registers)
{
	if (registers->reverse_scan)
		return (commons + registers->rows - 1 + registers->offset - line) % commons;
	return (line + registers->offset) % commons;
}

/*
 * The source of pixel (@x, @y). The glass's settings give an upright picture with the driver's
 * reverse scan, which tells the pad that row @y is wired to. The program's own settings then
 * decide which row of the RAM reaches that pad.
 */
static struct source source_of(const struct glass *glass, enum chip_kind kind,
			       const struct scene *scene, unsigned int x, unsigned int y)
{
	const struct registers *registers = &scene->registers;
	unsigned int wired = (glass->scan_rows - 1 + glass->row_offset - y) % USUAL_COMMONS;
	unsigned int line = line_of_pad(pad_of_line(wired, glass->com_pins), registers->com_pins);
	unsigned int turn = turn_of_line(line, USUAL_COMMONS, registers);
	unsigned int row = (turn + registers->start_line) % USUAL_COMMONS;
	unsigned int segment = chip_facts[kind].columns - 1 - glass->col_offset - x;

	return (struct source){ turn, scene->ram[row / PAGE_ROWS][segment] >> row % PAGE_ROWS & 1 };
}

/*
 * The same for the SH1107, where a column of the RAM is a common line and a page has eight
 * segments (pp. 17-19). The driver scans this chip forwards.
 */
static struct source source_on_sh1107(const struct glass *glass, const struct scene *scene,
				      unsigned int x, unsigned int y)
{
	const struct registers *registers = &scene->registers;
	unsigned int commons = chip_facts[SH1107].commons;
	bool transposed = glass->is_transposed;
	unsigned int drivers_turn = transposed ? x : glass->height - 1 - y;
	unsigned int line = (commons + drivers_turn - glass->row_offset) % commons;
	unsigned int turn = turn_of_line(line, commons, registers);
	unsigned int column = (turn + registers->start_line) % commons;
	unsigned int bit = glass->col_offset + (transposed ? y : x);

	if (registers->reverse_pages)
		bit = chip_facts[SH1107].pages * PAGE_ROWS - 1 - bit;
	return (struct source){ turn, scene->ram[bit / PAGE_ROWS][column] >> bit % PAGE_ROWS & 1 };
}

/* Gives XRGB8888 with unpadded rows. The glass must fit the chip. */
void glass_draw(const struct glass *glass, enum chip_kind kind, const struct scene *scene,
		uint32_t *pixels)
{
	const struct registers *registers = &scene->registers;

	for (unsigned int y = 0; y < glass->height; y++) {
		for (unsigned int x = 0; x < glass->width; x++) {
			struct source source = kind == SH1107 ?
					       source_on_sh1107(glass, scene, x, y) :
					       source_of(glass, kind, scene, x, y);
			bool is_driven = registers->on && source.turn < registers->rows;
			bool is_lit = is_driven &&
				      (registers->all_on || source.is_set != registers->inverse);

			*pixels++ = is_lit ? 0xffffff : 0;
		}
	}
}
