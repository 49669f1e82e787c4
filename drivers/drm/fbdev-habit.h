/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_FBDEV_HABIT_H
#define OLED_FBDEV_HABIT_H

#include <linux/ktime.h>
#include <linux/spinlock_types.h>
#include <linux/types.h>

/**
 * struct oled_habit - how the programs on an fb node draw and wait
 * @lock: protects all that follows; nothing nests inside it
 * @files: how often the node is open
 * @drawer: the program that drew last, or 0 if it has waited since
 * @first_store: when @drawer began
 * @last_store: when it was last seen drawing
 * @waiter: the program that waited last, or 0
 * @last_wait: when that wait ended
 * @draws_first: @waiter has ended a frame with a wait that it did not start with one
 * @patience: how long after its first store a frame of @waiter is held back
 * @show_at: when to show what has been drawn, or KTIME_MAX if there is nothing
 */
struct oled_habit {
	spinlock_t lock;	/* see above */
	unsigned int files;
	pid_t drawer;
	ktime_t first_store;
	ktime_t last_store;
	pid_t waiter;
	ktime_t last_wait;
	bool draws_first;
	ktime_t patience;
	ktime_t show_at;
};

void oled_habit_init(struct oled_habit *habit);
void oled_habit_open(struct oled_habit *habit);
void oled_habit_close(struct oled_habit *habit);
void oled_habit_store(struct oled_habit *habit);
void oled_habit_fsync(struct oled_habit *habit);
void oled_habit_begin_wait(struct oled_habit *habit, bool screen_is_black);
void oled_habit_end_wait(struct oled_habit *habit);
ktime_t oled_habit_show_at(struct oled_habit *habit);
void oled_habit_set_show_at(struct oled_habit *habit, ktime_t time);

#endif
