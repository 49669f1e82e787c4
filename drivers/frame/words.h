/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kernel has no vector instructions at hand, so the inner loops treat a
 * long as lanes of 8, 16 or 32 bits. The first byte in memory is in the lowest lane.
 */
#ifndef OLED_WORDS_H
#define OLED_WORDS_H

#include <linux/bits.h>

#include "../compat.h"

#define OLED_WORD	sizeof(unsigned long)

/* @value in every lane */
static __always_inline unsigned long oled_lanes(unsigned int lane_bits, unsigned long value)
{
	return ULONG_MAX / (ULONG_MAX >> (BITS_PER_LONG - lane_bits)) * value;
}

static __always_inline unsigned long oled_get_word(const void *from)
{
	return BITS_PER_LONG == 64 ? get_unaligned_le64(from) : get_unaligned_le32(from);
}

static __always_inline void oled_put_word(unsigned long word, void *to)
{
	if (BITS_PER_LONG == 64)
		put_unaligned_le64(word, to);
	else
		put_unaligned_le32(word, to);
}

static __always_inline unsigned long oled_swap_byte_pairs(unsigned long word)
{
	return (word & oled_lanes(16, 0xff)) << 8 | (word >> 8 & oled_lanes(16, 0xff));
}

/* The top bit of each lane that is not zero */
static __always_inline unsigned long oled_nonzero_lanes(unsigned int lane_bits, unsigned long word)
{
	unsigned long tops = oled_lanes(lane_bits, BIT(lane_bits - 1));

	return (((word & ~tops) + ~tops) | word) & tops;
}

/* Moves the top bit of lane i to bit i, for lanes of 8 or 16 bits that hold nothing else. */
static __always_inline unsigned long oled_gather_tops(unsigned int lane_bits, unsigned long tops)
{
	unsigned int lanes = BITS_PER_LONG / lane_bits;
	/* A one in every (lane_bits - 1)th place lines them up at the top of the product. */
	unsigned long spread = (BIT(BITS_PER_LONG - lanes) - 1) / (BIT(lane_bits - 1) - 1);

	return tops * spread >> (BITS_PER_LONG - lanes);
}

#endif
