// SPDX-License-Identifier: GPL-2.0-only
/*
 * The status byte of each I2C device. The models only listen, so this is all
 * that the guest can learn of a panel.
 */

#include <linux/spinlock.h>
#include <linux/sprintf.h>

#include "board.h"

#define BOARD_STATUS_BUSES	64
#define BOARD_STATUS_ADDRESSES	128

/* As SH1106 boards answer in the field */
#define BOARD_STATUS_LIT	0x08
#define BOARD_STATUS_DARK	0x48

/* @answer is a byte or an error. It follows the display's commands unless it is @stuck. */
struct board_status {
	s16 answer;
	bool stuck;
};

static struct board_status board_statuses[BOARD_STATUS_BUSES][BOARD_STATUS_ADDRESSES];
static DEFINE_SPINLOCK(board_status_lock);

static struct board_status *board_status_of(unsigned int bus, unsigned int address)
{
	return &board_statuses[bus % BOARD_STATUS_BUSES][address % BOARD_STATUS_ADDRESSES];
}

/* Takes "BUS ADDRESS ANSWER STUCK". */
int board_plan_status(const char *text)
{
	unsigned int bus, address, stuck;
	int answer;

	if (sscanf(text, "%u %u %d %u", &bus, &address, &answer, &stuck) != 4)
		return -EINVAL;

	guard(spinlock)(&board_status_lock);

	*board_status_of(bus, address) = (struct board_status) { answer, stuck };

	return 0;
}

/* Only a display-off or display-on in a message of its own is noticed. */
void board_follow_status(const struct board_record *record, const u8 *bytes)
{
	struct board_status *status = board_status_of(record->bus, record->unit);

	guard(spinlock)(&board_status_lock);

	if (status->stuck || record->len != 2 || bytes[0] != 0x00)
		return;

	if (bytes[1] == 0xae)
		status->answer = BOARD_STATUS_DARK;
	else if (bytes[1] == 0xaf)
		status->answer = BOARD_STATUS_LIT;
}

int board_read_status(const struct board_record *record)
{
	guard(spinlock)(&board_status_lock);

	return board_status_of(record->bus, record->unit)->answer;
}
