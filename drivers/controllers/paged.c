// SPDX-License-Identifier: GPL-2.0-only
/* The commands that the one-bit controllers share (SSD1306 sections 9 and 10.1) */

#include <linux/export.h>

#include "levels.h"
#include "paged.h"

void oled_paged_address(struct oled_bus *bus, const struct oled_config *config, u8 segment_remap)
{
	oled_command(bus, 0x2e);			/* RAM is off limits while it scrolls */
	oled_command(bus, 0x20, config->page_mode ? 0x02 : 0x00);
	oled_command(bus, segment_remap);
}
EXPORT_SYMBOL_GPL(oled_paged_address);

/* For glass that has the last column of RAM on SEG0 */
void oled_paged_address_remapped(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_address(bus, config, 0xa1);
}
EXPORT_SYMBOL_GPL(oled_paged_address_remapped);

void oled_paged_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, 0xa8, config->scan_rows - 1);	/* multiplex ratio */
	oled_command(bus, 0xc8);			/* scan from the last COM */
	oled_command(bus, 0xd3, 0x00);			/* no display offset */
	oled_command(bus, 0xda, config->com_pins << 4 | 0x02);
	oled_command(bus, 0xd5, config->clock);
	oled_command(bus, 0xa4);			/* follow RAM */
	oled_command(bus, 0xa6);			/* not inverted */
}
EXPORT_SYMBOL_GPL(oled_paged_setup);

/* For the chips that can fade and zoom */
void oled_paged_no_effects(struct oled_bus *bus)
{
	oled_command(bus, 0x23, 0x00);
	oled_command(bus, 0xd6, 0x00);
}
EXPORT_SYMBOL_GPL(oled_paged_no_effects);

void oled_paged_look(struct oled_bus *bus, const struct oled_config *config,
		     const struct oled_look *look)
{
	oled_command(bus, 0x81, oled_contrast(config, look));
	oled_command(bus, 0xd9, look->night ? 0x11 : config->precharge);
	oled_command(bus, 0xdb, look->night ? 0x00 : config->vcomh);
}
EXPORT_SYMBOL_GPL(oled_paged_look);

void oled_paged_window(struct oled_bus *bus, const struct oled_config *config,
		       const struct oled_window *window, unsigned int axes)
{
	struct oled_span columns = window->span[OLED_COLUMNS], pages = window->span[OLED_ROWS];

	if (config->page_mode) {
		if (axes & BIT(OLED_ROWS))
			oled_command(bus, 0xb0 | pages.first);
		oled_command(bus, 0x00 | (columns.first & 0xf));
		oled_command(bus, 0x10 | columns.first >> 4);
		return;
	}

	if (axes & BIT(OLED_COLUMNS))
		oled_command(bus, 0x21, columns.first, columns.last);
	if (axes & BIT(OLED_ROWS))
		oled_command(bus, 0x22, pages.first, pages.last);
}
EXPORT_SYMBOL_GPL(oled_paged_window);

void oled_paged_start_line(struct oled_bus *bus, unsigned int row)
{
	oled_command(bus, 0x40 | row);
}
EXPORT_SYMBOL_GPL(oled_paged_start_line);
