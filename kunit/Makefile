# SPDX-License-Identifier: GPL-2.0-only
include $(src)/../drivers/compat.mk

obj-m += oled-kunit.o
oled-kunit-y := diff_test.o kept-window_test.o levels_test.o pixels_test.o plan_test.o \
	prices_test.o properties_test.o sequence_test.o
