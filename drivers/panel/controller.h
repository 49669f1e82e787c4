/* SPDX-License-Identifier: GPL-2.0-only */
/* What a controller's driver tells the core, and what it gets back */
#ifndef OLED_CONTROLLER_H
#define OLED_CONTROLLER_H

#include <linux/stddef.h>
#include <linux/types.h>

#include "../compat.h"
#include "../bus/bus.h"
#include "../bus/init-sequence.h"
#include "../frame/plan.h"
#include "option.h"
#include "sequence.h"

#define OLED_MAX_LABEL		31
#define OLED_MAX_OPTIONS	24

struct oled_model;

/**
 * struct oled_config - a panel's properties, checked and with the presets filled in
 * @model: what its compatible stands for
 * @label: empty if it has none
 * @init_sequence: its own commands
 * @width: pixels across the unturned glass
 * @height: pixels down it
 * @col_offset: pixels of RAM before the glass's first; segments, if a pixel has two
 * @row_offset: the argument of the display offset command
 * @scan_rows: the multiplex ratio
 * @segments_per_pixel: 1, or 2 where a pair of segment lines lights one pixel
 * @width_mm: of the unturned glass
 * @height_mm: of the unturned glass
 * @rotation: degrees by which the picture is turned clockwise
 * @flip_horizontal: it is then mirrored left to right on the glass
 * @flip_vertical: it is then mirrored top to bottom
 * @fb_depth: bits in a pixel of the fb node, until a program sets others
 * @fps: the mode's frame rate
 * @conservative: only whole frames are sent
 * @scroll: the start line may move
 * @repair_period_ms: solomon,refresh-period-ms: one pass of the background repair, or 0 for none
 * @power_off_delay_ms: the time for the glass to discharge
 * @page_mode: a window has one row of cells; &oled_chip.adapt sets it on a chip with no others
 * @swap_red_blue: the glass has them the other way round from &oled_chip.blue_first
 * @swap_nibbles: the driver exchanges the pixels in a byte, for a chip that cannot
 * @charge_pump: the chip makes the panel's voltage
 * @converter: the chip's GPIO switches the board's converter
 * @transposed: the rows of RAM are the columns of the glass; see &oled_chip.orient
 * @bottom_up: the rows of RAM count from the lower edge of the glass
 * @columns: @width, or on transposed glass @height
 * @rows: @height, or on transposed glass @width
 * @option: the chip's other options, in places that controllers/ chooses and alone reads
 *
 * @width to @converter are the properties of the same names, unless another is given.
 * The last five of those are 0 on a chip that has no use for them.
 */
struct oled_config {
	const struct oled_model *model;
	char label[OLED_MAX_LABEL + 1];
	struct oled_init_sequence init_sequence;

	u32 width;
	u32 height;
	u32 col_offset;
	u32 row_offset;
	u32 scan_rows;
	u32 segments_per_pixel;
	u32 width_mm;
	u32 height_mm;
	u32 rotation;
	u32 flip_horizontal;
	u32 flip_vertical;
	u32 fb_depth;
	u32 fps;
	u32 conservative;
	u32 scroll;
	u32 repair_period_ms;
	u32 power_off_delay_ms;

	u32 page_mode;
	u32 swap_red_blue;
	u32 swap_nibbles;
	u32 charge_pump;
	u32 converter;

	bool transposed;
	bool bottom_up;
	u32 columns;
	u32 rows;

	u32 option[OLED_MAX_OPTIONS];
};

/**
 * struct oled_drive - the drive levels, which users change at run time in the chip's registers
 * @level: brightness, from 0 (just visible) to 255 (the ceiling)
 * @night: the lowest pre-charge and VCOMH
 * @gamma: ten times the grey table's exponent, or 0 for the built-in table
 */
struct oled_drive {
	u8 level;
	bool night;
	u8 gamma;
};

/* A supply's operating range and absolute maximum; all 0 for one that the chip lacks */
struct oled_voltage {
	u16 min_mv;
	u16 max_mv;
	u16 limit_mv;
};

/**
 * struct oled_chip - a controller
 * @name: as on its datasheet
 * @bits: 1 (pages of 8 rows), 4 (left pixel in the high nibble) or 16 (high byte first)
 * @has_strips: one-bit pages lie sideways: a page address holds 8 pixels of each row, the
 *	left one in bit 0, and a column address counts rows. This needs page addressing.
 * @low_nibble_first: the left one of two 4-bit pixels goes in the low nibble
 * @blue_first: blue goes in the high bits of a 16-bit pixel
 * @fixed_greys: it has greys, but no table for them
 * @cell_width: pixels across one address
 * @ram_width: pixels across the RAM
 * @ram_height: rows of RAM, a row being what one common line shows; the start line wraps here
 * @min_height: the lowest multiplex ratio
 * @scans_all_rows: the ratio stays the highest for shorter glass, as in its boards' own drivers
 * @scrolls: solomon,scroll is preset where the scan covers the whole RAM
 * @scrolls_short_glass: it is preset for a shorter scan, where the wrap is known to work
 * @rows_run_on: in page addressing too, the last column of RAM leads to the next row
 * @has_i2c: it has I2C
 * @has_3wire: it has 3-wire SPI
 * @spi_max_hz: the fastest SPI clock
 * @arguments_are_data: a command's arguments go with D/C high
 * @max_arguments: most arguments that a command waits for while D/C is low
 * @nop: an opcode that does nothing
 * @nop_after_pixels: @nop is sent after each frame
 * @unlock: the command that undoes the lock, if @nop as the lock's argument would set it
 * @display_off: the opcode that darkens the glass
 * @display_on: the opcode that lights it
 * @status_off: the status byte's bit for a dark display, for a chip with @repair
 * @register_of: gives the same number for opcodes that set the same register, and
 *	%OLED_NO_REGISTER for an action, or for a register that a node's init sequence must
 *	not hold still, such as the window or the start line
 * @supplies: by &enum oled_rail
 * @vddio_margin_mv: how far VDDIO may ever be above VCI, or else VDD
 * @power: the steps of power-on and power-off
 * @options: the properties beyond those that every chip has
 * @num_options: length of @options
 * @orient: sets &oled_config.transposed if the rows of RAM are the columns of glass of
 *	this size, or &oled_config.bottom_up if they count from its lower edge; optional
 * @adapt: changes presets once the size is known; optional
 * @check: says why the settings do not go together, or returns NULL; optional
 * @warn: logs settings that are taken, though the datasheet speaks against them; optional
 * @address: sends all that decides where pixels land in RAM
 * @setup: sends every other fixed setting, also those that reset would make right
 * @drive: sends brightness, pre-charge, VCOMH and the grey table
 * @change_drive: sends only what differs between two sets of drive levels to a lit panel;
 *	optional
 * @repair: sends the settings that a lit panel can take again with no blink, if that is
 *	not all of @setup, @drive and display-on; optional
 * @window: opens a window for pixels; ranges that are not in @axes are set already
 * @start_line: shows this row of RAM at the top
 * @to_8bit: turns 16-bit pixels into a byte each, or returns false if the chip
 *	would not widen one back to exactly what it was; optional
 * @set_format: switches the chip between such bytes and 16-bit pixels; @address must
 *	leave it at 16 bits
 * @format_opcode: the command that @set_format sends
 *
 * @address, and @repair or else @setup and @drive, are repeated while the display
 * is on, and must not disturb the picture.
 */
struct oled_chip {
	const char *name;
	u8 bits;
	bool has_strips;
	bool low_nibble_first;
	bool blue_first;
	bool fixed_greys;
	u8 cell_width;
	u16 ram_width;
	u16 ram_height;
	u16 min_height;
	bool scans_all_rows;
	bool scrolls;
	bool scrolls_short_glass;
	bool rows_run_on;

	bool has_i2c;
	bool has_3wire;
	u32 spi_max_hz;
	bool arguments_are_data;
	u8 max_arguments;
	u8 nop;
	bool nop_after_pixels;
	u8 unlock[2];
	u8 display_off;
	u8 display_on;
	u8 status_off;
	int (*register_of)(u8 opcode);

	struct oled_voltage supplies[OLED_RAIL_COUNT];
	u16 vddio_margin_mv;
	struct oled_power_steps power;

	const struct oled_option *options;
	size_t num_options;
	void (*orient)(struct oled_config *config);
	void (*adapt)(struct oled_config *config);
	const char *(*check)(const struct oled_config *config);
	void (*warn)(struct device *dev, const struct oled_config *config);

	void (*address)(struct oled_bus *bus, const struct oled_config *config);
	void (*setup)(struct oled_bus *bus, const struct oled_config *config);
	void (*drive)(struct oled_bus *bus, const struct oled_config *config,
		      const struct oled_drive *drive);
	void (*change_drive)(struct oled_bus *bus, const struct oled_config *config,
			     const struct oled_drive *from, const struct oled_drive *to);
	void (*repair)(struct oled_bus *bus, const struct oled_config *config);
	void (*window)(struct oled_bus *bus, const struct oled_config *config,
		       const struct oled_window *window, unsigned int axes);
	void (*start_line)(struct oled_bus *bus, unsigned int row);
	bool (*to_8bit)(u8 *bytes, const u8 *pixels, unsigned int count);
	void (*set_format)(struct oled_bus *bus, const struct oled_config *config, bool eight_bit);
	u8 format_opcode;
};

/**
 * struct oled_glass - the presets of a compatible
 * @width: pixels
 * @height: pixels
 * @col_offset: the RAM column, in pixels, at the left edge
 * @width_um: of the active area
 * @height_um: of the active area
 * @refresh_hz: nominal, at @height rows
 */
struct oled_glass {
	u16 width;
	u16 height;
	u16 col_offset;
	u32 width_um;
	u32 height_um;
	u16 refresh_hz;
};

/**
 * struct oled_model - what a compatible stands for
 * @name: the module's part number, or the chip's and "panel"
 * @chip: the controller
 * @glass: its size
 * @supplies: ranges that are narrower than the chip's, by &enum oled_rail
 */
struct oled_model {
	const char *name;
	const struct oled_chip *chip;
	const struct oled_glass *glass;
	struct oled_voltage supplies[OLED_RAIL_COUNT];
};

#endif
