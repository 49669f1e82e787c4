// SPDX-License-Identifier: GPL-2.0-only
/* Protection from burn-in: dimming and switching off when idle, and the pixel shift */

#include <linux/array_size.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "idle.h"

/* The centre, then round it, each a step from the one before */
static const struct {
	s8 x, y;
} oled_shift_places[] = {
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
		idle->place = 0;
		idle->shifted = ktime_get();
	} else if (oled_idle_passed(idle->shifted, seconds, wait_ms)) {
		idle->place = (idle->place + 1) % ARRAY_SIZE(oled_shift_places);
		idle->shifted = ktime_get();
		oled_idle_passed(idle->shifted, seconds, wait_ms);
	}
}

/* @policy is indexed by &enum oled_policy. */
struct oled_idle_verdict oled_idle_judge(struct oled_idle *idle, const u32 *policy)
{
	struct oled_idle_verdict verdict = { .lasts_ms = S64_MAX };
	s64 *wait_ms = &verdict.lasts_ms;
	int step = policy[OLED_SHIFT_PIXELS];

	verdict.dimmed = oled_idle_passed(idle->since, policy[OLED_IDLE_DIM_SECONDS], wait_ms);
	verdict.asleep = oled_idle_passed(idle->since, policy[OLED_IDLE_OFF_SECONDS], wait_ms);
	oled_idle_step_shift(idle, policy[OLED_SHIFT_SECONDS], wait_ms);
	verdict.shift_x = oled_shift_places[idle->place].x * step;
	verdict.shift_y = oled_shift_places[idle->place].y * step;

	return verdict;
}
