/* SPDX-License-Identifier: GPL-2.0-only */
/* What Sino Wealth's controllers share, beyond the opcodes in paged.h */
#ifndef OLED_SINOWEALTH_H
#define OLED_SINOWEALTH_H

#include "paged.h"

#define SINOWEALTH_SET_DC_DC			0xad
#define   SINOWEALTH_DC_DC_ON			BIT(0)	/* the other bits differ by chip */

/*
 * SINOWEALTH_SET_DC_DC may be sent only while the display is off, and display-on
 * without it could start the wrong supply on a chip that has reset itself. So each chip
 * has a repair that leaves out both commands, and its status byte tells of such a
 * reset.
 */
#define OLED_SINOWEALTH_CHIP				\
	.min_height = 1,				\
	.scrolls = true,				\
	.has_3wire = true,				\
	.spi_max_hz = 4000000,				\
	.status_off = BIT(6)

/* For the two chips whose converter is a booster, which AVDD feeds */
extern const struct oled_step oled_booster_on[], oled_booster_off[];

void oled_sinowealth_change_drive(struct oled_bus *bus, const struct oled_config *config,
				  const struct oled_drive *from, const struct oled_drive *to);
void oled_sinowealth_dc_dc(struct oled_bus *bus, const struct oled_config *config, u8 dc_dc_off);

#endif
