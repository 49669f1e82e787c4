// SPDX-License-Identifier: GPL-2.0-only
/*
 * failing-write N FILE TEXT
 *
 * Writes TEXT to FILE while the Nth allocation of the call fails. Exits with 0
 * if the write succeeded anyway, 1 if it failed, and 2 if it made fewer allocations.
 */
#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	int countdown = open("/proc/self/fail-nth", O_RDWR);
	int file = argc == 4 ? open(argv[2], O_WRONLY) : -1;
	ssize_t written;
	char left;

	if (countdown < 0 || file < 0 || write(countdown, argv[1], strlen(argv[1])) < 0)
		err(3, "cannot start");

	written = write(file, argv[3], strlen(argv[3]));
	if (pread(countdown, &left, 1, 0) != 1 || write(countdown, "0", 1) != 1)
		err(3, "cannot stop");

	return left != '0' ? 2 : written < 0;
}
