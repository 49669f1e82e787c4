// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1305 (datasheet rev 1.9), with the presets of the MI12864NO-W */

#include "../drm/driver.h"
#include "paged.h"
#include "steps.h"

#define SSD1305_SET_LOOK_UP_TABLE		0x91
#define SSD1305_MASTER_CONFIGURATION		0xad
#define   SSD1305_EXTERNAL_VCC			0x8e
#define SSD1305_SET_AREA_COLOUR_LOW_POWER	0xd8

static const struct oled_option ssd1305_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0xb0, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x50, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0xf1, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x3c, OLED_CHOICE(0x00, 0x34, 0x3c)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 3)),
	OLED_CORE_SWITCH("solomon,page-mode", page_mode, 0),
};

static void ssd1305_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_setup(bus, config);
	oled_command(bus, SSD1305_MASTER_CONFIGURATION, SSD1305_EXTERNAL_VCC);
	oled_command(bus, SSD1305_SET_AREA_COLOUR_LOW_POWER, 0);	/* neither */
	oled_command(bus, SSD1305_SET_LOOK_UP_TABLE, 0x31, 0x3f, 0x3f, 0x3f);	/* as after reset */
}

static const struct oled_chip ssd1305_chip = {
	OLED_PAGED_CHIP,
	.name = "SSD1305",
	.ram_width = 132,
	.ram_height = 64,
	.min_height = 16,
	.scrolls = true,
	.spi_max_hz = 4000000,
	.supplies = {
		[OLED_VDDIO] = { 1600, 3500, 4000 },
		[OLED_VDD] = { 2400, 3500, 4000 },
		[OLED_VCC] = { 7000, 15000, 16000 },
	},
	.vddio_margin_mv = 500,
	.power = { oled_vdd_on, oled_panel_on, oled_vcc_off, oled_vdd_off },
	.options = ssd1305_options,
	.num_options = ARRAY_SIZE(ssd1305_options),
	.address = oled_paged_address_remapped,
	.setup = ssd1305_setup,
};

static const struct oled_glass ssd1305_glass = {
	.width = 128,
	.height = 64,
	.col_offset = 2,	/* a guess: the module's sheet does not say */
	.width_um = 55010,
	.height_um = 27490,
	.refresh_hz = 76,
};

static const struct oled_model ssd1305_panel = {
	.name = "SSD1305 panel",
	.chip = &ssd1305_chip,
	.glass = &ssd1305_glass,
};

static const struct oled_model mi12864no_panel = {
	.name = "MI12864NO-W",
	.chip = &ssd1305_chip,
	.glass = &ssd1305_glass,
	.supplies[OLED_VCC] = { 12500, 13500, 16000 },
};

static const struct of_device_id ssd1305_of_ids[] = {
	{ .compatible = "multi-inno,mi12864no", .data = &mi12864no_panel },
	{ .compatible = "solomon,ssd1305-panel", .data = &ssd1305_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1305_of_ids);

static const struct spi_device_id ssd1305_spi_ids[] = {
	{ .name = "mi12864no" },
	{ .name = "ssd1305-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1305_spi_ids);

static const struct i2c_device_id ssd1305_i2c_ids[] = {
	{ .name = "mi12864no" },
	{ .name = "ssd1305-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1305_i2c_ids);

module_oled_driver(ssd1305, ssd1305_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1305");
MODULE_LICENSE("GPL");
