// SPDX-License-Identifier: GPL-2.0-only
/* The planner, against prices that are worked out separately here, and brute force */

#include <kunit/test.h>
#include <linux/sched.h>

#include "../drivers/frame/plan.h"
#include "macros.h"
#include "random.h"

#define TINY_COLUMNS	4
#define TINY_ROWS	3
#define TINY_GRIDS	BIT(TINY_COLUMNS * TINY_ROWS)

struct bench {
	struct rnd_state random;
	struct oled_grid grid;
	struct oled_grid left;
	struct oled_costs costs;
	struct oled_window open;
	struct oled_plan plan;
	struct oled_planner planner;
	u32 cheapest[TINY_GRIDS];
};

static int bench_init(struct kunit *test)
{
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bench);
	prandom_seed_state(&bench->random, 2);
	bench->open = OLED_NO_WINDOW;
	bench->costs = (struct oled_costs) {
		.cell = 10, .open = { 30, 90, 90, 120 }, .message_cells = U32_MAX,
		.thousand_steps = 1, .max_steps = 8192,
	};
	test->priv = bench;

	return 0;
}

static void mark(struct oled_grid *grid, struct oled_window window, bool changed)
{
	unsigned int row, column;

	for (row = window.span[OLED_ROWS].first; row <= window.span[OLED_ROWS].last; row++)
		for (column = window.span[OLED_COLUMNS].first;
		     column <= window.span[OLED_COLUMNS].last; column++)
			__assign_bit(column, grid->changed[row], changed);
}

static u32 price(const struct oled_costs *costs, struct oled_window open, struct oled_window window)
{
	u32 cells = oled_span_length(window.span[0]) * oled_span_length(window.span[1]);
	bool columns = costs->single_row || memcmp(&open.span[0], &window.span[0], 2);
	bool rows = memcmp(&open.span[1], &window.span[1], 2);

	return costs->open[columns | rows << 1] + cells * costs->cell +
	       (cells - 1) / costs->message_cells * costs->message;
}

/* Of the bounding box, which in page addressing takes a window for each row */
static u32 price_of_box(struct bench *bench)
{
	struct oled_window box = { { { U8_MAX, 0 }, { U8_MAX, 0 } } }, open = bench->open;
	unsigned int row, column, last;
	u32 total = 0;

	for (row = 0; row < bench->grid.rows; row++) {
		for_each_set_bit(column, bench->grid.changed[row], bench->grid.columns) {
			box.span[0].first = min_t(u8, box.span[0].first, column);
			box.span[0].last = max_t(u8, box.span[0].last, column);
			box.span[1].first = min_t(u8, box.span[1].first, row);
			box.span[1].last = row;
		}
	}

	if (box.span[1].first == U8_MAX)
		return 0;
	if (!bench->costs.single_row)
		return price(&bench->costs, open, box);

	for (row = box.span[1].first, last = box.span[1].last; row <= last; row++) {
		box.span[1] = (struct oled_span) { row, row };
		total += price(&bench->costs, open, box);
		open = box;
	}

	return total;
}

/* Plans the grid, and checks that the plan covers it, fits in it, and knows its own price. */
static void plan_and_check(struct kunit *test)
{
	struct bench *bench = test->priv;
	struct oled_window open = bench->open;
	unsigned int i;
	u32 total = 0;

	cond_resched();
	oled_plan(&bench->plan, &bench->grid, &bench->costs, &bench->open, &bench->planner);

	bench->left = bench->grid;
	for (i = 0; i < bench->plan.count; i++) {
		struct oled_window window = bench->plan.windows[i];

		KUNIT_ASSERT_LE(test, window.span[0].first, window.span[0].last);
		KUNIT_ASSERT_LE(test, window.span[1].first, window.span[1].last);
		KUNIT_ASSERT_LT(test, window.span[OLED_COLUMNS].last, bench->grid.columns);
		KUNIT_ASSERT_LT(test, window.span[OLED_ROWS].last, bench->grid.rows);
		if (bench->costs.single_row)
			KUNIT_ASSERT_EQ(test, oled_span_length(window.span[OLED_ROWS]), 1);
		mark(&bench->left, window, false);
		total += price(&bench->costs, open, window);
		open = window;
	}

	KUNIT_ASSERT_NULL(test, memchr_inv(bench->left.changed, 0, sizeof(bench->left.changed)));
	KUNIT_ASSERT_EQ(test, bench->plan.cost, total);
	KUNIT_ASSERT_LE(test, total, price_of_box(bench));
}

static struct oled_window pick_window(struct bench *bench, unsigned int longest)
{
	unsigned int axis, sides[] = { bench->grid.columns, bench->grid.rows };
	struct oled_window window;

	for (axis = 0; axis < OLED_AXIS_COUNT; axis++) {
		u32 first = pick(&bench->random, 0, sides[axis] - 1);

		window.span[axis].first = first;
		window.span[axis].last = pick(&bench->random, first,
					      min(first + longest, sides[axis]) - 1);
	}

	return window;
}

static void random_grids_and_costs(struct kunit *test)
{
	struct bench *bench = test->priv;
	struct rnd_state *random = &bench->random;
	struct oled_costs *costs = &bench->costs;
	unsigned int round, marks;

	for (round = 0; round < 600; round++) {
		unsigned int longest = BIT(pick(random, 0, 5));

		bench->grid = (struct oled_grid) {
			.columns = pick(random, 1, OLED_MAX_CELLS),
			.rows = pick(random, 1, OLED_MAX_CELLS),
		};
		for (marks = BIT(pick(random, 0, 12)) / (longest * longest); marks; marks--)
			mark(&bench->grid, pick_window(bench, longest), true);

		costs->cell = pick(random, 1, 64);
		costs->message = pick(random, 0, 1) * pick(random, 0, 2000);
		costs->message_cells = pick(random, 1, 4096);
		costs->open[0] = costs->message;
		costs->open[1] = costs->open[0] + pick(random, 0, BIT(pick(random, 0, 12)));
		costs->open[2] = costs->open[0] + pick(random, 0, BIT(pick(random, 0, 12)));
		costs->open[3] = max(costs->open[1], costs->open[2]) + pick(random, 0, 200);
		costs->thousand_steps = BIT(pick(random, 0, 12));
		costs->single_row = !pick(random, 0, 4);
		bench->open = pick(random, 0, 2) ? pick_window(bench, 128) : OLED_NO_WINDOW;

		plan_and_check(test);
	}
}

static void more_runs_than_a_plan_has_windows(struct kunit *test)
{
	struct bench *bench = test->priv;
	unsigned int row;

	bench->costs = (struct oled_costs) {
		.cell = 1, .message_cells = 1, .thousand_steps = 1, .max_steps = 8192,
	};
	bench->grid = (struct oled_grid) { .columns = 128, .rows = 128 };
	for (row = 0; row < 128; row++)
		memset(bench->grid.changed[row], row % 2 ? 0x55 : 0xaa, 128 / BITS_PER_BYTE);

	plan_and_check(test);
	KUNIT_EXPECT_GT(test, bench->plan.messages, OLED_MAX_WINDOWS);
}

static void near_changes_share_a_window_and_far_ones_do_not(struct kunit *test)
{
	static const struct oled_window wanted[] = {
		{ { { 3, 12 }, { 2, 2 } } }, { { { 100, 100 }, { 2, 2 } } },
	};
	struct bench *bench = test->priv;

	bench->grid = (struct oled_grid) { .columns = 128, .rows = 8 };
	__set_bit(3, bench->grid.changed[2]);
	__set_bit(12, bench->grid.changed[2]);
	__set_bit(100, bench->grid.changed[2]);

	plan_and_check(test);
	KUNIT_ASSERT_EQ(test, bench->plan.count, 2);
	KUNIT_EXPECT_MEMEQ(test, bench->plan.windows, wanted, sizeof(wanted));
	KUNIT_EXPECT_EQ(test, bench->plan.cost, 120 + 100 + 90 + 10);
}

static void no_search_where_it_would_take_longer_than_it_could_save(struct kunit *test)
{
	struct bench *bench = test->priv;

	bench->grid = (struct oled_grid) { .columns = 128, .rows = 8 };
	__set_bit(3, bench->grid.changed[2]);
	__set_bit(100, bench->grid.changed[2]);
	bench->costs.thousand_steps = 100000;

	plan_and_check(test);
	KUNIT_EXPECT_EQ(test, bench->plan.count, 1);
}

static void the_open_window_is_used_again(struct kunit *test)
{
	struct bench *bench = test->priv;

	bench->grid = (struct oled_grid) { .columns = 128, .rows = 8 };
	bench->open = (struct oled_window) { { { 10, 19 }, { 2, 3 } } };
	mark(&bench->grid, (struct oled_window) { { { 11, 18 }, { 2, 3 } } }, true);

	plan_and_check(test);
	KUNIT_EXPECT_EQ(test, bench->plan.cost, 30 + 200);
}

/* The cheapest cover by any rectangles, from those of the grids with fewer cells */
static u32 brute_force(struct bench *bench, u32 cells)
{
	u32 left, right, top, bottom, row, best = U32_MAX;

	for (left = 0; left < TINY_COLUMNS; left++)
		for (right = left; right < TINY_COLUMNS; right++)
			for (top = 0; top < TINY_ROWS; top++)
				for (bottom = top, row = 0; bottom < TINY_ROWS; bottom++) {
					row |= GENMASK(right, left) << bottom * TINY_COLUMNS;
					if (row & cells)
						best = min(best, bench->cheapest[cells & ~row] +
							   bench->costs.open[0] +
							   hweight32(row) * bench->costs.cell);
				}

	return best;
}

static void every_tiny_grid_against_brute_force(struct kunit *test)
{
	struct bench *bench = test->priv;
	u32 open, cells, row;

	for (open = 5; open <= 45; open += 20) {
		u32 planned = 0, cheapest = 0;

		memset32(bench->costs.open, open, ARRAY_SIZE(bench->costs.open));
		for (cells = 1; cells < TINY_GRIDS; cells++) {
			bench->cheapest[cells] = brute_force(bench, cells);
			bench->grid.columns = TINY_COLUMNS;
			bench->grid.rows = TINY_ROWS;
			for (row = 0; row < TINY_ROWS; row++)
				bench->grid.changed[row][0] = cells >> row * TINY_COLUMNS &
							      (BIT(TINY_COLUMNS) - 1);

			plan_and_check(test);
			KUNIT_ASSERT_GE(test, bench->plan.cost, bench->cheapest[cells]);
			KUNIT_ASSERT_LE(test, 2 * bench->plan.cost, 3 * bench->cheapest[cells]);
			planned += bench->plan.cost;
			cheapest += bench->cheapest[cells];
		}

		KUNIT_EXPECT_LE(test, 100 * planned, 105 * cheapest);
	}
}

static struct kunit_case plan_cases[] = {
	KUNIT_CASE(near_changes_share_a_window_and_far_ones_do_not),
	KUNIT_CASE(no_search_where_it_would_take_longer_than_it_could_save),
	KUNIT_CASE(the_open_window_is_used_again),
	KUNIT_CASE(more_runs_than_a_plan_has_windows),
	KUNIT_CASE_SLOW(random_grids_and_costs),
	KUNIT_CASE_SLOW(every_tiny_grid_against_brute_force),
	{ }
};

static struct kunit_suite plan_suite = {
	.name = "oled-plan", .init = bench_init, .test_cases = plan_cases,
};

kunit_test_suite(plan_suite);
