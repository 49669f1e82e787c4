// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1332 (datasheet rev 1.6), with the presets of the MI9664CO */

#include "../drm/driver.h"
#include "raster.h"
#include "steps.h"

#define SSD1332_SET_VPA_LEVEL			0xbb
#define SSD1332_SET_VPB_LEVEL			0xbc
#define SSD1332_SET_VPC_LEVEL			0xbd

#define SSD1332_POWER_SAVE_OFF			0x00

enum { OPT_PRECHARGE_RED = OPT_FIRST_OWN, OPT_PRECHARGE_GREEN, OPT_PRECHARGE_BLUE };

static const struct oled_option ssd1332_options[] = {
	/* The first four are guesses: the module's sheet gives no values. */
	OLED_ARGUMENT("solomon,contrast-red", OPT_CONTRAST_RED, 0x80, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,contrast-green", OPT_CONTRAST_GREEN, 0x80, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,contrast-blue", OPT_CONTRAST_BLUE, 0x80, OLED_RANGE(1, 255)),
	OLED_OPTION("solomon,master-current", OPT_MASTER_CURRENT, 0x07, OLED_RANGE(0, 15)),
	OLED_CORE_SWITCH("solomon,swap-red-blue", swap_red_blue, 0),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0xd0, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x35, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,precharge-red", OPT_PRECHARGE_RED, 0x50, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge-green", OPT_PRECHARGE_GREEN, 0x0f, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge-blue", OPT_PRECHARGE_BLUE, 0x23, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x3f, OLED_RANGE(0, 0x3f)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_SWITCH),
};

static void ssd1332_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, RASTER_SET_REMAP, RASTER_65K_COLOURS | RASTER_COLUMN_REMAP |
		     (config->option[OPT_COM_PINS] ? RASTER_COM_SPLIT : 0));
}

static void ssd1332_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_ssd133x_setup(bus, config);
	oled_command(bus, SSD133X_SET_POWER_SAVE, SSD1332_POWER_SAVE_OFF);
}

static void ssd1332_drive(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive)
{
	struct oled_abc precharge = {};

	if (!drive->night)
		precharge = oled_segments(config, config->option[OPT_PRECHARGE_RED],
					  config->option[OPT_PRECHARGE_GREEN],
					  config->option[OPT_PRECHARGE_BLUE]);

	oled_ssd133x_drive(bus, config, drive);
	oled_command(bus, SSD1332_SET_VPA_LEVEL, precharge.a);
	oled_command(bus, SSD1332_SET_VPB_LEVEL, precharge.b);
	oled_command(bus, SSD1332_SET_VPC_LEVEL, precharge.c);
	oled_command(bus, RASTER_SET_VCOMH, drive->night ? 0 : config->option[OPT_VCOMH]);
}

static const struct oled_chip ssd1332_chip = {
	OLED_RASTER_CHIP,
	.name = "SSD1332",
	.bits = 16,
	.blue_first = true,				/* inferred from the module's sheet */
	.cell_width = 1,
	.ram_width = 96,
	.ram_height = 64,
	.min_height = 16,
	.scrolls = true,
	.spi_max_hz = 4000000,
	.max_arguments = 32,
	.nop = SSD133X_NOP,
	.register_of = oled_raster_register_of,
	.supplies = {
		[OLED_VDD] = { 2400, 3500, 4000 },
		[OLED_VCC] = { 7000, 18000, 18000 },
	},
	.power = { oled_vdd_on, oled_panel_on, oled_vcc_off_discharged, oled_vdd_off },
	.options = ssd1332_options,
	.num_options = ARRAY_SIZE(ssd1332_options),
	.address = ssd1332_address,
	.setup = ssd1332_setup,
	.drive = ssd1332_drive,
};

static const struct oled_glass ssd1332_glass = {
	.width = 96,
	.height = 64,
	.width_um = 20135,
	.height_um = 13415,
	.refresh_hz = 114,
};

static const struct oled_model ssd1332_panel = {
	.name = "SSD1332 panel",
	.chip = &ssd1332_chip,
	.glass = &ssd1332_glass,
};

static const struct oled_model mi9664co_panel = {
	.name = "MI9664CO",
	.chip = &ssd1332_chip,
	.glass = &ssd1332_glass,
	.supplies[OLED_VCC] = { 7000, 16000, 18000 },
};

static const struct of_device_id ssd1332_of_ids[] = {
	{ .compatible = "multi-inno,mi9664co", .data = &mi9664co_panel },
	{ .compatible = "solomon,ssd1332-panel", .data = &ssd1332_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1332_of_ids);

static const struct spi_device_id ssd1332_spi_ids[] = {
	{ .name = "mi9664co" },
	{ .name = "ssd1332-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1332_spi_ids);

module_oled_driver(ssd1332, NULL);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1332");
MODULE_LICENSE("GPL");
