// SPDX-License-Identifier: GPL-2.0-only
/* The 8-bit 8080 and 6800 buses, driven through GPIOs */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "../compat.h"
#include "bus.h"
#include "line.h"

/* Half of the SSD1362's cycle; with logic of 2.4 V or more, no chip needs longer for anything. */
#define OLED_PARALLEL_PHASE_NS	160

/**
 * struct oled_parallel - a panel on GPIOs
 * @bus: the common part
 * @data: D0 to D7
 * @dc: the D/C line
 * @strobe: WR# or E; the chip takes a byte when it goes inactive
 * @cs: CS#, or NULL if it is tied low
 * @rd: RD#, or NULL if it is tied high
 */
struct oled_parallel {
	struct oled_bus bus;
	struct gpio_descs *data;
	struct oled_line *dc;
	struct gpio_desc *strobe;
	struct gpio_desc *cs;
	struct gpio_desc *rd;
};

#define to_oled_parallel(b) container_of(b, struct oled_parallel, bus)

/* Sets a control line, and lets a phase pass. */
static int oled_parallel_phase(struct gpio_desc *gpio, bool active)
{
	int ret = oled_gpio_set(gpio, active);

	ndelay(OLED_PARALLEL_PHASE_NS);

	return ret;
}

static int oled_parallel_write(struct oled_parallel *port, unsigned long byte)
{
	struct gpio_descs *data = port->data;

	return gpiod_set_array_value_cansleep(data->ndescs, data->desc, data->info, &byte) ?:
	       oled_parallel_phase(port->strobe, true) ?:
	       oled_parallel_phase(port->strobe, false);
}

static void oled_parallel_put(struct oled_bus *bus, bool data, const u8 *bytes, size_t len)
{
	struct oled_parallel *port = to_oled_parallel(bus);
	int ret, deselected;
	ktime_t start;
	size_t i;

	if (bus->error)
		return;

	guard(mutex)(&port->dc->lock);

	start = ktime_get();
	/* A failure may have left the strobe active. That write must end before D/C changes. */
	ret = oled_parallel_phase(port->strobe, false) ?:
	      oled_gpio_set(port->dc->gpio, data) ?:
	      oled_parallel_phase(port->cs, true);
	for (i = 0; i < len && !ret; i++)
		ret = oled_parallel_write(port, bytes[i]);
	deselected = oled_gpio_set(port->cs, false);

	oled_bus_sent(bus, len, ret ?: deselected);
	oled_bus_timed(bus, len, start);
	cond_resched();
}

static void oled_parallel_drain(struct oled_bus *bus)
{
	/* Nothing is ever queued. */
}

/* There is no host to start, and setting D/C and CS# takes about as long as a byte. */
static struct oled_traffic oled_parallel_traffic(const struct oled_bus *bus, size_t commands,
						 size_t data)
{
	return (struct oled_traffic) { .bytes = !!commands + commands + !!data + data };
}

/*
 * From all lines low, the first rising strobe writes a byte: let it be a no-op.
 * RD# rises before that, so that the chip does not drive the data lines too.
 */
static void oled_parallel_wake(struct oled_bus *bus)
{
	struct oled_parallel *port = to_oled_parallel(bus);
	unsigned int i;

	oled_line_wake(port->dc);

	guard(mutex)(&port->dc->lock);

	gpiod_set_value_cansleep(port->dc->gpio, 0);
	gpiod_direction_output(port->rd, 0);
	ndelay(OLED_PARALLEL_PHASE_NS);
	for (i = 0; i < port->data->ndescs; i++)
		gpiod_direction_output(port->data->desc[i], bus->rules.nop >> i & 1);
	ndelay(OLED_PARALLEL_PHASE_NS);
	gpiod_direction_output(port->strobe, 0);
	ndelay(OLED_PARALLEL_PHASE_NS);
	gpiod_direction_output(port->cs, 0);
}

/* Returns whether all of them are inputs now. A pull-up would feed an unpowered chip. */
static bool oled_parallel_release_data(struct gpio_descs *data)
{
	unsigned int i;

	for (i = 0; i < data->ndescs; i++) {
		if (gpiod_direction_input(data->desc[i]))
			return false;
		gpiod_set_config(data->desc[i], PIN_CONF_PACKED(PIN_CONFIG_BIAS_PULL_DOWN, 1));
	}

	return true;
}

/*
 * The logic supply may stay on, as when it is shared. With RD# and CS# low the
 * chip then drives the data lines, so RD# falls only once the host does not.
 */
static void oled_parallel_park(struct oled_bus *bus)
{
	struct oled_parallel *port = to_oled_parallel(bus);
	bool released = port->rd && oled_parallel_release_data(port->data);
	unsigned int i;

	for (i = 0; i < port->data->ndescs && !released; i++)
		gpiod_direction_output_raw(port->data->desc[i], 0);
	oled_line_park(port->dc);
	gpiod_direction_output_raw(port->strobe, 0);
	if (released)
		gpiod_direction_output_raw(port->rd, 0);
	gpiod_direction_output_raw(port->cs, 0);
}

static const struct oled_bus_ops oled_parallel_ops = {
	.max_messages = 512,
	.put = oled_parallel_put,
	.drain = oled_parallel_drain,
	.traffic = oled_parallel_traffic,
	.wake = oled_parallel_wake,
	.park = oled_parallel_park,
};

static int oled_parallel_get_line(struct device *dev, const char *name, struct gpio_desc **gpio)
{
	*gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	if (IS_ERR(*gpio))
		return oled_refuse(dev, PTR_ERR(*gpio), "cannot get the line of %s-gpios\n",
				   name);

	return 0;
}

static int oled_parallel_get_lines(struct oled_parallel *port, struct device *dev, bool is_6800)
{
	int count = gpiod_count(dev, "data");

	if (count != BITS_PER_BYTE)
		return oled_refuse(dev, -EINVAL, "data-gpios has %d lines: it needs 8\n",
				   max(count, 0));
	if (device_property_present(dev, "wr-gpios") == is_6800)
		return oled_refuse(dev, -EINVAL,
				   "give either wr-gpios (8080) or enable-gpios (6800)\n");
	if (is_6800 && device_property_present(dev, "rd-gpios"))
		return oled_refuse(dev, -EINVAL,
				   "rd-gpios is not part of a 6800 bus: tie R/W# low\n");

	port->dc = devm_oled_line_get_optional(dev, OLED_DC_LINE, &port->bus.rules.dc);
	if (IS_ERR(port->dc))
		return PTR_ERR(port->dc);
	if (!port->dc)
		return oled_refuse(dev, -EINVAL,
				   "dc-gpios is missing: a parallel bus needs it\n");

	port->data = devm_gpiod_get_array(dev, "data", GPIOD_ASIS);
	if (IS_ERR(port->data))
		return oled_refuse(dev, PTR_ERR(port->data),
				   "cannot get the lines of data-gpios\n");

	return oled_parallel_get_line(dev, is_6800 ? "enable" : "wr", &port->strobe) ?:
	       oled_parallel_get_line(dev, "cs", &port->cs) ?:
	       oled_parallel_get_line(dev, "rd", &port->rd);
}

struct oled_bus *devm_oled_parallel_create(struct device *dev, const struct oled_bus_rules *rules)
{
	bool is_6800 = device_property_present(dev, "enable-gpios");
	struct oled_parallel *port;
	int ret;

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return ERR_PTR(-ENOMEM);

	port->bus = (struct oled_bus) {
		.ops = &oled_parallel_ops,
		.dev = dev,
		.rules = *rules,
		.kind = is_6800 ? "6800" : "8080",
		.max_data = U16_MAX,
	};
	snprintf(port->bus.summary, sizeof(port->bus.summary), "%s bus on GPIOs",
		 port->bus.kind);

	ret = oled_parallel_get_lines(port, dev, is_6800) ?:
	      devm_oled_bus_start_prices(&port->bus, 2 * OLED_PARALLEL_PHASE_NS,
					 2 * OLED_PARALLEL_PHASE_NS);

	return ret ? ERR_PTR(ret) : &port->bus;
}
