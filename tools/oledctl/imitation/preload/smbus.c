// SPDX-License-Identifier: GPL-2.0-only
/* SMBus calls as the bytes that they put on the wire: the kernel's smbus-protocol.rst. */
#include "imitation/preload/preload.h"

/* The command, a count and a block */
#define MAX_WRITTEN	(2 + I2C_SMBUS_BLOCK_MAX)

/* How many bytes follow the command, or a negative errno. */
static int pack(const struct i2c_smbus_ioctl_data *call, uint8_t *bytes)
{
	const union i2c_smbus_data *data = call->data;
	bool with_count = call->size == I2C_SMBUS_BLOCK_DATA;

	switch (call->size) {
	case I2C_SMBUS_BYTE:
		return 0;
	case I2C_SMBUS_BYTE_DATA:
		bytes[0] = data->byte;
		return 1;
	case I2C_SMBUS_WORD_DATA:
		bytes[0] = data->word;
		bytes[1] = data->word >> 8;
		return 2;
	case I2C_SMBUS_BLOCK_DATA:
	case I2C_SMBUS_I2C_BLOCK_BROKEN:
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		memcpy(bytes, &data->block[!with_count], with_count + data->block[0]);
		return with_count + data->block[0];
	default:
		return -EOPNOTSUPP;
	}
}

static int write_call(const struct i2c_smbus_ioctl_data *call)
{
	uint8_t bytes[MAX_WRITTEN] = { call->command };
	int count = pack(call, &bytes[1]);

	if (count < 0)
		return count;
	return panel_transfer(&(struct i2c_msg){ .buf = bytes, .len = 1 + count }, 1);
}

/* The command of a read is a control byte with nothing after it, which changes nothing. */
static int read_call(const struct i2c_smbus_ioctl_data *call)
{
	union i2c_smbus_data *data = call->data;
	struct i2c_msg message = { .flags = I2C_M_RD, .buf = data->block };

	switch (call->size) {
	case I2C_SMBUS_BYTE:
	case I2C_SMBUS_BYTE_DATA:
		message.len = 1;
		break;
	case I2C_SMBUS_WORD_DATA:
		message.len = 2;
		break;
	case I2C_SMBUS_I2C_BLOCK_BROKEN:
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (call->size == I2C_SMBUS_I2C_BLOCK_BROKEN)
			data->block[0] = I2C_SMBUS_BLOCK_MAX;
		message.buf = &data->block[1];
		message.len = data->block[0];
		break;
	default:
		return -EOPNOTSUPP;
	}
	return message.len > I2C_SMBUS_BLOCK_MAX ? -EINVAL : panel_transfer(&message, 1);
}

int panel_smbus(const struct i2c_smbus_ioctl_data *call)
{
	int result;

	if (!call)
		return -EFAULT;
	if (call->read_write > I2C_SMBUS_READ || call->size > I2C_SMBUS_I2C_BLOCK_DATA)
		return -EINVAL;

	if (call->size == I2C_SMBUS_QUICK)
		result = panel_transfer(&(struct i2c_msg){ }, 1);
	else if (call->read_write == I2C_SMBUS_READ)
		result = call->data ? read_call(call) : -EINVAL;
	else
		result = call->data || call->size == I2C_SMBUS_BYTE ? write_call(call) : -EINVAL;
	return result < 0 ? result : 0;
}
