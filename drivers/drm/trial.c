// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where a probe gets a panel's description: from the device, or from a trial.
 *
 * A trial is a line that root writes to a driver's file "try":
 *
 *	1-003c sh1106-panel rotation=180 solomon,contrast=0x40
 *
 * The device is then probed with that panel and those settings in place of its
 * node's. Its supplies and GPIOs stay the node's, and unbinding ends the trial.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/hex.h>
#include <linux/i2c.h>
#include <linux/kstrtox.h>
#include <linux/mod_devicetable.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../panel/wiring.h"
#include "device.h"

#define OLED_MAX_TRIAL_SETTINGS	64

/* A trial's probe runs in the task that wrote the line, and only that task may see it. */
static DEFINE_MUTEX(oled_trial_lock);
static struct task_struct *oled_trial_task;
static const struct oled_description *oled_trial_description;

/* @name is a compatible without its vendor. */
static const struct oled_model *oled_model_named(const struct device_driver *driver,
						     const char *name)
{
	const struct of_device_id *id;

	for (id = driver->of_match_table; id->data; id++)
		if (!strcmp(strchr(id->compatible, ',') + 1, name))
			return id->data;

	return NULL;
}

/* For a device that is being probed. The result has no &oled_description.model if nothing fits. */
struct oled_description oled_description_of(struct device *dev)
{
	struct oled_description description = {
		.model = device_get_match_data(dev),
		.settings = dev_fwnode(dev),
		.wiring = dev_fwnode(dev),
	};

	if (READ_ONCE(oled_trial_task) == current)
		return *oled_trial_description;

	/* An I2C device that was made through the adapter's file new_device has only a name. */
	if (!description.model && IS_ENABLED(CONFIG_I2C) && i2c_verify_client(dev))
		description.model = oled_model_named(dev->driver, to_i2c_client(dev)->name);

	return description;
}

/* Turns NAME=VALUE into a property, which points into @word. */
static int oled_parse_setting(struct device *dev, const struct oled_chip *chip, char *word,
			      struct property_entry *property)
{
	const char *name = strsep(&word, "=");
	char *value = word;
	u32 number;

	if (!oled_is_setting(chip, name) && strcmp(name, OLED_I2C_PROPERTY) &&
	    strcmp(name, OLED_SPI_PROPERTY))
		return dev_err_probe(dev, -EINVAL, "%s is not a setting of the %s\n", name,
				     chip->name);
	if (!value)
		return dev_err_probe(dev, -EINVAL, "%s has no value\n", name);

	if (!strcmp(name, "label")) {
		*property = PROPERTY_ENTRY_STRING(name, value);
	} else if (!strcmp(name, "solomon,init-sequence")) {
		size_t len = strlen(value) / 2;

		if (!len || value[2 * len] || hex2bin(value, value, len))
			return dev_err_probe(dev, -EINVAL, "%s must be bytes in hexadecimal\n",
					     name);
		*property = PROPERTY_ENTRY_U8_ARRAY_LEN(name, value, len);
	} else {
		if (kstrtou32(value, 0, &number))
			return dev_err_probe(dev, -EINVAL, "%s must be one 32-bit number\n", name);
		*property = PROPERTY_ENTRY_U32(name, number);
	}

	return 0;
}

static struct fwnode_handle *oled_parse_settings(struct device *dev, const struct oled_chip *chip,
						 char **words)
{
	struct property_entry *properties __free(kfree) =
		kcalloc(OLED_MAX_TRIAL_SETTINGS + 1, sizeof(*properties), GFP_KERNEL);
	int i, ret;

	if (!properties)
		return ERR_PTR(-ENOMEM);

	for (i = 0; words[i]; i++) {
		if (i == OLED_MAX_TRIAL_SETTINGS)
			return ERR_PTR(-E2BIG);

		ret = oled_parse_setting(dev, chip, words[i], &properties[i]);
		if (ret)
			return ERR_PTR(ret);
	}

	return fwnode_create_software_node(properties, NULL);
}

/*
 * The values are checked first, so a device that has a driver gives -EINVAL for bad
 * ones and -EBUSY for good ones. Nobody has to unbind a panel to find that out.
 */
static int oled_attach(struct device_driver *driver, struct device *dev,
		       const struct oled_description *description)
{
	struct oled_bus_rules rules;
	struct oled_config config;
	int ret;

	ret = oled_rules_read(&rules, dev, description) ?: oled_config_load(&config, dev, description);
	if (ret)
		return ret;

	guard(mutex)(&oled_trial_lock);

	oled_trial_description = description;
	WRITE_ONCE(oled_trial_task, current);
	ret = device_driver_attach(driver, dev);
	WRITE_ONCE(oled_trial_task, NULL);

	return ret;
}

/* @words: the panel's name and the settings, of which @line is the text. */
static int oled_try(struct device_driver *driver, struct device *dev, char **words,
		    const char *line)
{
	const struct oled_model *model = oled_model_named(driver, words[0]);
	struct fwnode_handle *settings;
	int ret;

	/* Adapters are on that bus too, and the I2C core would let a driver have one. */
	if (IS_ENABLED(CONFIG_I2C) && dev->bus == &i2c_bus_type && !i2c_verify_client(dev))
		return -ENODEV;
	if (!model)
		return dev_err_probe(dev, -EINVAL, "%s has no panel %s\n", driver->name, words[0]);

	settings = oled_parse_settings(dev, model->chip, words + 1);
	if (IS_ERR(settings))
		return PTR_ERR(settings);

	ret = oled_attach(driver, dev, &(struct oled_description) {
		.model = model, .settings = settings, .wiring = dev_fwnode(dev), .trial = line,
	});
	fwnode_remove_software_node(settings);

	return ret;
}

static ssize_t try_store(struct device_driver *driver, const char *text, size_t len)
{
	struct device *dev;
	int count, ret;
	char **words;

	words = argv_split(GFP_KERNEL, text, &count);
	if (!words)
		return -ENOMEM;

	if (count < 2) {
		ret = -EINVAL;
	} else {
		dev = bus_find_device_by_name(driver->bus, NULL, words[0]);
		text = skip_spaces(skip_spaces(text) + strlen(words[0]));
		ret = dev ? oled_try(driver, dev, words + 1, text) : -ENODEV;
		put_device(dev);
	}
	argv_free(words);

	return ret ?: (ssize_t)len;
}
static DRIVER_ATTR_WO(try);

static struct attribute *oled_driver_attributes[] = {
	&driver_attr_try.attr,
	NULL
};

static const struct attribute_group oled_driver_group = {
	.attrs = oled_driver_attributes,
};

const struct attribute_group *oled_driver_groups[] = {
	&oled_driver_group,
	NULL
};
