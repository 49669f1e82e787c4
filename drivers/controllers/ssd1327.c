// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1327 */

#include <linux/device.h>

#include "../drm/driver.h"
#include "raster.h"
#include "steps.h"

#define SSD1327_NOP				0xb2
#define SSD1327_FUNCTION_SELECTION_B		0xd5
#define   SSD1327_SECOND_PRECHARGE_ON		0x62	/* with the internal VSL */

#define SSD1327_LONGEST_PULSE	28

enum { OPT_SWAP_NIBBLES = OPT_FIRST_OWN, OPT_EXTERNAL_VDD };

static const struct oled_option ssd1327_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0x7f, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x00, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0xf1, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,precharge-voltage", OPT_PRECHARGE_VOLTAGE, 0x08, OLED_RANGE(0, 8)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x07, OLED_RANGE(0, 7)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_SWITCH),
	OLED_OPTION("solomon,swap-nibbles", OPT_SWAP_NIBBLES, 0, OLED_SWITCH),
	OLED_OPTION("solomon,external-vdd", OPT_EXTERNAL_VDD, 0, OLED_SWITCH,
		    .implied_by = "vdd-supply"),
	OLED_CORE_SWITCH("solomon,converter", converter, 0),
};

/* Glass of 96 rows is wired from COM32, as Waveshare's and u8g2's settings show. */
static void ssd1327_adapt(struct oled_config *config)
{
	if (config->scan_rows == 96 && config->height == 96)
		config->row_offset = 32;
}

/* Table 8-1, the notes on B1 and B8 */
static void ssd1327_warn(struct device *dev, const struct oled_config *config)
{
	u32 phases = config->option[OPT_PRECHARGE];

	if ((phases >> 4) + (phases & 0xf) >= SSD1327_LONGEST_PULSE)
		oled_warn(dev, "solomon,precharge is used, but its nibbles should add up to 27 or less\n");
}

static void ssd1327_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, RASTER_SET_COMMAND_LOCK, RASTER_UNLOCK);
	oled_command(bus, RASTER_DEACTIVATE_SCROLL);	/* RAM is off limits while it scrolls */
	/* Remapped columns have the left pixel in the high nibble. */
	oled_command(bus, RASTER_SET_REMAP, RASTER_FROM_LAST_COM | GREY_COLUMN_REMAP |
		     (config->option[OPT_COM_PINS] ? GREY_SPLIT_ODD_EVEN : 0) |
		     (config->option[OPT_SWAP_NIBBLES] ? GREY_NIBBLE_REMAP : 0));
}

static void ssd1327_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_grey_scan(bus, config);
	oled_command(bus, RASTER_FUNCTION_SELECTION,
		     config->option[OPT_EXTERNAL_VDD] ? 0 : RASTER_INTERNAL_VDD);
	oled_command(bus, RASTER_SET_PHASE_LENGTH, config->option[OPT_PRECHARGE]);
	oled_command(bus, RASTER_SET_DISPLAY_CLOCK, config->option[OPT_CLOCK]);
	oled_command(bus, RASTER_SET_SECOND_PRECHARGE_PERIOD, 15);
	oled_command(bus, SSD1327_FUNCTION_SELECTION_B, SSD1327_SECOND_PRECHARGE_ON);
	if (config->converter)
		oled_command(bus, RASTER_SET_GPIO, RASTER_GPIO_HIGH);
}

static void ssd1327_drive(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive)
{
	static const struct oled_greys greys = {
		.count = 15, .stride = 1, .longest = SSD1327_LONGEST_PULSE
	};

	oled_command(bus, GREY_SET_CONTRAST, oled_contrast(config, drive));
	oled_raster_voltages(bus, config, drive, GREY_SET_PRECHARGE_VOLTAGE);
	oled_raster_greys(bus, &greys, drive);
}

static const struct oled_chip ssd1327_chip = {
	OLED_RASTER_CHIP,
	.name = "SSD1327",
	.bits = 4,
	.cell_width = 2,
	.ram_width = 128,
	.ram_height = 128,
	.min_height = 16,
	.scrolls = true,
	.has_i2c = true,
	.has_3wire = true,
	.spi_max_hz = 6250000,
	.max_arguments = 15,
	.nop = SSD1327_NOP,
	.register_of = oled_raster_register_of,
	.supplies = {
		[OLED_VCI] = { 1650, 3500, 4000 },
		[OLED_VDD] = { 1650, 2600, 2750 },
		[OLED_VCC] = { 8000, 18000, 19000 },
	},
	.power = { oled_vci_on, oled_panel_on, oled_vcc_off, oled_vci_off },
	.options = ssd1327_options,
	.num_options = ARRAY_SIZE(ssd1327_options),
	.adapt = ssd1327_adapt,
	.warn = ssd1327_warn,
	.address = ssd1327_address,
	.setup = ssd1327_setup,
	.drive = ssd1327_drive,
};

static const struct oled_glass ssd1327_glass = {
	/* 1.5 inches */
	.width = 128,
	.height = 128,
	.width_um = 26860,
	.height_um = 26860,
	.refresh_hz = 100,
};

static const struct oled_model ssd1327_panel = {
	.name = "SSD1327 panel",
	.chip = &ssd1327_chip,
	.glass = &ssd1327_glass,
};

static const struct of_device_id ssd1327_of_ids[] = {
	{ .compatible = "solomon,ssd1327-panel", .data = &ssd1327_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1327_of_ids);

static const struct spi_device_id ssd1327_spi_ids[] = {
	{ .name = "ssd1327-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1327_spi_ids);

static const struct i2c_device_id ssd1327_i2c_ids[] = {
	{ .name = "ssd1327-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1327_i2c_ids);

module_oled_driver(ssd1327, ssd1327_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1327");
MODULE_LICENSE("GPL");
