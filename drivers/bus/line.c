// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reset and D/C lines. The GPIO core gives a line to one consumer, and its
 * non-exclusive flag counts no references, so the panels count their own.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../compat.h"
#include "line.h"
#include "report.h"

/*
 * On a shared line, one panel's pulse may be the only one that the others get, whether
 * they are bound yet or not. So it suits every chip: it lasts as long as the SSD1322
 * needs, and at power-on longer by the time that the SSD1315 needs for VDD to settle.
 */
#define OLED_RESET_US		100
#define OLED_RESET_SETTLE_US	20000

/* gpioinfo shows the consumer, and oledctl takes it for a line that may be shared. */
static const struct {
	const char *name;
	const char *property;
	const char *consumer;
	bool active_low;
} oled_roles[] = {
	[OLED_DC_LINE] = { "dc", OLED_DC_PROPERTY, "oled-dc", false },
	[OLED_RESET_LINE] = { "reset", OLED_RESET_PROPERTY, "oled-reset", true },
};

static LIST_HEAD(oled_lines);
static DEFINE_MUTEX(oled_lines_lock);

static void oled_line_put(void *data)
{
	struct oled_line *line = data;

	guard(mutex)(&oled_lines_lock);

	if (--line->users)
		return;

	list_del(&line->node);
	gpiod_put(line->gpio);
	mutex_destroy(&line->lock);
	kfree(line);
}

/*
 * Tells whether two GPIO specifiers name the same line. The last of several cells holds
 * the flags, and is left out. All the others count, since some name a bank and a pin.
 */
static bool oled_same_spec(const struct fwnode_reference_args *a,
			   const struct fwnode_reference_args *b)
{
	unsigned int cells = a->nargs > 1 ? a->nargs - 1 : a->nargs;

	return a->fwnode == b->fwnode && !memcmp(a->args, b->args, cells * sizeof(*a->args));
}

/* Puts the result of a request on the list, whose lock the caller holds. */
static struct oled_line *oled_line_add(struct gpio_desc *gpio, enum oled_line_role role,
				       const struct fwnode_reference_args *spec)
{
	struct oled_line *line;

	if (IS_ERR(gpio))
		return ERR_CAST(gpio);

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line || gpiod_set_consumer_name(gpio, oled_roles[role].consumer)) {
		kfree(line);
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	if (spec)
		line->spec = *spec;
	line->pin = oled_pin_of(gpio);
	line->role = role;
	line->users = 1;
	line->gpio = gpio;
	mutex_init(&line->lock);
	list_add(&line->node, &oled_lines);

	return line;
}

/* Only the usual specifier, of an offset and flags, can be compared with a trial's pin. */
static bool oled_is_pin(const struct fwnode_reference_args *spec, const struct oled_line *line)
{
	return spec->fwnode == oled_chip_of_gpio(line->gpio).fwnode && spec->nargs == 2 &&
	       spec->args[0] == line->pin.offset;
}

static struct oled_line *oled_line_by_spec(struct device *dev, enum oled_line_role role,
					   const struct fwnode_reference_args *spec)
{
	struct oled_line *line;
	struct gpio_desc *gpio;

	guard(mutex)(&oled_lines_lock);

	list_for_each_entry(line, &oled_lines, node) {
		if (oled_same_spec(&line->spec, spec)) {
			line->users++;
			return line;
		}
	}

	/* Nothing may be driven before the logic supply is on. */
	gpio = gpiod_get(dev, oled_roles[role].name, GPIOD_ASIS);

	/* A trial may have been the first to take it. */
	list_for_each_entry(line, &oled_lines, node) {
		if (gpio == ERR_PTR(-EBUSY) && line->role == role && oled_is_pin(spec, line)) {
			line->users++;
			return line;
		}
	}

	return oled_line_add(gpio, role, spec);
}

static struct oled_line *oled_line_of_node(struct device *dev, enum oled_line_role role)
{
	const char *property = oled_roles[role].property;
	struct fwnode_reference_args spec = {};
	struct oled_line *line;
	int ret;

	ret = fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0, 0,
						 &spec);
	if (ret == -ENOENT)
		return NULL;
	if (ret)
		return ERR_PTR(oled_refuse(dev, ret, "%s does not name a GPIO\n", property));

	line = oled_line_by_spec(dev, role, &spec);
	fwnode_handle_put(spec.fwnode);
	if (IS_ERR(line))
		oled_refuse(dev, PTR_ERR(line), "cannot get the line of %s\n", property);

	return line;
}

static struct oled_line *oled_line_of_trial(struct device *dev, enum oled_line_role role,
					    const struct oled_pin *pin)
{
	const char *property = oled_roles[role].property;
	struct oled_line *line;

	if (!pin->chip[0])
		return NULL;

	guard(mutex)(&oled_lines_lock);

	list_for_each_entry(line, &oled_lines, node) {
		if (line->pin.offset != pin->offset || strcmp(line->pin.chip, pin->chip))
			continue;
		if (line->role != role)
			return ERR_PTR(oled_refuse(dev, -EBUSY, "%s = %s:%u is a panel's %s\n",
						   property, pin->chip, pin->offset,
						   oled_roles[line->role].property));
		line->users++;
		return line;
	}

	line = oled_line_add(oled_pin_request(dev, pin, oled_roles[role].active_low), role, NULL);
	if (IS_ERR(line))
		oled_refuse(dev, PTR_ERR(line), "%s = %s:%u cannot be had: %pe\n", property,
			    pin->chip, pin->offset, line);

	return line;
}

/* Gets @pin if that is stated, and otherwise the node's line. Returns NULL if there is none. */
struct oled_line *devm_oled_line_get_optional(struct device *dev, enum oled_line_role role,
					      const struct oled_pin *pin)
{
	struct oled_line *line = pin->stated ? oled_line_of_trial(dev, role, pin) :
					       oled_line_of_node(dev, role);
	int ret;

	if (IS_ERR_OR_NULL(line))
		return line;

	ret = devm_add_action_or_reset(dev, oled_line_put, line);
	if (!ret && pin->stated && oled_pin_link(dev, line->gpio))
		ret = oled_refuse(dev, -ENODEV, "the GPIO chip %s has no driver that stays\n",
				  pin->chip);

	return ret ? ERR_PTR(ret) : line;
}

/* A panel's logic supply has come on. */
void oled_line_wake(struct oled_line *line)
{
	guard(mutex)(&line->lock);

	if (!line->powered++)
		gpiod_direction_output(line->gpio, 0);
}

/* A panel's logic supply is about to go. A high line would feed the unpowered chip. */
void oled_line_park(struct oled_line *line)
{
	guard(mutex)(&line->lock);

	if (!--line->powered)
		gpiod_direction_output_raw(line->gpio, 0);
}

static int oled_line_pulse(struct oled_line *line)
{
	unsigned long us = OLED_RESET_US + (line->pulse_due ? OLED_RESET_SETTLE_US : 0);
	int ret;

	ret = gpiod_direction_output(line->gpio, 1);
	if (ret)
		return ret;

	/* fsleep() would count this in jiffies, and end early if they were behind. */
	usleep_range(us, us + OLED_RESET_US);
	ret = oled_gpio_set(line->gpio, 0);
	line->pulse_due = ret;
	fsleep(OLED_RESET_US);

	return ret;
}

/*
 * Pulses the line, unless that would wipe another panel. With @wake the panel
 * joins the powered ones in the same step, so that of two that start together
 * one does pulse it.
 */
int oled_line_reset(struct oled_line *line, bool wake)
{
	guard(mutex)(&line->lock);

	line->powered += wake;
	if (line->powered > 1)
		return 0;

	line->pulse_due |= wake;

	return oled_line_pulse(line);
}

/* Repeats a pulse that is still due. No panel on the line is running then, so none is wiped. */
int oled_line_finish_reset(struct oled_line *line)
{
	guard(mutex)(&line->lock);

	return line->pulse_due ? oled_line_pulse(line) : 0;
}
