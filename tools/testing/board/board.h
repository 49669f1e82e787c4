/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_TEST_BOARD_H
#define OLED_TEST_BOARD_H

#include <linux/platform_device.h>
#include <linux/spinlock.h>
#include <linux/types.h>

#include "../../../drivers/compat.h"

/* Where compat.h stands in for linux/cleanup.h, it has no guard(spinlock). */
#ifdef oled_released
static inline spinlock_t *oled_hold_spinlock(spinlock_t *lock)
{
	spin_lock(lock);

	return lock;
}

static inline void oled_release_spinlock(void **held)
{
	spin_unlock(*held);
}
#endif

#ifndef HAVE_SPI_GET_CHIPSELECT
#define spi_get_chipselect(spi, ...) ((spi)->chip_select)
#endif

#define BOARD_LINES	512

enum board_kind {
	BOARD_PIN,
	BOARD_I2C,
	BOARD_SPI,
	BOARD_MARK,
	BOARD_OUTPUT,
	BOARD_KERNEL,
};

/* In the recording, @len bytes follow. rig/recording.py reads this. */
struct board_record {
	u64 time;
	u64 end;
	u32 len;
	u32 hz;
	u16 unit;		/* line, I2C address or chip select */
	u8 kind;
	u8 bus;
	u8 value;		/* level, bits in a word, or bytes read over I2C */
	u8 mode;		/* SPI mode, or whether a line is an input */
	u8 failed;
	u8 unused;
};

void board_record(const struct board_record *record, const void *bytes);
int board_plan_fault(const char *text);
int board_apply_fault(struct board_record *record);
int board_plan_status(const char *text);
void board_follow_status(const struct board_record *record, const u8 *bytes);
int board_read_status(const struct board_record *record, u8 when_lit);

extern struct platform_driver board_gpio_driver, board_regulator_driver;
extern struct platform_driver board_i2c_driver, board_spi_driver;

#endif
