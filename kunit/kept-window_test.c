// SPDX-License-Identifier: GPL-2.0-only
/* The window that stays open, judged by the average cost of a long run of frames */

#include <kunit/test.h>

#include "../drivers/frame/kept-window.h"
#include "random.h"

#define FRAMES		1000

/* 128 x 8 cells on 4-wire SPI, where the commands for a window are a message of their own */
static const struct oled_window whole = { { { 0, 127 }, { 0, 7 } } };

struct film {
	struct oled_costs costs;
	struct oled_kept_window kept;
	struct oled_window open;
	u32 total;
};

static struct film film_at(u32 message)
{
	return (struct film) {
		.costs = {
			.cell = 1, .open = { message, 2 * message, 2 * message, 2 * message },
			.message_cells = U32_MAX,
		},
		.kept.recent = OLED_NO_WINDOW,
		.open = whole,
	};
}

static u32 price(const struct film *film, struct oled_window window)
{
	return film->costs.open[memcmp(&film->open, &window, sizeof(window)) ? 3 : 0] +
	       oled_span_length(window.span[0]) * oled_span_length(window.span[1]);
}

/* The frame's plan is its box. */
static void show(struct kunit *test, struct film *film, u8 left, u8 right, u8 top, u8 bottom)
{
	struct oled_window changes = { { { left, right }, { top, bottom } } };
	const struct oled_window *sent = oled_kept_choose(&film->kept, &film->costs, &whole,
							  &changes, &film->open,
							  price(film, changes)) ?: &changes;

	KUNIT_ASSERT_TRUE(test, sent->span[0].first <= left && right <= sent->span[0].last);
	KUNIT_ASSERT_TRUE(test, sent->span[1].first <= top && bottom <= sent->span[1].last);
	film->total += price(film, *sent);
	film->open = *sent;
}

static void a_changing_digit_gets_a_window_that_stays(struct kunit *test)
{
	struct film film = film_at(2000);
	unsigned int i;

	for (i = 0; i < FRAMES; i++)
		show(test, &film, 100 + i % 3, 110 - i % 4, 2, 4);

	KUNIT_EXPECT_LE(test, film.total / FRAMES, 2000 + 11 * 3 + 20);
}

static void changes_that_wander_cost_no_more_than_whole_frames(struct kunit *test)
{
	struct rnd_state random;
	unsigned int i, message;

	prandom_seed_state(&random, 5);
	for (message = 50; message < 10000; message *= 2) {
		struct film film = film_at(message);

		for (i = 0; i < FRAMES; i++)
			show(test, &film, pick(&random, 0, 40), pick(&random, 80, 127),
			     pick(&random, 0, 1), pick(&random, 5, 7));

		KUNIT_EXPECT_LE(test, film.total / FRAMES, (message + 1024) * 105 / 100);
	}
}

static void small_savings_add_up_to_leaving_the_whole_frame(struct kunit *test)
{
	struct film film = film_at(700);
	unsigned int i;

	for (i = 0; i < FRAMES; i++)
		show(test, &film, i % 2 * 127, i % 2 * 127, i % 2 * 7, i % 2 * 7);

	KUNIT_EXPECT_LE(test, film.total / FRAMES, 2 * 700 + 1 + 5);
}

static struct kunit_case kept_window_cases[] = {
	KUNIT_CASE(a_changing_digit_gets_a_window_that_stays),
	KUNIT_CASE(changes_that_wander_cost_no_more_than_whole_frames),
	KUNIT_CASE(small_savings_add_up_to_leaving_the_whole_frame),
	{ }
};

static struct kunit_suite kept_window_suite = {
	.name = "oled-kept-window", .test_cases = kept_window_cases,
};

kunit_test_suite(kept_window_suite);
