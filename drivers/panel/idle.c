// SPDX-License-Identifier: GPL-2.0-only
/* Protection from burn-in: dimming and switching off when idle, and the pixel shift */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "../compat.h"
#include "idle.h"

/* The centre, then round it, each a step from the one before */
static const struct {
	s8 x, y;
} oled_shift_offsets[] = {
	{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 }, { -1, 0 }, { -1, -1 }, { 0, -1 },
	{ 1, -1 },
};

/* Tells whether @seconds, unless 0, have passed since @start; if not, lowers @wait_ms to them. */
static bool oled_idle_passed(ktime_t start, u32 seconds, s64 *wait_ms)
{
	s64 left_ms = (s64)seconds * MSEC_PER_SEC - ktime_ms_delta(ktime_get(), start);

	if (seconds && left_ms > 0)
		*wait_ms = min(*wait_ms, left_ms);

	return seconds && left_ms <= 0;
}

static void oled_idle_step_shift(struct oled_idle *idle, u32 seconds, s64 *wait_ms)
{
	if (!seconds) {
		idle->shift_index = 0;
		idle->shifted = ktime_get();
	} else if (oled_idle_passed(idle->shifted, seconds, wait_ms)) {
		idle->shift_index = (idle->shift_index + 1) % ARRAY_SIZE(oled_shift_offsets);
		idle->shifted = ktime_get();
		oled_idle_passed(idle->shifted, seconds, wait_ms);
	}
}

/* @settings is indexed by &enum oled_setting. */
struct oled_idle_state oled_idle_update(struct oled_idle *idle, const u32 *settings)
{
	struct oled_idle_state state = { .lasts_ms = S64_MAX };
	s64 *wait_ms = &state.lasts_ms;
	int step = settings[OLED_SHIFT_PIXELS];

	state.dimmed = oled_idle_passed(idle->since, settings[OLED_IDLE_DIM_SECONDS], wait_ms);
	state.asleep = oled_idle_passed(idle->since, settings[OLED_IDLE_OFF_SECONDS], wait_ms);
	oled_idle_step_shift(idle, settings[OLED_SHIFT_SECONDS], wait_ms);
	state.shift_x = oled_shift_offsets[idle->shift_index].x * step;
	state.shift_y = oled_shift_offsets[idle->shift_index].y * step;

	return state;
}
