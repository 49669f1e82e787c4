// SPDX-License-Identifier: GPL-2.0-only
/* From a client's pixels to a controller's: conversion, turning and packing */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include <drm/drm_fourcc.h>

#include "../drivers/frame/pixels.h"
#include "macros.h"

static const struct oled_tone plain = { .threshold = 128 };

static struct oled_canvas *make_canvas(struct kunit *test, unsigned int width, unsigned int height,
				       unsigned int bits)
{
	struct oled_canvas *canvas = kunit_kzalloc(test, sizeof(*canvas), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, canvas);
	*canvas = (struct oled_canvas) { .width = width, .height = height, .bits = bits };
	canvas->pixels = kunit_kzalloc(test, oled_canvas_size(canvas), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, canvas->pixels);
	oled_canvas_orient(canvas, 0, false, false);

	return canvas;
}

struct packing {
	const char *name;
	unsigned int bits;
	struct oled_tone tone;
	u8 bytes[8];
};

/* Red, green, blue and white have the greys 76, 149, 28 and 255. */
static const struct packing packings[] = {
	{ "mono", 1, { .threshold = 128 }, { 0x0a } },
	{ "mono at the threshold", 1, { .threshold = 76 }, { 0x0b } },
	{ "mono under the threshold", 1, { .threshold = 77 }, { 0x0a } },
	{ "mono inverted", 1, { .threshold = 128, .invert = true }, { 0x05 } },
	{ "mono shifted", 1, { .threshold = 128, .shift_x = -1 }, { 0x05 } },
	{ "grey", 4, { }, { 0x49, 0x1f } },
	{ "grey inside a cell", 4, { .lead = 3 }, { 0x00, 0x04, 0x91, 0xf0 } },
	{ "grey with the low nibble first", 4, { .low_nibble_first = true }, { 0x94, 0xf1 } },
	{ "grey doubled", 4, { .doubled = true, .lead = 1 }, { 0x00, 0x44, 0x99, 0x11, 0xff } },
	{ "grey shifted away", 4, { .shift_y = 1 }, { } },
	{ "colour", 16, { }, { 0xf8, 0x00, 0x07, 0xe0, 0x00, 0x1f, 0xff, 0xff } },
	{ "colour swapped", 16, { .swap_red_blue = true },
	  { 0x00, 0x1f, 0x07, 0xe0, 0xf8, 0x00, 0xff, 0xff } },
	{ "colour shifted", 16, { .shift_x = 2 }, { 0, 0, 0, 0, 0xf8, 0x00, 0x07, 0xe0 } },
};

KUNIT_ARRAY_PARAM_DESC(packing, packings, name);

static void known_colours(struct kunit *test)
{
	static const u8 argb[] = { 0, 0, 255, 9, 0, 255, 0, 0, 255, 0, 0, 255, 255, 255, 255, 0 };
	static const u8 rgb565[] = { 0x00, 0xf8, 0xe0, 0x07, 0x1f, 0x00, 0xff, 0xff };
	const struct packing *packing = test->param_value;
	struct oled_canvas *canvas = make_canvas(test, 4, 1, packing->bits);
	struct oled_scanline line;
	u8 packed[8];

	oled_canvas_draw(canvas, argb, DRM_FORMAT_ARGB8888, 0, 0, 4);
	oled_pack_row(packed, sizeof(packed), canvas, &packing->tone, 0, &line);
	KUNIT_EXPECT_MEMEQ(test, packed, packing->bytes, sizeof(packed));

	memset(canvas->pixels, 0x55, oled_canvas_size(canvas));
	oled_canvas_draw(canvas, rgb565, DRM_FORMAT_RGB565, 0, 0, 4);
	oled_pack_row(packed, sizeof(packed), canvas, &packing->tone, 0, &line);
	KUNIT_EXPECT_MEMEQ(test, packed, packing->bytes, sizeof(packed));
}

static void greys_are_read_back_from_any_packing(struct kunit *test)
{
	static const u8 greys[] = { 0x10, 0xf0, 0x70, 0x40, 0xa0 };
	struct oled_canvas *canvas = make_canvas(test, ARRAY_SIZE(greys), 1, 4);
	struct oled_scanline line;
	unsigned int kind, x;
	u8 packed[8];

	memcpy(canvas->pixels, greys, sizeof(greys));
	for (kind = 0; kind < 8; kind++) {
		struct oled_tone tone = {
			.low_nibble_first = kind & 1, .doubled = kind & 2, .lead = kind / 4,
		};

		oled_pack_row(packed, sizeof(packed), canvas, &tone, 0, &line);
		for (x = 0; x < ARRAY_SIZE(greys); x++)
			KUNIT_EXPECT_EQ(test, oled_unpack_pixel(packed, x, 4, &tone),
					greys[x] / 16 * 0x111111);
	}
}

/* Rows of any length and direction, against the manual's formula */
static void greys_follow_the_formula(struct kunit *test)
{
	struct oled_canvas *canvas = make_canvas(test, 27, 1, 4);
	const u8 *greys = canvas->pixels;
	struct rnd_state random;
	unsigned int round, x;
	u8 source[27][4];

	prandom_seed_state(&random, 1);
	for (round = 0; round < 2000; round++) {
		prandom_bytes_state(&random, source, sizeof(source));
		oled_canvas_orient(canvas, 0, round % 2, false);
		oled_canvas_draw(canvas, source[0], DRM_FORMAT_XRGB8888, 0, 0, 27);

		for (x = 0; x < 27; x++)
			KUNIT_ASSERT_EQ(test, greys[round % 2 ? 26 - x : x],
					(77 * source[x][2] + 150 * source[x][1] +
					 29 * source[x][0]) >> 8);
	}
}

static void colours_keep_their_top_bits(struct kunit *test)
{
	struct oled_canvas *canvas = make_canvas(test, 27, 1, 16);
	const __le16 *colours = canvas->pixels;
	struct rnd_state random;
	unsigned int round, x;
	u8 source[27][4];

	prandom_seed_state(&random, 1);
	for (round = 0; round < 2000; round++) {
		prandom_bytes_state(&random, source, sizeof(source));
		memset(source[round % 19], 0, 8 * sizeof(*source));
		oled_canvas_orient(canvas, 0, round % 2, false);
		oled_canvas_draw(canvas, source[0], DRM_FORMAT_XRGB8888, 0, 0, 27);

		for (x = 0; x < 27; x++)
			KUNIT_ASSERT_EQ(test, le16_to_cpu(colours[round % 2 ? 26 - x : x]),
					source[x][2] / 8 * 2048 + source[x][1] / 4 * 32 +
					source[x][0] / 8);
	}
}

static void every_grey_against_every_threshold(struct kunit *test)
{
	struct oled_canvas *canvas = make_canvas(test, 256, 1, 1);
	struct oled_tone tone = plain;
	struct oled_scanline line;
	unsigned int x, limit;
	u8 packed[32];

	for (x = 0; x < 256; x++)
		((u8 *)canvas->pixels)[x] = x;

	for (limit = 1; limit < 256; limit++) {
		tone.threshold = limit;
		oled_pack_row(packed, sizeof(packed), canvas, &tone, 0, &line);
		for (x = 0; x < 256; x++)
			KUNIT_ASSERT_EQ(test, packed[x / 8] >> x % 8 & 1, x >= limit);
	}
}

struct mounting {
	const char *name;
	unsigned int rotation;
	bool flip_horizontal;
	bool flip_vertical;
	u16 glass[6];
};

static const struct mounting mountings[] = {
	{ "upright", 0, false, false, { 1, 2, 3, 4, 5, 6 } },
	{ "90", 90, false, false, { 5, 3, 1, 6, 4, 2 } },
	{ "180", 180, false, false, { 6, 5, 4, 3, 2, 1 } },
	{ "270", 270, false, false, { 2, 4, 6, 1, 3, 5 } },
	{ "mirrored", 0, true, false, { 3, 2, 1, 6, 5, 4 } },
	{ "90 and upside down", 90, false, true, { 6, 4, 2, 5, 3, 1 } },
};

KUNIT_ARRAY_PARAM_DESC(mounting, mountings, name);

static void six_pixels_on_glass_of_three_by_two(struct kunit *test)
{
	static const u8 source[] = { 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0 };
	const struct mounting *mounting = test->param_value;
	struct oled_canvas *canvas = make_canvas(test, 3, 2, 16);
	unsigned int y, width = mounting->rotation % 180 ? 2 : 3;

	oled_canvas_orient(canvas, mounting->rotation, mounting->flip_horizontal,
			   mounting->flip_vertical);
	for (y = 0; y < 6 / width; y++)
		oled_canvas_draw(canvas, source + 2 * y * width, DRM_FORMAT_RGB565, 0, y, width);

	KUNIT_EXPECT_MEMEQ(test, canvas->pixels, mounting->glass, sizeof(mounting->glass));
	KUNIT_EXPECT_EQ(test, canvas->touched[0], 3);
}

static void a_page_has_the_top_row_in_bit_0(struct kunit *test)
{
	static const u8 rows[8][2] = { { 0xc0, 0x01 }, { 0x80, 0x00 }, [7] = { 0x00, 0x03 } };
	static const u8 wanted[] = { 0x00, 0x01, 0x03, 0x81, 0x80, 0xee };
	u8 page[] = { 0xee, 0xee, 0xee, 0xee, 0xee, 0xee };

	oled_pack_page(page, rows[0], 2, 5, 5);
	KUNIT_EXPECT_MEMEQ(test, page, wanted, sizeof(wanted));
}

static struct kunit_case pixels_cases[] = {
	KUNIT_CASE_PARAM(known_colours, packing_gen_params),
	KUNIT_CASE(greys_are_read_back_from_any_packing),
	KUNIT_CASE(greys_follow_the_formula),
	KUNIT_CASE(colours_keep_their_top_bits),
	KUNIT_CASE(every_grey_against_every_threshold),
	KUNIT_CASE_PARAM(six_pixels_on_glass_of_three_by_two, mounting_gen_params),
	KUNIT_CASE(a_page_has_the_top_row_in_bit_0),
	{ }
};

static struct kunit_suite pixels_suite = { .name = "oled-pixels", .test_cases = pixels_cases };
kunit_test_suite(pixels_suite);

/* MODULE_IMPORT_NS() takes a bare word on some kernels and a string on others. */
MODULE_INFO(import_ns, "EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests of the OLED drivers");
MODULE_LICENSE("GPL");
