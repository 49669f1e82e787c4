/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The controller that a program under `oledctl run` believes it talks to. Nothing in this
 * folder makes a system call, and its state has no pointer, since processes share it.
 */
#ifndef OLEDCTL_CHIP_H
#define OLEDCTL_CHIP_H

#include "base/base.h"

/* The most that any of the chips has */
#define CHIP_COLUMNS	132
#define CHIP_PAGES	16
#define PAGE_ROWS	8
#define MAX_ARGUMENTS	7

/* commands.c */
enum chip_kind { SH1106, SH1107, SSD1305, SSD1306, SSD1309, CHIP_KINDS };

struct chip_facts {
	const char *name;
	unsigned int columns;
	unsigned int pages;
	unsigned int commons;
	uint8_t reset_contrast;
	/* What counts as full brightness on a panel that has another chip */
	uint8_t usual_contrast;
	uint8_t status;
};

extern const struct chip_facts chip_facts[CHIP_KINDS];

/* The registers that decide what becomes of the RAM on the glass. */
struct registers {
	uint8_t rows;
	uint8_t start_line;
	uint8_t offset;
	uint8_t com_pins;
	uint8_t contrast;
	bool reverse_scan;
	bool reverse_pages;	/* the SH1107's remap, which acts at once */
	bool inverse;
	bool all_on;
	bool on;
	bool was_switched;
};

struct scene {
	uint8_t ram[CHIP_PAGES][CHIP_COLUMNS];	/* by segment line; on the SH1107, as written */
	struct registers registers;
};

enum addressing { HORIZONTAL_MODE, VERTICAL_MODE, PAGE_MODE };

struct range {
	uint8_t first, last;
};

struct chip {
	enum chip_kind kind;
	struct scene scene;
	enum addressing mode;
	struct range columns, pages;
	uint8_t column, page;
	uint8_t start_column;
	bool remap;
	bool locked;
	/* The opcode, and the arguments that have come so far */
	uint8_t command[1 + MAX_ARGUMENTS];
	unsigned int command_length;
	/* The first opcode that could not be followed, or 0, which is always followed */
	uint8_t unsupported;
};

void chip_reset(struct chip *chip, enum chip_kind kind);
void chip_take_command(struct chip *chip, uint8_t byte);
const char *chip_why_unsupported(const struct chip *chip);
uint8_t chip_status(const struct chip *chip);

/* ram.c */
bool chip_takes_data(const struct chip *chip);
void chip_take_data(struct chip *chip, uint8_t byte);

/* receiver.c */
enum next_byte { CONTROL_BYTE, ONE_COMMAND, ONE_DATUM, COMMANDS, DATA };

/* Bytes of RAM that were written one after another, each further on than the last. */
struct sweep {
	unsigned int length;
	unsigned int last_position;
	uint8_t first_page;
	unsigned int width;	/* how many of them are on that page */
	unsigned int unbroken;	/* how many have come since the last command */
};

struct receiver {
	struct chip chip;
	enum next_byte next;
	struct sweep sweep;
	/* What has come since the last frame */
	bool written[CHIP_PAGES][CHIP_COLUMNS];
	unsigned int unshown;
	/* The last frame, and how many there have been */
	struct scene frame;
	unsigned int frames;
	bool has_had_data;
};

/* What some bytes have completed. The order matters: a greater value outranks a lesser. */
enum arrival { NO_FRAME, PART_OF_A_FRAME, WHOLE_FRAME };

void receiver_reset(struct receiver *receiver, enum chip_kind kind);
void receiver_start_message(struct receiver *receiver);
enum arrival receiver_take(struct receiver *receiver, const uint8_t *bytes, size_t size);
bool receiver_is_amid_frame(const struct receiver *receiver);
void receiver_end_frame(struct receiver *receiver);

/* glass.c */
struct glass {
	unsigned int width;
	unsigned int height;
	/* The driver's properties of these names, which give this glass an upright picture */
	unsigned int col_offset;
	unsigned int row_offset;
	unsigned int scan_rows;
	unsigned int com_pins;
	bool is_transposed;	/* the common lines are the picture's columns */
};

struct glass glass_to_suit(enum chip_kind kind, const struct registers *registers,
			   unsigned int panel_width, unsigned int panel_height);
void glass_draw(const struct glass *glass, enum chip_kind kind, const struct scene *scene,
		uint32_t *pixels);

#endif
