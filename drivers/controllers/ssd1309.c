// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1309 */

#include "../drm/driver.h"
#include "paged.h"
#include "steps.h"

static const struct oled_option ssd1309_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0xcf, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x80, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0xf1, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x34, OLED_CHOICE(0x00, 0x34, 0x3c)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 3)),
	OLED_CORE_SWITCH("solomon,page-mode", page_mode, 0),
};

static void ssd1309_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, PAGED_SET_COMMAND_LOCK, PAGED_UNLOCK);
	oled_paged_address_remapped(bus, config);
}

static const struct oled_chip ssd1309_chip = {
	OLED_PAGED_CHIP,
	.name = "SSD1309",
	.ram_width = 128,
	.ram_height = 64,
	.min_height = 16,
	.scrolls = true,
	.has_3wire = true,
	.spi_max_hz = 10000000,
	.supplies = {
		[OLED_VDD] = { 1650, 3300, 4000 },
		[OLED_VCC] = { 7000, 16000, 17000 },
	},
	.power = { oled_vdd_on, oled_panel_on, oled_vcc_off, oled_vdd_off },
	.options = ssd1309_options,
	.num_options = ARRAY_SIZE(ssd1309_options),
	.address = ssd1309_address,
	.setup = oled_paged_setup,
};

static const struct oled_glass ssd1309_glass = {
	/* 2.42 inches */
	.width = 128,
	.height = 64,
	.width_um = 55010,
	.height_um = 27490,
	.refresh_hz = 87,
};

static const struct oled_model ssd1309_panel = {
	.name = "SSD1309 panel",
	.chip = &ssd1309_chip,
	.glass = &ssd1309_glass,
};

static const struct of_device_id ssd1309_of_ids[] = {
	{ .compatible = "solomon,ssd1309-panel", .data = &ssd1309_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1309_of_ids);

static const struct spi_device_id ssd1309_spi_ids[] = {
	{ .name = "ssd1309-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1309_spi_ids);

static const struct i2c_device_id ssd1309_i2c_ids[] = {
	{ .name = "ssd1309-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1309_i2c_ids);

module_oled_driver(ssd1309, ssd1309_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1309");
MODULE_LICENSE("GPL");
