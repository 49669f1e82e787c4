// SPDX-License-Identifier: GPL-2.0-only
/*
 * A message's time, plotted against its length, is a straight line: the price of a
 * message is where it starts, and the price of a byte is its slope. Preemption and a
 * busy bus only ever add time, so the line is drawn through the quickest recent
 * messages, and not through a mean.
 *
 * Messages are sorted into classes by length, and a class keeps only its quickest. Old
 * timings are forgotten in rounds, which are counted in messages.
 */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "../compat.h"
#include "prices.h"

/* Prices fall at once, and rise when all the messages of one or two rounds were slower. */
#define OLED_ROUND_MESSAGES	1024
/* A class that is seldom used has this long to gather its messages. */
#define OLED_MAX_ROUNDS		16
/* Fewer messages of a class may all have been held up. */
#define OLED_TRUSTED_MESSAGES	8
/* Prices stay while they are right to within one part in this many. */
#define OLED_TOLERANCE		16
/* Two lengths must be this far apart for the difference to tell the price of a byte. */
#define OLED_MIN_MORE_BYTES	8

/* The quicker of two timings of a class, allowing for their lengths, with the count of both */
static struct oled_timing oled_quicker(struct oled_timing a, struct oled_timing b, u32 byte_ns)
{
	bool b_wins = b.ns + (u64)a.bytes * byte_ns < a.ns + (u64)b.bytes * byte_ns;
	struct oled_timing quicker = !a.count || (b.count && b_wins) ? b : a;

	quicker.count = a.count + b.count;

	return quicker;
}

static void oled_end_round(struct oled_timings *timings)
{
	unsigned int i;

	for (i = 0; i < OLED_LENGTH_CLASSES; i++) {
		struct oled_length_class *class = &timings->classes[i];

		if (class->newer.count >= OLED_TRUSTED_MESSAGES ||
		    ++class->rounds == OLED_MAX_ROUNDS)
			*class = (struct oled_length_class) { .older = class->newer };
	}
	timings->count = 0;
}

/* Takes the time of a message of at least one byte. */
void oled_timings_add(struct oled_timings *timings, struct oled_prices prices, u32 bytes, u64 ns)
{
	unsigned int i = min_t(unsigned int, __fls(bytes), OLED_LENGTH_CLASSES - 1);
	struct oled_timing message = { .ns = ns, .bytes = bytes, .count = 1 };
	struct oled_length_class *class = &timings->classes[i];

	class->newer = oled_quicker(class->newer, message, prices.byte_ns);
	if (++timings->count == OLED_ROUND_MESSAGES)
		oled_end_round(timings);
}
EXPORT_SYMBOL_IF_KUNIT(oled_timings_add);

/* Fills @trusted with a timing for each class that has enough messages, and returns how many. */
static unsigned int oled_find_trusted(struct oled_timing *trusted,
				      const struct oled_timings *timings, u32 byte_ns)
{
	unsigned int i, count = 0;

	for (i = 0; i < OLED_LENGTH_CLASSES; i++) {
		const struct oled_length_class *class = &timings->classes[i];

		if (class->newer.count + class->older.count >= OLED_TRUSTED_MESSAGES)
			trusted[count++] = oled_quicker(class->newer, class->older, byte_ns);
	}

	return count;
}

static bool oled_prices_explain(struct oled_prices prices, const struct oled_timing *timing)
{
	return abs_diff(oled_price(prices, 1, timing->bytes), timing->ns) <=
	       timing->ns / OLED_TOLERANCE;
}

/* What each further byte of @longer has taken, or U32_MAX if the two cannot tell */
static u32 oled_byte_ns_between(const struct oled_timing *quickest,
				const struct oled_timing *longer, struct oled_prices prices)
{
	u32 more_bytes = longer->bytes - quickest->bytes;
	u64 more_ns = longer->ns - quickest->ns;

	/*
	 * The further bytes must take at least as long as the whole of the quickest
	 * message, by the clock or by the prices. Otherwise its jitter would drown
	 * them.
	 */
	if (longer->bytes < quickest->bytes + OLED_MIN_MORE_BYTES ||
	    max(more_ns, oled_price(prices, 0, more_bytes)) < quickest->ns)
		return U32_MAX;

	/*
	 * A further byte cannot take longer than a byte's share of the quickest
	 * message. If it did, and the prices fit that message, then the longer ones
	 * were all held up.
	 */
	if (more_ns * quickest->bytes > quickest->ns * more_bytes &&
	    oled_prices_explain(prices, quickest))
		return U32_MAX;

	return clamp_t(u64, div_u64(more_ns, more_bytes), 1, U32_MAX);
}

/*
 * With only one length timed, either price could be the wrong one. The one that makes
 * up more of the message's time is corrected. If slow long messages raised the price of
 * a message instead, the planner would never send the short ones that could correct it.
 */
static u32 oled_guess_byte_ns(const struct oled_timing *timing, struct oled_prices prices)
{
	if (oled_price(prices, 0, timing->bytes) < prices.message_ns ||
	    timing->ns <= prices.message_ns)
		return prices.byte_ns;

	return clamp_t(u64, div_u64(timing->ns - prices.message_ns, timing->bytes), 1, U32_MAX);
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

	/* The system's clock is too coarse, as when it counts jiffies. */
	if (!quickest->ns)
		return prices;

	for (i = 0; i < count; i++) {
		u32 byte_ns = oled_byte_ns_between(quickest, &trusted[i], prices);

		if (byte_ns < least_byte_ns) {
			least_byte_ns = byte_ns;
			longer = &trusted[i];
		}
	}

	if (oled_prices_explain(prices, quickest) &&
	    (!longer || oled_prices_explain(prices, longer)))
		return prices;

	prices.byte_ns = longer ? least_byte_ns : oled_guess_byte_ns(quickest, prices);
	/* No byte can take longer than its share of the quickest message. */
	prices.byte_ns = clamp_t(u64, div_u64(quickest->ns, quickest->bytes), 1, prices.byte_ns);
	prices.message_ns = clamp_t(s64, quickest->ns - (u64)quickest->bytes * prices.byte_ns, 0,
				    U32_MAX);

	return prices;
}
EXPORT_SYMBOL_IF_KUNIT(oled_prices_review);
