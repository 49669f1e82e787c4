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

static struct oled_line *oled_line_get(struct device *dev, const char *name,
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
	gpio = gpiod_get(dev, name, GPIOD_ASIS);
	if (IS_ERR(gpio))
		return ERR_CAST(gpio);

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	line->spec = *spec;
	line->users = 1;
	line->gpio = gpio;
	mutex_init(&line->lock);
	list_add(&line->node, &oled_lines);

	return line;
}

/* Returns NULL if the node has no such line. */
struct oled_line *devm_oled_line_get_optional(struct device *dev, const char *name)
{
	struct fwnode_reference_args spec = {};
	struct oled_line *line;
	char property[16];
	int ret;

	snprintf(property, sizeof(property), "%s-gpios", name);
	ret = fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0, 0,
						 &spec);
	if (ret == -ENOENT)
		return NULL;
	if (ret)
		return ERR_PTR(oled_refuse(dev, ret, "%s does not name a GPIO\n", property));

	line = oled_line_get(dev, name, &spec);
	fwnode_handle_put(spec.fwnode);
	if (IS_ERR(line))
		return ERR_PTR(oled_refuse(dev, PTR_ERR(line), "cannot get the line of %s\n",
					   property));

	ret = devm_add_action_or_reset(dev, oled_line_put, line);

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
