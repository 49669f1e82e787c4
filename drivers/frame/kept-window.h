/* SPDX-License-Identifier: GPL-2.0-only */
/* A window that is kept open from frame to frame, where commands are dear */
#ifndef OLED_KEPT_WINDOW_H
#define OLED_KEPT_WINDOW_H

#include "plan.h"

/**
 * struct oled_kept_window - which window frames fall back to, and when they leave it
 * @recent: a box around the changes of the last frames, or %OLED_NO_WINDOW
 * @lead: what sending @recent in place of whole frames has saved, or would have saved,
 *	after paying for the commands each time that it grew
 * @is_recent: the kept window is @recent, and not the whole frame
 * @forgone: what the plans of the last frames in a row would have saved by leaving it
 */
struct oled_kept_window {
	struct oled_window recent;
	u32 lead;
	bool is_recent;
	u32 forgone;
};

const struct oled_window *oled_kept_choose(struct oled_kept_window *kept,
					   const struct oled_costs *costs,
					   const struct oled_window *whole,
					   const struct oled_window *changes,
					   const struct oled_window *open, u32 plan_cost);

#endif
