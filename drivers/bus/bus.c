// SPDX-License-Identifier: GPL-2.0-only
/* Commands and pixels, whatever the wiring */

#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/export.h>

#include "bus.h"
#include "init-sequence.h"

int devm_oled_bus_start_prices(struct oled_bus *bus, u32 message_ns, u32 byte_ns)
{
	bus->stated = (struct oled_prices) { .message_ns = message_ns, .byte_ns = byte_ns };
	bus->prices = bus->stated;
	bus->timings = devm_kzalloc(bus->dev, sizeof(*bus->timings), GFP_KERNEL);

	return bus->timings ? 0 : -ENOMEM;
}

/* Queues one command as it is, whatever the node's init sequence has for that register. */
void oled_bus_exact_command(struct oled_bus *bus, const u8 *bytes, size_t len)
{
	if (bus->rules.arguments_are_data && len > 1) {
		bus->ops->put(bus, false, bytes, 1);
		bus->ops->put(bus, true, bytes + 1, len - 1);
	} else {
		bus->ops->put(bus, false, bytes, len);
	}
}

/* Queues one command, or the node's own for the same register. */
void oled_bus_command(struct oled_bus *bus, const u8 *bytes, size_t len)
{
	const u8 *own = oled_init_sequence_find(bus, bytes[0]);

	if (own)
		oled_bus_exact_command(bus, own + 1, own[0]);
	else
		oled_bus_exact_command(bus, bytes, len);
}
EXPORT_SYMBOL_GPL(oled_bus_command);

void oled_bus_pixels(struct oled_bus *bus, const u8 *bytes, size_t len)
{
	bus->ops->put(bus, true, bytes, len);
}

/* Sends what is queued, and returns and forgets the first error since the last flush. */
int oled_bus_flush(struct oled_bus *bus)
{
	int error;

	bus->ops->drain(bus);
	if (bus->timings)
		bus->prices = oled_prices_review(bus->timings, bus->prices);

	error = bus->error;
	bus->error = 0;

	return error;
}

/*
 * A transfer that failed, or one that a crash cut short before this boot, may
 * have ended inside a command. No-ops make up its missing arguments.
 */
int oled_bus_resync(struct oled_bus *bus)
{
	unsigned int i;

	if (bus->synced)
		return 0;

	bus->synced = true;
	for (i = 0; i <= bus->rules.max_arguments; i++)
		oled_bus_exact_command(bus, &bus->rules.nop, 1);

	/* If the unfinished command was the lock, a no-op as its argument may have set it. */
	if (bus->rules.unlock[0])
		oled_bus_exact_command(bus, bus->rules.unlock, sizeof(bus->rules.unlock));

	return oled_bus_flush(bus);
}

/* A wiring reports each message here. */
void oled_bus_sent(struct oled_bus *bus, size_t len, int error)
{
	if (error) {
		bus->error = error;
		bus->synced = false;
	} else {
		bus->bytes += len;
		bus->messages++;
	}
}

/* After oled_bus_sent(): a message that began at @start has just ended. */
void oled_bus_timed(struct oled_bus *bus, size_t bytes, ktime_t start)
{
	if (bytes && !bus->error)
		oled_timings_add(bus->timings, bus->prices, bytes,
				 ktime_to_ns(ktime_sub(ktime_get(), start)));
}

static void oled_meter_drain(struct oled_bus *bus)
{
	struct oled_meter *meter = container_of(bus, struct oled_meter, bus);
	const struct oled_bus *real = meter->real;
	struct oled_traffic traffic = real->ops->traffic(real, meter->commands, meter->data);

	meter->total.messages += traffic.messages;
	meter->total.bytes += traffic.bytes;
	meter->commands = 0;
	meter->data = 0;
}

static void oled_meter_put(struct oled_bus *bus, bool data, const u8 *bytes, size_t len)
{
	struct oled_meter *meter = container_of(bus, struct oled_meter, bus);

	if (data) {
		meter->data += len;
		return;
	}

	if (meter->data)
		oled_meter_drain(bus);
	meter->commands += len;
}

static const struct oled_bus_ops oled_meter_ops = {
	.put = oled_meter_put,
	.drain = oled_meter_drain,
};

void oled_meter_init(struct oled_meter *meter, const struct oled_bus *real)
{
	*meter = (struct oled_meter) {
		.bus = { .ops = &oled_meter_ops, .rules = real->rules },
		.real = real,
	};
}
