// SPDX-License-Identifier: GPL-2.0-only
/* Learning prices from a simulated link whose true ones are known */

#include <kunit/test.h>

#include "../drivers/bus/prices.h"
#include "../drivers/compat.h"
#include "macros.h"
#include "random.h"

#define FLUSH_EVERY	5

static const struct oled_prices stated = { .message_ns = 20000, .byte_ns = 800 };

/* A link whose messages jitter by 2%, and of which @held_up in a hundred wait up to 10 ms */
struct link {
	struct rnd_state random;
	struct oled_prices truth;
	unsigned int held_up;
	struct oled_timings timings;
	struct oled_prices learned;
	unsigned int changes;
};

static int link_init(struct kunit *test)
{
	struct link *link = kunit_kzalloc(test, sizeof(*link), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, link);
	prandom_seed_state(&link->random, 4);
	link->truth = stated;
	link->learned = stated;
	test->priv = link;

	return 0;
}

/* Sends messages of any length from 2^@shortest to below 2^(@longest + 1). */
static void send(struct link *link, unsigned int count, unsigned int shortest, unsigned int longest)
{
	while (count--) {
		u32 least = BIT(pick(&link->random, shortest, longest));
		u32 bytes = pick(&link->random, least, 2 * least - 1);
		u64 ns = oled_price(link->truth, 1, bytes);
		struct oled_prices reviewed;

		ns += pick(&link->random, 0, link->truth.message_ns / 50);
		if (pick(&link->random, 0, 99) < link->held_up)
			ns += pick(&link->random, 0, 10 * NSEC_PER_MSEC);
		oled_timings_add(&link->timings, link->learned, bytes, ns);
		if (count % FLUSH_EVERY)
			continue;

		reviewed = oled_prices_review(&link->timings, link->learned);
		link->changes += !!memcmp(&reviewed, &link->learned, sizeof(reviewed));
		link->learned = reviewed;
	}
}

static void expect_the_truth(struct kunit *test)
{
	struct link *link = test->priv;

	KUNIT_EXPECT_LE(test, abs_diff(link->learned.message_ns, link->truth.message_ns),
			link->truth.message_ns / 10);
	KUNIT_EXPECT_LE(test, abs_diff(link->learned.byte_ns, link->truth.byte_ns),
			link->truth.byte_ns / 10);
}

static void right_prices_stay(struct kunit *test)
{
	struct link *link = test->priv;

	link->held_up = 20;
	send(link, 20000, 0, 10);
	KUNIT_EXPECT_EQ(test, link->changes, 0);
}

/* Each link takes over from the one before, so prices must rise as well as fall. */
static void prices_follow_the_link_and_settle(struct kunit *test)
{
	static const struct oled_prices links[] = {
		{ 5000, 800 }, { 5000000, 22500 }, { 47500, 22500 }, { 130000, 90000 },
		{ 200000, 160 }, { 11020000, 9000000 }, { 20000, 800 },
	};
	struct link *link = test->priv;
	unsigned int i;

	link->held_up = 70;
	for (i = 0; i < ARRAY_SIZE(links); i++) {
		link->truth = links[i];
		send(link, 3000, 0, 13);
		expect_the_truth(test);

		link->changes = 0;
		send(link, 10000, 0, 13);
		KUNIT_EXPECT_EQ(test, link->changes, 0);
	}
}

static void a_long_spell_in_which_every_message_waits_changes_nothing(struct kunit *test)
{
	struct link *link = test->priv;

	send(link, 2000, 0, 10);
	link->held_up = 100;
	send(link, 900, 0, 10);
	KUNIT_EXPECT_EQ(test, link->changes, 0);
}

static void long_messages_that_were_all_held_up_are_not_believed(struct kunit *test)
{
	struct link *link = test->priv;

	send(link, 100, 0, 2);
	link->truth.message_ns = 10 * NSEC_PER_MSEC;
	send(link, 50, 7, 7);
	KUNIT_EXPECT_EQ(test, link->changes, 0);
}

static void whole_frames_alone_leave_what_was_learned(struct kunit *test)
{
	struct link *link = test->priv;

	link->truth = (struct oled_prices) { 300000, 2000 };
	send(link, 500, 0, 10);
	send(link, 5000, 10, 10);
	expect_the_truth(test);
}

static void a_slow_clock_is_not_taken_for_dear_messages(struct kunit *test)
{
	struct link *link = test->priv;

	link->truth.byte_ns = 8000;
	send(link, 20, 10, 10);
	expect_the_truth(test);
}

/* As with a host that polls short transfers, and the background repair during a video */
static void rare_short_messages_are_not_forgotten(struct kunit *test)
{
	struct link *link = test->priv;
	unsigned int i;

	for (i = 0; i < 200; i++) {
		if (i == 20)
			link->changes = 0;
		link->truth.message_ns = 8000;
		send(link, 1, 0, 0);
		link->truth.message_ns = 60000;
		send(link, pick(&link->random, 100, 300), 7, 7);
	}
	KUNIT_EXPECT_EQ(test, link->changes, 0);
}

static void a_coarse_system_clock_teaches_nothing(struct kunit *test)
{
	struct link *link = test->priv;

	link->truth = (struct oled_prices) {};
	send(link, 500, 0, 10);
	KUNIT_EXPECT_EQ(test, link->changes, 0);
}

static struct kunit_case prices_cases[] = {
	KUNIT_CASE(right_prices_stay),
	KUNIT_CASE_SLOW(prices_follow_the_link_and_settle),
	KUNIT_CASE(a_long_spell_in_which_every_message_waits_changes_nothing),
	KUNIT_CASE(long_messages_that_were_all_held_up_are_not_believed),
	KUNIT_CASE(whole_frames_alone_leave_what_was_learned),
	KUNIT_CASE(a_slow_clock_is_not_taken_for_dear_messages),
	KUNIT_CASE(rare_short_messages_are_not_forgotten),
	KUNIT_CASE(a_coarse_system_clock_teaches_nothing),
	{ }
};

static struct kunit_suite prices_suite = {
	.name = "oled-prices", .init = link_init, .test_cases = prices_cases,
};

kunit_test_suite(prices_suite);
