// SPDX-License-Identifier: GPL-2.0-only
/* When drawing is sent: within one refresh period, or at once if a program waits for it */

#include "../compat.h"
#include "fbdev.h"

/* The timer keeps its phase until a whole period passes with no drawing. */
static enum hrtimer_restart oled_fbdev_tick(struct hrtimer *timer)
{
	struct oled_fbdev *fbdev = container_of(timer, struct oled_fbdev, timer);

	if (atomic_xchg(&fbdev->drawn, false)) {
		queue_work(system_long_wq, &fbdev->tick_work);
		hrtimer_start(timer, ktime_add_ns(ktime_get(), fbdev->oled->refresh_ns),
			      HRTIMER_MODE_ABS);
	}

	return HRTIMER_NORESTART;
}

void oled_fbdev_note_drawing(struct oled_fbdev *fbdev)
{
	atomic_set(&fbdev->drawn, true);

	/*
	 * All that fsync() and the last close do for a driver is to flush this work. If neither
	 * comes, the timer has long sent the drawing when the work runs by itself.
	 */
	queue_delayed_work(system_long_wq, &fbdev->info->deferred_work, HZ);

	if (!hrtimer_is_queued(&fbdev->timer))
		hrtimer_start(&fbdev->timer, ktime_add_ns(ktime_get(), fbdev->oled->refresh_ns),
			      HRTIMER_MODE_ABS);
}

void oled_fbdev_timer_init(struct oled_fbdev *fbdev)
{
	oled_hrtimer_setup(&fbdev->timer, oled_fbdev_tick);
}
