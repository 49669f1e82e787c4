// SPDX-License-Identifier: GPL-2.0-only
/*
 * From I2C messages to frames. No command ends a frame, so one ends when:
 *
 *	a sweep has filled as many pages as are scanned		it is whole
 *	the program goes back to write a byte a second time	it redraws only a part
 *	a register changes, with no byte of RAM waiting		as for a fade or a scroll
 *	the caller says so					the program has gone quiet
 */
#include <sys/param.h>

#include "imitation/chip/chip.h"

/* The control byte: SSD1306 section 8.1.5.2 */
#define ONE_BYTE_FOLLOWS	0x80
#define IS_DATA			0x40

/* The narrowest glass that is sold. A sweep that is narrower is a detail, and no frame. */
#define MIN_FRAME_WIDTH		64

static unsigned int pages_in_frame(const struct chip *chip)
{
	/* Its pages lie along the segments, which are always driven. */
	if (chip->kind == SH1107)
		return chip_facts[SH1107].pages;
	return MAX(chip->scene.registers.rows / PAGE_ROWS, 2);
}

void receiver_reset(struct receiver *receiver, enum chip_kind kind)
{
	*receiver = (struct receiver){ };
	chip_reset(&receiver->chip, kind);
	receiver->frame = receiver->chip.scene;
}

void receiver_end_frame(struct receiver *receiver)
{
	receiver->frame = receiver->chip.scene;
	receiver->frames++;
	receiver->unshown = 0;
	memset(receiver->written, 0, sizeof(receiver->written));
}

/* The counters as one number, which goes up with each byte until they wrap. */
static unsigned int position_of(const struct chip *chip)
{
	if (chip->mode == VERTICAL_MODE)
		return chip->column * CHIP_PAGES + chip->page;
	return chip->page * CHIP_COLUMNS + chip->column;
}

static bool is_whole(const struct sweep *sweep, const struct chip *chip)
{
	unsigned int width = sweep->width;

	if (chip->mode == VERTICAL_MODE)
		width = chip->kind == SH1107 ? chip->scene.registers.rows :
					       chip->columns.last - chip->columns.first + 1;
	return width >= MIN_FRAME_WIDTH && sweep->length == width * pages_in_frame(chip);
}

static bool may_become_whole(const struct sweep *sweep, const struct chip *chip)
{
	if (sweep->first_page % pages_in_frame(chip))
		return false;
	return chip->mode == VERTICAL_MODE || sweep->width == sweep->length ||
	       sweep->width >= MIN_FRAME_WIDTH;
}

/*
 * Whether the next byte starts a new sweep. Rewriting a byte does not start one while the sweep
 * may still become a whole frame, since a frame covers whatever was written before it.
 */
static bool starts_anew(const struct receiver *receiver, bool is_rewrite)
{
	const struct sweep *sweep = &receiver->sweep;
	const struct chip *chip = &receiver->chip;

	/* A program that is also meant for the SH1106 runs over the end of each page, and wraps. */
	if (chip->mode == PAGE_MODE && sweep->unbroken && sweep->unbroken < CHIP_COLUMNS)
		return false;
	return !sweep->length || position_of(chip) <= sweep->last_position ||
	       (is_rewrite && !may_become_whole(sweep, chip));
}

static enum arrival take_data(struct receiver *receiver, uint8_t byte)
{
	struct sweep *sweep = &receiver->sweep;
	struct chip *chip = &receiver->chip;
	enum arrival arrival = NO_FRAME;
	bool is_rewrite;

	if (!chip_takes_data(chip))
		return NO_FRAME;
	is_rewrite = receiver->written[chip->page][chip->column];
	if (starts_anew(receiver, is_rewrite)) {
		*sweep = (struct sweep){ .first_page = chip->page };
		if (is_rewrite) {
			receiver_end_frame(receiver);
			arrival = PART_OF_A_FRAME;
		}
	}

	sweep->length++;
	sweep->unbroken++;
	sweep->width += chip->page == sweep->first_page;
	sweep->last_position = position_of(chip);
	receiver->written[chip->page][chip->column] = true;
	receiver->unshown++;
	receiver->has_had_data = true;
	chip_take_data(chip, byte);
	if (!is_whole(sweep, chip))
		return arrival;

	*sweep = (struct sweep){ };
	receiver_end_frame(receiver);
	return WHOLE_FRAME;
}

static enum arrival take_command(struct receiver *receiver, uint8_t byte)
{
	const struct registers *registers = &receiver->chip.scene.registers;

	receiver->sweep.unbroken = 0;
	chip_take_command(&receiver->chip, byte);
	if (receiver->unshown || !memcmp(registers, &receiver->frame.registers, sizeof(*registers)))
		return NO_FRAME;
	receiver_end_frame(receiver);
	return PART_OF_A_FRAME;
}

static enum arrival take_byte(struct receiver *receiver, uint8_t byte)
{
	enum next_byte kind = receiver->next;

	if (kind == CONTROL_BYTE) {
		if (byte & ONE_BYTE_FOLLOWS)
			receiver->next = byte & IS_DATA ? ONE_DATUM : ONE_COMMAND;
		else
			receiver->next = byte & IS_DATA ? DATA : COMMANDS;
		return NO_FRAME;
	}
	if (kind == ONE_COMMAND || kind == ONE_DATUM)
		receiver->next = CONTROL_BYTE;
	if (kind == ONE_COMMAND || kind == COMMANDS)
		return take_command(receiver, byte);
	return take_data(receiver, byte);
}

void receiver_start_message(struct receiver *receiver)
{
	receiver->next = CONTROL_BYTE;
}

/* Returns the greatest arrival among these bytes. */
enum arrival receiver_take(struct receiver *receiver, const uint8_t *bytes, size_t size)
{
	enum arrival greatest = NO_FRAME;

	for (size_t i = 0; i < size; i++) {
		enum arrival arrival = take_byte(receiver, bytes[i]);

		greatest = MAX(greatest, arrival);
	}
	return greatest;
}

/* Whether the bytes that wait look like the start of a whole frame. */
bool receiver_is_amid_frame(const struct receiver *receiver)
{
	return receiver->sweep.length >= receiver->unshown &&
	       may_become_whole(&receiver->sweep, &receiver->chip);
}
