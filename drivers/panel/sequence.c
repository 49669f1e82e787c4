// SPDX-License-Identifier: GPL-2.0-only
/* The interpreter of power sequences */

#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "../compat.h"
#include "sequence.h"

#define OLED_SLEEP_SLACK_NS	20000

/* No signal ends this early, and it does not count towards the load average. */
void oled_sleep_until(ktime_t deadline)
{
	while (ktime_before(ktime_get(), deadline)) {
		set_current_state(TASK_IDLE);
		schedule_hrtimeout_range(&deadline, OLED_SLEEP_SLACK_NS, HRTIMER_MODE_ABS);
	}
}

static bool oled_step_applies(const struct oled_sequencer *sequencer, const struct oled_step *step)
{
	switch (step->when) {
	case OLED_WITH_PUMP:
		return sequencer->pump;
	case OLED_WITHOUT_PUMP:
		return !sequencer->pump;
	case OLED_WITH_CONVERTER:
		return sequencer->converter;
	default:
		return true;
	}
}

static int oled_sequence_step(struct oled_sequencer *sequencer, const struct oled_step *step)
{
	int ret;

	if (!oled_step_applies(sequencer, step))
		return 0;

	switch (step->action) {
	case OLED_WAIT:
		oled_sleep_until(ktime_add_ms(sequencer->last, step->wait_ms));
		return 0;
	case OLED_DISCHARGE:
		oled_sleep_until(ktime_add_ms(sequencer->last, sequencer->discharge_ms));
		return 0;
	default:
		ret = sequencer->act(sequencer, step);
		sequencer->last = ktime_get();
		return ret;
	}
}

/* Runs every step, since a rail must go even if a command could not. Returns the first error. */
int oled_sequence_down(struct oled_sequencer *sequencer, const struct oled_step *steps)
{
	int error = 0;

	for (; steps->action != OLED_END; steps++) {
		int ret = oled_sequence_step(sequencer, steps);

		error = error ?: ret;
	}

	return error;
}
EXPORT_SYMBOL_IF_KUNIT(oled_sequence_down);

/* Stops at the first error, and runs @unwind. */
int oled_sequence_up(struct oled_sequencer *sequencer, const struct oled_step *steps,
		     const struct oled_step *unwind)
{
	for (; steps->action != OLED_END; steps++) {
		int ret = oled_sequence_step(sequencer, steps);

		if (ret) {
			oled_sequence_down(sequencer, unwind);
			return ret;
		}
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(oled_sequence_up);
