// SPDX-License-Identifier: GPL-2.0-only
/* What is wrong with a node that the driver takes anyway: strange properties, and polarities */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/seq_buf.h>
#include <linux/string.h>
#include <linux/string_choices.h>

#include <dt-bindings/gpio/gpio.h>

#include "properties.h"

#define OLED_PREFIX		"solomon,"
#define OLED_MAX_NAME		64

/* @name has no prefix. A table ends with an empty entry. */
struct oled_advice {
	const char *name;
	const char *text;
};

/* Those of the kernel's own drivers, ssd130x and ssd1307fb */
static const struct oled_advice oled_ssd130x_properties[] = {
	{ "com-offset",
	  "write solomon,row-offset: the same if 0 or with com-invdir, or else 64 less it" },
	{ "com-seq", "write solomon,com-pins = <0>, or <2> with com-lrremap" },
	{ "com-lrremap", "write solomon,com-pins = <3>, or <2> with com-seq" },
	{ "com-invdir", "remove it: it is the default, and flip-vertical = <1> undoes it" },
	{ "segment-no-remap",
	  "write flip-horizontal = <1>, and count col-offset from the other side" },
	{ "page-offset",
	  "remove it: the picture starts at page 0, and solomon,row-offset moves it" },
	{ "prechargep1", "write it as the low nibble of solomon,precharge" },
	{ "prechargep2", "write it as the high nibble of solomon,precharge" },
	{ "dclk-div", "write it, less one, as the low nibble of solomon,clock" },
	{ "dclk-frq", "write it as the high nibble of solomon,clock" },
	{ "lookup-table", "write solomon,init-sequence = [05 91] and its four bytes" },
	{ "area-color-enable", "write solomon,init-sequence = [02 d8 30]" },
	{ "low-power", "write solomon,init-sequence = [02 d8 05]" },
	{ "reset-active-low", "remove it: GPIO_ACTIVE_LOW in reset-gpios says that" },
	{ }
};

static const struct oled_advice oled_likely_slips[] = {
	{ "rotate", "write rotation, with 90 and 270 exchanged" },
	{ "reset-gpio", "write reset-gpios" },
	{ "dc-gpio", "write dc-gpios" },
	{ "converter-gpio", "write solomon,converter" },
	{ }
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

static __printf(3, 4) void oled_mistake(const struct oled_bus *bus, struct seq_buf *text,
					const char *format, ...)
{
	struct va_format line = { .fmt = format };
	va_list arguments;

	va_start(arguments, format);
	line.va = &arguments;
	if (text)
		seq_buf_printf(text, "%pV\n", &line);
	else
		dev_warn(bus->dev, "%pV\n", &line);
	va_end(arguments);
}

static const char *oled_plain_name(const char *name)
{
	const char *comma = strchr(name, ',');

	return comma ? comma + 1 : name;
}

static const char *oled_advice_for(const struct oled_advice *table, const char *name)
{
	for (; table->name; table++)
		if (!strcmp(oled_plain_name(name), table->name))
			return table->text;

	return NULL;
}

/* The bus and the kernel's core have properties here too, so not every strange one is named. */
static void oled_check_name(const struct oled_bus *bus, const struct oled_chip *chip,
			    struct seq_buf *text, const char *name)
{
	const char *advice = oled_advice_for(oled_ssd130x_properties, name) ?:
			     oled_advice_for(oled_likely_slips, name);
	const char *plain = oled_plain_name(name);
	char prefixed[OLED_MAX_NAME];

	if (oled_property_is_read(bus, chip, name))
		return;

	snprintf(prefixed, sizeof(prefixed), OLED_PREFIX "%s", plain);
	if (advice)
		oled_mistake(bus, text, "%s is ignored: %s", name, advice);
	else if (oled_property_is_read(bus, chip, prefixed))
		oled_mistake(bus, text, "%s is ignored: write %s", name, prefixed);
	else if (strstarts(name, OLED_PREFIX) && oled_property_is_read(bus, chip, plain))
		oled_mistake(bus, text, "%s is ignored: write %s", name, plain);
	else if (strstarts(name, OLED_PREFIX))
		oled_mistake(bus, text,
			     "%s is ignored: the driver has no such property on this bus", name);
}

/* A node for ssd130x also speaks by what it leaves out, since that driver has other defaults. */
static void oled_check_ssd130x_defaults(const struct oled_bus *bus, struct seq_buf *text)
{
	struct device *dev = bus->dev;

	if (!device_property_present(dev, OLED_PREFIX "com-invdir") &&
	    !device_property_present(dev, "flip-vertical"))
		oled_mistake(bus, text,
			     "a node for ssd130x without com-invdir needs flip-vertical = <1>");

	if (!device_property_present(dev, OLED_PREFIX "com-seq") &&
	    !device_property_present(dev, OLED_PREFIX "com-lrremap") &&
	    !device_property_present(dev, OLED_PREFIX "com-pins"))
		oled_mistake(bus, text,
			     "a node for ssd130x without com-seq needs solomon,com-pins = <1>");
}

/* Tells whether a line of the property has the other polarity. The last cell holds the flags. */
static bool oled_is_inverted(struct device *dev, const char *name, bool active_low)
{
	struct fwnode_reference_args place;
	bool inverted = false;
	unsigned int i;

	for (i = 0; !fwnode_property_get_reference_args(dev_fwnode(dev), name, "#gpio-cells", 0, i,
							&place); i++) {
		u64 flags = place.nargs > 1 ? place.args[place.nargs - 1] : 0;

		inverted |= !!(flags & GPIO_ACTIVE_LOW) != active_low;
		fwnode_handle_put(place.fwnode);
	}

	return inverted;
}

/* Adds a line for each mistake to @text, or logs it if @text is NULL. */
void oled_list_mistakes(const struct oled_bus *bus, const struct oled_chip *chip,
			struct seq_buf *text)
{
	const struct device_node *node = dev_of_node(bus->dev);
	const struct property *property;
	bool for_ssd130x = false;
	size_t i;

	if (!node)
		return;

	for_each_property_of_node(node, property) {
		oled_check_name(bus, chip, text, property->name);
		if (oled_advice_for(oled_ssd130x_properties, property->name))
			for_ssd130x = true;
	}

	/* It reads those properties on one-bit chips only. */
	if (for_ssd130x && chip->bits == 1)
		oled_check_ssd130x_defaults(bus, text);

	for (i = 0; i < ARRAY_SIZE(oled_polarities); i++)
		if (oled_is_inverted(bus->dev, oled_polarities[i].name,
				     oled_polarities[i].active_low))
			oled_mistake(bus, text,
				     "%s is active %s, which %s unless the board inverts it",
				     oled_polarities[i].name,
				     str_high_low(oled_polarities[i].active_low),
				     oled_polarities[i].harm);
}
