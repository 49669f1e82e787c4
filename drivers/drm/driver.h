/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_DRIVER_H
#define OLED_DRIVER_H

#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

/**
 * struct oled_driver - one controller on every bus
 * @owner: the controller's module
 * @name: the module's name
 * @of_ids: compatibles, each with its &struct oled_model
 * @spi_ids: the same without vendors, by which the SPI core loads modules
 * @i2c_ids: likewise for I2C devices that have no node; NULL if the chip has no I2C
 * @i2c: filled in at registration
 * @spi: filled in at registration
 * @parallel: filled in at registration
 */
struct oled_driver {
	struct module *owner;
	const char *name;
	const struct of_device_id *of_ids;
	const struct spi_device_id *spi_ids;
	const struct i2c_device_id *i2c_ids;
	struct i2c_driver i2c;
	struct spi_driver spi;
	struct platform_driver parallel;
};

int oled_driver_register(struct oled_driver *driver);
void oled_driver_unregister(struct oled_driver *driver);

/* Makes a module of the tables <chip>_of_ids and <chip>_spi_ids, and of one for I2C. */
#define module_oled_driver(chip, i2c_table)				\
	static struct oled_driver chip##_driver = {			\
		.owner = THIS_MODULE,					\
		.name = "oled-" #chip,					\
		.of_ids = chip##_of_ids,				\
		.spi_ids = chip##_spi_ids,				\
		.i2c_ids = i2c_table,					\
	};								\
	module_driver(chip##_driver, oled_driver_register, oled_driver_unregister)

#endif
