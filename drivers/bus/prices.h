/* SPDX-License-Identifier: GPL-2.0-only */
/* What a link takes for a message and for a byte, learned from the messages that it carries */
#ifndef OLED_PRICES_H
#define OLED_PRICES_H

#include <linux/types.h>

/* Messages are classed by the power of two of their length, which is below 64 KiB. */
#define OLED_LENGTH_CLASSES	16

/**
 * struct oled_prices - a message of n bytes takes @message_ns + n * @byte_ns
 * @message_ns: for starting and ending it
 * @byte_ns: at least 1
 */
struct oled_prices {
	u32 message_ns;
	u32 byte_ns;
};

/**
 * struct oled_timing - the quickest of some messages of about one length
 * @ns: its time
 * @bytes: its length
 * @count: of the messages that it was picked from
 */
struct oled_timing {
	u64 ns;
	u32 bytes;
	u32 count;
};

/**
 * struct oled_length_class - the recent messages of about one length
 * @newer: those since the class was last renewed
 * @older: those of the time before; earlier ones are forgotten
 * @rounds: since the class was last renewed
 */
struct oled_length_class {
	struct oled_timing newer;
	struct oled_timing older;
	unsigned int rounds;
};

/**
 * struct oled_timings - the recent messages of a link
 * @classes: by length
 * @count: messages in the round under way
 */
struct oled_timings {
	struct oled_length_class classes[OLED_LENGTH_CLASSES];
	unsigned int count;
};

static inline u64 oled_price(struct oled_prices prices, size_t messages, size_t bytes)
{
	return (u64)messages * prices.message_ns + (u64)bytes * prices.byte_ns;
}

void oled_timings_add(struct oled_timings *timings, struct oled_prices prices, u32 bytes, u64 ns);
struct oled_prices oled_prices_review(const struct oled_timings *timings,
				      struct oled_prices prices);

#endif
