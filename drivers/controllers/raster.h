/* SPDX-License-Identifier: GPL-2.0-only */
/* What the grey and colour controllers share, whose RAM is in single rows */
#ifndef OLED_RASTER_H
#define OLED_RASTER_H

#include "../core/controller.h"
#include "levels.h"

#define OLED_RASTER_CHIP				\
	.display_off = 0xae,				\
	.display_on = 0xaf,				\
	.window = oled_raster_window,			\
	.start_line = oled_raster_start_line

/* The properties that the colour chips all have, with a chip's presets */
#define OLED_COLOUR_OPTIONS(red, green, blue, master)	\
	OLED_RANGE(contrast_red, red, 1, 255),		\
	OLED_RANGE(contrast_green, green, 1, 255),	\
	OLED_RANGE(contrast_blue, blue, 1, 255),	\
	OLED_RANGE(master_current, master, 0, 15),	\
	OLED_SWITCH(swap_red_blue, 0)

void oled_raster_window(struct oled_bus *bus, const struct oled_config *config,
			const struct oled_window *window, unsigned int axes);
void oled_raster_start_line(struct oled_bus *bus, unsigned int row);
void oled_raster_greys(struct oled_bus *bus, const struct oled_greys *greys,
		       const struct oled_look *look);
void oled_raster_voltages(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_look *look, u8 precharge_opcode);
void oled_ssd133x_setup(struct oled_bus *bus, const struct oled_config *config);
void oled_ssd133x_look(struct oled_bus *bus, const struct oled_config *config,
		       const struct oled_look *look);

#endif
