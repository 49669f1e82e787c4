// SPDX-License-Identifier: GPL-2.0-only
/* Sino Wealth SH1106 */

#include "../drm/driver.h"
#include "sinowealth.h"
#include "steps.h"

#define SH1106_DC_DC_OFF			0x8a

enum { OPT_PUMP_MILLIVOLT = OPT_FIRST_OWN };

static const struct oled_option sh1106_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0x80, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x50, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x22, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x35, OLED_RANGE(0, 255)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_RANGE(0, 1)),
	OLED_CORE_SWITCH("solomon,charge-pump", charge_pump, 1),
	OLED_OPTION("solomon,pump-millivolt", OPT_PUMP_MILLIVOLT, 8000,
		    OLED_CHOICE(6400, 7400, 8000, 9000)),
};

/* The chip has no other addressing. */
static void sh1106_adapt(struct oled_config *config)
{
	config->page_mode = 1;
}

static void sh1106_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, PAGED_SEGMENT_REMAP_ON);
}

static void sh1106_setup(struct oled_bus *bus, const struct oled_config *config)
{
	u32 mv = config->option[OPT_PUMP_MILLIVOLT];

	oled_paged_setup(bus, config);
	oled_command(bus, PAGED_SET_PUMP_VOLTAGE + (mv > 6400) + (mv > 7400) + (mv > 8000));
	oled_sinowealth_dc_dc(bus, config, SH1106_DC_DC_OFF);
}

/* "Power Off": the pump stops with the display, and VDD2 stays until VPP has fallen. */
static const struct oled_step sh1106_panel_off[] = {
	{ OLED_DISPLAY_OFF },
	{ OLED_DISCHARGE, OLED_WITH_PUMP },
	{ OLED_RAIL_OFF, .rail = OLED_VCC },
	{ OLED_RAIL_OFF, .rail = OLED_VBAT },
	{ }
};

static const struct oled_chip sh1106_chip = {
	OLED_PAGED_CHIP,
	OLED_SINOWEALTH_CHIP,
	.name = "SH1106",
	.ram_width = 132,
	.ram_height = 64,
	.supplies = {
		[OLED_VDD] = { 1650, 3500, 3600 },	/* VDD1 */
		[OLED_VBAT] = { 3000, 4200, 4300 },	/* VDD2 */
		[OLED_VCC] = { 6400, 14000, 14500 },	/* VPP */
	},
	.power = { oled_vdd_on, oled_panel_on_settled, sh1106_panel_off, oled_vdd_off_after_pump },
	.options = sh1106_options,
	.num_options = ARRAY_SIZE(sh1106_options),
	.adapt = sh1106_adapt,
	.address = sh1106_address,
	.setup = sh1106_setup,
	/*
	 * Users of ThingPulse's library see lit glass blink when it gets pre-charge,
	 * contrast, VCOMH and the display modes together (D9, 81, DB, A4, A6 and AF),
	 * so none of those is repeated.
	 */
	.change_drive = oled_sinowealth_change_drive,
	.repair = oled_paged_scan,
};

static const struct oled_glass sh1106_glass = {
	/* 1.3 inches */
	.width = 128,
	.height = 64,
	.col_offset = 2,
	.width_um = 29420,
	.height_um = 14700,
	.refresh_hz = 104,
};

static const struct oled_model sh1106_panel = {
	.name = "SH1106 panel",
	.chip = &sh1106_chip,
	.glass = &sh1106_glass,
};

static const struct of_device_id sh1106_of_ids[] = {
	{ .compatible = "sinowealth,sh1106-panel", .data = &sh1106_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, sh1106_of_ids);

static const struct spi_device_id sh1106_spi_ids[] = {
	{ .name = "sh1106-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, sh1106_spi_ids);

static const struct i2c_device_id sh1106_i2c_ids[] = {
	{ .name = "sh1106-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, sh1106_i2c_ids);

module_oled_driver(sh1106, sh1106_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SH1106");
MODULE_LICENSE("GPL");
