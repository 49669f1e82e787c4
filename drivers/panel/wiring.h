/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_WIRING_H
#define OLED_WIRING_H

#include "controller.h"

/* None of these drives a line. They log their errors. */
struct oled_bus *devm_oled_wire_i2c(struct i2c_client *client, const struct oled_chip *chip);
struct oled_bus *devm_oled_wire_spi(struct spi_device *spi, const struct oled_chip *chip);
struct oled_bus *devm_oled_wire_parallel(struct device *dev, const struct oled_chip *chip);

#endif
