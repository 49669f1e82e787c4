// SPDX-License-Identifier: GPL-2.0-only
/* From brightness and gamma to the values of registers */

#include <kunit/test.h>

#include "../drivers/controllers/levels.h"
#include "macros.h"

static void contrast_runs_from_1_to_the_ceiling(struct kunit *test)
{
	const struct oled_config config = { .option[OPT_CONTRAST] = 0xcf };

	KUNIT_EXPECT_EQ(test, oled_contrast(&config, &(struct oled_drive) { .level = 0 }), 1);
	KUNIT_EXPECT_EQ(test, oled_contrast(&config, &(struct oled_drive) { .level = 128 }), 104);
	KUNIT_EXPECT_EQ(test, oled_contrast(&config, &(struct oled_drive) { .level = 255 }), 0xcf);
}

/* round(112 * (level / 15) ** 2), but at least 1 and rising */
static void a_table_for_a_gamma_of_2(struct kunit *test)
{
	static const u8 wanted[] = { 1, 2, 4, 8, 12, 18, 24, 32, 40, 50, 60, 72, 84, 98, 112 };
	u8 widths[ARRAY_SIZE(wanted)];

	oled_grey_table(widths, &(struct oled_greys) { 15, 1, 112 }, 20);
	KUNIT_EXPECT_MEMEQ(test, widths, wanted, sizeof(wanted));
}

static void every_table_rises_to_the_longest_pulse(struct kunit *test)
{
	static const struct oled_greys chips[] = {
		{ 15, 1, 112 }, { 15, 1, 28 }, { 32, 2, 125 }, { 63, 1, 124 },
	};
	const struct oled_greys *greys;
	u8 widths[OLED_MAX_GREYS];
	unsigned int gamma, i;

	for (greys = chips; greys < chips + ARRAY_SIZE(chips); greys++) {
		for (gamma = 10; gamma <= 30; gamma++) {
			oled_grey_table(widths, greys, gamma);
			KUNIT_EXPECT_GT(test, widths[0], 0);
			KUNIT_EXPECT_EQ(test, widths[greys->count - 1], greys->longest);
			for (i = 1; i < greys->count; i++)
				KUNIT_ASSERT_GE(test, widths[i], widths[i - 1] + greys->stride);
		}
	}
}

static struct kunit_case levels_cases[] = {
	KUNIT_CASE(contrast_runs_from_1_to_the_ceiling),
	KUNIT_CASE(a_table_for_a_gamma_of_2),
	KUNIT_CASE(every_table_rises_to_the_longest_pulse),
	{ }
};

static struct kunit_suite levels_suite = { .name = "oled-levels", .test_cases = levels_cases };
kunit_test_suite(levels_suite);
