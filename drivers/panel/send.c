// SPDX-License-Identifier: GPL-2.0-only
/* Pixels and their windows, in the controller's commands */

#include <linux/math.h>
#include <linux/string.h>

#include "../frame/pixels.h"
#include "costs.h"
#include "send.h"

static const u8 oled_black[OLED_MAX_CELLS * sizeof(u16)];

static const struct oled_chip *oled_chip(const struct oled_sender *sender)
{
	return sender->config->model->chip;
}

static void oled_take_prices(struct oled_sender *sender)
{
	struct oled_ram *ram = &sender->ram;

	sender->prices = sender->bus->prices;
	oled_ram_set_costs(ram, oled_costs_of(sender->bus, sender->config, ram->cells.bytes));
}

/* For all the rows of a part of the RAM that is @count addresses wide */
static struct oled_cells oled_cells_of(const struct oled_chip *chip, unsigned int count)
{
	unsigned int height = chip->bits == 1 && !chip->has_strips ? 8 : 1;

	return (struct oled_cells) {
		.columns = chip->has_strips ? chip->ram_height : count,
		.height = height,
		.bytes = chip->cell_width * height * chip->bits / BITS_PER_BYTE,
		.strips = chip->has_strips ? count : 0,
	};
}

/* The caller frees the copy of RAM, after a failure too. */
int oled_sender_init(struct oled_sender *sender, struct oled_bus *bus,
		     const struct oled_config *config)
{
	const struct oled_chip *chip = config->model->chip;
	unsigned int right = config->col_offset + config->columns * config->segments_per_pixel;
	unsigned int first = config->col_offset / chip->cell_width;
	unsigned int count = DIV_ROUND_UP(right, chip->cell_width) - first;
	unsigned int row_bits = count * chip->cell_width * chip->bits;

	sender->bus = bus;
	sender->config = config;
	sender->first_cell[chip->has_strips ? OLED_ROWS : OLED_COLUMNS] = first;
	sender->ram.cells = oled_cells_of(chip, count);
	oled_take_prices(sender);

	return oled_ram_alloc(&sender->ram, chip->ram_height, BITS_TO_U64(row_bits) * sizeof(u64));
}

/* Returns false if a byte cannot hold one of the pixels exactly. */
static bool oled_cells_to_8bit(struct oled_sender *sender, unsigned int row,
			       struct oled_span columns)
{
	const struct oled_ram *ram = &sender->ram;
	const u8 *pixels = oled_image_row(&ram->copy, row) + columns.first * ram->cells.bytes;

	return oled_chip(sender)->to_8bit(sender->cells, pixels, oled_span_length(columns));
}

static void oled_send_strip(struct oled_sender *sender, unsigned int strip, struct oled_span rows)
{
	unsigned int i, count = oled_span_length(rows);

	for (i = 0; i < count; i++)
		sender->cells[i] = oled_image_row(&sender->ram.copy, rows.first + i)[strip];
	oled_bus_pixels(sender->bus, sender->cells, count);
}

static void oled_send_cells(struct oled_sender *sender, unsigned int row, struct oled_span columns)
{
	const struct oled_ram *ram = &sender->ram;
	const u8 *pixels = oled_image_row(&ram->copy, row * ram->cells.height);
	unsigned int count = oled_span_length(columns), size = ram->cells.bytes;

	if (ram->cells.strips) {
		oled_send_strip(sender, row, columns);
	} else if (ram->cells.height > 1) {
		oled_pack_page(sender->cells, pixels, ram->copy.pitch, columns.first, count);
		oled_bus_pixels(sender->bus, sender->cells, count);
	} else if (sender->eight_bit) {
		oled_cells_to_8bit(sender, row, columns);
		oled_bus_pixels(sender->bus, sender->cells, count);
	} else {
		oled_bus_pixels(sender->bus, pixels + columns.first * size, count * size);
	}
}

/* Whether a window that is filled leaves the address in the row below it */
static bool oled_runs_on(const struct oled_chip *chip, const struct oled_window *address)
{
	return chip->rows_run_on &&
	       (address->span[OLED_COLUMNS].last + 1) * chip->cell_width == chip->ram_width;
}

static void oled_send_window(struct oled_sender *sender, const struct oled_window *window)
{
	struct oled_span rows = window->span[OLED_ROWS];
	struct oled_window address = *window;
	struct oled_ram *ram = &sender->ram;
	unsigned int axis, row;

	for (axis = 0; axis < OLED_AXIS_COUNT; axis++) {
		address.span[axis].first += sender->first_cell[axis];
		address.span[axis].last += sender->first_cell[axis];
	}
	oled_chip(sender)->window(sender->bus, sender->config, &address,
				  oled_axes_to_set(&ram->costs, &ram->open, window));
	ram->open = oled_runs_on(oled_chip(sender), &address) ? OLED_NO_WINDOW : *window;

	for (row = rows.first; row <= rows.last; row++)
		oled_send_cells(sender, row, window->span[OLED_COLUMNS]);
}

static void oled_send_start_line(struct oled_sender *sender)
{
	oled_chip(sender)->start_line(sender->bus, sender->ram.start);
}

/* Sends the addressing, so that what follows relies on no earlier command. */
void oled_send_address(struct oled_sender *sender)
{
	oled_chip(sender)->address(sender->bus, sender->config);
	sender->ram.open = OLED_NO_WINDOW;
	sender->eight_bit = false;
}

/* Sends every setting of the driver's but the addressing. */
void oled_send_registers(struct oled_sender *sender, const struct oled_drive *drive)
{
	oled_chip(sender)->setup(sender->bus, sender->config);
	oled_chip(sender)->drive(sender->bus, sender->config, drive);
}

/* Changes the drive levels of a lit panel, if they differ. */
void oled_send_drive(struct oled_sender *sender, const struct oled_drive *from,
		     const struct oled_drive *to)
{
	const struct oled_chip *chip = oled_chip(sender);

	if (chip->change_drive)
		chip->change_drive(sender->bus, sender->config, from, to);
	else if (memcmp(from, to, sizeof(*from)))
		chip->drive(sender->bus, sender->config, to);
}

/* Sends the row of cells at this @address, @count long, with black where the copy has nothing. */
static void oled_send_ram_row(struct oled_sender *sender, unsigned int address, unsigned int count)
{
	const struct oled_ram *ram = &sender->ram;
	struct oled_window copy = oled_cells_window(&ram->cells, ram->copy.rows);
	unsigned int left = sender->first_cell[OLED_COLUMNS], top = sender->first_cell[OLED_ROWS];

	if (address >= top && address <= top + copy.span[OLED_ROWS].last) {
		oled_bus_pixels(sender->bus, oled_black, left * ram->cells.bytes);
		oled_send_cells(sender, address - top, copy.span[OLED_COLUMNS]);
		count -= left + ram->cells.columns;
	}
	oled_bus_pixels(sender->bus, oled_black, count * ram->cells.bytes);
}

/*
 * After oled_send_address(), writes every cell of the RAM. Reset does not clear
 * it, and with a wrong guess at the column offset the hidden columns show.
 */
void oled_send_whole_ram(struct oled_sender *sender, const struct oled_image *frame)
{
	const struct oled_chip *chip = oled_chip(sender);
	struct oled_cells cells = oled_cells_of(chip, chip->ram_width / chip->cell_width);
	struct oled_window rest = oled_cells_window(&cells, chip->ram_height);
	struct oled_span *rows = &rest.span[OLED_ROWS];
	struct oled_ram *ram = &sender->ram;

	ram->start = 0;
	oled_image_clear(&ram->copy);
	oled_image_store(&ram->copy, frame, ram->start);
	oled_send_start_line(sender);

	for (; rows->first <= rows->last; rows->first++) {
		if (!rows->first || ram->costs.single_row)
			chip->window(sender->bus, sender->config, &rest, OLED_BOTH_AXES);
		oled_send_ram_row(sender, rows->first, cells.columns);
	}
}

/* Whether a byte a pixel is exact for the whole plan, and worth any change of format */
static bool oled_plan_suits_8bit(struct oled_sender *sender, const struct oled_plan *plan)
{
	const struct oled_costs *costs = &sender->ram.costs;
	const struct oled_window *window;
	unsigned int row, cells = 0;

	for (window = plan->windows; window < plan->windows + plan->count; window++) {
		struct oled_span columns = window->span[OLED_COLUMNS];

		for (row = window->span[OLED_ROWS].first; row <= window->span[OLED_ROWS].last;
		     row++, cells += oled_span_length(columns))
			if (!oled_cells_to_8bit(sender, row, columns))
				return false;
	}

	/* Half of each cell is saved, against a window's commands for this change and one back. */
	return sender->eight_bit ||
	       cells * costs->cell / 2 > 2 * (costs->open[OLED_BOTH_AXES] - costs->open[0]);
}

static void oled_send_format(struct oled_sender *sender, const struct oled_plan *plan)
{
	const struct oled_chip *chip = oled_chip(sender);

	/* A node that sets the format's register has fixed the format. */
	if (!chip->to_8bit || oled_init_sequence_find(sender->bus, chip->format_opcode))
		return;

	if (oled_plan_suits_8bit(sender, plan) == sender->eight_bit)
		return;

	sender->eight_bit = !sender->eight_bit;
	sender->ram.open = OLED_NO_WINDOW;
	chip->set_format(sender->bus, sender->config, sender->eight_bit);
}

/* Sends these @columns of the rows of cells from @row to before @end, with both ranges set. */
static void oled_send_rows(struct oled_sender *sender, struct oled_span columns, unsigned int row,
			   unsigned int end)
{
	struct oled_ram *ram = &sender->ram;

	ram->open = OLED_NO_WINDOW;

	while (row < end) {
		unsigned int last = ram->costs.single_row ? row : end - 1;
		struct oled_window window = { { columns, { row, last } } };

		oled_send_window(sender, &window);
		row = last + 1;
	}
}

static void oled_send_changes(struct oled_sender *sender, const struct oled_image *frame)
{
	struct oled_ram *ram = &sender->ram;
	unsigned int i, old_start = ram->start;
	const struct oled_plan *plan = oled_ram_plan(ram, frame, sender->config->scroll);
	bool scrolls = ram->start != old_start;
	bool start_first = oled_start_line_goes_first(sender->config);

	oled_image_store(&ram->copy, frame, ram->start);
	oled_send_format(sender, plan);

	if (scrolls && start_first)
		oled_send_start_line(sender);
	for (i = 0; i < plan->count; i++)
		oled_send_window(sender, &plan->windows[i]);
	if (scrolls && !start_first)
		oled_send_start_line(sender);
}

static void oled_send_whole_frame(struct oled_sender *sender, const struct oled_image *frame)
{
	struct oled_ram *ram = &sender->ram;
	struct oled_window whole = oled_cells_window(&ram->cells, frame->rows);

	oled_image_store(&ram->copy, frame, ram->start);
	oled_send_rows(sender, whole.span[OLED_COLUMNS], 0, whole.span[OLED_ROWS].last + 1);
}

/* Brings the RAM up to date with @frame. */
void oled_send_frame(struct oled_sender *sender, const struct oled_image *frame)
{
	if (memcmp(&sender->prices, &sender->bus->prices, sizeof(sender->prices)))
		oled_take_prices(sender);

	if (sender->config->conservative)
		oled_send_whole_frame(sender, frame);
	else
		oled_send_changes(sender, frame);

	if (oled_chip(sender)->nop_after_pixels)
		oled_command(sender->bus, oled_chip(sender)->nop);
}

/* Sends one of @slices parts of the copy again. */
void oled_send_slice(struct oled_sender *sender, unsigned int slice, unsigned int slices)
{
	struct oled_window copy = oled_cells_window(&sender->ram.cells, sender->ram.copy.rows);
	unsigned int rows = oled_span_length(copy.span[OLED_ROWS]);

	oled_send_address(sender);
	oled_send_start_line(sender);
	oled_send_rows(sender, copy.span[OLED_COLUMNS], rows * slice / slices,
		       rows * (slice + 1) / slices);
}
