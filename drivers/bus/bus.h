/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_BUS_H
#define OLED_BUS_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "pin.h"
#include "prices.h"
#include "report.h"

struct device;
struct i2c_client;
struct oled_bus;
struct oled_init_sequence;
struct spi_device;

/* What a host is taken to spend on starting a message, until its messages have been timed */
#define OLED_MESSAGE_NS		20000

#define OLED_SPI_MIN_HZ		1000

#define OLED_NO_REGISTER	(-1)

/**
 * struct oled_bus_rules - all that a bus knows of the controller at its far end
 * @chip_name: for the log
 * @nop: an opcode that does nothing
 * @unlock: the command that oled_bus_resync() sends after its no-ops; all 0 for none
 * @max_arguments: most arguments that a command waits for while D/C is low
 * @arguments_are_data: a command's arguments go with D/C high
 * @register_of: gives the same number for opcodes that set the same register, or
 *	%OLED_NO_REGISTER
 * @dc: a trial's D/C line
 * @reset: a trial's reset line
 * @i2c: on I2C
 * @i2c.max_data: most pixel bytes in one message
 * @i2c.max_len: most bytes of any kind in one message
 * @i2c.may_join: commands may share a message with the pixels that follow them
 * @spi: on SPI
 * @spi.hz: a trial's clock, or 0 for the node's
 * @spi.max_hz: the controller's fastest clock
 * @spi.overclock: the trial's or the node's clock holds even if it is faster
 * @spi.has_3wire: the controller takes 9-bit words in place of a D/C line
 */
struct oled_bus_rules {
	const char *chip_name;
	u8 nop;
	u8 unlock[2];
	u8 max_arguments;
	bool arguments_are_data;
	int (*register_of)(u8 opcode);
	struct oled_pin dc;
	struct oled_pin reset;
	struct {
		u32 max_data;
		u32 max_len;
		bool may_join;
	} i2c;
	struct {
		u32 hz;
		u32 max_hz;
		bool overclock;
		bool has_3wire;
	} spi;
};

/* What goes over the wire, with any bytes that the wiring adds */
struct oled_traffic {
	size_t messages;
	size_t bytes;
};

/**
 * struct oled_bus_ops - one kind of wiring
 * @max_messages: how many messages a frame may spend on opening windows, a window
 *	counting as at least one. Each takes the processor's time, and so many take up
 *	to a million instructions.
 * @put: queues bytes with D/C high (@data) or low, and sends what is full
 * @drain: sends what is queued
 * @traffic: tells what would go over the wire for so many bytes with D/C low (@commands),
 *	followed by so many with D/C high (@data)
 * @read_status: returns the status byte, or an error that is not kept; optional
 * @wake: takes the bus's GPIOs to their idle levels; optional
 * @park: drives the bus's GPIOs low, or releases them; optional
 */
struct oled_bus_ops {
	unsigned int max_messages;
	void (*put)(struct oled_bus *bus, bool data, const u8 *bytes, size_t len);
	void (*drain)(struct oled_bus *bus);
	struct oled_traffic (*traffic)(const struct oled_bus *bus, size_t commands, size_t data);
	int (*read_status)(struct oled_bus *bus);
	void (*wake)(struct oled_bus *bus);
	void (*park)(struct oled_bus *bus);
};

/**
 * struct oled_bus - a link to a controller
 * @ops: the wiring
 * @dev: the panel's device
 * @rules: of the controller
 * @init_sequence: its settings replace those given to oled_bus_command(); may be NULL
 * @kind: the wiring's name in sysfs
 * @summary: the wiring and its clock, for the log
 * @address: the I2C address, or 0
 * @stated: the prices by the devicetree's clock
 * @prices: the prices in force, which start as @stated and are reviewed at each flush
 * @timings: what they are learned from; NULL on a meter
 * @max_data: most pixel bytes in one message
 * @error: the first error since the last flush; nothing is sent while it is set
 * @synced: the controller is known not to be waiting for arguments
 * @bytes: bytes sent
 * @messages: messages sent
 */
struct oled_bus {
	const struct oled_bus_ops *ops;
	struct device *dev;
	struct oled_bus_rules rules;
	const struct oled_init_sequence *init_sequence;
	const char *kind;
	char summary[40];
	u16 address;
	struct oled_prices stated;
	struct oled_prices prices;
	struct oled_timings *timings;
	size_t max_data;
	int error;
	bool synced;
	u64 bytes;
	u64 messages;
};

/**
 * struct oled_meter - a bus that sends nothing, and adds up what another would send
 * @bus: takes the commands to be counted
 * @real: the bus whose wiring applies
 * @commands: bytes with D/C low that are not yet in @total
 * @data: bytes with D/C high after those
 * @total: complete after a flush
 */
struct oled_meter {
	struct oled_bus bus;
	const struct oled_bus *real;
	size_t commands;
	size_t data;
	struct oled_traffic total;
};

int devm_oled_bus_start_prices(struct oled_bus *bus, u32 message_ns, u32 byte_ns);
void oled_bus_exact_command(struct oled_bus *bus, const u8 *bytes, size_t len);
void oled_bus_command(struct oled_bus *bus, const u8 *bytes, size_t len);
void oled_bus_pixels(struct oled_bus *bus, const u8 *bytes, size_t len);
int oled_bus_flush(struct oled_bus *bus);
int oled_bus_resync(struct oled_bus *bus);
void oled_bus_sent(struct oled_bus *bus, size_t len, int error);
void oled_bus_timed(struct oled_bus *bus, size_t bytes, ktime_t start);
void oled_meter_init(struct oled_meter *meter, const struct oled_bus *real);

/* Queues an opcode and its arguments. Errors wait for oled_bus_flush(). */
#define oled_command(bus, ...)						\
	do {								\
		const u8 bytes_[] = { __VA_ARGS__ };			\
									\
		oled_bus_command(bus, bytes_, sizeof(bytes_));		\
	} while (0)

/* None of these drives a line. They log their errors. */
struct oled_bus *devm_oled_i2c_create(struct i2c_client *client,
				      const struct oled_bus_rules *rules);
struct oled_bus *devm_oled_spi_create(struct spi_device *spi, const struct oled_bus_rules *rules);
struct oled_bus *devm_oled_parallel_create(struct device *dev, const struct oled_bus_rules *rules);

#endif
