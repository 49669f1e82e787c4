// SPDX-License-Identifier: GPL-2.0-only
/* The commands that the grey and colour controllers share */

#include <linux/export.h>

#include "raster.h"

int oled_raster_register_of(u8 opcode)
{
	switch (opcode) {
	case RASTER_FIRST_RAM_OPCODE ... RASTER_LAST_RAM_OPCODE:
	case RASTER_HORIZONTAL_SCROLL ... RASTER_START_MOVING:
	case RASTER_SET_START_LINE:
	case RASTER_DISPLAY_ON_DIM:
	case RASTER_DISPLAY_OFF ... RASTER_DISPLAY_ON:
	case RASTER_SET_COMMAND_LOCK:
		return OLED_NO_REGISTER;
	case RASTER_SET_DISPLAY_MODE ... RASTER_SET_DISPLAY_MODE + 3:
		return RASTER_SET_DISPLAY_MODE;
	case RASTER_SET_GREY_TABLE ... RASTER_LINEAR_GREY_TABLE:
		return RASTER_SET_GREY_TABLE;
	default:
		return opcode;
	}
}
EXPORT_SYMBOL_GPL(oled_raster_register_of);

void oled_raster_window(struct oled_bus *bus, const struct oled_config *config,
			const struct oled_window *window, unsigned int axes)
{
	struct oled_span columns = window->span[OLED_COLUMNS], rows = window->span[OLED_ROWS];

	if (axes & BIT(OLED_COLUMNS))
		oled_command(bus, RASTER_SET_COLUMN_ADDRESS, columns.first, columns.last);
	if (axes & BIT(OLED_ROWS))
		oled_command(bus, RASTER_SET_ROW_ADDRESS, rows.first, rows.last);

	/* Where D/C high also means an argument, pixels must be announced (SSD1322 p. 39). */
	if (config->model->chip->arguments_are_data)
		oled_command(bus, RASTER_WRITE_RAM);
}
EXPORT_SYMBOL_GPL(oled_raster_window);

void oled_raster_start_line(struct oled_bus *bus, unsigned int row)
{
	oled_command(bus, RASTER_SET_START_LINE, row);
}
EXPORT_SYMBOL_GPL(oled_raster_start_line);

void oled_raster_greys(struct oled_bus *bus, const struct oled_greys *greys,
		       const struct oled_drive *drive)
{
	u8 command[1 + OLED_MAX_GREYS];

	if (!drive->gamma) {
		oled_command(bus, RASTER_LINEAR_GREY_TABLE);
		return;
	}

	command[0] = RASTER_SET_GREY_TABLE;
	oled_grey_table(command + 1, greys, drive->gamma);
	oled_bus_command(bus, command, 1 + greys->count);
}
EXPORT_SYMBOL_GPL(oled_raster_greys);

/* Pre-charge and VCOMH, on the chips that have one pre-charge voltage */
void oled_raster_voltages(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive, u8 precharge_opcode)
{
	oled_command(bus, precharge_opcode,
		     drive->night ? 0 : config->option[OPT_PRECHARGE_VOLTAGE]);
	oled_command(bus, RASTER_SET_VCOMH, drive->night ? 0 : config->option[OPT_VCOMH]);
}
EXPORT_SYMBOL_GPL(oled_raster_voltages);

void oled_grey_scan(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, RASTER_SET_DISPLAY_OFFSET, config->row_offset);
	oled_command(bus, GREY_NORMAL_DISPLAY);
	oled_command(bus, GREY_SET_MUX_RATIO, config->scan_rows - 1);
}
EXPORT_SYMBOL_GPL(oled_grey_scan);

/* SSD1331 table 10, SSD1332 pp. 26-28 */
void oled_ssd133x_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, SSD133X_MASTER_CURRENT_CONTROL, config->option[OPT_MASTER_CURRENT]);
	oled_command(bus, RASTER_SET_DISPLAY_OFFSET, config->row_offset);
	oled_command(bus, SSD133X_NORMAL_DISPLAY);
	oled_command(bus, SSD133X_SET_MULTIPLEX_RATIO, config->scan_rows - 1);
	oled_command(bus, SSD133X_SET_MASTER_CONFIGURATION, SSD133X_EXTERNAL_VCC);
	oled_command(bus, RASTER_SET_PHASE_LENGTH, config->option[OPT_PRECHARGE]);
	oled_command(bus, RASTER_SET_DISPLAY_CLOCK, config->option[OPT_CLOCK]);
}
EXPORT_SYMBOL_GPL(oled_ssd133x_setup);

void oled_ssd133x_drive(struct oled_bus *bus, const struct oled_config *config,
			const struct oled_drive *drive)
{
	static const struct oled_greys greys = { .count = 32, .stride = 2, .longest = 125 };
	struct oled_abc contrast = oled_colour_contrast(config, drive);

	oled_command(bus, SSD133X_SET_CONTRAST_A, contrast.a);
	oled_command(bus, SSD133X_SET_CONTRAST_B, contrast.b);
	oled_command(bus, SSD133X_SET_CONTRAST_C, contrast.c);
	oled_raster_greys(bus, &greys, drive);
}
EXPORT_SYMBOL_GPL(oled_ssd133x_drive);
