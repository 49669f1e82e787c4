// SPDX-License-Identifier: GPL-2.0-only
/*
 * When is a frame finished? fbdev has no call that says so. Most programs just
 * draw, and some wait for vsync and then draw: their drawing is shown at once.
 * Others draw and then wait, and must not be shown before they do. This file
 * tells them apart. A program is a thread group, and only its own waits ever
 * hold its drawing back.
 */

#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/spinlock.h>

#include "fbdev-habit.h"

/*
 * A store and a wait that are closer than this count as following each other directly.
 * It allows for a store going unseen for two ticks.
 */
#define OLED_DIRECTLY		ms_to_ktime(25)
/* How long a program that waits may take over a frame before it is shown unfinished */
#define OLED_MAX_PATIENCE	ms_to_ktime(500)

/* Only one program's habit is kept, so a new @waiter starts with nothing learned. */
static void oled_habit_meet(struct oled_habit *habit, pid_t waiter)
{
	if (habit->waiter == waiter)
		return;

	habit->waiter = waiter;
	habit->last_wait = 0;
	habit->draws_first = false;
	habit->patience = 0;
}

void oled_habit_init(struct oled_habit *habit)
{
	spin_lock_init(&habit->lock);
	habit->show_at = KTIME_MAX;
}

void oled_habit_open(struct oled_habit *habit)
{
	spin_lock(&habit->lock);
	habit->files++;
	spin_unlock(&habit->lock);
}

void oled_habit_close(struct oled_habit *habit)
{
	spin_lock(&habit->lock);
	if (!--habit->files) {
		oled_habit_meet(habit, 0);
		habit->drawer = 0;
	}
	spin_unlock(&habit->lock);
}

/* The calling program has drawn. */
void oled_habit_store(struct oled_habit *habit)
{
	ktime_t now = ktime_get(), due = now;

	spin_lock(&habit->lock);
	if (habit->drawer != current->tgid) {
		habit->drawer = current->tgid;
		habit->first_store = now;
	}
	habit->last_store = now;

	if (habit->drawer == habit->waiter)
		due = ktime_add(habit->first_store, habit->patience);
	habit->show_at = min(habit->show_at, due);
	spin_unlock(&habit->lock);
}

/*
 * fsync() always ends a frame. The kernel does not say who called it, so it tells of
 * the drawer's habit only if the node is open just once.
 */
void oled_habit_fsync(struct oled_habit *habit)
{
	spin_lock(&habit->lock);
	if (habit->drawer && habit->files == 1) {
		oled_habit_meet(habit, habit->drawer);
		habit->draws_first = true;
		habit->patience = OLED_MAX_PATIENCE;
	}
	habit->drawer = 0;
	spin_unlock(&habit->lock);
}

/*
 * A wait for vsync may end a frame or start one. What the program did since its
 * last wait decides how long its next frame is held back:
 *
 *   drew, then rested        not at all: its waits start frames
 *   rested, then drew        as long as may be: its waits end frames
 *   drew from wait to wait   the same if it has ever rested and then drawn, or else
 *                            about a frame's time, since no wait may follow the last
 */
static void oled_habit_learn(struct oled_habit *habit, bool screen_is_black)
{
	bool began_at_wait, ends_at_wait;
	ktime_t took;

	began_at_wait = ktime_sub(habit->first_store, habit->last_wait) < OLED_DIRECTLY;
	ends_at_wait = ktime_sub(ktime_get(), habit->last_store) < OLED_DIRECTLY;
	took = ktime_sub(habit->last_store, habit->first_store);

	/* Programs of both kinds clear the screen before their loop. */
	if (ends_at_wait && !began_at_wait && !screen_is_black)
		habit->draws_first = true;

	if (!ends_at_wait)
		habit->patience = 0;
	else if (habit->draws_first)
		habit->patience = OLED_MAX_PATIENCE;
	else
		habit->patience = min(2 * took, OLED_MAX_PATIENCE);
}

/* The calling program waits for vsync. */
void oled_habit_begin_wait(struct oled_habit *habit, bool screen_is_black)
{
	spin_lock(&habit->lock);
	oled_habit_meet(habit, current->tgid);
	if (habit->drawer == habit->waiter) {
		habit->drawer = 0;
		oled_habit_learn(habit, screen_is_black);
	}
	spin_unlock(&habit->lock);
}

void oled_habit_end_wait(struct oled_habit *habit)
{
	spin_lock(&habit->lock);
	if (habit->waiter == current->tgid)
		habit->last_wait = ktime_get();
	spin_unlock(&habit->lock);
}

ktime_t oled_habit_show_at(struct oled_habit *habit)
{
	ktime_t time;

	spin_lock(&habit->lock);
	time = habit->show_at;
	spin_unlock(&habit->lock);

	return time;
}

void oled_habit_set_show_at(struct oled_habit *habit, ktime_t time)
{
	spin_lock(&habit->lock);
	habit->show_at = time;
	spin_unlock(&habit->lock);
}
