// SPDX-License-Identifier: GPL-2.0-only
/* I2C: control bytes tell commands from pixels (SSD1306 section 8.1.5) */

#include <linux/i2c.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "../compat.h"
#include "bus.h"

#define OLED_I2C_COMMANDS	0x00	/* the rest of the message is commands */
#define OLED_I2C_PIXELS		0x40	/* the rest of the message is pixels */
#define OLED_I2C_ONE_COMMAND	0x80	/* one command byte, then another control byte */

#define OLED_I2C_BYTE_CLOCKS	9
#define OLED_I2C_FRAME_CLOCKS	11	/* start, address and stop */
#define OLED_I2C_MAX_JOINED	8

/**
 * struct oled_i2c - a panel on I2C
 * @bus: the common part
 * @client: the device
 * @max_len: longest message that the adapter and the node allow
 * @max_joined: most command bytes that may go in front of pixels
 * @num_commands: bytes queued in @commands, after its control byte
 * @commands: held back until it is known whether pixels follow
 * @len: bytes queued in @message; 0 while there are commands
 * @end: length at which @message is full
 * @message: control bytes, joined commands and pixels
 */
struct oled_i2c {
	struct oled_bus bus;
	struct i2c_client *client;
	size_t max_len;
	size_t max_joined;
	size_t num_commands;
	u8 commands[1 + 64];
	size_t len;
	size_t end;
	u8 message[];
};

#define to_oled_i2c(b) container_of_const(b, struct oled_i2c, bus)

/* These two expect the adapter to be locked. */
static int oled_i2c_write(struct i2c_client *client, u8 *bytes, size_t len)
{
	struct i2c_msg message = {
		.addr = client->addr, .flags = client->flags & I2C_M_TEN, .len = len, .buf = bytes,
	};
	int ret = __i2c_transfer(client->adapter, &message, 1);

	return ret == 1 ? 0 : ret ?: -EIO;
}

static int oled_smbus_write(struct oled_i2c *i2c, const u8 *bytes, size_t len)
{
	struct i2c_client *client = i2c->client;
	union i2c_smbus_data data = { .byte = bytes[1] };
	int protocol = I2C_SMBUS_BYTE_DATA;

	if (i2c->max_len > 2) {
		protocol = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = len - 1;
		memcpy(data.block + 1, bytes + 1, len - 1);
	}

	return __i2c_smbus_xfer(client->adapter, client->addr, client->flags, I2C_SMBUS_WRITE,
				bytes[0], protocol, &data);
}

static void oled_i2c_send(struct oled_i2c *i2c, u8 *bytes, size_t len)
{
	struct i2c_adapter *adapter = i2c->client->adapter;
	ktime_t start;
	int ret;

	if (i2c->bus.error)
		return;

	/* The lock is taken here, so that the wait for others on this segment is not timed. */
	i2c_lock_bus(adapter, I2C_LOCK_SEGMENT);
	start = ktime_get();
	if (i2c_check_functionality(adapter, I2C_FUNC_I2C))
		ret = oled_i2c_write(i2c->client, bytes, len);
	else
		ret = oled_smbus_write(i2c, bytes, len);
	oled_bus_sent(&i2c->bus, len, ret);
	oled_bus_timed(&i2c->bus, len, start);
	i2c_unlock_bus(adapter, I2C_LOCK_SEGMENT);
}

/*
 * Tells whether so many command bytes should go in the message of the pixels that
 * follow. That costs a control byte for each of them, and saves one message with its
 * control byte.
 */
static bool oled_i2c_joins(const struct oled_i2c *i2c, size_t commands)
{
	return commands <= i2c->max_joined &&
	       oled_price(i2c->bus.prices, 0, commands) <= oled_price(i2c->bus.prices, 1, 1);
}

static void oled_i2c_drain(struct oled_bus *bus)
{
	struct oled_i2c *i2c = to_oled_i2c(bus);

	if (i2c->num_commands)
		oled_i2c_send(i2c, i2c->commands, 1 + i2c->num_commands);
	if (i2c->len)
		oled_i2c_send(i2c, i2c->message, i2c->len);

	i2c->num_commands = 0;
	i2c->len = 0;
}

/* Command bytes that fit in a message of their own */
static size_t oled_i2c_command_room(const struct oled_i2c *i2c)
{
	return min(i2c->max_len, sizeof(i2c->commands)) - 1;
}

static void oled_i2c_put_command(struct oled_i2c *i2c, const u8 *bytes, size_t len)
{
	size_t room = oled_i2c_command_room(i2c);

	/* A command stays in one message wherever it fits in one. */
	if (i2c->len || i2c->num_commands + len > room)
		oled_i2c_drain(&i2c->bus);

	while (len--) {
		if (i2c->num_commands == room)
			oled_i2c_drain(&i2c->bus);
		i2c->commands[++i2c->num_commands] = *bytes++;
	}
}

static void oled_i2c_start_pixels(struct oled_i2c *i2c)
{
	size_t i;

	if (!oled_i2c_joins(i2c, i2c->num_commands))
		oled_i2c_drain(&i2c->bus);

	for (i = 1; i <= i2c->num_commands; i++) {
		i2c->message[i2c->len++] = OLED_I2C_ONE_COMMAND;
		i2c->message[i2c->len++] = i2c->commands[i];
	}
	i2c->num_commands = 0;

	i2c->message[i2c->len++] = OLED_I2C_PIXELS;
	i2c->end = min(i2c->len + i2c->bus.max_data, i2c->max_len);
}

static void oled_i2c_put(struct oled_bus *bus, bool data, const u8 *bytes, size_t len)
{
	struct oled_i2c *i2c = to_oled_i2c(bus);

	if (!data) {
		oled_i2c_put_command(i2c, bytes, len);
		return;
	}

	while (len) {
		size_t part;

		if (!i2c->len)
			oled_i2c_start_pixels(i2c);

		part = min(len, i2c->end - i2c->len);
		memcpy(i2c->message + i2c->len, bytes, part);
		i2c->len += part;
		bytes += part;
		len -= part;

		if (i2c->len == i2c->end)
			oled_i2c_drain(bus);
	}
}

static struct oled_traffic oled_i2c_traffic(const struct oled_bus *bus, size_t commands,
					    size_t data)
{
	const struct oled_i2c *i2c = to_oled_i2c(bus);
	size_t messages = DIV_ROUND_UP(data, bus->max_data);

	if (data && oled_i2c_joins(i2c, commands))
		commands *= 2;
	else
		messages += DIV_ROUND_UP(commands, oled_i2c_command_room(i2c));

	return (struct oled_traffic) { messages, messages + commands + data };
}

/* The control byte's D/C bit chooses between the status and RAM (SH1106 "I2C-bus Protocol"). */
static int oled_i2c_read_status(struct oled_bus *bus)
{
	struct i2c_client *client = to_oled_i2c(bus)->client;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_READ_BYTE_DATA))
		return -EOPNOTSUPP;

	return i2c_smbus_read_byte_data(client, OLED_I2C_COMMANDS);
}

static const struct oled_bus_ops oled_i2c_ops = {
	.max_messages = 140,
	.put = oled_i2c_put,
	.drain = oled_i2c_drain,
	.traffic = oled_i2c_traffic,
	.read_status = oled_i2c_read_status,
};

/* A channel of a multiplexer runs at its parent's clock, whatever its own node says. */
static u32 oled_i2c_clock(struct i2c_client *client)
{
	struct i2c_adapter *root = client->adapter;
	u32 hz, wanted;

	while (i2c_parent_is_i2c_adapter(root))
		root = i2c_parent_is_i2c_adapter(root);

	if (device_property_read_u32(&root->dev, "clock-frequency", &hz) || hz < 1000)
		hz = I2C_MAX_STANDARD_MODE_FREQ;

	if (root != client->adapter &&
	    !device_property_read_u32(&client->adapter->dev, "clock-frequency", &wanted) &&
	    wanted != hz)
		oled_warn(&client->dev, "clock-frequency = %u has no effect on a multiplexer's channel: set it on the bus above\n",
			  wanted);

	return hz;
}

/* The longest write, with its control byte */
static size_t oled_i2c_max_len(struct i2c_adapter *adapter)
{
	size_t len = 0;

	if (i2c_check_functionality(adapter, I2C_FUNC_I2C))
		len = U16_MAX;
	else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
		len = 1 + I2C_SMBUS_BLOCK_MAX;
	else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_BYTE_DATA))
		len = 2;

	if (adapter->quirks && adapter->quirks->max_write_len)
		len = min_t(size_t, len, adapter->quirks->max_write_len);

	return len;
}

struct oled_bus *devm_oled_i2c_create(struct i2c_client *client,
				      const struct oled_bus_rules *rules)
{
	size_t max_len = min_t(size_t, oled_i2c_max_len(client->adapter), rules->i2c.max_len);
	u32 hz = oled_i2c_clock(client);
	struct device *dev = &client->dev;
	u32 max_data = rules->i2c.max_data;
	u32 clock_ns = DIV_ROUND_UP(NSEC_PER_SEC, hz);
	struct oled_i2c *i2c;
	int ret;

	if (max_len < 2) {
		ret = oled_refuse(dev, -EOPNOTSUPP,
				  "the I2C adapter cannot write two bytes in a message\n");
		return ERR_PTR(ret);
	}

	i2c = devm_kzalloc(dev, struct_size(i2c, message, 2 * OLED_I2C_MAX_JOINED + 1 + max_data),
			   GFP_KERNEL);
	if (!i2c)
		return ERR_PTR(-ENOMEM);

	i2c->bus = (struct oled_bus) {
		.ops = &oled_i2c_ops,
		.dev = dev,
		.rules = *rules,
		.kind = "i2c",
		.address = client->addr,
		.max_data = min_t(size_t, max_data, max_len - 1),
	};
	snprintf(i2c->bus.summary, sizeof(i2c->bus.summary), "I2C at %u kHz", hz / 1000);

	i2c->client = client;
	i2c->commands[0] = OLED_I2C_COMMANDS;
	i2c->max_len = max_len;
	if (rules->i2c.may_join)
		i2c->max_joined = min_t(size_t, OLED_I2C_MAX_JOINED, (max_len - 2) / 2);

	ret = devm_oled_bus_start_prices(&i2c->bus,
					 OLED_I2C_FRAME_CLOCKS * clock_ns + OLED_MESSAGE_NS,
					 OLED_I2C_BYTE_CLOCKS * clock_ns);
	if (ret)
		return ERR_PTR(ret);

	if (hz > I2C_MAX_FAST_MODE_FREQ)
		oled_warn(dev, "I2C runs at %u kHz, above the %s's 400 kHz\n", hz / 1000,
			  rules->chip_name);

	return &i2c->bus;
}
