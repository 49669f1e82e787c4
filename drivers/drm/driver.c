// SPDX-License-Identifier: GPL-2.0-only
/*
 * Binding to the three buses. A controller registers on all of them, so that a
 * node on a bus that the chip lacks gets an error in place of silence.
 */

#include <linux/pm.h>

#include "../compat.h"
#include "device.h"
#include "driver.h"

static DEFINE_SIMPLE_DEV_PM_OPS(oled_pm_ops, oled_suspend, oled_resume);

static int oled_i2c_probe(struct i2c_client *client)
{
	return oled_probe(&client->dev, DRM_MODE_CONNECTOR_Unknown);
}

static void oled_i2c_remove(struct i2c_client *client)
{
	oled_remove(&client->dev);
}

static void oled_i2c_shutdown(struct i2c_client *client)
{
	oled_shutdown(&client->dev);
}

static int oled_spi_probe(struct spi_device *spi)
{
	return oled_probe(&spi->dev, DRM_MODE_CONNECTOR_SPI);
}

static void oled_spi_remove(struct spi_device *spi)
{
	oled_remove(&spi->dev);
}

static void oled_spi_shutdown(struct spi_device *spi)
{
	oled_shutdown(&spi->dev);
}

static void oled_parallel_remove(void *dev)
{
	oled_remove(dev);
}

/* The type of this bus's remove hook differs between kernels. The last action runs first. */
static int oled_parallel_probe(struct platform_device *pdev)
{
	return oled_probe(&pdev->dev, DRM_MODE_CONNECTOR_Unknown) ?:
	       devm_add_action_or_reset(&pdev->dev, oled_parallel_remove, &pdev->dev);
}

static void oled_parallel_shutdown(struct platform_device *pdev)
{
	oled_shutdown(&pdev->dev);
}

static int oled_i2c_register(struct oled_driver *driver, const struct device_driver *common)
{
	if (!IS_ENABLED(CONFIG_I2C))
		return 0;

	driver->i2c = (struct i2c_driver) {
		.driver = *common,
		.id_table = driver->i2c_ids,
		.oled_i2c_probe_hook = oled_i2c_probe,
		.remove = oled_i2c_remove,
		.shutdown = oled_i2c_shutdown,
	};

	return i2c_register_driver(driver->owner, &driver->i2c);
}

static void oled_i2c_unregister(struct oled_driver *driver)
{
	if (IS_ENABLED(CONFIG_I2C))
		i2c_del_driver(&driver->i2c);
}

static int oled_spi_register(struct oled_driver *driver, const struct device_driver *common)
{
	if (!IS_ENABLED(CONFIG_SPI_MASTER))
		return 0;

	driver->spi = (struct spi_driver) {
		.driver = *common,
		.id_table = driver->spi_ids,
		.probe = oled_spi_probe,
		.remove = oled_spi_remove,
		.shutdown = oled_spi_shutdown,
	};

	return __spi_register_driver(driver->owner, &driver->spi);
}

static void oled_spi_unregister(struct oled_driver *driver)
{
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&driver->spi);
}

static int oled_parallel_register(struct oled_driver *driver, const struct device_driver *common)
{
	driver->parallel = (struct platform_driver) {
		.driver = *common,
		.probe = oled_parallel_probe,
		.shutdown = oled_parallel_shutdown,
	};

	return oled_platform_driver_register(&driver->parallel, driver->owner);
}

int oled_driver_register(struct oled_driver *driver)
{
	const struct device_driver common = {
		.name = driver->name,
		.of_match_table = driver->of_ids,
		.groups = oled_driver_groups,
		.pm = pm_sleep_ptr(&oled_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	};
	int ret;

	ret = oled_i2c_register(driver, &common);
	if (ret)
		return ret;

	ret = oled_spi_register(driver, &common);
	if (ret)
		goto err_i2c;

	ret = oled_parallel_register(driver, &common);
	if (ret)
		goto err_spi;

	return 0;

err_spi:
	oled_spi_unregister(driver);
err_i2c:
	oled_i2c_unregister(driver);
	return ret;
}
EXPORT_SYMBOL_GPL(oled_driver_register);

void oled_driver_unregister(struct oled_driver *driver)
{
	platform_driver_unregister(&driver->parallel);
	oled_spi_unregister(driver);
	oled_i2c_unregister(driver);
}
EXPORT_SYMBOL_GPL(oled_driver_unregister);

MODULE_DESCRIPTION("Library for small OLED panels");
MODULE_LICENSE("GPL");
