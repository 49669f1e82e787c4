// SPDX-License-Identifier: GPL-2.0-only
/* The commands that the one-bit controllers share (SSD1306 sections 9 and 10.1) */

#include <linux/export.h>

#include "levels.h"
#include "paged.h"

int oled_paged_register_of(u8 opcode)
{
	switch (opcode) {
	case PAGED_SET_LOWER_COLUMN ... PAGED_SET_HIGHER_COLUMN + 15:
	case PAGED_SET_COLUMN_ADDRESS ... PAGED_SET_PAGE_ADDRESS:
	case PAGED_FIRST_SCROLL_OPCODE ... PAGED_ACTIVATE_SCROLL:
	case PAGED_SET_START_LINE ... PAGED_SET_START_LINE + 63:
	case PAGED_DISPLAY_ON_DIM:
	case PAGED_DISPLAY_OFF ... PAGED_DISPLAY_ON:
	case PAGED_SET_PAGE_START ... PAGED_SET_PAGE_START + 15:
	case PAGED_SET_COMMAND_LOCK:
		return OLED_NO_REGISTER;
	case PAGED_SET_PUMP_VOLTAGE ... PAGED_SET_PUMP_VOLTAGE + 3:
		return PAGED_SET_PUMP_VOLTAGE;
	case PAGED_SEGMENT_REMAP_OFF ... PAGED_SEGMENT_REMAP_ON:
	case PAGED_ENTIRE_DISPLAY_OFF ... PAGED_INVERSE_DISPLAY:
		return opcode & ~1;
	case PAGED_SET_COM_SCAN_DIRECTION ... PAGED_SET_COM_SCAN_DIRECTION + 15:
		return PAGED_SET_COM_SCAN_DIRECTION;
	default:
		return opcode;
	}
}
EXPORT_SYMBOL_GPL(oled_paged_register_of);

void oled_paged_address(struct oled_bus *bus, const struct oled_config *config, u8 segment_remap)
{
	oled_command(bus, PAGED_DEACTIVATE_SCROLL);	/* RAM is off limits while it scrolls */
	oled_command(bus, PAGED_SET_ADDRESSING_MODE,
		     config->page_mode ? PAGED_PAGE_MODE : PAGED_HORIZONTAL_MODE);
	oled_command(bus, segment_remap);
}
EXPORT_SYMBOL_GPL(oled_paged_address);

/* For glass that has the last column of RAM on SEG0 */
void oled_paged_address_remapped(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_address(bus, config, PAGED_SEGMENT_REMAP_ON);
}
EXPORT_SYMBOL_GPL(oled_paged_address_remapped);

void oled_paged_pins(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, PAGED_SET_COM_PINS, config->option[OPT_COM_PINS] << 4 | 0x02);
}
EXPORT_SYMBOL_GPL(oled_paged_pins);

void oled_paged_scan(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, PAGED_SET_MULTIPLEX_RATIO, config->scan_rows - 1);
	oled_command(bus, PAGED_SET_COM_SCAN_DIRECTION | PAGED_FROM_LAST_COM);
	oled_command(bus, PAGED_SET_DISPLAY_OFFSET, config->row_offset);
	oled_paged_pins(bus, config);
	oled_command(bus, PAGED_SET_DISPLAY_CLOCK, config->option[OPT_CLOCK]);
}
EXPORT_SYMBOL_GPL(oled_paged_scan);

/* From COM0, and without the order of the pins, which not every chip can set */
void oled_paged_scan_forwards(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, PAGED_SET_MULTIPLEX_RATIO, config->scan_rows - 1);
	oled_command(bus, PAGED_SET_COM_SCAN_DIRECTION);
	oled_command(bus, PAGED_SET_DISPLAY_OFFSET, config->row_offset);
	oled_command(bus, PAGED_SET_DISPLAY_CLOCK, config->option[OPT_CLOCK]);
}
EXPORT_SYMBOL_GPL(oled_paged_scan_forwards);

/* Presets the offset of such a scan, for glass that is wired to the middle commons. */
void oled_paged_centre(struct oled_config *config)
{
	unsigned int commons = config->model->chip->ram_height;
	unsigned int first = (commons - config->scan_rows) / 2;

	config->row_offset = (commons - first) % commons;
}
EXPORT_SYMBOL_GPL(oled_paged_centre);

void oled_paged_follow_ram(struct oled_bus *bus)
{
	oled_command(bus, PAGED_ENTIRE_DISPLAY_OFF);
	oled_command(bus, PAGED_NORMAL_DISPLAY);
}
EXPORT_SYMBOL_GPL(oled_paged_follow_ram);

void oled_paged_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_scan(bus, config);
	oled_paged_follow_ram(bus);
}
EXPORT_SYMBOL_GPL(oled_paged_setup);

/* For the chips that can fade and zoom */
void oled_paged_no_effects(struct oled_bus *bus)
{
	oled_command(bus, PAGED_SET_FADE_AND_BLINKING, 0);
	oled_command(bus, PAGED_SET_ZOOM_IN, 0);
}
EXPORT_SYMBOL_GPL(oled_paged_no_effects);

void oled_paged_voltages(struct oled_bus *bus, const struct oled_config *config,
			 const struct oled_drive *drive)
{
	oled_command(bus, PAGED_SET_PRECHARGE_PERIOD,
		     drive->night ? 0x11 : config->option[OPT_PRECHARGE]);
	oled_command(bus, PAGED_SET_VCOMH_LEVEL, drive->night ? 0x00 : config->option[OPT_VCOMH]);
}

void oled_paged_drive(struct oled_bus *bus, const struct oled_config *config,
		      const struct oled_drive *drive)
{
	oled_command(bus, PAGED_SET_CONTRAST, oled_contrast(config, drive));
	oled_paged_voltages(bus, config, drive);
}
EXPORT_SYMBOL_GPL(oled_paged_drive);

/* In page addressing */
void oled_paged_column(struct oled_bus *bus, unsigned int column)
{
	oled_command(bus, PAGED_SET_LOWER_COLUMN | (column & 0xf));
	oled_command(bus, PAGED_SET_HIGHER_COLUMN | column >> 4);
}
EXPORT_SYMBOL_GPL(oled_paged_column);

void oled_paged_window(struct oled_bus *bus, const struct oled_config *config,
		       const struct oled_window *window, unsigned int axes)
{
	struct oled_span columns = window->span[OLED_COLUMNS], pages = window->span[OLED_ROWS];

	if (config->page_mode) {
		if (axes & BIT(OLED_ROWS))
			oled_command(bus, PAGED_SET_PAGE_START | pages.first);
		oled_paged_column(bus, columns.first);
		return;
	}

	if (axes & BIT(OLED_COLUMNS))
		oled_command(bus, PAGED_SET_COLUMN_ADDRESS, columns.first, columns.last);
	if (axes & BIT(OLED_ROWS))
		oled_command(bus, PAGED_SET_PAGE_ADDRESS, pages.first, pages.last);
}
EXPORT_SYMBOL_GPL(oled_paged_window);

void oled_paged_start_line(struct oled_bus *bus, unsigned int row)
{
	oled_command(bus, PAGED_SET_START_LINE | row);
}
EXPORT_SYMBOL_GPL(oled_paged_start_line);
