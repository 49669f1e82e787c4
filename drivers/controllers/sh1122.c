// SPDX-License-Identifier: GPL-2.0-only
/* Sino Wealth SH1122 (datasheet V2.2) */

#include "../drm/driver.h"
#include "sinowealth.h"
#include "steps.h"

#define SH1122_SET_DISCHARGE_LEVEL		0x30	/* plus 0 to 15 */
#define SH1122_SET_ROW_ADDRESS			0xb0
#define SH1122_SET_VSEGM_LEVEL			0xdc

#define SH1122_DC_DC_OFF			0x80

static const struct oled_option sh1122_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0x80, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x50, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x22, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,precharge-voltage", OPT_PRECHARGE_VOLTAGE, 0x35, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x35, OLED_RANGE(0, 255)),
	OLED_CORE_SWITCH("solomon,swap-nibbles", swap_nibbles, 0),
	OLED_CORE_SWITCH("solomon,charge-pump", charge_pump, 1),
};

/* The chip has no windows. */
static void sh1122_adapt(struct oled_config *config)
{
	config->page_mode = 1;
}

static int sh1122_register_of(u8 opcode)
{
	if ((opcode & 0xf0) == SH1122_SET_DISCHARGE_LEVEL)
		return SH1122_SET_DISCHARGE_LEVEL;

	return oled_paged_register_of(opcode);
}

static void sh1122_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, PAGED_SEGMENT_REMAP_OFF);
}

static void sh1122_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_paged_scan_forwards(bus, config);
	oled_paged_follow_ram(bus);
	oled_command(bus, SH1122_SET_DISCHARGE_LEVEL);
	oled_sinowealth_dc_dc(bus, config, SH1122_DC_DC_OFF);
}

static void sh1122_segment_level(struct oled_bus *bus, const struct oled_config *config,
				 const struct oled_drive *drive)
{
	oled_command(bus, SH1122_SET_VSEGM_LEVEL,
		     drive->night ? 0 : config->option[OPT_PRECHARGE_VOLTAGE]);
}

static void sh1122_drive(struct oled_bus *bus, const struct oled_config *config,
			 const struct oled_drive *drive)
{
	oled_paged_drive(bus, config, drive);
	sh1122_segment_level(bus, config, drive);
}

static void sh1122_change_drive(struct oled_bus *bus, const struct oled_config *config,
				const struct oled_drive *from, const struct oled_drive *to)
{
	oled_sinowealth_change_drive(bus, config, from, to);
	if (to->night != from->night)
		sh1122_segment_level(bus, config, to);
}

static void sh1122_window(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_window *window, unsigned int axes)
{
	if (axes & BIT(OLED_ROWS))
		oled_command(bus, SH1122_SET_ROW_ADDRESS, window->span[OLED_ROWS].first);
	oled_paged_column(bus, window->span[OLED_COLUMNS].first);
}

static const struct oled_chip sh1122_chip = {
	OLED_PAGED_COMMANDS,
	OLED_SINOWEALTH_CHIP,
	.name = "SH1122",
	.bits = 4,
	.fixed_greys = true,
	.cell_width = 2,
	.ram_width = 256,
	.ram_height = 64,
	.rows_run_on = true,				/* p. 16, and Mooltipass's firmware */
	.max_arguments = 1,
	.nop = PAGED_NOP,
	.register_of = sh1122_register_of,
	.supplies = {
		[OLED_VDD] = { 1650, 3500, 3600 },	/* VDD1 and VDD2 */
		[OLED_VBAT] = { 2400, 3500, 3600 },	/* AVDD; the limit is taken from VDD */
		[OLED_VCC] = { 7000, 14000, 14500 },	/* VPP */
	},
	.power = { oled_vdd_on, oled_booster_on, oled_booster_off, oled_vdd_off },
	.options = sh1122_options,
	.num_options = ARRAY_SIZE(sh1122_options),
	.adapt = sh1122_adapt,
	.address = sh1122_address,
	.setup = sh1122_setup,
	.drive = sh1122_drive,
	/* No more is repeated than on the SH1106, whose glass is known to blink. */
	.change_drive = sh1122_change_drive,
	.repair = oled_paged_scan_forwards,
	.window = sh1122_window,
	.start_line = oled_paged_start_line,
};

static const struct oled_glass sh1122_glass = {
	/* 2.08 inches */
	.width = 256,
	.height = 64,
	.width_um = 51180,
	.height_um = 12780,
	.refresh_hz = 125,
};

static const struct oled_model sh1122_panel = {
	.name = "SH1122 panel",
	.chip = &sh1122_chip,
	.glass = &sh1122_glass,
};

static const struct of_device_id sh1122_of_ids[] = {
	{ .compatible = "sinowealth,sh1122-panel", .data = &sh1122_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, sh1122_of_ids);

static const struct spi_device_id sh1122_spi_ids[] = {
	{ .name = "sh1122-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, sh1122_spi_ids);

static const struct i2c_device_id sh1122_i2c_ids[] = {
	{ .name = "sh1122-panel" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, sh1122_i2c_ids);

module_oled_driver(sh1122, sh1122_i2c_ids);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SH1122");
MODULE_LICENSE("GPL");
