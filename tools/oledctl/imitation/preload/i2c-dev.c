// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/i2c-N, with the messages for the panel's address diverted to the imitated chip.
 *
 * The address that a program chooses belongs to the open file, and survives dup(), fork() and
 * exec(). The note that it is the panel's address has to survive them too, so it is stored in the
 * open file as a mark: the signal number of F_SETSIG, which i2c-dev never sends.
 */
#include <fcntl.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "imitation/preload/preload.h"
#include "system/system.h"

#define MARK_NONE		0
/*
 * A stand-in is /dev/null, opened in place of a bus that does not exist, as when the panel is on
 * SPI.
 */
#define MARK_STAND_IN		61
#define MARK_STAND_IN_AT_PANEL	62
#define MARK_AT_PANEL		63

#define I2C_DEV_MAJOR		89
#define I2C_REQUESTS		0x0700
#define MAX_MESSAGE		8192
#define MAX_ADDRESS		0x7f
/*
 * The kernel is given this address in place of the panel's. I2C reserves it, so bytes that get
 * past the hooks reach no device.
 */
#define PARKING_ADDRESS		0x03

static bool is_stand_in(int mark)
{
	return mark == MARK_STAND_IN || mark == MARK_STAND_IN_AT_PANEL;
}

static bool is_at_panel(int mark)
{
	return mark == MARK_AT_PANEL || mark == MARK_STAND_IN_AT_PANEL;
}

/* The number of the I2C bus that @fd is open on, or -1 for any other file. */
static int bus_of(int fd, int mark)
{
	struct stat file;

	if (!joined_key() || fstat(fd, &file) || !S_ISCHR(file.st_mode))
		return -1;
	if (is_stand_in(mark))
		return joined_key()->bus;
	return major(file.st_rdev) == I2C_DEV_MAJOR ? (int)minor(file.st_rdev) : -1;
}

static int mark_of(int fd)
{
	int saved = errno, mark = fcntl(fd, F_GETSIG);

	errno = saved;
	return mark;
}

static int open_stand_in(int flags)
{
	int fd = next.open("/dev/null", O_RDWR | (flags & O_CLOEXEC));

	if (fd >= 0)
		fcntl(fd, F_SETSIG, MARK_STAND_IN);
	return fd;
}

/* Takes the result of the real open() with its errno, and returns what the program gets. */
int after_open(const char *path, int flags, int fd)
{
	int error = errno;
	char node[32];

	if ((fd < 0 && error == EFAULT) || strncmp(path, "/dev/", 5) || !joined_key())
		return fd;
	if (!strncmp(path, "/dev/spidev", strlen("/dev/spidev")))
		complain(ABOUT_SPIDEV, "the program opens %s, and only I2C is served", path);

	snprintf(node, sizeof(node), "/dev/i2c-%u", joined_key()->bus);
	if (fd < 0 && error == ENOENT && !strcmp(path, node))
		return open_stand_in(flags);
	if (fd < 0 && error == ENOENT && !strncmp(path, "/dev/i2c-", strlen("/dev/i2c-")))
		complain(ABOUT_MISSING_BUS, "the program looks for %s, and not %s; see --bus", path,
			 node);
	errno = error;
	return fd;
}

static int fail_for_missing_bus(void)
{
	complain(ABOUT_MISSING_BUS, "there is no /dev/i2c-%u, so only the panel's address answers",
		 joined_key()->bus);
	return -ENXIO;
}

/* Every read() and write() asks, so any other file costs just one fcntl(). */
bool is_served(int fd)
{
	int mark = mark_of(fd);

	return (is_at_panel(mark) || is_stand_in(mark)) && bus_of(fd, mark) >= 0;
}

int i2c_read_or_write(int fd, void *bytes, size_t size, bool is_read)
{
	struct i2c_msg message = {
		.flags = is_read ? I2C_M_RD : 0, .len = MIN(size, MAX_MESSAGE), .buf = bytes,
	};
	int result;

	if (!is_at_panel(mark_of(fd)))
		return fail_for_missing_bus();
	result = size && !bytes ? -EFAULT : panel_transfer(&message, 1);
	return result < 0 ? result : message.len;
}

static int pass_on(int fd, unsigned long request, void *argument)
{
	int result = next.ioctl(fd, request, argument);

	return result < 0 ? -errno : result;
}

/* Also records where the program looks for a panel, to explain later why nothing was shown. */
static bool is_panel(int bus, unsigned long address)
{
	const struct session_key *key = joined_key();
	bool is_served_here = (unsigned int)bus == key->bus && address == key->address;

	if (is_served_here || address == USUAL_ADDRESS || address == OTHER_ADDRESS)
		note_address(bus, address);
	return is_served_here;
}

static int choose_address(int fd, int bus, int mark, unsigned long request, unsigned long address)
{
	bool at_panel = is_panel(bus, address);
	int result, new_mark;

	if (is_stand_in(mark)) {
		result = address > MAX_ADDRESS ? -EINVAL : 0;
		new_mark = at_panel ? MARK_STAND_IN_AT_PANEL : MARK_STAND_IN;
	} else {
		result = pass_on(fd, request, (void *)(at_panel ? PARKING_ADDRESS : address));
		new_mark = at_panel ? MARK_AT_PANEL : MARK_NONE;
	}
	if (!result && new_mark != mark && fcntl(fd, F_SETSIG, new_mark))
		return -errno;
	return result;
}

static bool is_for_panel(int bus, const struct i2c_msg *message)
{
	return !(message->flags & I2C_M_TEN) && is_panel(bus, message->addr);
}

static int check_messages(const struct i2c_rdwr_ioctl_data *call)
{
	if (!call)
		return -EFAULT;
	if (!call->msgs || !call->nmsgs || call->nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
		return -EINVAL;
	for (size_t i = 0; i < call->nmsgs; i++) {
		if (call->msgs[i].len > MAX_MESSAGE)
			return -EINVAL;
		if (call->msgs[i].len && !call->msgs[i].buf)
			return -EFAULT;
	}
	return 0;
}

/*
 * Splits the call into runs of messages for the panel and for other devices. Each run for others
 * stays one call, so that it keeps the repeated starts between its messages.
 */
static int transfer(int fd, int bus, int mark, const struct i2c_rdwr_ioctl_data *call)
{
	int result = check_messages(call);
	struct i2c_rdwr_ioctl_data part;

	if (result)
		return result;
	for (size_t done = 0; done < call->nmsgs; done += part.nmsgs) {
		bool for_panel = is_for_panel(bus, &call->msgs[done]);

		part = (struct i2c_rdwr_ioctl_data){ &call->msgs[done], 1 };
		while (done + part.nmsgs < call->nmsgs &&
		       is_for_panel(bus, &part.msgs[part.nmsgs]) == for_panel)
			part.nmsgs++;

		if (for_panel)
			result = panel_transfer(part.msgs, part.nmsgs);
		else if (is_stand_in(mark))
			result = fail_for_missing_bus();
		else
			result = pass_on(fd, I2C_RDWR, &part);
		if (result != (int)part.nmsgs)
			return result < 0 ? result : (int)done + result;
	}
	return call->nmsgs;
}

bool is_i2c_request(unsigned long request)
{
	return (unsigned int)request >> 8 == I2C_REQUESTS >> 8;
}

int i2c_ioctl(int fd, unsigned long request, void *argument)
{
	int mark = mark_of(fd), bus = bus_of(fd, mark);

	if (bus < 0)
		return pass_on(fd, request, argument);

	switch ((unsigned int)request) {
	case I2C_SLAVE:
	case I2C_SLAVE_FORCE:
		return choose_address(fd, bus, mark, request, (unsigned long)argument);
	case I2C_RDWR:
		return transfer(fd, bus, mark, argument);
	case I2C_SMBUS:
		if (is_at_panel(mark))
			return panel_smbus(argument);
		return is_stand_in(mark) ? fail_for_missing_bus() : pass_on(fd, request, argument);
	case I2C_FUNCS:
		if (!is_stand_in(mark) || !argument)
			return pass_on(fd, request, argument);
		*(unsigned long *)argument = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
		return 0;
	default:
		return is_stand_in(mark) ? 0 : pass_on(fd, request, argument);
	}
}
