// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1320 (datasheet rev 1.0, whose appendices have the commands) */

#include "../drm/driver.h"
#include "levels.h"
#include "paged.h"
#include "steps.h"

#define SSD1320_SET_PORTRAIT_ADDRESSING		0x25
#define SSD1320_SET_START_LINE			0xa2
#define SSD1320_IREF_SELECTION			0xad
#define   SSD1320_INTERNAL_IREF			BIT(4)
#define SSD1320_SET_PRECHARGE_VOLTAGE		0xbc
#define SSD1320_SET_GREY_TABLE			0xbe
#define SSD1320_LINEAR_GREY_TABLE		0xbf
#define SSD1320_DISPLAY_ENHANCEMENT		0xd8
#define   SSD1320_NORMAL_LOW_GREYS		0xf5

#define SSD1320_GREYS		15

enum { OPT_INTERNAL_IREF = OPT_FIRST_OWN };

static const struct oled_option ssd1320_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0x5a, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0xc2, OLED_NIBBLES(0x00, 0xf8)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x22, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,precharge-voltage", OPT_PRECHARGE_VOLTAGE, 0x1e, OLED_RANGE(0, 31)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x30, OLED_CHOICE(0x00, 0x10, 0x20, 0x30)),
	/* On this chip it lays out the SEG pins (appendix I, table 1-1). */
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 3)),
	OLED_CORE_SWITCH("solomon,swap-nibbles", swap_nibbles, 0),
	OLED_OPTION("solomon,internal-iref", OPT_INTERNAL_IREF, 1, OLED_SWITCH),
};

/* The scan is that of SparkFun's library, whose first row is the lowest. */
static void ssd1320_orient(struct oled_config *config)
{
	config->bottom_up = true;
}

static int ssd1320_register_of(u8 opcode)
{
	switch (opcode) {
	case SSD1320_SET_START_LINE:
		return OLED_NO_REGISTER;
	case SSD1320_SET_PRECHARGE_VOLTAGE:
		return opcode;
	case SSD1320_SET_GREY_TABLE ... SSD1320_LINEAR_GREY_TABLE:
		return SSD1320_SET_GREY_TABLE;
	default:
		return oled_paged_register_of(opcode);
	}
}

static void ssd1320_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, PAGED_SET_COMMAND_LOCK, PAGED_UNLOCK);
	oled_command(bus, PAGED_SET_ADDRESSING_MODE, PAGED_HORIZONTAL_MODE);
	oled_command(bus, SSD1320_SET_PORTRAIT_ADDRESSING, 0);
	oled_command(bus, PAGED_SEGMENT_REMAP_OFF);
}

static void ssd1320_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_scan_forwards(bus, config);
	oled_paged_pins(bus, config);
	oled_paged_follow_ram(bus);
	oled_command(bus, SSD1320_IREF_SELECTION,
		     config->option[OPT_INTERNAL_IREF] ? SSD1320_INTERNAL_IREF : 0);
	oled_command(bus, SSD1320_DISPLAY_ENHANCEMENT, SSD1320_NORMAL_LOW_GREYS);
}

static void ssd1320_drive(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive)
{
	static const struct oled_greys greys = {
		.count = SSD1320_GREYS, .stride = 1, .longest = 60
	};
	u8 table[1 + SSD1320_GREYS] = { SSD1320_SET_GREY_TABLE };

	oled_paged_drive(bus, config, drive);
	oled_command(bus, SSD1320_SET_PRECHARGE_VOLTAGE,
		     drive->night ? 0 : config->option[OPT_PRECHARGE_VOLTAGE]);

	if (!drive->gamma) {
		oled_command(bus, SSD1320_LINEAR_GREY_TABLE);
		return;
	}

	oled_grey_table(table + 1, &greys, drive->gamma);
	oled_bus_command(bus, table, sizeof(table));
}

static void ssd1320_start_line(struct oled_bus *bus, unsigned int row)
{
	oled_command(bus, SSD1320_SET_START_LINE, row);
}

static const struct oled_chip ssd1320_chip = {
	OLED_PAGED_COMMANDS,
	.name = "SSD1320",
	.bits = 4,
	.low_nibble_first = true,			/* in either direction (pp. 23-25) */
	.cell_width = 2,
	.ram_width = 160,
	.ram_height = 160,
	.min_height = 16,
	.scrolls = true,
	.has_3wire = true,
	.spi_max_hz = 15000000,
	.max_arguments = SSD1320_GREYS,
	.nop = PAGED_ENTIRE_DISPLAY_OFF,		/* it has none; this one is harmless */
	.unlock = { PAGED_SET_COMMAND_LOCK, PAGED_UNLOCK },
	.register_of = ssd1320_register_of,
	.supplies = {
		[OLED_VDD] = { 1650, 3500, 4000 },
		[OLED_VCC] = { 8000, 18000, 19000 },
	},
	.power = { oled_vdd_on_settled, oled_panel_on, oled_vcc_off, oled_vdd_off },
	.options = ssd1320_options,
	.num_options = ARRAY_SIZE(ssd1320_options),
	.orient = ssd1320_orient,
	.adapt = oled_paged_centre,
	.address = ssd1320_address,
	.setup = ssd1320_setup,
	.drive = ssd1320_drive,
	.window = oled_paged_window,
	.start_line = ssd1320_start_line,
};

static const struct oled_glass ssd1320_glass = {
	/* 1.81 inches */
	.width = 160,
	.height = 32,
	.width_um = 45096,
	.height_um = 9000,
	.refresh_hz = 265,	/* at least: the oscillator is specified at a lower setting */
};

static const struct oled_model ssd1320_panel = {
	.name = "SSD1320 panel",
	.chip = &ssd1320_chip,
	.glass = &ssd1320_glass,
};

static const struct of_device_id ssd1320_of_ids[] = {
	{ .compatible = "solomon,ssd1320-panel", .data = &ssd1320_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1320_of_ids);

static const struct spi_device_id ssd1320_spi_ids[] = {
	{ .name = "ssd1320-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1320_spi_ids);

static const struct i2c_device_id ssd1320_i2c_ids[] = {
	{ .name = "ssd1320-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1320_i2c_ids);

module_oled_driver(ssd1320, ssd1320_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1320");
MODULE_LICENSE("GPL");
