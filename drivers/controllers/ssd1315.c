// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1315 */

#include "../drm/driver.h"
#include "paged.h"
#include "steps.h"

#define SSD1315_IREF_SETTING			0xad
#define   SSD1315_INTERNAL_IREF_30UA		0x30

enum { OPT_PUMP_MILLIVOLT = OPT_FIRST_OWN, OPT_INTERNAL_IREF };

static const struct oled_option ssd1315_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0xcf, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x80, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0xf1, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x30, OLED_CHOICE(0x00, 0x10, 0x20, 0x30)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 3)),
	OLED_CORE_SWITCH("solomon,page-mode", page_mode, 0),
	OLED_CORE_SWITCH("solomon,charge-pump", charge_pump, 1),
	OLED_OPTION("solomon,pump-millivolt", OPT_PUMP_MILLIVOLT, 7500,
		    OLED_CHOICE(7500, 8500, 9000)),
	OLED_OPTION("solomon,internal-iref", OPT_INTERNAL_IREF, 0, OLED_SWITCH),
};

static void ssd1315_setup(struct oled_bus *bus, const struct oled_config *config)
{
	u32 mv = config->option[OPT_PUMP_MILLIVOLT];
	/* 14h for 7.5 V, 94h for 8.5 V and 95h for 9 V */
	u8 pump = PAGED_PUMP_ON | (mv > 7500) << 7 | (mv > 8500);

	oled_paged_setup(bus, config);
	oled_paged_no_effects(bus);
	oled_command(bus, SSD1315_IREF_SETTING,
		     config->option[OPT_INTERNAL_IREF] ? SSD1315_INTERNAL_IREF_30UA : 0);
	oled_command(bus, PAGED_CHARGE_PUMP_SETTING, config->charge_pump ? pump : PAGED_PUMP_OFF);
}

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
	.power = { oled_vdd_on_settled, oled_panel_on, oled_pump_off, oled_vdd_off_after_pump },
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

static const struct oled_model ssd1315_panel = {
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

static const struct i2c_device_id ssd1315_i2c_ids[] = {
	{ .name = "ssd1315-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1315_i2c_ids);

module_oled_driver(ssd1315, ssd1315_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1315");
MODULE_LICENSE("GPL");
