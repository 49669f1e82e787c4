// SPDX-License-Identifier: GPL-2.0-only
/* Makes a panel's bus, and tells it what the chip and the description allow. */

#include <linux/i2c.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "wiring.h"

/* A node has the same names for references, which bus/line.c reads. */
static int oled_read_pin(struct oled_pin *pin, struct device *dev,
			 const struct oled_description *description, const char *name)
{
	const char *text;

	if (!description->trial ||
	    fwnode_property_read_string(description->properties, name, &text) ||
	    oled_pin_parse(pin, text))
		return 0;

	return oled_refuse(dev, -EINVAL, "%s must be CHIP:OFFSET or none\n", name);
}

static int oled_read_i2c_rules(struct oled_bus_rules *rules, struct device *dev,
			       const struct oled_description *description)
{
	const struct fwnode_handle *node = description->properties;
	u32 max_data = 256, conservative = 0;
	int ret;

	if (!description->model->chip->has_i2c)
		return oled_refuse(dev, -EINVAL,
				   "the %s has no I2C interface: use SPI or a parallel bus\n",
				   rules->chip_name);

	ret = oled_read_range(dev, node, OLED_I2C_PROPERTY, &max_data, 16, 4096) ?:
	      oled_read_range(dev, node, "solomon,conservative", &conservative, 0, 1) ?:
	      oled_read_pin(&rules->reset, dev, description, OLED_RESET_PROPERTY);

	rules->i2c.max_data = max_data;
	/* A limit that is stated may be the adapter's, so it holds for commands too. */
	rules->i2c.max_len = fwnode_property_present(node, OLED_I2C_PROPERTY) ? 1 + max_data :
										U16_MAX;
	rules->i2c.may_join = !conservative;

	return ret;
}

static int oled_read_spi_rules(struct oled_bus_rules *rules, struct device *dev,
			       const struct oled_description *description)
{
	const struct fwnode_handle *node = description->properties;
	u32 overclock = 0;
	int ret;

	ret = oled_read_range(dev, node, OLED_SPI_PROPERTY, &overclock, 0, 1) ?:
	      oled_read_pin(&rules->dc, dev, description, OLED_DC_PROPERTY) ?:
	      oled_read_pin(&rules->reset, dev, description, OLED_RESET_PROPERTY);
	if (!ret && description->trial && fwnode_property_present(node, OLED_SPI_HZ_PROPERTY))
		ret = oled_read_range(dev, node, OLED_SPI_HZ_PROPERTY, &rules->spi.hz,
				      OLED_SPI_MIN_HZ, U32_MAX);

	rules->spi.max_hz = description->model->chip->spi_max_hz;
	rules->spi.overclock = overclock;
	rules->spi.has_3wire = description->model->chip->has_3wire;

	return ret;
}

int oled_rules_read(struct oled_bus_rules *rules, struct device *dev,
		    const struct oled_description *description)
{
	const struct oled_chip *chip = description->model->chip;

	*rules = (struct oled_bus_rules) {
		.chip_name = chip->name,
		.nop = chip->nop,
		.unlock = { chip->unlock[0], chip->unlock[1] },
		.max_arguments = chip->max_arguments,
		.arguments_are_data = chip->arguments_are_data,
		.register_of = chip->register_of,
	};

	if (IS_ENABLED(CONFIG_I2C) && dev->bus == &i2c_bus_type)
		return oled_read_i2c_rules(rules, dev, description);
	if (IS_ENABLED(CONFIG_SPI_MASTER) && dev->bus == &spi_bus_type)
		return oled_read_spi_rules(rules, dev, description);

	return 0;
}

struct oled_bus *devm_oled_wire(struct device *dev, const struct oled_description *description)
{
	struct oled_bus_rules rules;
	int ret = oled_rules_read(&rules, dev, description);

	if (ret)
		return ERR_PTR(ret);

	if (IS_ENABLED(CONFIG_I2C) && dev->bus == &i2c_bus_type)
		return devm_oled_i2c_create(to_i2c_client(dev), &rules);
	if (IS_ENABLED(CONFIG_SPI_MASTER) && dev->bus == &spi_bus_type)
		return devm_oled_spi_create(to_spi_device(dev), &rules);

	return devm_oled_parallel_create(dev, &rules);
}
