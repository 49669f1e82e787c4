// SPDX-License-Identifier: GPL-2.0-only
/*
 * A window that is already open needs no command. Where messages are dear, it
 * pays to open a larger one than a frame needs and to stay in it, which no plan
 * for a single frame would find. The kept window is the whole frame, or a box around
 * the recent changes once that has saved enough. It is left only for a saving that pays
 * for the commands, so that changeable pictures cost hardly more than whole frames.
 */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../compat.h"
#include "kept-window.h"

/*
 * These count in moves, a move being the cost of the commands that open another window.
 * The recent box is kept with a lead of more than the first, and stays so
 * until its lead is gone. The cap keeps that from taking long once the picture changes.
 */
#define OLED_LEAD_TO_MOVE	3
#define OLED_MAX_LEAD		4
/* Savings that were passed up count towards leaving the kept window, divided by this. */
#define OLED_FORGONE_SHARE	4

static u32 oled_move_cost(const struct oled_costs *costs)
{
	return costs->open[OLED_BOTH_AXES] - costs->open[0];
}

static u32 oled_staying_cost(const struct oled_costs *costs, const struct oled_window *window)
{
	return oled_window_cost(costs, window, window);
}

static struct oled_window oled_box_around(struct oled_window a, const struct oled_window *b)
{
	unsigned int axis;

	if (!memcmp(b, &OLED_NO_WINDOW, sizeof(*b)))
		return a;

	for (axis = 0; axis < OLED_AXIS_COUNT; axis++) {
		a.span[axis].first = min(a.span[axis].first, b->span[axis].first);
		a.span[axis].last = max(a.span[axis].last, b->span[axis].last);
	}

	return a;
}

/* Takes the bounding box of a frame's @changes into the recent one. */
static void oled_kept_follow(struct oled_kept_window *kept, const struct oled_costs *costs,
			     u32 whole_cost, const struct oled_window *changes)
{
	struct oled_window grown = oled_box_around(*changes, &kept->recent);
	s64 lead = (s64)kept->lead + whole_cost - oled_window_cost(costs, &kept->recent, &grown);
	u32 move = oled_move_cost(costs);

	/* A box that has come to save next to nothing makes room for a new one. */
	if (oled_staying_cost(costs, &grown) > whole_cost - whole_cost / 8) {
		grown = *changes;
		lead = 0;
	}

	kept->recent = grown;
	kept->lead = clamp_t(s64, lead, 0, (s64)OLED_MAX_LEAD * move);
	kept->is_recent = kept->lead > (kept->is_recent ? 0 : OLED_LEAD_TO_MOVE * move);
}

/* Whether a plan that would save @saving pays for leaving the kept window and coming back */
static bool oled_kept_may_leave(struct oled_kept_window *kept, const struct oled_costs *costs,
				u32 saving)
{
	if (saving + kept->forgone / OLED_FORGONE_SHARE >= oled_move_cost(costs))
		return true;

	kept->forgone += saving;

	return false;
}

/**
 * oled_kept_choose - chooses between a frame's plan and the kept window
 * @kept: the state
 * @costs: the bus's prices
 * @whole: the window for the whole frame
 * @changes: the bounding box of the frame's changes
 * @open: the window that the controller has open
 * @plan_cost: of the best plan for this frame alone
 *
 * Return: the window to send, which contains @changes, or NULL for the plan.
 */
const struct oled_window *oled_kept_choose(struct oled_kept_window *kept,
					   const struct oled_costs *costs,
					   const struct oled_window *whole,
					   const struct oled_window *changes,
					   const struct oled_window *open, u32 plan_cost)
{
	u32 cost, whole_cost = oled_staying_cost(costs, whole);
	struct oled_window before = kept->recent;
	const struct oled_window *window;

	oled_kept_follow(kept, costs, whole_cost, changes);
	window = kept->is_recent ? &kept->recent : whole;

	/*
	 * The kept window is priced as if it were open already, since the next frames gain by
	 * opening it. Only a box that has just grown is charged for its commands.
	 */
	cost = whole_cost;
	if (kept->is_recent)
		cost = min(cost, oled_window_cost(costs, &before, window));

	if (plan_cost < cost && !oled_axes_to_set(costs, open, window) &&
	    !oled_kept_may_leave(kept, costs, cost - plan_cost))
		return window;

	kept->forgone = 0;

	return plan_cost < cost ? NULL : window;
}
EXPORT_SYMBOL_IF_KUNIT(oled_kept_choose);
