// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1351 (datasheet rev 1.5) */

#include <linux/device.h>

#include "../drm/driver.h"
#include "raster.h"
#include "steps.h"

#define SSD1351_STOP_MOVING			0x9e
#define SSD1351_NORMAL_DISPLAY			0xa6
#define SSD1351_SET_VSL				0xb4
#define   SSD1351_EXTERNAL_VSL			0xa0
#define   SSD1351_INTERNAL_VSL			0xa2
#define SSD1351_SET_PRECHARGE_VOLTAGE		0xbb
#define SSD1351_SET_CONTRAST_CURRENT		0xc1
#define SSD1351_MASTER_CURRENT_CONTROL		0xc7
#define SSD1351_SET_MUX_RATIO			0xca
#define SSD1351_NOP				0xe3

#define SSD1351_UNLOCK_RESTRICTED		0xb1	/* A2, B1, B3, BB, BE and C1 */

enum { OPT_INTERNAL_VSL = OPT_FIRST_OWN, OPT_EXTERNAL_VDD };

static const struct oled_option ssd1351_options[] = {
	OLED_ARGUMENT("solomon,contrast-red", OPT_CONTRAST_RED, 0x8a, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,contrast-green", OPT_CONTRAST_GREEN, 0x51, OLED_RANGE(1, 255)),
	OLED_ARGUMENT("solomon,contrast-blue", OPT_CONTRAST_BLUE, 0x8a, OLED_RANGE(1, 255)),
	OLED_OPTION("solomon,master-current", OPT_MASTER_CURRENT, 0x0f, OLED_RANGE(0, 15)),
	OLED_CORE_SWITCH("solomon,swap-red-blue", swap_red_blue, 0),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0xf1, OLED_NIBBLES(0x00, 0xfa)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x32, OLED_NIBBLES(0x32, 0xff)),
	OLED_ARGUMENT("solomon,precharge-voltage", OPT_PRECHARGE_VOLTAGE, 0x17, OLED_RANGE(0, 31)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x05, OLED_RANGE(0, 7)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, 1, OLED_SWITCH),
	OLED_OPTION("solomon,internal-vsl", OPT_INTERNAL_VSL, 0, OLED_SWITCH),
	OLED_OPTION("solomon,external-vdd", OPT_EXTERNAL_VDD, 0, OLED_SWITCH,
		    .implied_by = "vdd-supply"),
	OLED_CORE_SWITCH("solomon,converter", converter, 0),
};

/* These two settings are taken because the datasheet's first release, rev 0.10, had them. */
static void ssd1351_warn(struct device *dev, const struct oled_config *config)
{
	if (config->option[OPT_EXTERNAL_VDD])
		oled_warn(dev, "an external VDD is used, but datasheet rev 1.5 has none: a board's logic pin is vci-supply\n");
	if (config->option[OPT_INTERNAL_VSL])
		oled_warn(dev, "solomon,internal-vsl is used, but datasheet rev 1.5 has no such setting\n");
}

static void ssd1351_address(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, RASTER_SET_COMMAND_LOCK, RASTER_UNLOCK);
	oled_command(bus, RASTER_SET_COMMAND_LOCK, SSD1351_UNLOCK_RESTRICTED);
	oled_command(bus, SSD1351_STOP_MOVING);
	oled_command(bus, RASTER_SET_REMAP, RASTER_65K_COLOURS | RASTER_FROM_LAST_COM |
		     (config->option[OPT_COM_PINS] ? RASTER_COM_SPLIT : 0));
}

static void ssd1351_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, SSD1351_SET_MUX_RATIO, config->scan_rows - 1);
	oled_command(bus, RASTER_SET_DISPLAY_OFFSET, config->row_offset);
	oled_command(bus, SSD1351_NORMAL_DISPLAY);
	oled_command(bus, RASTER_FUNCTION_SELECTION,	/* also selects an 8-bit bus */
		     config->option[OPT_EXTERNAL_VDD] ? 0 : RASTER_INTERNAL_VDD);
	oled_command(bus, RASTER_SET_PHASE_LENGTH, config->option[OPT_PRECHARGE]);
	oled_command(bus, RASTER_SET_DISPLAY_CLOCK, config->option[OPT_CLOCK]);
	oled_command(bus, SSD1351_SET_VSL,
		     config->option[OPT_INTERNAL_VSL] ? SSD1351_INTERNAL_VSL : SSD1351_EXTERNAL_VSL,
		     0xb5, 0x55);
	oled_command(bus, RASTER_SET_SECOND_PRECHARGE_PERIOD, 1);
	oled_command(bus, SSD1351_MASTER_CURRENT_CONTROL, config->option[OPT_MASTER_CURRENT]);
	if (config->converter)
		oled_command(bus, RASTER_SET_GPIO, RASTER_GPIO_HIGH);
}

static void ssd1351_drive(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive)
{
	static const struct oled_greys greys = { .count = 63, .stride = 1, .longest = 124 };
	struct oled_abc contrast = oled_colour_contrast(config, drive);

	oled_command(bus, SSD1351_SET_CONTRAST_CURRENT, contrast.a, contrast.b, contrast.c);
	oled_raster_voltages(bus, config, drive, SSD1351_SET_PRECHARGE_VOLTAGE);
	oled_raster_greys(bus, &greys, drive);
}

static const struct oled_chip ssd1351_chip = {
	OLED_RASTER_CHIP,
	.name = "SSD1351",
	.bits = 16,
	.cell_width = 1,
	.ram_width = 128,
	.ram_height = 128,
	.min_height = 16,
	.scans_all_rows = true,
	.scrolls = true,
	.has_3wire = true,
	.spi_max_hz = 4545454,				/* a cycle of 220 ns (pp. 52-53) */
	.arguments_are_data = true,
	.nop = SSD1351_NOP,
	.register_of = oled_raster_register_of,
	.supplies = {
		[OLED_VCI] = { 2400, 3500, 4000 },
		[OLED_VDDIO] = { 1650, 3500, 4000 },
		[OLED_VDD] = { 2400, 2600, 2750 },	/* from rev 0.10 */
		[OLED_VCC] = { 10000, 18000, 19000 },	/* pp. 47-48 */
	},
	.power = { oled_vci_on, oled_panel_on, oled_vcc_off, oled_vci_off },
	.options = ssd1351_options,
	.num_options = ARRAY_SIZE(ssd1351_options),
	.warn = ssd1351_warn,
	.address = ssd1351_address,
	.setup = ssd1351_setup,
	.drive = ssd1351_drive,
};

static const struct oled_glass ssd1351_glass = {
	/* 1.5 inches */
	.width = 128,
	.height = 128,
	.width_um = 26860,
	.height_um = 26860,
	.refresh_hz = 100,
};

static const struct oled_model ssd1351_panel = {
	.name = "SSD1351 panel",
	.chip = &ssd1351_chip,
	.glass = &ssd1351_glass,
};

static const struct of_device_id ssd1351_of_ids[] = {
	{ .compatible = "solomon,ssd1351-panel", .data = &ssd1351_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1351_of_ids);

static const struct spi_device_id ssd1351_spi_ids[] = {
	{ .name = "ssd1351-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1351_spi_ids);

module_oled_driver(ssd1351, NULL);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1351");
MODULE_LICENSE("GPL");
