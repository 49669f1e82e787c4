// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1306 (datasheet rev 1.1), with the presets of the MI12864LO-W */

#include "../drm/driver.h"
#include "paged.h"
#include "steps.h"

static const struct oled_option ssd1306_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0xcf, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x80, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0xf1, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x30, OLED_CHOICE(0x00, 0x20, 0x30)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 3)),
	OLED_CORE_SWITCH("solomon,page-mode", page_mode, 0),
	OLED_CORE_SWITCH("solomon,charge-pump", charge_pump, 1),
};

/* The common glass of these two sizes has its rows in sequence. */
static void ssd1306_adapt(struct oled_config *config)
{
	if ((config->width == 128 && config->height == 32) ||
	    (config->width == 96 && config->height == 16))
		config->option[OPT_COM_PINS] = 0;
}

static void ssd1306_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_setup(bus, config);
	oled_command(bus, PAGED_CHARGE_PUMP_SETTING,
		     config->charge_pump ? PAGED_PUMP_ON : PAGED_PUMP_OFF);
}

/* MI12864LO-W "Timing of power supply" 2.2 */
static const struct oled_step ssd1306_panel_off[] = {
	{ OLED_DISPLAY_OFF },
	{ OLED_COMMAND, OLED_WITH_PUMP, .command = { PAGED_CHARGE_PUMP_SETTING, PAGED_PUMP_OFF } },
	{ OLED_RAIL_OFF, .rail = OLED_VCC },
	{ OLED_RAIL_OFF, .rail = OLED_VBAT },
	{ }
};

static const struct oled_chip ssd1306_chip = {
	OLED_PAGED_CHIP,
	.name = "SSD1306",
	.ram_width = 128,
	.ram_height = 64,
	.min_height = 16,
	.scrolls = true,
	.scrolls_short_glass = true,
	.has_3wire = true,
	.spi_max_hz = 10000000,
	.supplies = {
		[OLED_VDD] = { 1650, 3300, 4000 },
		[OLED_VBAT] = { 3300, 4200, 5000 },
		[OLED_VCC] = { 7000, 15000, 16000 },
	},
	.power = { oled_vdd_on, oled_panel_on_settled, ssd1306_panel_off, oled_vdd_off },
	.options = ssd1306_options,
	.num_options = ARRAY_SIZE(ssd1306_options),
	.adapt = ssd1306_adapt,
	.address = oled_paged_address_remapped,
	.setup = ssd1306_setup,
};

static const struct oled_glass ssd1306_glass = {
	.width = 128,
	.height = 64,
	.width_um = 21744,
	.height_um = 10864,
	.refresh_hz = 88,
};

static const struct oled_model ssd1306_panel = {
	.name = "SSD1306 panel",
	.chip = &ssd1306_chip,
	.glass = &ssd1306_glass,
};

static const struct oled_model mi12864lo_panel = {
	.name = "MI12864LO-W",
	.chip = &ssd1306_chip,
	.glass = &ssd1306_glass,
	.supplies = {
		[OLED_VBAT] = { 3500, 4200, 5000 },
		[OLED_VCC] = { 8500, 9500, 16000 },
	},
};

static const struct of_device_id ssd1306_of_ids[] = {
	{ .compatible = "multi-inno,mi12864lo", .data = &mi12864lo_panel },
	{ .compatible = "solomon,ssd1306-panel", .data = &ssd1306_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1306_of_ids);

static const struct spi_device_id ssd1306_spi_ids[] = {
	{ .name = "mi12864lo" },
	{ .name = "ssd1306-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1306_spi_ids);

static const struct i2c_device_id ssd1306_i2c_ids[] = {
	{ .name = "mi12864lo" },
	{ .name = "ssd1306-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1306_i2c_ids);

module_oled_driver(ssd1306, ssd1306_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1306");
MODULE_LICENSE("GPL");
