// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1316 (datasheet rev 1.4), with the presets of the VGM096032A3W03 */

#include "../drm/driver.h"
#include "paged.h"
#include "steps.h"

#define SSD1316_VCOMH_IREF_SELECTION		0xad
#define   SSD1316_INTERNAL_IREF			BIT(4)	/* VCOMH is internal either way */

enum { OPT_PUMP_MILLIVOLT = OPT_FIRST_OWN, OPT_INTERNAL_IREF };

static const struct oled_option ssd1316_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0x75, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0xc1, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x22, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x00, OLED_CHOICE(0x00, 0x20, 0x30)),
	/* On this chip it lays out the SEG pins (p. 33). */
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 3)),
	OLED_CORE_SWITCH("solomon,page-mode", page_mode, 0),
	OLED_CORE_SWITCH("solomon,charge-pump", charge_pump, 1),
	OLED_OPTION("solomon,pump-millivolt", OPT_PUMP_MILLIVOLT, 9000, OLED_CHOICE(7500, 9000)),
	OLED_OPTION("solomon,internal-iref", OPT_INTERNAL_IREF, 0, OLED_SWITCH),
};

static void ssd1316_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_address(bus, config, PAGED_SEGMENT_REMAP_OFF);
}

static void ssd1316_setup(struct oled_bus *bus, const struct oled_config *config)
{
	/* 14h for 9 V and 15h for 7.5 V */
	u8 pump = PAGED_PUMP_ON | (config->option[OPT_PUMP_MILLIVOLT] == 7500);

	oled_paged_setup(bus, config);
	oled_paged_no_effects(bus);
	oled_command(bus, SSD1316_VCOMH_IREF_SELECTION,
		     config->option[OPT_INTERNAL_IREF] ? SSD1316_INTERNAL_IREF : 0);
	oled_command(bus, PAGED_CHARGE_PUMP_SETTING, config->charge_pump ? pump : PAGED_PUMP_OFF);
}

static const struct oled_chip ssd1316_chip = {
	OLED_PAGED_CHIP,
	.name = "SSD1316",
	.ram_width = 128,
	.ram_height = 39,
	.min_height = 9,				/* A8 takes 8 and up */
	.has_3wire = true,
	.spi_max_hz = 8333333,				/* the clock is high for 60 ns (p. 57) */
	.supplies = {
		[OLED_VDD] = { 1650, 3300, 4000 },
		[OLED_VBAT] = { 3000, 4200, 5000 },
		[OLED_VCC] = { 7000, 15000, 16000 },
	},
	.power = { oled_vdd_on, oled_panel_on, oled_pump_off, oled_vdd_off_after_pump },
	.options = ssd1316_options,
	.num_options = ARRAY_SIZE(ssd1316_options),
	.address = ssd1316_address,
	.setup = ssd1316_setup,
};

static const struct oled_glass ssd1316_glass = {
	.width = 96,
	.height = 32,
	.col_offset = 0,	/* a guess: the module's sheet does not say */
	.width_um = 21100,
	.height_um = 6060,
	.refresh_hz = 123,
};

static const struct oled_model ssd1316_panel = {
	.name = "SSD1316 panel",
	.chip = &ssd1316_chip,
	.glass = &ssd1316_glass,
};

static const struct oled_model vgm096032a3w03_panel = {
	.name = "VGM096032A3W03",
	.chip = &ssd1316_chip,
	.glass = &ssd1316_glass,
};

static const struct of_device_id ssd1316_of_ids[] = {
	{ .compatible = "visionox,vgm096032a3w03", .data = &vgm096032a3w03_panel },
	{ .compatible = "solomon,ssd1316-panel", .data = &ssd1316_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1316_of_ids);

static const struct spi_device_id ssd1316_spi_ids[] = {
	{ .name = "vgm096032a3w03" },
	{ .name = "ssd1316-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1316_spi_ids);

static const struct i2c_device_id ssd1316_i2c_ids[] = {
	{ .name = "vgm096032a3w03" },
	{ .name = "ssd1316-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1316_i2c_ids);

module_oled_driver(ssd1316, ssd1316_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1316");
MODULE_LICENSE("GPL");
