# SPDX-License-Identifier: GPL-2.0-only
include $(src)/../../../drivers/compat.mk

obj-m += oled-test-board.o
oled-test-board-y := buses.o faults.o pins.o recorder.o status.o

# Later 6.12 kernels have a second callback, through which setting a GPIO can fail.
ccflags-y += $(shell grep -qw set_rv $(srctree)/include/linux/gpio/driver.h && echo -DHAVE_GPIO_SET_RV)
# Early 6.1 kernels have only the plain field.
ccflags-y += $(shell grep -qw spi_get_chipselect $(srctree)/include/linux/spi/spi.h && echo -DHAVE_SPI_GET_CHIPSELECT)
