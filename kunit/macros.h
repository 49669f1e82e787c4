/* SPDX-License-Identifier: GPL-2.0-only */
/* KUnit's macros that these tests use, for kernels that lack them */
#ifndef OLED_KUNIT_MACROS_H
#define OLED_KUNIT_MACROS_H

#include <kunit/test.h>

#ifndef KUNIT_EXPECT_MEMEQ
#define KUNIT_EXPECT_MEMEQ(test, a, b, size) KUNIT_EXPECT_EQ(test, memcmp(a, b, size), 0)
#endif

#ifndef KUNIT_ASSERT_MEMEQ
#define KUNIT_ASSERT_MEMEQ(test, a, b, size) KUNIT_ASSERT_EQ(test, memcmp(a, b, size), 0)
#endif

#ifndef KUNIT_CASE_SLOW
#define KUNIT_CASE_SLOW KUNIT_CASE
#endif

#ifndef KUNIT_ARRAY_PARAM_DESC
#define KUNIT_ARRAY_PARAM_DESC(name, array, ...) KUNIT_ARRAY_PARAM(name, array, NULL)
#endif

#endif
