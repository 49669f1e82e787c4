# SPDX-License-Identifier: GPL-2.0-only
obj-m += oled-test-board.o
oled-test-board-y := buses.o pins.o recorder.o
