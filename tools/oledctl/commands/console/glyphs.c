// SPDX-License-Identifier: GPL-2.0-only
/*
 * Spleen 5x8 has cells for Latin-1, but leaves all that are not ASCII blank. The X Window
 * System's "fixed" 5x8 has the same cell and baseline, so the terminal's font is filled from it.
 */
#include <linux/kd.h>

#include "commands/console/glyphs.h"
#include "picture/text/font.h"

#define CELL_WIDTH	5
#define CELL_HEIGHT	8
#define MAX_GLYPHS	512
/* KD_FONT_OP_GET and _SET give each glyph this many rows, whatever its height. */
#define ROWS_PER_GLYPH	32
#define MAX_PAIRS	4096

/* Characters to add where the font has no cell for them: Latin Extended-A, and some signs. */
static const struct {
	wchar_t first, last;
} extras[] = {
	{ 0x0100, 0x017f }, { 0x0218, 0x021b }, { 0x03a9, 0x03a9 }, { 0x2026, 0x2026 },
	{ 0x20ac, 0x20ac }, { 0x2190, 0x2193 },
};

struct terminal_font {
	struct console_font_op font;
	struct unimapdesc map;
	uint8_t cells[MAX_GLYPHS][ROWS_PER_GLYPH];
	struct unipair pairs[MAX_PAIRS];
};

static bool is_blank(const struct terminal_font *terminal, unsigned int cell)
{
	static const uint8_t blank[CELL_HEIGHT];

	return !memcmp(terminal->cells[cell], blank, CELL_HEIGHT);
}

/* The lowest character that the cell stands for, or 0. */
static wchar_t character_of(const struct terminal_font *terminal, unsigned int cell)
{
	wchar_t lowest = 0;

	for (size_t i = 0; i < terminal->map.entry_ct; i++)
		if (terminal->pairs[i].fontpos == cell &&
		    (!lowest || terminal->pairs[i].unicode < lowest))
			lowest = terminal->pairs[i].unicode;
	return lowest;
}

static bool has_cell(const struct terminal_font *terminal, wchar_t character)
{
	for (size_t i = 0; i < terminal->map.entry_ct; i++)
		if (terminal->pairs[i].unicode == character)
			return true;
	return false;
}

static void fill_cell(uint8_t *rows, struct font *font, wchar_t character)
{
	struct picture *cell __free(free) = picture_new(CELL_WIDTH, CELL_HEIGHT);

	if (font_glyph(font, character)->exists)
		line_draw(cell, font, (struct line){ &character, 1 }, 0, font_ascent(font), WHITE);
	for (int y = 0; y < CELL_HEIGHT; y++)
		for (int x = 0; x < CELL_WIDTH; x++)
			rows[y] |= cell->pixels[y * CELL_WIDTH + x] ? 0x80 >> x : 0;
}

/*
 * Gives the extras the cells that no character has, from the last one down. Each is blanked, so
 * that it is filled along with the font's other blank cells.
 */
static void give_cells_to_extras(struct terminal_font *terminal)
{
	unsigned int cell = terminal->font.charcount - 1;

	for (size_t i = 0; i < ARRAY_SIZE(extras); i++) {
		for (wchar_t extra = extras[i].first; extra <= extras[i].last; extra++) {
			while (cell > UINT8_MAX && character_of(terminal, cell))
				cell--;
			if (cell <= UINT8_MAX || terminal->map.entry_ct == MAX_PAIRS)
				return;
			if (has_cell(terminal, extra))
				continue;
			terminal->pairs[terminal->map.entry_ct++] = (struct unipair){ extra, cell };
			memset(terminal->cells[cell], 0, ROWS_PER_GLYPH);
		}
	}
}

static int complete(unsigned int vt, struct font *font)
{
	struct terminal_font *terminal __free(free) = allocated(calloc(1, sizeof(*terminal)));
	int error;

	terminal->font = (struct console_font_op){
		KD_FONT_OP_GET, 0, CELL_WIDTH, CELL_HEIGHT, MAX_GLYPHS, terminal->cells[0]
	};
	terminal->map = (struct unimapdesc){ MAX_PAIRS, terminal->pairs };
	error = terminal_ioctl(vt, KDFONTOP, &terminal->font) ?:
		terminal_ioctl(vt, GIO_UNIMAP, &terminal->map);
	if (error)
		return error;

	give_cells_to_extras(terminal);
	font_set_size(font, CELL_HEIGHT);
	for (unsigned int cell = 0; cell < terminal->font.charcount; cell++)
		if (is_blank(terminal, cell) && character_of(terminal, cell) > ' ')
			fill_cell(terminal->cells[cell], font, character_of(terminal, cell));

	terminal->font.op = KD_FONT_OP_SET;
	return terminal_ioctl(vt, PIO_UNIMAP, &terminal->map) ?:
	       terminal_ioctl(vt, KDFONTOP, &terminal->font);
}

/* The console works without this, so nothing here is a failure. */
void complete_default_font(unsigned int vt)
{
	char *file __free(free) = fixed_font_file("5x8");
	struct font *font = file ? font_open(file, false) : NULL;
	int error = font ? complete(vt, font) : 0;

	if (!file)
		notice("letters beyond ASCII will be blank; install xfonts-base");
	if (error)
		notice("cannot add the letters beyond ASCII: %s", strerror(-error));
}
