// SPDX-License-Identifier: GPL-2.0-only
/* The commands of the five chips: SSD1306 section 9, and the like tables of the others. */
#include <sys/param.h>

#include "imitation/chip/chip.h"

enum opcode {
	LOW_COLUMN = 0x00,
	HIGH_COLUMN = 0x10,
	ADDRESSING_MODE = 0x20,
	SH1107_PAGE_MODE = 0x20,
	SH1107_VERTICAL_MODE = 0x21,
	COLUMN_RANGE = 0x21,
	PAGE_RANGE = 0x22,
	START_LINE = 0x40,
	CONTRAST = 0x81,
	SEGMENT_REMAP = 0xa0,
	ALL_ON = 0xa4,
	INVERSE = 0xa6,
	MULTIPLEX_RATIO = 0xa8,
	DISPLAY_ON_DIM = 0xac,
	DISPLAY = 0xae,
	PAGE = 0xb0,
	SCAN_DIRECTION = 0xc0,
	DISPLAY_OFFSET = 0xd3,
	COM_PINS = 0xda,
	SH1107_START_LINE = 0xdc,
	COMMAND_LOCK = 0xfd,
	UNKNOWN_OPCODE = 0xff,
};

#define STATUS_DISPLAY_OFF	0x40
#define MIN_SOLOMON_ROWS	16

#define ONLY(kind)	(1U << (kind))
#define SOLOMON		(ONLY(SSD1305) | ONLY(SSD1306) | ONLY(SSD1309))
#define SINO_WEALTH	(ONLY(SH1106) | ONLY(SH1107))
#define ALL_CHIPS	(SOLOMON | SINO_WEALTH)

enum effect {
	FOLLOWED,
	/* Supplies, timing and drive are the driver's to set. */
	DROPPED,
	/* Harmless with an argument of 0, which switches the feature off; otherwise unsupported. */
	DROPPED_IF_ZERO,
	UNSUPPORTED,
};

/* Libraries tell the chips apart by the status, as `oledctl setup` does. */
const struct chip_facts chip_facts[CHIP_KINDS] = {
	/* name, columns, pages, commons, reset contrast, usual contrast, status */
	[SH1106] = { "sh1106", 132, 8, 64, 0x80, 0x80, 0x08 },
	[SH1107] = { "sh1107", 128, 16, 128, 0x80, 0x4f, 0x07 },
	[SSD1305] = { "ssd1305", 132, 8, 64, 0x80, 0xb0, 0x00 },
	[SSD1306] = { "ssd1306", 128, 8, 64, 0x7f, 0xcf, 0x06 },
	[SSD1309] = { "ssd1309", 128, 8, 64, 0x7f, 0xcf, 0x00 },
};

/* The first row that fits counts. */
static const struct command {
	uint8_t first, last;
	unsigned int chips;
	unsigned int arguments;
	enum effect effect;
} commands[] = {
	{ SH1107_PAGE_MODE, SH1107_VERTICAL_MODE, ONLY(SH1107), 0, FOLLOWED },
	{ PAGE, PAGE + 15, ONLY(SH1107), 0, FOLLOWED },
	{ SH1107_START_LINE, SH1107_START_LINE, ONLY(SH1107), 1, FOLLOWED },
	/*
	 * Libraries send the SH1107 these commands of the SH1106 too. It lacks them, and so takes
	 * an argument for a command that sets the column.
	 */
	{ START_LINE, START_LINE, ONLY(SH1107), 0, DROPPED },
	{ START_LINE + 1, START_LINE + 63, ONLY(SH1107), 0, UNSUPPORTED },
	{ COM_PINS, COM_PINS, ONLY(SH1107), 0, DROPPED },

	{ LOW_COLUMN, HIGH_COLUMN + 15, ALL_CHIPS, 0, FOLLOWED },
	{ ADDRESSING_MODE, ADDRESSING_MODE, SOLOMON, 1, FOLLOWED },
	{ COLUMN_RANGE, PAGE_RANGE, SOLOMON, 2, FOLLOWED },
	{ START_LINE, START_LINE + 63, ALL_CHIPS, 0, FOLLOWED },
	{ CONTRAST, CONTRAST, ALL_CHIPS, 1, FOLLOWED },
	{ SEGMENT_REMAP, SEGMENT_REMAP + 1, ALL_CHIPS, 0, FOLLOWED },
	{ ALL_ON, INVERSE + 1, ALL_CHIPS, 0, FOLLOWED },
	{ MULTIPLEX_RATIO, MULTIPLEX_RATIO, ALL_CHIPS, 1, FOLLOWED },
	{ DISPLAY_ON_DIM, DISPLAY_ON_DIM, ONLY(SSD1305), 0, FOLLOWED },
	{ DISPLAY, DISPLAY + 1, ALL_CHIPS, 0, FOLLOWED },
	{ PAGE, PAGE + 7, ALL_CHIPS, 0, FOLLOWED },
	{ SCAN_DIRECTION, SCAN_DIRECTION + 15, ALL_CHIPS, 0, FOLLOWED },
	{ DISPLAY_OFFSET, DISPLAY_OFFSET, ALL_CHIPS, 1, FOLLOWED },
	{ COM_PINS, COM_PINS, ALL_CHIPS, 1, FOLLOWED },
	{ COMMAND_LOCK, COMMAND_LOCK, ONLY(SSD1309), 1, FOLLOWED },

	{ 0x26, 0x27, ONLY(SSD1305), 4, DROPPED },	/* scroll set-up */
	{ 0x26, 0x27, ONLY(SSD1306), 6, DROPPED },
	{ 0x26, 0x27, ONLY(SSD1309), 7, DROPPED },
	{ 0x29, 0x2a, ONLY(SSD1305) | ONLY(SSD1306), 5, DROPPED },
	{ 0x29, 0x2a, ONLY(SSD1309), 7, DROPPED },
	{ 0xa3, 0xa3, SOLOMON, 2, DROPPED },		/* scroll area */
	{ 0x2e, 0x2e, ALL_CHIPS, 0, DROPPED },		/* stop scrolling */
	{ 0x30, 0x33, ONLY(SH1106), 0, DROPPED },	/* pump voltage */
	{ 0x82, 0x82, ONLY(SSD1305), 1, DROPPED },	/* area colour's brightness */
	{ 0x91, 0x93, ONLY(SSD1305), 4, DROPPED },	/* pulse widths and bank colours */
	{ 0xab, 0xab, ONLY(SSD1305), 3, DROPPED },	/* dim mode */
	{ 0xd5, 0xd5, ALL_CHIPS, 1, DROPPED },		/* clock */
	{ 0xd8, 0xd8, ONLY(SSD1305), 1, DROPPED },	/* area colour and low power */
	{ 0xd9, 0xd9, ALL_CHIPS, 1, DROPPED },		/* pre-charge */
	{ 0xdb, 0xdb, ALL_CHIPS, 1, DROPPED },		/* VCOMH */
	{ 0xdc, 0xdc, ONLY(SSD1309), 1, DROPPED },	/* GPIO */
	{ 0xee, 0xee, SINO_WEALTH | ONLY(SSD1305), 0, DROPPED },	/* end of modifying */
	{ 0xe3, 0xe3, ALL_CHIPS, 0, DROPPED },		/* no operation */
	/* Libraries send one chip's supply settings to all of them. */
	{ 0x8d, 0x8d, SOLOMON, 1, DROPPED },		/* charge pump */
	{ 0xad, 0xad, ALL_CHIPS, 1, DROPPED },		/* converter, or current reference */
	/* luma.oled and u8g2 send these to the SH1106, which takes their argument for a column. */
	{ ADDRESSING_MODE, ADDRESSING_MODE, ONLY(SH1106), 0, DROPPED },
	{ 0x8d, 0x8d, SINO_WEALTH, 0, DROPPED },

	/* The SSD1315 has these three, and counts as an SSD1306. */
	{ 0x23, 0x23, ONLY(SSD1306), 1, DROPPED_IF_ZERO },	/* fade */
	{ 0xd6, 0xd6, ONLY(SSD1306), 1, DROPPED_IF_ZERO },	/* zoom */
	{ 0x2c, 0x2d, ONLY(SSD1306), 6, UNSUPPORTED },	/* scroll by one column */
	{ 0x2c, 0x2d, ONLY(SSD1309), 7, UNSUPPORTED },
	{ 0x2f, 0x2f, SOLOMON, 0, UNSUPPORTED },		/* start scrolling */
	{ 0xe0, 0xe0, SINO_WEALTH | ONLY(SSD1305), 0, UNSUPPORTED },	/* read, modify, write */
	{ 0x00, UNKNOWN_OPCODE, ALL_CHIPS, 0, UNSUPPORTED },
};

static const struct command *command_for(enum chip_kind kind, uint8_t opcode)
{
	const struct command *command = commands;

	while (opcode < command->first || opcode > command->last || !(command->chips & ONLY(kind)))
		command++;
	return command;
}

void chip_reset(struct chip *chip, enum chip_kind kind)
{
	*chip = (struct chip){
		.kind = kind,
		.scene.registers = {
			.rows = chip_facts[kind].commons,
			.com_pins = 1,
			.contrast = chip_facts[kind].reset_contrast,
		},
		.mode = PAGE_MODE,
		.columns.last = chip_facts[kind].columns - 1,
		.pages.last = chip_facts[kind].pages - 1,
	};
}

/* Sino Wealth's chips set the counter itself (SH1106 p. 19), and Solomon's a register (p. 30). */
static void set_column_bits(struct chip *chip, uint8_t mask, uint8_t bits)
{
	uint8_t old = ONLY(chip->kind) & SINO_WEALTH ? chip->column : chip->start_column;

	chip->start_column = (old & ~mask) | (bits & mask);
	chip->column = chip->start_column;
}

/* The datasheets give no meaning to a range that is reversed or too long. */
static struct range range_within(unsigned int count, uint8_t first, uint8_t last)
{
	first = MIN(first, count - 1);
	return (struct range){ first, MAX(first, MIN(last, count - 1)) };
}

/*
 * The datasheets have the column nibbles and the page for page mode only. u8g2 uses them
 * in horizontal mode, where the chips are known to follow them, and so does this.
 */
static void follow_addressing(struct chip *chip, uint8_t opcode, const uint8_t *arguments)
{
	unsigned int columns = chip_facts[chip->kind].columns;
	unsigned int pages = chip_facts[chip->kind].pages;
	uint8_t column_mask = columns > 128 ? 0xff : 0x7f;

	switch (opcode) {
	case LOW_COLUMN ... LOW_COLUMN + 15:
		set_column_bits(chip, 0x0f, opcode);
		break;
	case HIGH_COLUMN ... HIGH_COLUMN + 15:
		set_column_bits(chip, 0xf0, opcode << 4 & column_mask);
		break;
	case PAGE ... PAGE + 15:
		chip->page = opcode - PAGE;
		break;
	case ADDRESSING_MODE:
		chip->mode = MIN(arguments[0] & 3, PAGE_MODE);
		break;
	case COLUMN_RANGE:
		chip->columns = range_within(columns, arguments[0] & column_mask,
					     arguments[1] & column_mask);
		chip->column = chip->columns.first;
		break;
	case PAGE_RANGE:
		chip->pages = range_within(pages, arguments[0] % pages, arguments[1] % pages);
		chip->page = chip->pages.first;
		break;
	case SEGMENT_REMAP ... SEGMENT_REMAP + 1:
		chip->remap = opcode & 1;
		break;
	case COMMAND_LOCK:
		chip->locked = arguments[0] & 0x04;
		break;
	}
}

static void follow_look(struct chip *chip, uint8_t opcode, uint8_t argument)
{
	unsigned int commons = chip_facts[chip->kind].commons;
	struct registers *registers = &chip->scene.registers;

	switch (opcode) {
	case START_LINE ... START_LINE + 63:
		registers->start_line = opcode - START_LINE;
		break;
	case CONTRAST:
		registers->contrast = argument;
		break;
	case ALL_ON ... ALL_ON + 1:
		registers->all_on = opcode & 1;
		break;
	case INVERSE ... INVERSE + 1:
		registers->inverse = opcode & 1;
		break;
	case MULTIPLEX_RATIO:
		if (ONLY(chip->kind) & SINO_WEALTH || argument % commons + 1 >= MIN_SOLOMON_ROWS)
			registers->rows = argument % commons + 1;
		break;
	case DISPLAY_ON_DIM:
	case DISPLAY ... DISPLAY + 1:
		registers->on = opcode != DISPLAY;
		registers->was_switched = true;
		break;
	case SCAN_DIRECTION ... SCAN_DIRECTION + 15:
		registers->reverse_scan = opcode & 0x08;
		break;
	case DISPLAY_OFFSET:
		registers->offset = argument % commons;
		break;
	case COM_PINS:
		registers->com_pins = argument >> 4 & (chip->kind == SH1106 ? 1 : 3);
		break;
	}
}

/* False for a command that means what it does on the other chips (SH1107 pp. 23-42). */
static bool follow_sh1107(struct chip *chip, uint8_t opcode, uint8_t argument)
{
	switch (opcode) {
	case SH1107_PAGE_MODE:
		chip->mode = PAGE_MODE;
		return true;
	case SH1107_VERTICAL_MODE:
		chip->mode = VERTICAL_MODE;
		return true;
	case SEGMENT_REMAP ... SEGMENT_REMAP + 1:
		chip->scene.registers.reverse_pages = opcode & 1;
		return true;
	case SH1107_START_LINE:
		chip->scene.registers.start_line = argument % chip_facts[SH1107].commons;
		return true;
	}
	return false;
}

/* A command's arguments may each come in a message of their own. */
void chip_take_command(struct chip *chip, uint8_t byte)
{
	const struct command *command;
	uint8_t opcode;

	chip->command[chip->command_length++] = byte;
	opcode = chip->command[0];
	command = command_for(chip->kind, opcode);
	if (chip->command_length <= command->arguments)
		return;

	chip->command_length = 0;
	if (chip->locked && opcode != COMMAND_LOCK)
		return;
	if (command->effect == UNSUPPORTED || (command->effect == DROPPED_IF_ZERO && byte))
		chip->unsupported = chip->unsupported ?: opcode;
	if (command->effect != FOLLOWED)
		return;
	if (chip->kind == SH1107 && follow_sh1107(chip, opcode, chip->command[1]))
		return;
	follow_addressing(chip, opcode, &chip->command[1]);
	follow_look(chip, opcode, chip->command[1]);
}

/* The reason, for the user, why chip->unsupported was ignored. */
const char *chip_why_unsupported(const struct chip *chip)
{
	if (command_for(chip->kind, chip->unsupported) != command_for(chip->kind, UNKNOWN_OPCODE))
		return "the chip's own scrolling, fading, zooming and reading are not imitated";
	return "the expected chip does not have it; see --chip";
}

uint8_t chip_status(const struct chip *chip)
{
	return chip_facts[chip->kind].status | (chip->scene.registers.on ? 0 : STATUS_DISPLAY_OFF);
}
