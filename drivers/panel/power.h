/* SPDX-License-Identifier: GPL-2.0-only */
/* The controller's power sequences, carried out */
#ifndef OLED_POWER_H
#define OLED_POWER_H

#include "send.h"
#include "sequence.h"
#include "supplies.h"

/**
 * struct oled_power - what the sequences act on
 * @sequencer: runs them
 * @supplies: the rails and the reset line
 * @sender: the way to the controller
 * @frame: for the sequence under way, what to load
 * @drive: for the sequence under way, the levels to load
 * @may_be_lit: for the sequence under way, display-on may have arrived
 */
struct oled_power {
	struct oled_sequencer sequencer;
	struct oled_supplies supplies;
	struct oled_sender *sender;
	const struct oled_image *frame;
	const struct oled_drive *drive;
	bool may_be_lit;
};

int oled_power_init(struct oled_power *power, struct oled_sender *sender);
int oled_power_logic_on(struct oled_power *power);
int oled_power_resync(struct oled_power *power);
int oled_power_light(struct oled_power *power, const struct oled_image *frame,
		     const struct oled_drive *drive, bool was_lit);
int oled_power_blank(struct oled_power *power, bool was_lit);
void oled_power_logic_off(struct oled_power *power);

#endif
