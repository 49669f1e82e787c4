// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where a probe gets a panel's description: from the device, or from a trial.
 *
 * A trial is a line that root writes to a driver's file "try":
 *
 *	1-003c sh1106-panel rotation=180 solomon,contrast=0x40
 *	spi0.0 sh1106-panel dc-gpios=pinctrl-bcm2711:24 reset-gpios=none
 *
 * The device is then probed with that model and those properties in place of its
 * node's, whatever that says the device is. Its supplies stay the node's, as do the
 * GPIOs that the line leaves out. Unbinding ends the trial.
 *
 * The file "reply" has the refusal or the warnings, and the file "properties" lists
 * the names that a line can have.
 */

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/kstrtox.h>
#include <linux/mod_devicetable.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/seq_buf.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../compat.h"
#include "../panel/wiring.h"
#include "device.h"

#define OLED_MAX_TRIAL_PROPERTIES	64
#define OLED_REPLY_SIZE			1024

/* Held for a whole trial, and protects the three below. */
static DEFINE_MUTEX(oled_trial_lock);
static char oled_reply[OLED_REPLY_SIZE];
/* A trial's probe runs in the task that wrote the line, and only that task may see it. */
static struct task_struct *oled_trial_task;
static const struct oled_description *oled_trial_description;

/* A model's name is its compatible without the vendor. */
static const char *oled_id_name(const struct of_device_id *id)
{
	return strchr(id->compatible, ',') + 1;
}

/* @model must be one of the driver's. */
const char *oled_name_of_model(const struct device_driver *driver, const struct oled_model *model)
{
	const struct of_device_id *id = driver->of_match_table;

	while (id->data != model)
		id++;

	return oled_id_name(id);
}

static const struct oled_model *oled_model_named(const struct device_driver *driver,
						 const char *name)
{
	const struct of_device_id *id;

	for (id = driver->of_match_table; id->data; id++)
		if (!strcmp(oled_id_name(id), name))
			return id->data;

	return NULL;
}

/* For a device that is being probed. The result has no model if nothing fits. */
struct oled_description oled_description_of(struct device *dev)
{
	struct oled_description description = {
		.model = device_get_match_data(dev),
		.properties = dev_fwnode(dev),
		.wiring = dev_fwnode(dev),
	};

	if (READ_ONCE(oled_trial_task) == current)
		return *oled_trial_description;

	/* An I2C device that was made through the adapter's file new_device has only a name. */
	if (!description.model && IS_ENABLED(CONFIG_I2C) && i2c_verify_client(dev))
		description.model = oled_model_named(dev->driver, to_i2c_client(dev)->name);

	return description;
}

/* Turns @name and @value into a property, which points at both. */
static int oled_parse_property(struct device *dev, const char *name, char *value,
			       struct property_entry *property)
{
	u32 number;

	if (!value)
		return oled_refuse(dev, -EINVAL, "%s has no value\n", name);

	if (!strcmp(name, "label") || !strcmp(name, OLED_DC_PROPERTY) ||
	    !strcmp(name, OLED_RESET_PROPERTY)) {
		*property = PROPERTY_ENTRY_STRING(name, value);
	} else if (!strcmp(name, OLED_INIT_PROPERTY)) {
		size_t len = strlen(value) / 2;

		if (!len || value[2 * len] || hex2bin(value, value, len))
			return oled_refuse(dev, -EINVAL, "%s must be bytes in hexadecimal\n",
					   name);
		*property = PROPERTY_ENTRY_U8_ARRAY_LEN(name, value, len);
	} else {
		if (kstrtou32(value, 0, &number))
			return oled_refuse(dev, -EINVAL, "%s must be one 32-bit number\n", name);
		*property = PROPERTY_ENTRY_U32(name, number);
	}

	return 0;
}

/* As in a node, a property that the chip lacks is ignored, and panel/mistakes.c names it. */
static struct fwnode_handle *oled_parse_properties(struct device *dev, const struct oled_chip *chip,
						   char **words)
{
	struct property_entry *properties __free(kfree) =
		kcalloc(OLED_MAX_TRIAL_PROPERTIES + 1, sizeof(*properties), GFP_KERNEL);
	int i, count = 0, ret = 0;

	if (!properties)
		return ERR_PTR(-ENOMEM);

	for (i = 0; words[i] && !ret; i++) {
		char *value = words[i];
		const char *name = strsep(&value, "=");

		if (i == OLED_MAX_TRIAL_PROPERTIES)
			ret = -E2BIG;
		else if (oled_is_property(chip, dev->bus, name))
			ret = oled_parse_property(dev, name, value, &properties[count++]);
		else if (!strstarts(name, OLED_PREFIX))
			ret = oled_refuse(dev, -EINVAL, "%s is not a setting of the %s\n", name,
					  chip->name);
	}

	return ret ? ERR_PTR(ret) : fwnode_create_software_node(properties, NULL);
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

	ret = oled_rules_read(&rules, dev, description) ?:
	      oled_config_load(&config, dev, description);
	if (ret)
		return ret;

	oled_trial_description = description;
	WRITE_ONCE(oled_trial_task, current);
	ret = device_driver_attach(driver, dev);
	WRITE_ONCE(oled_trial_task, NULL);
	oled_pin_unlock_suppliers();

	return ret;
}

/* @words: the model's name and the properties, of which @line is the text. */
static int oled_try(struct device_driver *driver, struct device *dev, char **words,
		    const char *line)
{
	const struct oled_model *model = oled_model_named(driver, words[0]);
	struct fwnode_handle *properties;
	int ret;

	/* Adapters are on that bus too, and the I2C core would let a driver have one. */
	if (IS_ENABLED(CONFIG_I2C) && dev->bus == &i2c_bus_type && !i2c_verify_client(dev))
		return -ENODEV;
	if (!model)
		return oled_refuse(dev, -EINVAL, "%s has no panel %s\n", driver->name, words[0]);

	properties = oled_parse_properties(dev, model->chip, words + 1);
	if (IS_ERR(properties))
		return PTR_ERR(properties);

	ret = oled_attach(driver, dev, &(struct oled_description) {
		.model = model, .properties = properties, .wiring = dev_fwnode(dev), .trial = line,
	});
	fwnode_remove_software_node(properties);

	return ret;
}

static int oled_try_line(struct device_driver *driver, const char *text)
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

	return ret;
}

static ssize_t try_store(struct device_driver *driver, const char *text, size_t len)
{
	struct seq_buf reply;
	int ret;

	guard(mutex)(&oled_trial_lock);

	seq_buf_init(&reply, oled_reply, sizeof(oled_reply));
	oled_copy_reports_to(&reply);
	ret = oled_try_line(driver, text);
	oled_copy_reports_to(NULL);
	seq_buf_str(&reply);

	return ret ?: (ssize_t)len;
}
static DRIVER_ATTR_WO(try);

static ssize_t reply_show(struct device_driver *driver, char *text)
{
	guard(mutex)(&oled_trial_lock);

	return strscpy(text, oled_reply, PAGE_SIZE);
}
static DRIVER_ATTR_RO(reply);

/* All models of a driver have the same chip. */
static ssize_t properties_show(struct device_driver *driver, char *text)
{
	const struct oled_model *model = driver->of_match_table->data;
	struct seq_buf lines;

	seq_buf_init(&lines, text, PAGE_SIZE - 1);
	oled_list_properties(model->chip, driver->bus, &lines);

	return seq_buf_used(&lines);
}
static DRIVER_ATTR_RO(properties);

static struct attribute *oled_driver_attributes[] = {
	&driver_attr_try.attr,
	&driver_attr_reply.attr,
	&driver_attr_properties.attr,
	NULL
};

static const struct attribute_group oled_driver_group = {
	.attrs = oled_driver_attributes,
};

const struct attribute_group *oled_driver_groups[] = {
	&oled_driver_group,
	NULL
};
