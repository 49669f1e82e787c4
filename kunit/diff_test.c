// SPDX-License-Identifier: GPL-2.0-only
/* Comparing frames and finding scrolls, with plans carried out on a model of the RAM */

#include <kunit/test.h>

#include "../drivers/frame/diff.h"
#include "../drivers/frame/plan.h"
#include "../drivers/frame/scroll.h"
#include "macros.h"
#include "random.h"

#define MAX_ROWS	64
#define MAX_PITCH	128

struct picture {
	struct oled_image image;
	u8 bytes[MAX_ROWS * MAX_PITCH];
	u64 hashes[MAX_ROWS];
};

struct bench {
	struct rnd_state random;
	struct oled_cells cells;
	struct picture frame, ram, stored;
	struct oled_grid grid;
	struct oled_plan plan;
	struct oled_planner planner;
};

static int bench_init(struct kunit *test)
{
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bench);
	prandom_seed_state(&bench->random, 3);
	test->priv = bench;

	return 0;
}

static void shape(struct picture *picture, unsigned int rows, unsigned int pitch)
{
	picture->image = (struct oled_image) { picture->bytes, picture->hashes, rows, pitch };
	memset(picture->bytes, 0, sizeof(picture->bytes));
}

static void take_hashes(struct oled_image *image)
{
	unsigned int row;

	for (row = 0; row < image->rows; row++)
		image->hashes[row] = oled_row_hash(oled_image_row(image, row), image->pitch);
}

static unsigned int cell_bits(const struct oled_cells *cells)
{
	return cells->bytes * BITS_PER_BYTE / cells->height;
}

static void scribble(struct bench *bench, struct oled_image *image, unsigned int count)
{
	unsigned int row_bits = bench->cells.columns * cell_bits(&bench->cells);

	while (count--) {
		unsigned int bit = pick(&bench->random, 0, row_bits - 1);

		oled_image_row(image, pick(&bench->random, 0, image->rows - 1))[bit / 8] ^=
			BIT(bit % 8);
	}
	take_hashes(image);
}

static void view(struct oled_image *frame, const struct oled_image *ram, unsigned int start)
{
	unsigned int row;

	for (row = 0; row < frame->rows; row++)
		memcpy(oled_image_row(frame, row), oled_image_row(ram, (start + row) % ram->rows),
		       ram->pitch);
}

/* What a controller does with a window: its cells, and only those, take the stored values. */
static void carry_out(struct bench *bench, const struct oled_window *window)
{
	unsigned int height = bench->cells.height, bits = cell_bits(&bench->cells), row, bit;
	struct oled_span columns = window->span[OLED_COLUMNS], rows = window->span[OLED_ROWS];

	for (row = rows.first * height;
	     row < (rows.last + 1) * height && row < bench->ram.image.rows; row++) {
		u8 *to = oled_image_row(&bench->ram.image, row);
		const u8 *from = oled_image_row(&bench->stored.image, row);

		for (bit = columns.first * bits; bit < (columns.last + 1) * bits; bit++)
			to[bit / 8] ^= (to[bit / 8] ^ from[bit / 8]) & BIT(bit % 8);
	}
}

static void carrying_out_a_plan_gives_the_new_frame(struct kunit *test)
{
	static const struct oled_cells kinds[] = { { 132, 8, 1 }, { 64, 1, 1 }, { 64, 1, 2 } };
	struct bench *bench = test->priv;
	struct oled_image *frame = &bench->frame.image, *ram = &bench->ram.image;
	struct rnd_state *random = &bench->random;
	unsigned int round, i;

	for (round = 0; round < 300; round++) {
		u32 open = pick(random, 0, 300), rows = pick(random, 1, MAX_ROWS);
		struct oled_costs costs = {
			.cell = 10, .open = { open, 2 * open, 2 * open, 3 * open }, .message = open,
			.message_cells = 256, .thousand_steps = 1, .max_steps = 8192,
		};
		unsigned int start = pick(random, 0, rows - 1), pitch;

		bench->cells = kinds[round % ARRAY_SIZE(kinds)];
		bench->cells.columns = pick(random, 1, bench->cells.columns);
		pitch = DIV_ROUND_UP(bench->cells.columns * cell_bits(&bench->cells), 64) * 8;
		shape(&bench->ram, rows, pitch);
		shape(&bench->stored, rows, pitch);
		shape(&bench->frame, pick(random, 1, rows), pitch);
		scribble(bench, ram, 500);
		view(frame, ram, pick(random, 0, rows - 1));
		scribble(bench, frame, BIT(pick(random, 0, 8)));

		start = oled_find_scroll(frame, ram, start);
		KUNIT_ASSERT_LT(test, start, rows);
		oled_diff(&bench->grid, &bench->cells, frame, ram, start);
		oled_plan(&bench->plan, &bench->grid, &costs, &OLED_NO_WINDOW, &bench->planner);
		memcpy(bench->stored.bytes, ram->bytes, rows * pitch);
		oled_image_store(&bench->stored.image, frame, start);
		for (i = 0; i < bench->plan.count; i++)
			carry_out(bench, &bench->plan.windows[i]);

		KUNIT_ASSERT_MEMEQ(test, ram->bytes, bench->stored.bytes, rows * pitch);
		for (i = 0; i < frame->rows; i++)
			KUNIT_ASSERT_MEMEQ(test, oled_image_row(ram, (start + i) % rows),
					   oled_image_row(frame, i), pitch);
	}
}

static void a_scroll_is_found_beside_a_bar_that_stays(struct kunit *test)
{
	struct bench *bench = test->priv;
	struct oled_image *frame = &bench->frame.image, *ram = &bench->ram.image;
	unsigned int start, row;

	shape(&bench->ram, 39, 16);
	shape(&bench->frame, 32, 16);
	prandom_bytes_state(&bench->random, ram->bytes, 39 * 16);
	take_hashes(ram);

	for (start = 0; start < 39; start++) {
		view(frame, ram, start);
		for (row = 0; row < frame->rows; row++)
			oled_image_row(frame, row)[15] = row;
		take_hashes(frame);
		KUNIT_EXPECT_EQ(test, oled_find_scroll(frame, ram, 5), start);
	}
}

static struct kunit_case diff_cases[] = {
	KUNIT_CASE_SLOW(carrying_out_a_plan_gives_the_new_frame),
	KUNIT_CASE(a_scroll_is_found_beside_a_bar_that_stays),
	{ }
};

static struct kunit_suite diff_suite = {
	.name = "oled-diff", .init = bench_init, .test_cases = diff_cases,
};

kunit_test_suite(diff_suite);
