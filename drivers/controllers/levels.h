/* SPDX-License-Identifier: GPL-2.0-only */
/* From brightness and gamma to the values of registers */
#ifndef OLED_LEVELS_H
#define OLED_LEVELS_H

#include "../panel/controller.h"
#include "options.h"

#define OLED_MAX_GREYS		63

/* The values for a colour chip's segments A, B and C. C takes a pixel's high bits. */
struct oled_abc {
	u8 a;
	u8 b;
	u8 c;
};

/**
 * struct oled_greys - a chip's table of pulse widths
 * @count: entries
 * @stride: grey levels from one entry to the next, and the least step between their widths
 * @longest: the last width of the built-in table, at which the glass is specified
 */
struct oled_greys {
	u8 count;
	u8 stride;
	u8 longest;
};

u8 oled_contrast(const struct oled_config *config, const struct oled_drive *drive);
struct oled_abc oled_segments(const struct oled_config *config, u8 red, u8 green, u8 blue);
struct oled_abc oled_colour_contrast(const struct oled_config *config,
				     const struct oled_drive *drive);
void oled_grey_table(u8 *widths, const struct oled_greys *greys, unsigned int gamma);

#endif
