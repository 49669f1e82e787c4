// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1315 */

#include "../core/driver.h"
#include "paged.h"
#include "steps.h"

static const struct oled_option ssd1315_options[] = {
	OLED_RANGE(contrast, 0xcf, 1, 255),
	OLED_RANGE(clock, 0x80, 0, 255),
	OLED_NIBBLES(precharge, 0xf1, 0x11, 0xff),
	OLED_CHOICE(vcomh, 0x30, 0x00, 0x10, 0x20, 0x30),
	OLED_RANGE(com_pins, 1, 0, 3),
	OLED_SWITCH(page_mode, 0),
	OLED_SWITCH(charge_pump, 1),
	OLED_CHOICE(pump_millivolt, 7500, 7500, 8500, 9000),
	OLED_SWITCH(internal_iref, 0),
};

static void ssd1315_setup(struct oled_bus *bus, const struct oled_config *config)
{
	u8 pump = 0x14 | (config->pump_millivolt > 7500) << 7 | (config->pump_millivolt > 8500);

	oled_paged_setup(bus, config);
	oled_paged_no_effects(bus);
	oled_command(bus, 0xad, config->internal_iref ? 0x30 : 0x00);	/* 30 uA, or external */
	oled_command(bus, 0x8d, config->charge_pump ? pump : 0x10);
}

/* Section 6.9 */
static const struct oled_step ssd1315_logic_on[] = {
	{ OLED_RAIL_ON, .rail = OLED_VDD },
	{ OLED_WAIT, .wait_ms = 20 },
	{ OLED_RESET },
	{ }
};

static const struct oled_chip ssd1315_chip = {
	OLED_PAGED_CHIP,
	.name = "SSD1315",
	.ram_width = 128,
	.ram_height = 64,
	.min_height = 16,
	.scrolls = true,
	.has_3wire = true,
	.spi_max_hz = 10000000,
	.supplies = {
		[OLED_VDD] = { 1650, 3500, 4000 },
		[OLED_VBAT] = { 3000, 4500, 6000 },
		[OLED_VCC] = { 7500, 16500, 18000 },
	},
	.power = { ssd1315_logic_on, oled_panel_on, oled_pump_off, oled_vdd_off_after_pump },
	.options = ssd1315_options,
	.num_options = ARRAY_SIZE(ssd1315_options),
	.address = oled_paged_address_remapped,
	.setup = ssd1315_setup,
};

static const struct oled_glass ssd1315_glass = {
	/* 0.96 inches */
	.width = 128,
	.height = 64,
	.width_um = 21744,
	.height_um = 10864,
	.refresh_hz = 85,
};

static const struct oled_panel ssd1315_panel = {
	.name = "SSD1315 panel",
	.chip = &ssd1315_chip,
	.glass = &ssd1315_glass,
};

static const struct of_device_id ssd1315_of_ids[] = {
	{ .compatible = "solomon,ssd1315-panel", .data = &ssd1315_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1315_of_ids);

static const struct spi_device_id ssd1315_spi_ids[] = {
	{ .name = "ssd1315-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1315_spi_ids);

module_oled_driver(ssd1315);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1315");
MODULE_LICENSE("GPL");
