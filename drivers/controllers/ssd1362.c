// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1362 (datasheet rev 1.0) */

#include "../drm/driver.h"
#include "raster.h"
#include "steps.h"

#define SSD1362_SET_FADE_AND_BLINKING		0x23
#define SSD1362_SET_VERTICAL_SCROLL_AREA	0xa3
#define SSD1362_IREF_SELECTION			0xad
#define   SSD1362_EXTERNAL_IREF			0x8e
#define   SSD1362_INTERNAL_IREF			0x9e
#define SSD1362_VP_CAPACITOR_SELECTION		0xbd
#define   SSD1362_NO_VP_CAPACITOR		0x00

#define SSD1362_SEG_SWAP_SIDES			BIT(7)	/* for RASTER_SET_REMAP */

#define SSD1362_ROWS		64

enum { OPT_SWAP_NIBBLES = OPT_FIRST_OWN, OPT_INTERNAL_IREF, OPT_EXTERNAL_VDD };

static const struct oled_option ssd1362_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0x7f, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0xa0, OLED_NIBBLES(0x00, 0xf8)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x22, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,precharge-voltage", OPT_PRECHARGE_VOLTAGE, 0x04, OLED_RANGE(0, 31)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x05, OLED_RANGE(0, 7)),
	/* On this chip it lays out the SEG pins (table 9-1). */
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 3)),
	OLED_OPTION("solomon,swap-nibbles", OPT_SWAP_NIBBLES, 0, OLED_SWITCH),
	/* This needs no resistor, and drives half the current (p. 53). */
	OLED_OPTION("solomon,internal-iref", OPT_INTERNAL_IREF, 1, OLED_SWITCH),
	OLED_OPTION("solomon,external-vdd", OPT_EXTERNAL_VDD, 0, OLED_SWITCH,
		    .implied_by = "vdd-supply"),
};

/* The start line must stay inside the scroll area, and that inside the scan (p. 35). */
static const char *ssd1362_check(const struct oled_config *config)
{
	if (config->scroll && config->scan_rows < SSD1362_ROWS)
		return "solomon,scroll needs solomon,scan-rows = 64 on the SSD1362";

	return NULL;
}

static int ssd1362_register_of(u8 opcode)
{
	return opcode == SSD1362_SET_FADE_AND_BLINKING ? opcode : oled_raster_register_of(opcode);
}

static void ssd1362_address(struct oled_bus *bus, const struct oled_config *config)
{
	bool split = config->option[OPT_COM_PINS] & 1;
	bool swap_sides = config->option[OPT_COM_PINS] & 2;

	oled_command(bus, RASTER_SET_COMMAND_LOCK, RASTER_UNLOCK);
	/* Remapped columns have the left pixel in the high nibble. */
	oled_command(bus, RASTER_SET_REMAP, GREY_COLUMN_REMAP | (split ? GREY_SPLIT_ODD_EVEN : 0) |
		     (swap_sides ? SSD1362_SEG_SWAP_SIDES : 0) |
		     (config->option[OPT_SWAP_NIBBLES] ? GREY_NIBBLE_REMAP : 0));
}

static void ssd1362_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_grey_scan(bus, config);
	oled_command(bus, SSD1362_SET_VERTICAL_SCROLL_AREA, 0, config->scan_rows);
	oled_command(bus, SSD1362_SET_FADE_AND_BLINKING, 0);
	oled_command(bus, RASTER_FUNCTION_SELECTION,
		     config->option[OPT_EXTERNAL_VDD] ? 0 : RASTER_INTERNAL_VDD);
	oled_command(bus, SSD1362_IREF_SELECTION, config->option[OPT_INTERNAL_IREF] ?
		     SSD1362_INTERNAL_IREF : SSD1362_EXTERNAL_IREF);
	oled_command(bus, RASTER_SET_PHASE_LENGTH, config->option[OPT_PRECHARGE]);
	oled_command(bus, RASTER_SET_DISPLAY_CLOCK, config->option[OPT_CLOCK]);
	oled_command(bus, RASTER_SET_SECOND_PRECHARGE_PERIOD, 4);
	oled_command(bus, SSD1362_VP_CAPACITOR_SELECTION, SSD1362_NO_VP_CAPACITOR);
}

static void ssd1362_drive(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive)
{
	static const struct oled_greys greys = { .count = 15, .stride = 1, .longest = 180 };

	oled_command(bus, GREY_SET_CONTRAST, oled_contrast(config, drive));
	oled_raster_voltages(bus, config, drive, GREY_SET_PRECHARGE_VOLTAGE);
	oled_raster_greys(bus, &greys, drive);
}

/* Section 7.9 */
static const struct oled_step ssd1362_logic_on[] = {
	{ OLED_RAIL_ON, .rail = OLED_VCI },
	{ OLED_RAIL_ON, .rail = OLED_VDDIO },
	{ OLED_RAIL_ON, .rail = OLED_VDD },
	{ OLED_WAIT, .wait_ms = 50 },
	{ OLED_RESET },
	{ }
};

static const struct oled_chip ssd1362_chip = {
	OLED_RASTER_CHIP,
	.name = "SSD1362",
	.bits = 4,
	.cell_width = 2,
	.ram_width = 256,
	.ram_height = SSD1362_ROWS,
	.min_height = 4,
	.scrolls = true,
	.has_i2c = true,
	.has_3wire = true,
	.spi_max_hz = 10000000,
	.max_arguments = 15,
	.nop = GREY_NORMAL_DISPLAY,			/* it has none; this one is harmless */
	.unlock = { RASTER_SET_COMMAND_LOCK, RASTER_UNLOCK },
	.register_of = ssd1362_register_of,
	.supplies = {
		[OLED_VCI] = { 1650, 3500, 5500 },
		[OLED_VDDIO] = { 1650, 3500, 5500 },
		[OLED_VDD] = { 1650, 2600, 2750 },
		[OLED_VCC] = { 10000, 20000, 21000 },
	},
	.power = { ssd1362_logic_on, oled_panel_on, oled_vcc_off, oled_vci_off },
	.options = ssd1362_options,
	.num_options = ARRAY_SIZE(ssd1362_options),
	.check = ssd1362_check,
	.address = ssd1362_address,
	.setup = ssd1362_setup,
	.drive = ssd1362_drive,
};

static const struct oled_glass ssd1362_glass = {
	/* 2.8 inches */
	.width = 256,
	.height = 64,
	.width_um = 69100,
	.height_um = 17260,
	.refresh_hz = 107,
};

static const struct oled_model ssd1362_panel = {
	.name = "SSD1362 panel",
	.chip = &ssd1362_chip,
	.glass = &ssd1362_glass,
};

static const struct of_device_id ssd1362_of_ids[] = {
	{ .compatible = "solomon,ssd1362-panel", .data = &ssd1362_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1362_of_ids);

static const struct spi_device_id ssd1362_spi_ids[] = {
	{ .name = "ssd1362-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1362_spi_ids);

static const struct i2c_device_id ssd1362_i2c_ids[] = {
	{ .name = "ssd1362-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1362_i2c_ids);

module_oled_driver(ssd1362, ssd1362_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1362");
MODULE_LICENSE("GPL");
