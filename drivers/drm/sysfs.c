// SPDX-License-Identifier: GPL-2.0-only
/* The folder "oled" on the panel's device: facts, settings and requests */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/seq_buf.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "device.h"

#define OLED_DAY_SECONDS	(24 * 60 * 60)

/* A setting that is a plain number */
struct oled_attribute {
	struct device_attribute attribute;
	enum oled_setting which;
	u32 min;
	u32 max;
};

static struct oled_panel *oled_panel_of(struct device *dev)
{
	struct oled_device *oled = dev_get_drvdata(dev);

	return oled->panel;
}

static ssize_t oled_number_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct oled_attribute *number = container_of(attribute, struct oled_attribute, attribute);

	return sysfs_emit(text, "%u\n", oled_panel_setting(oled_panel_of(dev), number->which));
}

static ssize_t oled_number_store(struct device *dev, struct device_attribute *attribute,
				 const char *text, size_t len)
{
	struct oled_attribute *number = container_of(attribute, struct oled_attribute, attribute);
	u32 value;

	if (kstrtou32(text, 10, &value) || value < number->min || value > number->max)
		return -EINVAL;

	oled_panel_set_setting(oled_panel_of(dev), number->which, value);

	return len;
}

#define OLED_NUMBER(name, setting, low, high)						\
	struct oled_attribute oled_##name = {						\
		.attribute = __ATTR(name, 0644, oled_number_show, oled_number_store),	\
		.which = (setting),							\
		.min = (low),								\
		.max = (high),								\
	}

static OLED_NUMBER(threshold, OLED_THRESHOLD, 1, 255);
static OLED_NUMBER(dither, OLED_DITHER, 0, 1);
static OLED_NUMBER(invert, OLED_INVERT, 0, 1);
static OLED_NUMBER(night, OLED_NIGHT, 0, 1);
static OLED_NUMBER(idle_dim_seconds, OLED_IDLE_DIM_SECONDS, 0, 7 * OLED_DAY_SECONDS);
static OLED_NUMBER(idle_off_seconds, OLED_IDLE_OFF_SECONDS, 0, 7 * OLED_DAY_SECONDS);
static OLED_NUMBER(idle_brightness, OLED_IDLE_BRIGHTNESS, 0, 255);
static OLED_NUMBER(shift_seconds, OLED_SHIFT_SECONDS, 0, OLED_DAY_SECONDS);
static OLED_NUMBER(shift_pixels, OLED_SHIFT_PIXELS, 1, 2);

static ssize_t console_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct oled_device *oled = dev_get_drvdata(dev);

	return sysfs_emit(text, "%u\n", READ_ONCE(oled->console));
}

static ssize_t console_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t len)
{
	struct oled_device *oled = dev_get_drvdata(dev);
	u32 wanted;

	if (kstrtou32(text, 10, &wanted) || wanted > 1)
		return -EINVAL;

	oled_console_allow(oled, wanted);

	return len;
}
static DEVICE_ATTR_RW(console);

static ssize_t gamma_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	u32 tenths = oled_panel_setting(oled_panel_of(dev), OLED_GAMMA);

	return tenths ? sysfs_emit(text, "%u.%u\n", tenths / 10, tenths % 10) :
			sysfs_emit(text, "0\n");
}

static ssize_t gamma_store(struct device *dev, struct device_attribute *attribute,
			   const char *text, size_t len)
{
	u32 tenths;

	if (!isdigit(*text))
		return -EINVAL;

	tenths = 10 * (*text++ - '0');
	if (text[0] == '.' && isdigit(text[1])) {
		tenths += text[1] - '0';
		text += 2;
	}
	if (!sysfs_streq(text, "") || (tenths && tenths < 10) || tenths > 30)
		return -EINVAL;

	oled_panel_set_setting(oled_panel_of(dev), OLED_GAMMA, tenths);

	return len;
}
static DEVICE_ATTR_RW(gamma);

static const char *const oled_idle_events[] = {
	[OLED_FROM_CHANGE] = "change",
	[OLED_FROM_WAKE] = "wake",
};

static ssize_t idle_from_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	u32 event = oled_panel_setting(oled_panel_of(dev), OLED_IDLE_FROM);

	return sysfs_emit(text, "%s\n", oled_idle_events[event]);
}

static ssize_t idle_from_store(struct device *dev, struct device_attribute *attribute,
			       const char *text, size_t len)
{
	int event = sysfs_match_string(oled_idle_events, text);

	if (event < 0)
		return event;

	oled_panel_set_setting(oled_panel_of(dev), OLED_IDLE_FROM, event);

	return len;
}
static DEVICE_ATTR_RW(idle_from);

static ssize_t wake_store(struct device *dev, struct device_attribute *attribute, const char *text,
			  size_t len)
{
	if (!sysfs_streq(text, "1"))
		return -EINVAL;

	oled_panel_wake(oled_panel_of(dev));

	return len;
}
static DEVICE_ATTR_WO(wake);

static ssize_t reset_store(struct device *dev, struct device_attribute *attribute, const char *text,
			   size_t len)
{
	if (!sysfs_streq(text, "1"))
		return -EINVAL;

	return oled_panel_reinitialise(oled_panel_of(dev)) ?: (ssize_t)len;
}
static DEVICE_ATTR_WO(reset);

static ssize_t state_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	static const char *const words[] = {
		[OLED_STATE_OFF] = "off",
		[OLED_STATE_ON] = "on",
		[OLED_STATE_DIM] = "dim",
		[OLED_STATE_ERROR] = "error",
	};

	return sysfs_emit(text, "%s\n", words[oled_panel_state(oled_panel_of(dev))]);
}
static DEVICE_ATTR_RO(state);

static ssize_t mistakes_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct oled_device *oled = dev_get_drvdata(dev);
	struct seq_buf lines;

	seq_buf_init(&lines, text, PAGE_SIZE - 1);
	oled_list_mistakes(dev, oled->config.model->chip, oled->trial, &lines);

	return seq_buf_used(&lines);
}
static DEVICE_ATTR_RO(mistakes);

/* As a line for the driver's file "try", without the device */
static ssize_t description_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct oled_device *oled = dev_get_drvdata(dev);
	struct seq_buf line;

	seq_buf_init(&line, text, PAGE_SIZE - 1);
	seq_buf_printf(&line, "%s", oled_name_of_model(dev->driver, oled->config.model));
	oled_print_properties(&oled->config, oled->bus, &line);
	seq_buf_printf(&line, "\n");

	return seq_buf_used(&line);
}
static DEVICE_ATTR_RO(description);

#define OLED_FACT(name, ...)									\
	static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *text) \
	{											\
		const struct oled_device *oled = dev_get_drvdata(dev);				\
												\
		return sysfs_emit(text, __VA_ARGS__);						\
	}											\
	static DEVICE_ATTR_RO(name)

OLED_FACT(name, "%s\n", oled->name);
OLED_FACT(trial, "%s", oled->trial);
OLED_FACT(module, "%s\n", oled->config.model->name);
OLED_FACT(controller, "%s\n", oled->config.model->chip->name);
OLED_FACT(bus, "%s\n", oled->bus->kind);
OLED_FACT(size, "%ux%u\n", oled->mode.hdisplay, oled->mode.vdisplay);
OLED_FACT(bits, "%u\n", oled->config.model->chip->bits);
OLED_FACT(ram_rows, "%u\n", oled->config.model->chip->ram_height);
OLED_FACT(transposed, "%d\n", oled->config.transposed);
OLED_FACT(bottom_up, "%d\n", oled->config.bottom_up);
OLED_FACT(picture_from, "%s\n", READ_ONCE(oled->shows_fbdev) ? "fb" : "card");
OLED_FACT(picture_pid, "%d\n", READ_ONCE(oled->picture_pid));

static struct attribute *oled_attributes[] = {
	&dev_attr_name.attr,
	&dev_attr_description.attr,
	&dev_attr_trial.attr,
	&dev_attr_module.attr,
	&dev_attr_controller.attr,
	&dev_attr_bus.attr,
	&dev_attr_size.attr,
	&dev_attr_bits.attr,
	&dev_attr_ram_rows.attr,
	&dev_attr_transposed.attr,
	&dev_attr_bottom_up.attr,
	&dev_attr_picture_from.attr,
	&dev_attr_picture_pid.attr,
	&dev_attr_state.attr,
	&dev_attr_mistakes.attr,
	&dev_attr_reset.attr,
	&dev_attr_wake.attr,
	&dev_attr_gamma.attr,
	&dev_attr_idle_from.attr,
	&oled_threshold.attribute.attr,
	&oled_dither.attribute.attr,
	&oled_invert.attribute.attr,
	&oled_night.attribute.attr,
	&oled_idle_dim_seconds.attribute.attr,
	&oled_idle_off_seconds.attribute.attr,
	&oled_idle_brightness.attribute.attr,
	&oled_shift_seconds.attribute.attr,
	&oled_shift_pixels.attribute.attr,
	&dev_attr_console.attr,
	NULL
};

static umode_t oled_attribute_mode(struct kobject *kobject, struct attribute *attribute, int index)
{
	const struct oled_device *oled = dev_get_drvdata(kobj_to_dev(kobject));
	const struct oled_chip *chip = oled->config.model->chip;
	unsigned int bits = chip->bits;

	if ((attribute == &oled_threshold.attribute.attr && bits != 1) ||
	    (attribute == &oled_dither.attribute.attr && bits == 16) ||
	    (attribute == &dev_attr_gamma.attr && (bits == 1 || chip->fixed_greys)) ||
	    (attribute == &dev_attr_trial.attr && !oled->trial))
		return 0;

	return attribute->mode;
}

static const struct attribute_group oled_group = {
	.name = "oled",
	.attrs = oled_attributes,
	.is_visible = oled_attribute_mode,
};

/* A driver's dev_groups appear after probe, too late for udev's rules on the card. */
int oled_sysfs_init(struct oled_device *oled)
{
	return devm_device_add_group(oled->drm.dev, &oled_group);
}
