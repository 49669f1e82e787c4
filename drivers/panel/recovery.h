/* SPDX-License-Identifier: GPL-2.0-only */
/* When to try again after an error, and the background repair (the manual's "refresh") */
#ifndef OLED_RECOVERY_H
#define OLED_RECOVERY_H

#include <linux/ktime.h>

#include "send.h"

/**
 * struct oled_repair - a slow pass over a lit panel's RAM and settings
 * @slice: the next slice of the pass
 * @due: its time
 * @seen_lit: the status byte has said "on" since the panel was lit
 * @may_restart: the earliest time to start a panel again that has gone dark
 */
struct oled_repair {
	unsigned int slice;
	ktime_t due;
	bool seen_lit;
	ktime_t may_restart;
};

void oled_log_loss(const struct oled_bus *bus, int error);
s64 oled_retry_pause_ms(ktime_t failing_since);

void oled_repair_start(struct oled_repair *repair, struct oled_bus *bus,
		       const struct oled_chip *chip);
s64 oled_repair_pause_ms(struct oled_repair *repair, const struct oled_sender *sender);
bool oled_repair_asks_for_restart(struct oled_repair *repair, struct oled_bus *bus,
				  const struct oled_chip *chip);
void oled_repair_send_slice(struct oled_repair *repair, struct oled_sender *sender,
			    const struct oled_drive *drive);

#endif
