// SPDX-License-Identifier: GPL-2.0-only
/* Makes a panel's bus, and tells it what the chip and the node allow. */

#include <linux/i2c.h>
#include <linux/spi/spi.h>

#include "properties.h"
#include "wiring.h"

static struct oled_bus_rules oled_rules_of(const struct oled_chip *chip)
{
	return (struct oled_bus_rules) {
		.chip_name = chip->name,
		.nop = chip->nop,
		.max_arguments = chip->max_arguments,
		.arguments_are_data = chip->arguments_are_data,
		.register_of = chip->register_of,
	};
}

struct oled_bus *devm_oled_wire_i2c(struct i2c_client *client, const struct oled_chip *chip)
{
	struct oled_bus_rules rules = oled_rules_of(chip);
	struct device *dev = &client->dev;
	u32 max_data = 256, conservative = 0;
	int ret;

	if (!IS_ENABLED(CONFIG_I2C))
		return ERR_PTR(-ENODEV);
	if (!chip->has_i2c)
		return dev_err_ptr_probe(dev, -EINVAL,
					 "the %s has no I2C interface: use SPI or a parallel bus\n",
					 chip->name);

	ret = oled_read_range(dev, OLED_I2C_PROPERTY, &max_data, 16, 4096) ?:
	      oled_read_range(dev, "solomon,conservative", &conservative, 0, 1);
	if (ret)
		return ERR_PTR(ret);

	rules.i2c.max_data = max_data;
	rules.i2c.may_join = !conservative;

	return devm_oled_i2c_create(client, &rules);
}

struct oled_bus *devm_oled_wire_spi(struct spi_device *spi, const struct oled_chip *chip)
{
	struct oled_bus_rules rules = oled_rules_of(chip);
	u32 overclock = 0;
	int ret;

	if (!IS_ENABLED(CONFIG_SPI_MASTER))
		return ERR_PTR(-ENODEV);

	ret = oled_read_range(&spi->dev, OLED_SPI_PROPERTY, &overclock, 0, 1);
	if (ret)
		return ERR_PTR(ret);

	rules.spi.max_hz = chip->spi_max_hz;
	rules.spi.overclock = overclock;
	rules.spi.has_3wire = chip->has_3wire;

	return devm_oled_spi_create(spi, &rules);
}

struct oled_bus *devm_oled_wire_parallel(struct device *dev, const struct oled_chip *chip)
{
	struct oled_bus_rules rules = oled_rules_of(chip);

	return devm_oled_parallel_create(dev, &rules);
}
