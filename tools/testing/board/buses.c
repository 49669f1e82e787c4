// SPDX-License-Identifier: GPL-2.0-only
/* I2C and SPI hosts that record each transfer, take its time, and fail when told to */

#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>
#include <linux/timekeeping.h>

#include "board.h"

#define BOARD_MESSAGE_NS	20000
#define BOARD_MAX_ADDRESSES	128

/* The record comes first, in order with the pin changes before it. */
static void board_clock_out(struct board_record *record, const void *bytes, u32 message_ns)
{
	u64 clocks = 8ULL * record->len;
	ktime_t done;

	if (record->kind == BOARD_I2C)
		clocks = 9ULL * record->len + 11 + (record->value ? 9 * record->value + 10 : 0);
	else if (record->value == 9)
		clocks = 9ULL * record->len / 2;

	record->time = ktime_get_ns();
	record->end = record->time + div_u64(clocks * NSEC_PER_SEC, record->hz);
	board_record(record, bytes);

	/* To the nanosecond, since the driver times its messages. */
	might_sleep();
	done = ns_to_ktime(record->end + message_ns);
	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&done, HRTIMER_MODE_ABS));
}

static int board_transfer(struct board_record *record, const void *bytes, u32 message_ns)
{
	int ret = board_apply_fault(record);

	board_clock_out(record, bytes, message_ns);

	return ret;
}

static u32 board_property(struct device *dev, const char *name, u32 preset)
{
	device_property_read_u32(dev, name, &preset);

	return preset;
}

struct board_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	u32 hz;
	u32 message_ns;
	u32 functions;
	/* What the records call the bus; 0 for the adapter's number */
	u32 wire;
	/* The longest message, which @quirks do not tell */
	u32 hidden_limit;
	/* Those that acknowledge, unless all do */
	u32 addresses[BOARD_MAX_ADDRESSES];
	int num_addresses;
	bool all_acknowledge;
};

static struct board_i2c *board_i2c_of(struct i2c_adapter *adapter)
{
	return container_of(adapter, struct board_i2c, adapter);
}

static struct board_record board_i2c_record(struct i2c_adapter *adapter, u16 address, size_t len)
{
	struct board_i2c *i2c = board_i2c_of(adapter);

	return (struct board_record) {
		.kind = BOARD_I2C, .bus = i2c->wire ?: adapter->nr, .unit = address, .len = len,
		.hz = i2c->hz,
	};
}

/* If nothing is at the address, the attempt is recorded as a failure with no bytes. */
static bool board_i2c_acknowledges(struct i2c_adapter *adapter, const struct i2c_msg *message)
{
	struct board_record record = board_i2c_record(adapter, message->addr, 0);
	struct board_i2c *i2c = board_i2c_of(adapter);
	int i;

	for (i = 0; i < i2c->num_addresses; i++)
		if (i2c->addresses[i] == message->addr)
			return true;
	if (i2c->all_acknowledge)
		return true;

	record.failed = true;
	record.value = message->flags & I2C_M_RD ? message->len : 0;
	board_clock_out(&record, NULL, i2c->message_ns);

	return false;
}

static int board_i2c_write(struct i2c_adapter *adapter, u16 address, const u8 *bytes, size_t len)
{
	struct board_record record = board_i2c_record(adapter, address, len);
	u32 limit = board_i2c_of(adapter)->hidden_limit;
	int ret;

	if (limit && len > limit)
		return -EINVAL;

	ret = board_transfer(&record, bytes, board_i2c_of(adapter)->message_ns);
	board_follow_status(&record, bytes);

	return ret;
}

/* test,status has pairs of bytes: an address, and the status of its chip while that is lit. */
static u8 board_i2c_status(struct i2c_adapter *adapter, u16 address)
{
	struct device *dev = adapter->dev.parent;
	u8 pairs[2 * BOARD_MAX_ADDRESSES];
	int i, len = clamp_t(int, device_property_count_u8(dev, "test,status"), 0, sizeof(pairs));

	device_property_read_u8_array(dev, "test,status", pairs, len);
	for (i = 0; i + 1 < len; i += 2)
		if (pairs[i] == address)
			return pairs[i + 1];

	return 0;
}

/* A read of one byte, after a @control byte or none. Only board_plan_status() makes this fail. */
static int board_i2c_read(struct i2c_adapter *adapter, const struct i2c_msg *control,
			  struct i2c_msg *read)
{
	struct board_record record = board_i2c_record(adapter, read->addr, !!control);
	int answer = board_read_status(&record, board_i2c_status(adapter, read->addr));

	if ((control && control->len != 1) || read->len != 1)
		return -EOPNOTSUPP;

	record.value = read->len;
	board_clock_out(&record, control ? control->buf : NULL, board_i2c_of(adapter)->message_ns);
	read->buf[0] = answer;

	return min(answer, 0);
}

static int board_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	int i, ret = 0;

	if (!board_i2c_acknowledges(adapter, messages))
		return -ENXIO;
	if (count == 1 && messages[0].flags & I2C_M_RD)
		return board_i2c_read(adapter, NULL, &messages[0]) ?: count;
	if (count == 2 && messages[1].flags & I2C_M_RD)
		return board_i2c_read(adapter, &messages[0], &messages[1]) ?: count;

	for (i = 0; i < count && !ret; i++)
		ret = messages[i].flags & I2C_M_RD ? -EOPNOTSUPP :
		      board_i2c_write(adapter, messages[i].addr, messages[i].buf, messages[i].len);

	return ret ?: count;
}

static int board_smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
				char direction, u8 command, int size, union i2c_smbus_data *data)
{
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command, data->byte };

	if (direction != I2C_SMBUS_WRITE)
		return -EOPNOTSUPP;
	if (size == I2C_SMBUS_BYTE_DATA)
		return board_i2c_write(adapter, address, bytes, 2);
	if (size != I2C_SMBUS_I2C_BLOCK_DATA ||
	    !i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
		return -EOPNOTSUPP;

	memcpy(bytes + 1, data->block + 1, data->block[0]);

	return board_i2c_write(adapter, address, bytes, 1 + data->block[0]);
}

static u32 board_i2c_functions(struct i2c_adapter *adapter)
{
	return board_i2c_of(adapter)->functions;
}

static const struct i2c_algorithm board_i2c_algorithm = {
	.master_xfer = board_i2c_transfer,
	.functionality = board_i2c_functions,
};

static const struct i2c_algorithm board_smbus_algorithm = {
	.smbus_xfer = board_smbus_transfer,
	.functionality = board_i2c_functions,
};

static ssize_t board_show_text(struct device *dev, struct device_attribute *file, char *text)
{
	const char *line = container_of(file, struct dev_ext_attribute, attr)->var;

	return sysfs_emit(text, "%s\n", line);
}

#define BOARD_FILE(file, text) \
	{ .attr = { .attr = { .name = file, .mode = 0444 }, .show = board_show_text }, \
	  .var = text }

/* The files by which a USB device tells what it is */
static struct dev_ext_attribute board_usb_files[] = {
	BOARD_FILE("idVendor", "10c4"),
	BOARD_FILE("idProduct", "ea90"),
	BOARD_FILE("serial", "00A1 #7"),
};

static const struct attribute_group board_usb_group = {
	.attrs = (struct attribute *[]) {
		&board_usb_files[0].attr.attr, &board_usb_files[1].attr.attr,
		&board_usb_files[2].attr.attr, NULL
	},
};

/* That USB bridge keeps quiet about its limit. */
static int board_i2c_make_cp2112(struct device *dev, struct board_i2c *i2c)
{
	i2c->hidden_limit = 61;
	strscpy(i2c->adapter.name, "CP2112 SMBus Bridge on hidraw0",
		sizeof(i2c->adapter.name));

	return devm_device_add_group(dev, &board_usb_group);
}

static int board_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct board_i2c *i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	/* 1: SMBus with block writes; 2: with single bytes only */
	u32 smbus = board_property(dev, "test,smbus", 0);
	int ret = 0;

	if (!i2c)
		return -ENOMEM;

	i2c->hz = board_property(dev, "clock-frequency", I2C_MAX_STANDARD_MODE_FREQ);
	/* For a host that does not run at the clock that its node states */
	i2c->hz = board_property(dev, "test,real-hz", i2c->hz);
	i2c->message_ns = board_property(dev, "test,message-ns", BOARD_MESSAGE_NS);
	i2c->functions = smbus ? I2C_FUNC_SMBUS_WRITE_BYTE_DATA :
				 I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	if (smbus == 1)
		i2c->functions |= I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
	i2c->quirks.max_write_len = board_property(dev, "test,max-length", 0);

	i2c->adapter.algo = smbus ? &board_smbus_algorithm : &board_i2c_algorithm;
	i2c->adapter.quirks = &i2c->quirks;
	i2c->adapter.dev.parent = dev;
	strscpy(i2c->adapter.name, "test-board", sizeof(i2c->adapter.name));

	i2c->all_acknowledge = !device_property_present(dev, "test,addresses");
	i2c->num_addresses = clamp(device_property_count_u32(dev, "test,addresses"), 0,
				   BOARD_MAX_ADDRESSES);
	device_property_read_u32_array(dev, "test,addresses", i2c->addresses, i2c->num_addresses);

	/* An adapter with no node gets any free number, so the records need one of their own. */
	i2c->wire = board_property(dev, "test,wire", 0);
	if (!i2c->wire)
		i2c->adapter.dev.of_node = dev->of_node;
	if (device_property_present(dev, "test,cp2112"))
		ret = board_i2c_make_cp2112(dev, i2c);

	return ret ?: devm_i2c_add_adapter(dev, &i2c->adapter);
}

struct platform_driver board_i2c_driver = {
	.driver.name = "test-i2c",
	.driver.of_match_table = (const struct of_device_id[]) {
		{ .compatible = "test,i2c" }, { }
	},
	.probe = board_i2c_probe,
};

struct board_spi {
	u32 max_length;
	u32 message_ns;
	/* What the records call the bus; 0 for the host's number */
	u32 wire;
};

static struct board_spi *board_spi_of(struct spi_controller *host)
{
	return spi_controller_get_devdata(host);
}

static size_t board_spi_max_length(struct spi_device *spi)
{
	return board_spi_of(spi->controller)->max_length;
}

static int board_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			      struct spi_transfer *transfer)
{
	struct board_record record = {
		.kind = BOARD_SPI, .bus = board_spi_of(host)->wire ?: host->bus_num,
		.unit = spi_get_chipselect(spi, 0),
		.len = transfer->len, .hz = transfer->speed_hz, .value = transfer->bits_per_word,
		.mode = spi->mode & SPI_MODE_X_MASK,
	};

	/* A real host would use DMA, which reaches neither the stack nor a module's tables. */
	if (WARN_ON(transfer->len > board_spi_max_length(spi)) ||
	    WARN_ON(!virt_addr_valid(transfer->tx_buf)))
		return -EINVAL;

	/* No panel drives MISO. */
	if (transfer->rx_buf)
		memset(transfer->rx_buf, 0, transfer->len);

	return board_transfer(&record, transfer->tx_buf, board_spi_of(host)->message_ns);
}

static int board_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *host = __devm_spi_alloc_controller(dev, sizeof(struct board_spi),
								  false);

	if (!host)
		return -ENOMEM;

	board_spi_of(host)->max_length = board_property(dev, "test,max-length", U16_MAX);
	board_spi_of(host)->message_ns = board_property(dev, "test,message-ns", BOARD_MESSAGE_NS);
	board_spi_of(host)->wire = board_property(dev, "test,wire", 0);
	host->dev.of_node = dev->of_node;
	host->flags = SPI_CONTROLLER_MUST_TX;
	host->num_chipselect = 4;
	host->mode_bits = SPI_MODE_X_MASK;
	host->bits_per_word_mask = SPI_BPW_RANGE_MASK(8, board_property(dev, "test,max-bits", 8));
	host->max_transfer_size = board_spi_max_length;
	host->transfer_one = board_spi_transfer;

	return devm_spi_register_controller(dev, host);
}

struct platform_driver board_spi_driver = {
	.driver.name = "test-spi",
	.driver.of_match_table = (const struct of_device_id[]) {
		{ .compatible = "test,spi" }, { }
	},
	.probe = board_spi_probe,
};
