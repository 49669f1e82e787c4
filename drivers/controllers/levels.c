// SPDX-License-Identifier: GPL-2.0-only
/* From brightness and gamma to the values of registers */

#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "levels.h"

/*
 * The share of 255 that a colour keeps at brightness 0. Any lower, and rounding the
 * three contrasts would tint the picture.
 */
#define OLED_COLOUR_FLOOR	24

#define OLED_FRACTION_BITS	24
#define OLED_ONE		((u32)BIT(OLED_FRACTION_BITS))

/* A contrast of 0 drives no current, and some chips forbid it. Only the node can ask for it. */
u8 oled_contrast(const struct oled_config *config, const struct oled_drive *drive)
{
	u32 ceiling = config->option[OPT_CONTRAST];

	if (!ceiling)
		return 0;

	return 1 + DIV_ROUND_CLOSEST((ceiling - 1) * drive->level, U8_MAX);
}
EXPORT_SYMBOL_GPL(oled_contrast);

/* Puts a value for each colour on the segment that shows that colour. */
struct oled_abc oled_segments(const struct oled_config *config, u8 red, u8 green, u8 blue)
{
	if (config->model->chip->blue_first != config->swap_red_blue)
		return (struct oled_abc) { red, green, blue };

	return (struct oled_abc) { blue, green, red };
}
EXPORT_SYMBOL_GPL(oled_segments);

static u8 oled_dim_colour(u32 ceiling, u32 level)
{
	u32 share = OLED_COLOUR_FLOOR * U8_MAX + (U8_MAX - OLED_COLOUR_FLOOR) * level;

	return max(DIV_ROUND_CLOSEST(ceiling * share, U8_MAX * U8_MAX), min(ceiling, 1U));
}

/* All three are scaled alike, which keeps the colour balance. */
struct oled_abc oled_colour_contrast(const struct oled_config *config,
				     const struct oled_drive *drive)
{
	return oled_segments(config,
			     oled_dim_colour(config->option[OPT_CONTRAST_RED], drive->level),
			     oled_dim_colour(config->option[OPT_CONTRAST_GREEN], drive->level),
			     oled_dim_colour(config->option[OPT_CONTRAST_BLUE], drive->level));
}
EXPORT_SYMBOL_GPL(oled_colour_contrast);

static u32 oled_fraction_power(u32 base, unsigned int exponent)
{
	u64 power = OLED_ONE;

	while (exponent--)
		power = power * base >> OLED_FRACTION_BITS;

	return power;
}

static u32 oled_fraction_tenth_root(u32 fraction)
{
	u32 bit, root = 0;

	for (bit = OLED_ONE; bit; bit >>= 1)
		if (oled_fraction_power(root | bit, 10) <= fraction)
			root |= bit;

	return root;
}

/*
 * Fills in pulse widths that follow level^(@gamma / 10), worked out in fixed point as
 * the @gamma-th power of the tenth root. Each is kept above 0, a stride above the one
 * before, and low enough to leave room for the rest below the longest.
 */
void oled_grey_table(u8 *widths, const struct oled_greys *greys, unsigned int gamma)
{
	u32 top = 1 + (greys->count - 1) * greys->stride, least = 1;
	unsigned int i;

	for (i = 0; i < greys->count; i++) {
		u32 level = 1 + i * greys->stride;
		u32 root = oled_fraction_tenth_root(OLED_ONE * level / top);
		u32 width = DIV_ROUND_CLOSEST(oled_fraction_power(root, gamma) * greys->longest,
					      OLED_ONE);

		widths[i] = clamp(width, least, greys->longest - (top - level));
		least = widths[i] + greys->stride;
	}
}
EXPORT_SYMBOL_GPL(oled_grey_table);
