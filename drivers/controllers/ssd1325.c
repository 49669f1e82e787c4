// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1325 (datasheet rev 2.3) */

#include <linux/minmax.h>

#include "../drm/driver.h"
#include "raster.h"
#include "steps.h"

#define SSD1325_QUARTER_CURRENT_RANGE		0x84
#define SSD1325_FULL_CURRENT_RANGE		0x86
#define SSD1325_SET_MASTER_CONFIGURATION	0xad
#define   SSD1325_EXTERNAL_VCC			0x02	/* unlike after reset */
#define SSD1325_SET_COMPENSATION_ENABLE		0xb0
#define   SSD1325_COMPENSATION_ON		0x28
#define SSD1325_SET_ROW_PERIOD			0xb2
#define SSD1325_SET_COMPENSATION_LEVEL		0xb4
#define   SSD1325_RECOMMENDED_LEVEL		0x03
#define SSD1325_SET_VSL				0xbf
#define   SSD1325_VSL_UNCONNECTED		0x02
#define   SSD1325_VSL_CAPACITOR			0x0e
#define SSD1325_NOP				0xe3

#define SSD1325_GREYS		15
#define SSD1325_LONGEST_PULSE	60
#define SSD1325_LONGEST_STEP	8

enum { OPT_SWAP_NIBBLES = OPT_FIRST_OWN, OPT_INTERNAL_VSL };

static const struct oled_option ssd1325_options[] = {
	/* The chip drops bit 7, so that a higher ceiling would dim in the wrong order. */
	OLED_OPTION("solomon,contrast", OPT_CONTRAST, 0x70, OLED_RANGE(1, 127)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x91, OLED_RANGE(0, 255)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x55, OLED_NIBBLES(0x11, 0xff)),
	OLED_ARGUMENT("solomon,precharge-voltage", OPT_PRECHARGE_VOLTAGE, 0x10, OLED_RANGE(0, 63)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x1c, OLED_RANGE(0, 31)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_SWITCH),
	OLED_OPTION("solomon,swap-nibbles", OPT_SWAP_NIBBLES, 0, OLED_SWITCH),
	OLED_OPTION("solomon,internal-vsl", OPT_INTERNAL_VSL, 0, OLED_SWITCH),
};

/* Glass of 64 rows ends at COM75, as luma.oled's and u8g2's settings show. */
static void ssd1325_adapt(struct oled_config *config)
{
	if (config->height == 64)
		config->row_offset = 76;
}

static int ssd1325_register_of(u8 opcode)
{
	if (opcode >= SSD1325_QUARTER_CURRENT_RANGE && opcode <= SSD1325_FULL_CURRENT_RANGE)
		return SSD1325_QUARTER_CURRENT_RANGE;

	return oled_raster_register_of(opcode);
}

static void ssd1325_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, RASTER_DEACTIVATE_SCROLL);	/* scrolling moves the RAM */
	/* The nibble remap puts the left pixel in the high nibble (table 11). */
	oled_command(bus, RASTER_SET_REMAP, RASTER_FROM_LAST_COM |
		     (config->option[OPT_COM_PINS] ? GREY_SPLIT_ODD_EVEN : 0) |
		     (config->option[OPT_SWAP_NIBBLES] ? 0 : GREY_NIBBLE_REMAP));
}

static void ssd1325_setup(struct oled_bus *bus, const struct oled_config *config)
{
	u32 phases = config->option[OPT_PRECHARGE];

	oled_grey_scan(bus, config);
	oled_command(bus, SSD1325_SET_MASTER_CONFIGURATION, SSD1325_EXTERNAL_VCC);
	oled_command(bus, SSD1325_FULL_CURRENT_RANGE);
	oled_command(bus, RASTER_SET_PHASE_LENGTH, phases);
	oled_command(bus, SSD1325_SET_ROW_PERIOD,
		     (phases >> 4) + (phases & 0xf) + SSD1325_LONGEST_PULSE);	/* p. 33 */
	oled_command(bus, RASTER_SET_DISPLAY_CLOCK, config->option[OPT_CLOCK]);
	oled_command(bus, SSD1325_SET_COMPENSATION_LEVEL, SSD1325_RECOMMENDED_LEVEL);
	oled_command(bus, SSD1325_SET_COMPENSATION_ENABLE, SSD1325_COMPENSATION_ON);
	oled_command(bus, SSD1325_SET_VSL, config->option[OPT_INTERNAL_VSL] ?
		     SSD1325_VSL_UNCONNECTED : SSD1325_VSL_CAPACITOR);
}

/*
 * The table has the first width, and then a nibble for each further level with
 * its step less one (pp. 30 and 34). No command brings back a linear table.
 */
static void ssd1325_greys(struct oled_bus *bus, const struct oled_drive *drive)
{
	static const struct oled_greys greys = {
		.count = SSD1325_GREYS, .stride = 1, .longest = SSD1325_LONGEST_PULSE
	};
	u8 command[2 + SSD1325_GREYS / 2] = { RASTER_SET_GREY_TABLE };
	u8 widths[SSD1325_GREYS];
	int i;

	oled_grey_table(widths, &greys, drive->gamma ?: 10);

	/* A curve that is too steep at the top is lifted there. */
	for (i = SSD1325_GREYS - 1; i > 0; i--) {
		int step = min(widths[i] - widths[i - 1], SSD1325_LONGEST_STEP);

		widths[i - 1] = widths[i] - step;
		command[1 + (i + 1) / 2] |= (step - 1) << (i % 2 ? 0 : 4);
	}
	command[1] = widths[0];

	oled_bus_command(bus, command, sizeof(command));
}

static void ssd1325_drive(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive)
{
	oled_command(bus, GREY_SET_CONTRAST, oled_contrast(config, drive));
	oled_raster_voltages(bus, config, drive, GREY_SET_PRECHARGE_VOLTAGE);
	ssd1325_greys(bus, drive);
}

static const struct oled_chip ssd1325_chip = {
	OLED_RASTER_CHIP,
	.name = "SSD1325",
	.bits = 4,
	.cell_width = 2,
	.ram_width = 128,
	.ram_height = 80,
	.min_height = 16,
	.scrolls = true,
	.spi_max_hz = 4000000,
	.max_arguments = 8,
	.nop = SSD1325_NOP,
	.nop_after_pixels = true,			/* u8g2 finds one needed; p. 21 does not */
	.register_of = ssd1325_register_of,
	.supplies = {
		[OLED_VDD] = { 2400, 3500, 4000 },
		[OLED_VCC] = { 8000, 16000, 17000 },
	},
	.power = { oled_vdd_on, oled_panel_on, oled_vcc_off_discharged, oled_vdd_off },
	.options = ssd1325_options,
	.num_options = ARRAY_SIZE(ssd1325_options),
	.adapt = ssd1325_adapt,
	.address = ssd1325_address,
	.setup = ssd1325_setup,
	.drive = ssd1325_drive,
};

static const struct oled_glass ssd1325_glass = {
	/* 2.7 inches */
	.width = 128,
	.height = 64,
	.width_um = 61410,
	.height_um = 30690,
	.refresh_hz = 89,
};

static const struct oled_model ssd1325_panel = {
	.name = "SSD1325 panel",
	.chip = &ssd1325_chip,
	.glass = &ssd1325_glass,
};

static const struct of_device_id ssd1325_of_ids[] = {
	{ .compatible = "solomon,ssd1325-panel", .data = &ssd1325_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1325_of_ids);

static const struct spi_device_id ssd1325_spi_ids[] = {
	{ .name = "ssd1325-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1325_spi_ids);

module_oled_driver(ssd1325, NULL);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1325");
MODULE_LICENSE("GPL");
