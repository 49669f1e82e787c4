// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sino Wealth SH1107 (datasheet V2.1). Its pages lie along the segments, and
 * what it calls a column is a common line, which the core calls a row (pp. 17-19).
 */

#include "../drm/driver.h"
#include "sinowealth.h"
#include "steps.h"

#define SH1107_PAGE_ADDRESSING			0x20
#define SH1107_SET_START_LINE			0xdc

#define SH1107_DC_DC_OFF			0x8a

static const struct oled_option sh1107_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0x4f, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x51, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x22, OLED_NIBBLES(0x10, 0xff)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x35, OLED_RANGE(0, 255)),
	/* Adafruit's, Seeed's and Waveshare's boards have a converter of their own. */
	OLED_CORE_SWITCH("solomon,charge-pump", charge_pump, 0, .implied_by = "vbat-supply"),
};

/*
 * Libraries draw square and tall glass with the commons from left to right.
 * Wide glass is the tall kind after a quarter turn, which puts the first at the bottom.
 */
static void sh1107_orient(struct oled_config *config)
{
	config->transposed = config->width <= config->height;
	config->bottom_up = !config->transposed;
}

/* Glass of 64 and of 80 commons is wired to the middle ones. */
static void sh1107_adapt(struct oled_config *config)
{
	oled_paged_centre(config);
	config->page_mode = 1;
}

static int sh1107_register_of(u8 opcode)
{
	return opcode == SH1107_SET_START_LINE ? OLED_NO_REGISTER : oled_paged_register_of(opcode);
}

static void sh1107_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, SH1107_PAGE_ADDRESSING);
	oled_command(bus, PAGED_SEGMENT_REMAP_OFF);
}

static void sh1107_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_scan_forwards(bus, config);
	oled_paged_follow_ram(bus);
	oled_sinowealth_dc_dc(bus, config, SH1107_DC_DC_OFF);
}

static void sh1107_start_line(struct oled_bus *bus, unsigned int row)
{
	oled_command(bus, SH1107_SET_START_LINE, row);
}

static const struct oled_chip sh1107_chip = {
	OLED_PAGED_COMMANDS,
	OLED_SINOWEALTH_CHIP,
	.name = "SH1107",
	.bits = 1,
	.has_strips = true,
	.cell_width = 8,
	.ram_width = 128,
	.ram_height = 128,
	.max_arguments = 1,
	.nop = PAGED_NOP,
	.register_of = sh1107_register_of,
	.supplies = {
		[OLED_VDD] = { 1650, 3500, 3600 },
		[OLED_VBAT] = { 2400, 3500, 3600 },	/* AVDD; the limit is taken from VDD */
		[OLED_VCC] = { 7000, 16500, 17000 },	/* VPP */
	},
	.power = { oled_vdd_on, oled_booster_on, oled_booster_off, oled_vdd_off },
	.options = sh1107_options,
	.num_options = ARRAY_SIZE(sh1107_options),
	.orient = sh1107_orient,
	.adapt = sh1107_adapt,
	.address = sh1107_address,
	.setup = sh1107_setup,
	.drive = oled_paged_drive,
	/* No more is repeated than on the SH1106, whose glass is known to blink. */
	.change_drive = oled_sinowealth_change_drive,
	.repair = oled_paged_scan_forwards,
	.window = oled_paged_window,
	.start_line = sh1107_start_line,
};

static const struct oled_glass sh1107_glass = {
	/* 1.3 inches */
	.width = 128,
	.height = 64,
	.width_um = 29420,
	.height_um = 14700,
	.refresh_hz = 104,
};

static const struct oled_model sh1107_panel = {
	.name = "SH1107 panel",
	.chip = &sh1107_chip,
	.glass = &sh1107_glass,
};

static const struct of_device_id sh1107_of_ids[] = {
	{ .compatible = "sinowealth,sh1107-panel", .data = &sh1107_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, sh1107_of_ids);

static const struct spi_device_id sh1107_spi_ids[] = {
	{ .name = "sh1107-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, sh1107_spi_ids);

static const struct i2c_device_id sh1107_i2c_ids[] = {
	{ .name = "sh1107-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, sh1107_i2c_ids);

module_oled_driver(sh1107, sh1107_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SH1107");
MODULE_LICENSE("GPL");
