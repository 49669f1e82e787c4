// SPDX-License-Identifier: GPL-2.0-only
/* The planner's costs, from the link's prices and the commands of the controller */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sizes.h>

#include "costs.h"

/*
 * Costs are scaled so that a cell, with its share of a full message, costs this much.
 * Whatever the prices, starting a message then costs no more than the cells that fit in
 * it, and the cost of a frame fits in 32 bits.
 */
#define OLED_CELL_COST		256
#define OLED_MAX_MESSAGE_CELLS	SZ_16K

/* A step of the planner's search is about 25 instructions, of 2 ns on a Pi Zero. */
#define OLED_STEP_NS		50
#define OLED_MAX_STEPS		8192

/*
 * The traffic that opens a window, after a new start line or not. One byte of pixels is
 * metered too and then taken off, so that the start of the pixels' message is counted.
 */
static struct oled_traffic oled_opening(const struct oled_bus *bus,
					const struct oled_config *config, unsigned int axes,
					bool after_scroll)
{
	const struct oled_chip *chip = config->model->chip;
	const struct oled_window window = {};
	struct oled_meter meter;
	const u8 pixel = 0;

	oled_meter_init(&meter, bus);
	if (after_scroll) {
		chip->start_line(&meter.bus, 0);
		if (!oled_start_line_goes_first(config))
			oled_bus_flush(&meter.bus);
	}
	chip->window(&meter.bus, config, &window, axes);
	oled_bus_pixels(&meter.bus, &pixel, 1);
	oled_bus_flush(&meter.bus);
	meter.total.bytes--;

	return meter.total;
}

static u32 oled_cost(u64 ns, u64 cell_ns)
{
	return DIV64_U64_ROUND_CLOSEST(ns * OLED_CELL_COST, cell_ns);
}

static u32 oled_traffic_cost(const struct oled_bus *bus, struct oled_traffic traffic, u64 cell_ns)
{
	return oled_cost(oled_price(bus->prices, traffic.messages, traffic.bytes), cell_ns);
}

/* Runs the controller's own commands past the bus's meter. A cell has @cell_bytes. */
struct oled_costs oled_costs_of(const struct oled_bus *bus, const struct oled_config *config,
				unsigned int cell_bytes)
{
	const struct oled_chip *chip = config->model->chip;
	u32 message_cells = clamp_t(size_t, bus->max_data / cell_bytes, 1, OLED_MAX_MESSAGE_CELLS);
	struct oled_traffic more = bus->ops->traffic(bus, 0, bus->max_data);
	struct oled_traffic scrolling = oled_opening(bus, config, OLED_BOTH_AXES, true);
	u64 message_ns = oled_price(bus->prices, more.messages, more.bytes - bus->max_data);
	u64 bytes_ns = oled_price(bus->prices, 0, cell_bytes);
	u64 cell_ns = bytes_ns + div_u64(message_ns, message_cells);
	struct oled_costs costs = {
		.cell = max(oled_cost(bytes_ns, cell_ns), 1U),
		.message = oled_cost(message_ns, cell_ns),
		.message_cells = message_cells,
		.thousand_steps = max(oled_cost(1000 * OLED_STEP_NS, cell_ns), 1U),
		.max_steps = OLED_MAX_STEPS,
		.max_messages = bus->ops->max_messages,
		.single_row = config->page_mode,
		.full_rows_run_on = chip->rows_run_on &&
				    config->columns * config->segments_per_pixel == chip->ram_width,
	};
	unsigned int axes;

	for (axes = 0; axes <= OLED_BOTH_AXES; axes++) {
		struct oled_traffic opening = oled_opening(bus, config, axes, false);

		costs.open[axes] = oled_traffic_cost(bus, opening, cell_ns);
		costs.open_messages[axes] = max_t(u8, opening.messages, 1);
	}

	costs.scroll = oled_traffic_cost(bus, scrolling, cell_ns) - costs.open[OLED_BOTH_AXES];

	return costs;
}
