// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preemption and a busy bus only ever add to a message's time. So the prices
 * are those of a line under the quickest recent messages, and not of a mean.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "prices.h"

/* Prices fall at once, and rise when all the messages of one or two rounds were slower. */
#define OLED_ROUND_MESSAGES	1024
/* Fewer messages of a class may all have been held up. */
#define OLED_TRUSTED_MESSAGES	8
/* Prices stay while they are right to within one part in this many. */
#define OLED_TOLERANCE		16
#define OLED_MIN_LEVER_BYTES	16

/* The quicker of two timings of a class, allowing for their lengths, with the count of both */
static struct oled_timing oled_quicker(struct oled_timing a, struct oled_timing b, u32 byte_ns)
{
	bool b_wins = b.ns + (u64)a.bytes * byte_ns < a.ns + (u64)b.bytes * byte_ns;
	struct oled_timing quicker = !a.count || (b.count && b_wins) ? b : a;

	quicker.count = a.count + b.count;

	return quicker;
}

/* Takes the time of a message of at least one byte. */
void oled_timings_add(struct oled_timings *timings, struct oled_prices prices, u32 bytes, u64 ns)
{
	unsigned int class = min_t(unsigned int, __fls(bytes), OLED_LENGTH_CLASSES - 1);
	struct oled_timing message = { .ns = ns, .bytes = bytes, .count = 1 };

	if (timings->count == OLED_ROUND_MESSAGES) {
		memcpy(timings->last_round, timings->current_round, sizeof(timings->last_round));
		memset(timings->current_round, 0, sizeof(timings->current_round));
		timings->count = 0;
	}

	timings->current_round[class] = oled_quicker(timings->current_round[class], message,
						     prices.byte_ns);
	timings->count++;
}
EXPORT_SYMBOL_IF_KUNIT(oled_timings_add);

/* Fills @trusted with a timing for each class that has enough messages, and returns how many. */
static unsigned int oled_find_trusted(struct oled_timing *trusted,
				      const struct oled_timings *timings, u32 byte_ns)
{
	unsigned int class, count = 0;

	for (class = 0; class < OLED_LENGTH_CLASSES; class++) {
		const struct oled_timing *now = &timings->current_round[class];
		const struct oled_timing *before = &timings->last_round[class];

		if (now->count + before->count >= OLED_TRUSTED_MESSAGES)
			trusted[count++] = oled_quicker(*now, *before, byte_ns);
	}

	return count;
}

/* What each further byte of @longer has taken, or U32_MAX if the two cannot tell */
static u32 oled_byte_ns_between(const struct oled_timing *quickest,
				const struct oled_timing *longer, u32 byte_ns)
{
	u32 more_bytes = longer->bytes - quickest->bytes;
	u64 more_ns = longer->ns - quickest->ns;

	/* Unless the bytes take as long as the message, or should, its jitter would drown them. */
	if (longer->bytes < quickest->bytes + OLED_MIN_LEVER_BYTES ||
	    max(more_ns, (u64)more_bytes * byte_ns) < quickest->ns)
		return U32_MAX;

	/* Dearer for each byte than the short one in all: the long ones were held up. */
	if (more_ns * quickest->bytes > quickest->ns * more_bytes)
		return U32_MAX;

	return clamp_t(u64, div_u64(more_ns, more_bytes), 1, U32_MAX);
}

static bool oled_prices_explain(struct oled_prices prices, const struct oled_timing *timing)
{
	return abs_diff(oled_price(prices, 1, timing->bytes), timing->ns) <=
	       timing->ns / OLED_TOLERANCE;
}

/* Returns @prices, or better ones if those do not explain the recent messages. */
struct oled_prices oled_prices_review(const struct oled_timings *timings,
				      struct oled_prices prices)
{
	struct oled_timing trusted[OLED_LENGTH_CLASSES];
	const struct oled_timing *quickest = trusted, *longer = NULL;
	unsigned int i, count = oled_find_trusted(trusted, timings, prices.byte_ns);
	u32 least_byte_ns = U32_MAX;

	if (!count)
		return prices;

	for (i = 1; i < count; i++)
		if (trusted[i].ns < quickest->ns)
			quickest = &trusted[i];

	for (i = 0; i < count; i++) {
		u32 byte_ns = oled_byte_ns_between(quickest, &trusted[i], prices.byte_ns);

		if (byte_ns < least_byte_ns) {
			least_byte_ns = byte_ns;
			longer = &trusted[i];
		}
	}

	if (oled_prices_explain(prices, quickest) &&
	    (!longer || oled_prices_explain(prices, longer)))
		return prices;

	if (longer)
		prices.byte_ns = least_byte_ns;
	/* No byte can take longer than its share of the quickest message. */
	prices.byte_ns = clamp_t(u64, div_u64(quickest->ns, quickest->bytes), 1, prices.byte_ns);
	prices.message_ns = clamp_t(s64, quickest->ns - (u64)quickest->bytes * prices.byte_ns, 0,
				    U32_MAX);

	return prices;
}
EXPORT_SYMBOL_IF_KUNIT(oled_prices_review);
