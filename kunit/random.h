/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_TEST_RANDOM_H
#define OLED_TEST_RANDOM_H

#include <linux/prandom.h>

/* From @low to @high, both included */
static inline u32 pick(struct rnd_state *random, u32 low, u32 high)
{
	return low + prandom_u32_state(random) % (high - low + 1);
}

#endif
