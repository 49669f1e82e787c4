// SPDX-License-Identifier: GPL-2.0-only
/*
 * The status byte of each I2C device. The models only listen, so this is all
 * that the guest can learn of a panel.
 */

#include <linux/spinlock.h>

#include "board.h"

#define BOARD_STATUS_BUSES	64
#define BOARD_STATUS_ADDRESSES	128

/* Every chip that has a status byte has this bit in it. */
#define BOARD_STATUS_DARK	0x40

/* A planned @answer is a byte or an error. The display's commands end it unless it is @stuck. */
struct board_status {
	s16 answer;
	bool planned;
	bool stuck;
	bool lit;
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

	*board_status_of(bus, address) = (struct board_status) {
		.answer = answer, .planned = true, .stuck = stuck,
	};

	return 0;
}

/* Only a display-off or display-on in a message of its own is noticed. */
void board_follow_status(const struct board_record *record, const u8 *bytes)
{
	struct board_status *status = board_status_of(record->bus, record->unit);

	guard(spinlock)(&board_status_lock);

	if (status->stuck || record->len != 2 || bytes[0] != 0x00)
		return;

	if (bytes[1] == 0xae || bytes[1] == 0xaf)
		*status = (struct board_status) { .lit = bytes[1] == 0xaf };
}

/* @when_lit is what the chip at that address answers while its display is on. */
int board_read_status(const struct board_record *record, u8 when_lit)
{
	struct board_status *status = board_status_of(record->bus, record->unit);

	guard(spinlock)(&board_status_lock);

	if (status->planned)
		return status->answer;

	return status->lit ? when_lit : when_lit | BOARD_STATUS_DARK;
}
