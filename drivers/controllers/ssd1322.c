// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1322 (datasheet rev 1.2), with the presets of the MCOT256064C1Y-GM */

#include "../drm/driver.h"
#include "raster.h"
#include "steps.h"

#define SSD1322_ENABLE_GREY_TABLE		0x00
#define SSD1322_NORMAL_DISPLAY			0xa6
#define SSD1322_ENABLE_PARTIAL_DISPLAY		0xa8
#define SSD1322_EXIT_PARTIAL_DISPLAY		0xa9
#define SSD1322_DISPLAY_ENHANCEMENT_A		0xb4
#define   SSD1322_EXTERNAL_VSL			0xa0
#define   SSD1322_INTERNAL_VSL			0xa2
#define   SSD1322_ENHANCED_LOW_GREYS		0xfd
#define SSD1322_SET_PRECHARGE_VOLTAGE		0xbb
#define SSD1322_SET_CONTRAST_CURRENT		0xc1
#define SSD1322_MASTER_CURRENT_CONTROL		0xc7
#define SSD1322_SET_MUX_RATIO			0xca
#define SSD1322_DISPLAY_ENHANCEMENT_B		0xd1

/* In the two arguments of RASTER_SET_REMAP */
#define SSD1322_NIBBLE_REMAP			BIT(2)
#define SSD1322_SINGLE_COM_LINE			0x01
#define SSD1322_DUAL_COM_LINE			0x11

/* Values of solomon,com-pins */
#define SSD1322_COM_SPLIT	1
#define SSD1322_COM_DUAL	2

enum { OPT_SWAP_NIBBLES = OPT_FIRST_OWN, OPT_INTERNAL_VSL, OPT_EXTERNAL_VDD };

static const struct oled_option ssd1322_options[] = {
	OLED_ARGUMENT("solomon,contrast", OPT_CONTRAST, 0xff, OLED_RANGE(1, 255)),
	OLED_OPTION("solomon,master-current", OPT_MASTER_CURRENT, 0x0c, OLED_RANGE(0, 15)),
	OLED_ARGUMENT("solomon,clock", OPT_CLOCK, 0x61, OLED_NIBBLES(0x00, 0xfa)),
	OLED_ARGUMENT("solomon,precharge", OPT_PRECHARGE, 0x95, OLED_NIBBLES(0x32, 0xff)),
	OLED_ARGUMENT("solomon,precharge-voltage", OPT_PRECHARGE_VOLTAGE, 0x1f, OLED_RANGE(0, 31)),
	OLED_ARGUMENT("solomon,vcomh", OPT_VCOMH, 0x04, OLED_RANGE(0, 7)),
	OLED_OPTION("solomon,com-pins", OPT_COM_PINS, SSD1322_COM_DUAL,
		    OLED_RANGE(0, SSD1322_COM_DUAL)),
	OLED_OPTION("solomon,swap-nibbles", OPT_SWAP_NIBBLES, 0, OLED_SWITCH),
	OLED_OPTION("solomon,internal-vsl", OPT_INTERNAL_VSL, 0, OLED_SWITCH),
	OLED_OPTION("solomon,external-vdd", OPT_EXTERNAL_VDD, 0, OLED_SWITCH,
		    .implied_by = "vdd-supply"),
};

static const char *ssd1322_check(const struct oled_config *config)
{
	if (config->option[OPT_COM_PINS] == SSD1322_COM_DUAL && config->scan_rows > 64)
		return "solomon,height or solomon,scan-rows above 64 needs solomon,com-pins < 2";

	return NULL;
}

static int ssd1322_register_of(u8 opcode)
{
	if (opcode == SSD1322_EXIT_PARTIAL_DISPLAY)
		return SSD1322_ENABLE_PARTIAL_DISPLAY;

	return oled_raster_register_of(opcode);
}

static void ssd1322_address(struct oled_bus *bus, const struct oled_config *config)
{
	bool split = config->option[OPT_COM_PINS] == SSD1322_COM_SPLIT;
	bool dual = config->option[OPT_COM_PINS] == SSD1322_COM_DUAL;

	oled_command(bus, RASTER_SET_COMMAND_LOCK, RASTER_UNLOCK);
	/* The nibble remap puts a column's pixels from left to right (p. 40). */
	oled_command(bus, RASTER_SET_REMAP, RASTER_FROM_LAST_COM | (split ? RASTER_COM_SPLIT : 0) |
		     (config->option[OPT_SWAP_NIBBLES] ? 0 : SSD1322_NIBBLE_REMAP),
		     dual ? SSD1322_DUAL_COM_LINE : SSD1322_SINGLE_COM_LINE);
}

static void ssd1322_setup(struct oled_bus *bus, const struct oled_config *config)
{
	oled_command(bus, SSD1322_DISPLAY_ENHANCEMENT_A,
		     config->option[OPT_INTERNAL_VSL] ? SSD1322_INTERNAL_VSL : SSD1322_EXTERNAL_VSL,
		     SSD1322_ENHANCED_LOW_GREYS);
	oled_command(bus, SSD1322_SET_MUX_RATIO, config->scan_rows - 1);
	oled_command(bus, SSD1322_DISPLAY_ENHANCEMENT_B, 0x82, 0x20);
	oled_command(bus, SSD1322_MASTER_CURRENT_CONTROL, config->option[OPT_MASTER_CURRENT]);
	oled_command(bus, RASTER_SET_DISPLAY_CLOCK, config->option[OPT_CLOCK]);
	oled_command(bus, RASTER_SET_PHASE_LENGTH, config->option[OPT_PRECHARGE]);
	oled_command(bus, RASTER_SET_SECOND_PRECHARGE_PERIOD, 15);
	oled_command(bus, RASTER_FUNCTION_SELECTION,
		     config->option[OPT_EXTERNAL_VDD] ? 0 : RASTER_INTERNAL_VDD);
	oled_command(bus, RASTER_SET_DISPLAY_OFFSET, config->row_offset);
	oled_command(bus, SSD1322_NORMAL_DISPLAY);
	oled_command(bus, SSD1322_EXIT_PARTIAL_DISPLAY);
}

static void ssd1322_drive(struct oled_bus *bus, const struct oled_config *config,
			  const struct oled_drive *drive)
{
	static const struct oled_greys greys = { .count = 15, .stride = 1, .longest = 112 };

	oled_command(bus, SSD1322_SET_CONTRAST_CURRENT, oled_contrast(config, drive));
	oled_raster_voltages(bus, config, drive, SSD1322_SET_PRECHARGE_VOLTAGE);
	oled_raster_greys(bus, &greys, drive);
	oled_command(bus, SSD1322_ENABLE_GREY_TABLE);
}

static const struct oled_chip ssd1322_chip = {
	OLED_RASTER_CHIP,
	.name = "SSD1322",
	.bits = 4,
	.cell_width = 4,
	.ram_width = 480,
	.ram_height = 128,
	.min_height = 16,
	.has_3wire = true,
	.spi_max_hz = 10000000,
	.arguments_are_data = true,
	.nop = SSD1322_EXIT_PARTIAL_DISPLAY,		/* it has none; this one is harmless */
	.register_of = ssd1322_register_of,
	.supplies = {
		[OLED_VCI] = { 2400, 3500, 4000 },
		[OLED_VDDIO] = { 1650, 3500, 4000 },
		[OLED_VDD] = { 2400, 2600, 2750 },
		[OLED_VCC] = { 10000, 20000, 21000 },
	},
	.power = { oled_vci_on, oled_panel_on, oled_vcc_off, oled_vci_off },
	.options = ssd1322_options,
	.num_options = ARRAY_SIZE(ssd1322_options),
	.check = ssd1322_check,
	.address = ssd1322_address,
	.setup = ssd1322_setup,
	.drive = ssd1322_drive,
};

static const struct oled_glass ssd1322_glass = {
	.width = 256,
	.height = 64,
	.col_offset = 112,
	.width_um = 135650,
	.height_um = 33890,
	.refresh_hz = 107,
};

static const struct oled_model ssd1322_panel = {
	.name = "SSD1322 panel",
	.chip = &ssd1322_chip,
	.glass = &ssd1322_glass,
};

static const struct oled_model mcot256064c1y_panel = {
	.name = "MCOT256064C1Y-GM",
	.chip = &ssd1322_chip,
	.glass = &ssd1322_glass,
	.supplies[OLED_VCC] = { 10000, 18500, 21000 },
};

static const struct of_device_id ssd1322_of_ids[] = {
	{ .compatible = "midas,mcot256064c1y", .data = &mcot256064c1y_panel },
	{ .compatible = "solomon,ssd1322-panel", .data = &ssd1322_panel },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1322_of_ids);

static const struct spi_device_id ssd1322_spi_ids[] = {
	{ .name = "mcot256064c1y" },
	{ .name = "ssd1322-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1322_spi_ids);

module_oled_driver(ssd1322, NULL);

MODULE_DESCRIPTION("DRM driver for OLED panels on the SSD1322");
MODULE_LICENSE("GPL");
