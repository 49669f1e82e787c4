// SPDX-License-Identifier: GPL-2.0-only
/* Faults that a test plans for a bus or a GPIO line */

#include <linux/math.h>
#include <linux/spinlock.h>
#include <linux/string.h>

#include "board.h"

/*
 * After @skip good transfers to @unit, @count fail with @error, each @percent of
 * the way. Transfers of fewer bytes than @shortest are spared and not counted.
 */
struct board_fault {
	unsigned int unit;
	unsigned int skip;
	unsigned int count;
	unsigned int percent;
	unsigned int error;
	unsigned int shortest;
};

static const char *const board_fault_kinds[] = {
	[BOARD_PIN] = "pin",
	[BOARD_I2C] = "i2c",
	[BOARD_SPI] = "spi",
};

/* By kind, and then by bus or line */
static struct board_fault board_faults[ARRAY_SIZE(board_fault_kinds)][BOARD_LINES];
static DEFINE_SPINLOCK(board_faults_lock);

/*
 * "i2c|spi BUS UNIT SKIP COUNT PERCENT ERRNO [SHORTEST]" replaces the plan of a bus, and
 * "pin LINE LINE SKIP COUNT 0 ERRNO" that of a line, for which a write is a transfer.
 */
int board_plan_fault(const char *text)
{
	struct board_fault fault = { };
	unsigned int place;
	char name[4];
	int kind;

	if (sscanf(text, "%3s %u %u %u %u %u %u %u", name, &place, &fault.unit, &fault.skip,
		   &fault.count, &fault.percent, &fault.error, &fault.shortest) < 7 ||
	    place >= BOARD_LINES)
		return -EINVAL;

	kind = match_string(board_fault_kinds, ARRAY_SIZE(board_fault_kinds), name);
	if (kind < 0)
		return kind;

	guard(spinlock)(&board_faults_lock);

	board_faults[kind][place] = fault;

	return 0;
}

/* If the transfer is to fail, marks the record, cuts it short and returns the error. */
int board_apply_fault(struct board_record *record)
{
	unsigned int place = record->kind == BOARD_PIN ? record->unit : record->bus;
	struct board_fault *fault = &board_faults[record->kind][place];

	guard(spinlock)(&board_faults_lock);

	if (fault->unit != record->unit || !fault->count || record->len < fault->shortest)
		return 0;

	if (fault->skip) {
		fault->skip--;
		return 0;
	}

	fault->count--;
	record->failed = true;
	record->len = rounddown(record->len * fault->percent / 100, record->value > 8 ? 2 : 1);

	return -fault->error;
}
