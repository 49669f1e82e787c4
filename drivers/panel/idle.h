/* SPDX-License-Identifier: GPL-2.0-only */
/* Protection from burn-in: dimming and switching off when idle, and the pixel shift */
#ifndef OLED_IDLE_H
#define OLED_IDLE_H

#include <linux/ktime.h>

#include "settings.h"

/**
 * struct oled_idle - the clocks
 * @since: the last activity
 * @shifted: the last pixel shift
 * @shift_index: where in its round the pixel shift is
 */
struct oled_idle {
	ktime_t since;
	ktime_t shifted;
	unsigned int shift_index;
};

/**
 * struct oled_idle_state - what the clocks ask for
 * @dimmed: idle for idle_dim_seconds
 * @asleep: idle for idle_off_seconds
 * @shift_x: the picture moves right by this many pixels
 * @shift_y: and down by this many
 * @lasts_ms: how long this holds, or S64_MAX
 */
struct oled_idle_state {
	bool dimmed;
	bool asleep;
	int shift_x;
	int shift_y;
	s64 lasts_ms;
};

struct oled_idle_state oled_idle_update(struct oled_idle *idle, const u32 *settings);

#endif
