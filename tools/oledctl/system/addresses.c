// SPDX-License-Identifier: GPL-2.0-only
/* Asking whether anything is at an I2C address. The kernel refuses one that a driver holds. */
#include <fcntl.h>
#include <linux/i2c.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>

#include "system/system.h"

/* A control byte for commands, and the command that does nothing: SSD1306 table 9-1 */
#define COMMANDS_FOLLOW	0x00
#define NO_OPERATION	0xe3

static int open_adapter(const struct adapter *adapter)
{
	char *node __free(free) = text("/dev/i2c-%d", adapter->number);
	int fd;

	if (!exists("/sys/class", "i2c-dev") && !geteuid())
		load_module("i2c-dev");
	fd = open(node, O_RDWR | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

static int ask_address(const struct adapter *adapter, unsigned int address,
		       struct i2c_smbus_ioctl_data *transfer)
{
	int fd = open_adapter(adapter);
	int result;

	if (fd < 0)
		return fd;
	/* Adapters disagree on the errno for a missing acknowledge. */
	if (ioctl(fd, I2C_SLAVE, address))
		result = -errno;
	else
		result = ioctl(fd, I2C_SMBUS, transfer) ? NO_ANSWER : transfer->data->byte;
	close(fd);
	return result;
}

/* Writes nothing. Returns the byte, which is a panel's status, or NO_ANSWER, or another errno. */
int address_read_byte(const struct adapter *adapter, unsigned int address)
{
	return ask_address(adapter, address, &(struct i2c_smbus_ioctl_data){
		.read_write = I2C_SMBUS_READ,
		.size = I2C_SMBUS_BYTE,
		.data = &(union i2c_smbus_data){ },
	});
}

/* For chips and adapters that cannot read. Any other kind of device may take this for data. */
bool address_takes_nop(const struct adapter *adapter, unsigned int address)
{
	return ask_address(adapter, address, &(struct i2c_smbus_ioctl_data){
		.read_write = I2C_SMBUS_WRITE,
		.command = COMMANDS_FOLLOW,
		.size = I2C_SMBUS_BYTE_DATA,
		.data = &(union i2c_smbus_data){ .byte = NO_OPERATION },
	}) >= 0;
}
