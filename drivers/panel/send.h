/* SPDX-License-Identifier: GPL-2.0-only */
/* Pixels and their windows, in the controller's commands */
#ifndef OLED_SEND_H
#define OLED_SEND_H

#include "../frame/ram.h"
#include "controller.h"

/**
 * struct oled_sender - the last stage of a frame's way
 * @bus: leads to the controller
 * @config: the panel
 * @ram: what the controller holds; after a bus error, nothing is known until oled_send_whole_ram()
 * @prices: those of @bus that the costs in @ram come from
 * @first_cell: the addresses of the first cell of @ram, by &enum oled_axis
 * @eight_bit: the controller takes a byte for a 16-bit pixel
 * @cells: working memory for a row of cells
 */
struct oled_sender {
	struct oled_bus *bus;
	const struct oled_config *config;
	struct oled_ram ram;
	struct oled_prices prices;
	unsigned int first_cell[OLED_AXIS_COUNT];
	bool eight_bit;
	u8 cells[OLED_MAX_CELLS];
};

int oled_sender_init(struct oled_sender *sender, struct oled_bus *bus,
		     const struct oled_config *config);

/* These queue their commands and pixels, and the caller flushes the bus. */
void oled_send_address(struct oled_sender *sender);
void oled_send_registers(struct oled_sender *sender, const struct oled_drive *drive);
void oled_send_drive(struct oled_sender *sender, const struct oled_drive *from,
		     const struct oled_drive *to);
void oled_send_whole_ram(struct oled_sender *sender, const struct oled_image *frame);
void oled_send_frame(struct oled_sender *sender, const struct oled_image *frame);
void oled_send_slice(struct oled_sender *sender, unsigned int slice, unsigned int slices);

#endif
