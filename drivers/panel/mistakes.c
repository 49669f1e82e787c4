// SPDX-License-Identifier: GPL-2.0-only
/* What is wrong with a description that is taken anyway: strange properties, and polarities */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/seq_buf.h>
#include <linux/string.h>

#include <dt-bindings/gpio/gpio.h>

#include "../compat.h"
#include "properties.h"

#define OLED_MAX_NAME		64
#define OLED_BLANKS		" \t\r\n"

/* Names with no prefix that are meant for a panel: other drivers', and an overlay's word */
static const char *const oled_foreign_names[] = {
	"rotate", "reset-gpio", "dc-gpio", "reset-active-low", "converter-gpio",
};

static const struct {
	const char *name;
	bool active_low;
	const char *harm;
} oled_polarities[] = {
	{ "reset-gpios", true, "holds the panel in reset" },
	{ "cs-gpios", true, "leaves the panel deselected" },
	{ "wr-gpios", true, "inverts the strobe" },
	{ "rd-gpios", true, "makes the panel drive the data lines" },
	{ "enable-gpios", false, "inverts the strobe" },
	{ "dc-gpios", false, "exchanges commands and pixels" },
	{ "data-gpios", false, "inverts that bit" },
};

static __printf(3, 4) void oled_mistake(struct device *dev, struct seq_buf *text,
					const char *format, ...)
{
	struct va_format line = { .fmt = format };
	va_list arguments;

	va_start(arguments, format);
	line.va = &arguments;
	if (text)
		seq_buf_printf(text, "%pV\n", &line);
	else
		oled_warn(dev, "%pV\n", &line);
	va_end(arguments);
}

/* The bus and the kernel's core have properties here too, so not every strange one is named. */
static void oled_check_name(struct device *dev, const struct oled_chip *chip, struct seq_buf *text,
			    const char *name)
{
	const char *comma = strchr(name, ',');
	const char *plain = comma ? comma + 1 : name;
	bool has_prefix = strstarts(name, OLED_PREFIX) || strstarts(name, "sinowealth,");
	char prefixed[OLED_MAX_NAME];

	if (oled_is_property(chip, dev->bus, name))
		return;

	snprintf(prefixed, sizeof(prefixed), OLED_PREFIX "%s", plain);
	if (oled_is_property(chip, dev->bus, prefixed))
		oled_mistake(dev, text, "%s is ignored: write %s", name, prefixed);
	else if (has_prefix && oled_is_property(chip, dev->bus, plain))
		oled_mistake(dev, text, "%s is ignored: write %s", name, plain);
	else if (has_prefix ||
		 match_string(oled_foreign_names, ARRAY_SIZE(oled_foreign_names), plain) >= 0)
		oled_mistake(dev, text,
			     "%s is ignored: the driver has no such property on this bus", name);
}

/* @line is the model's name, and then words NAME=VALUE. */
static void oled_check_trial(struct device *dev, const struct oled_chip *chip, struct seq_buf *text,
			     const char *line)
{
	char name[OLED_MAX_NAME];

	while (*(line = skip_spaces(line + strcspn(line, OLED_BLANKS)))) {
		snprintf(name, sizeof(name), "%.*s", (int)strcspn(line, "=" OLED_BLANKS), line);
		oled_check_name(dev, chip, text, name);
	}
}

/* Tells whether a line of the property has the other polarity. The last cell holds the flags. */
static bool oled_is_inverted(struct device *dev, const char *name, bool active_low)
{
	struct fwnode_reference_args spec;
	bool inverted = false;
	unsigned int i;

	for (i = 0; !fwnode_property_get_reference_args(dev_fwnode(dev), name, "#gpio-cells", 0, i,
							&spec); i++) {
		u64 flags = spec.nargs > 1 ? spec.args[spec.nargs - 1] : 0;

		inverted |= !!(flags & GPIO_ACTIVE_LOW) != active_low;
		fwnode_handle_put(spec.fwnode);
	}

	return inverted;
}

/*
 * Adds a line for each mistake to @text, or logs it if @text is NULL. A line starts with the
 * property's name, for `oledctl doctor`. @trial is that of &struct oled_description.
 */
void oled_list_mistakes(struct device *dev, const struct oled_chip *chip, const char *trial,
			struct seq_buf *text)
{
	const struct device_node *node = dev_of_node(dev);
	const struct property *property;
	size_t i;

	if (trial)
		oled_check_trial(dev, chip, text, trial);
	if (!node)
		return;

	/* A trial replaces the node's own numbers, which may be for another chip. */
	for_each_property_of_node(node, property)
		if (!trial || !strstarts(property->name, OLED_PREFIX))
			oled_check_name(dev, chip, text, property->name);

	for (i = 0; i < ARRAY_SIZE(oled_polarities); i++)
		if (oled_is_inverted(dev, oled_polarities[i].name, oled_polarities[i].active_low))
			oled_mistake(dev, text,
				     "%s is active %s, which %s unless the board inverts it",
				     oled_polarities[i].name,
				     str_high_low(oled_polarities[i].active_low),
				     oled_polarities[i].harm);
}
