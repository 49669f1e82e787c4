// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1331 */

#include "../compat.h"
#include "../drm/driver.h"
#include "raster.h"
#include "steps.h"

#define SSD1331_SET_SECOND_PRECHARGE_SPEED_A	0x8a
#define SSD1331_SET_SECOND_PRECHARGE_SPEED_B	0x8b
#define SSD1331_SET_SECOND_PRECHARGE_SPEED_C	0x8c
#define SSD1331_SET_PRECHARGE_LEVEL		0xbb

#define SSD1331_COM_SWAP_SIDES			BIT(3)	/* for RASTER_SET_REMAP */
#define SSD1331_POWER_SAVE_OFF			0x0b

static const struct oled_option ssd1331_options[] = {
	OLED_ARGUMENT("solomon,contrast-red", OPT_CONTRAST_RED, 0x80, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,contrast-green", OPT_CONTRAST_GREEN, 0x80, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,contrast-blue", OPT_CONTRAST_BLUE, 0x80, OLED_RANGE(1, 255)),
	OLED_OPTION("solomon,master-current", OPT_MASTER_CURRENT, 0x0f, OLED_RANGE(0, 15)),
	OLED_CORE_SWITCH("solomon,swap-red-blue", swap_red_blue, 0),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0xd0, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x74, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,precharge-voltage", OPT_PRECHARGE_VOLTAGE, 0x3e, OLED_EVEN(0, 0x3e)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x3e, OLED_EVEN(0, 0x3e)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 3)),
};

static void ssd1331_set_format(struct oled_bus *bus, const struct oled_config *config,
			       bool eight_bit)
{
	bool split = config->option[OPT_COM_PINS] & 1;
	bool swap_sides = config->option[OPT_COM_PINS] & 2;

	oled_command(bus, RASTER_SET_REMAP, RASTER_COLUMN_REMAP | RASTER_FROM_LAST_COM |
		     (eight_bit ? 0 : RASTER_65K_COLOURS) | (split ? RASTER_COM_SPLIT : 0) |
		     (swap_sides ? SSD1331_COM_SWAP_SIDES : 0));
}

static void ssd1331_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, RASTER_SET_COMMAND_LOCK, RASTER_UNLOCK);
	oled_command(bus, RASTER_DEACTIVATE_SCROLL);	/* RAM is off limits while it scrolls */
	ssd1331_set_format(bus, config, false);
}

/* A byte has the top 3, 3 and 2 bits, and each colour's top bit fills the rest (figure 11). */
static bool ssd1331_to_8bit(u8 *bytes, const u8 *pixels, unsigned int count)
{
	for (; count; count--, pixels += sizeof(u16)) {
		u16 pixel = get_unaligned_be16(pixels);
		u16 filled = (pixel >> 15) * 0x1800 | (pixel >> 10 & 1) * 0x00e0 |
			     (pixel >> 4 & 1) * 0x0007;

		if ((pixel & 0x18e7) != filled)
			return false;
		*bytes++ = (pixel >> 8 & 0xe0) | (pixel >> 6 & 0x1c) | (pixel >> 3 & 0x03);
	}

	return true;
}

static void ssd1331_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_ssd133x_setup(bus, config);
	oled_command(bus, SSD133X_SET_POWER_SAVE, SSD1331_POWER_SAVE_OFF);
}

static void ssd1331_drive(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive)
{
	struct oled_abc speed = oled_colour_contrast(config, drive);

	oled_ssd133x_drive(bus, config, drive);
	/* The second pre-charge follows the contrast; its three commands must come together. */
	oled_command(bus, SSD1331_SET_SECOND_PRECHARGE_SPEED_A, speed.a);
	oled_command(bus, SSD1331_SET_SECOND_PRECHARGE_SPEED_B, speed.b);
	oled_command(bus, SSD1331_SET_SECOND_PRECHARGE_SPEED_C, speed.c);
	oled_raster_voltages(bus, config, drive, SSD1331_SET_PRECHARGE_LEVEL);
}

static const struct oled_chip ssd1331_chip = {
	OLED_RASTER_CHIP,
	.name = "SSD1331",
	.bits = 16,
	.cell_width = 1,
	.ram_width = 96,
	.ram_height = 64,
	.min_height = 16,
	.scrolls = true,
	.spi_max_hz = 6600000,
	.max_arguments = 32,
	.nop = SSD133X_NOP,
	.register_of = oled_raster_register_of,
	.supplies = {
		[OLED_VDDIO] = { 1600, 3500, 4000 },
		[OLED_VDD] = { 2400, 3500, 4000 },
		[OLED_VCC] = { 8000, 18000, 19000 },
	},
	.vddio_margin_mv = 500,
	.power = { oled_vdd_on, oled_panel_on, oled_vcc_off, oled_vdd_off },
	.options = ssd1331_options,
	.num_options = ARRAY_SIZE(ssd1331_options),
	.address = ssd1331_address,
	.setup = ssd1331_setup,
	.drive = ssd1331_drive,
	.to_8bit = ssd1331_to_8bit,
	.set_format = ssd1331_set_format,
	.format_opcode = RASTER_SET_REMAP,
};

static const struct oled_glass ssd1331_glass = {
	/* 0.95 inches */
	.width = 96,
	.height = 64,
	.width_um = 20140,
	.height_um = 13420,
	.refresh_hz = 102,
};

static const struct oled_model ssd1331_panel = {
	.name = "SSD1331 panel",
	.chip = &ssd1331_chip,
	.glass = &ssd1331_glass,
};

static const struct of_device_id ssd1331_of_ids[] = {
	{ .compatible = "solomon,ssd1331-panel", .data = &ssd1331_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1331_of_ids);

static const struct spi_device_id ssd1331_spi_ids[] = {
	{ .name = "ssd1331-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1331_spi_ids);

module_oled_driver(ssd1331, NULL);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1331");
MODULE_LICENSE("GPL");
