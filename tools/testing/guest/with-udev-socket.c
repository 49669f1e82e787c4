// SPDX-License-Identifier: GPL-2.0-only
/*
 * with-udev-socket COMMAND...
 *
 * Runs udevd with the control socket that systemd-udevd-control.socket gives it
 * at a real boot. A socket of udevd's own making asks for the sender's
 * credentials only a moment after accept(). A message sent in that moment seems
 * to come from nobody, so udevd hangs up and `udevadm settle` fails.
 */
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

/* See sd_listen_fds(3). */
#define FIRST_PASSED_FD	3

int main(int argc, char **argv)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX, .sun_path = "/run/udev/control" };
	int fd, on = 1;
	char pid[16];

	if (argc < 2)
		errx(2, "usage: with-udev-socket COMMAND...");
	if (mkdir("/run/udev", 0755) && errno != EEXIST)
		err(1, "/run/udev");

	fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0);
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_PASSCRED, &on, sizeof(on)) ||
	    bind(fd, (struct sockaddr *)&address, sizeof(address)) ||
	    chmod(address.sun_path, 0600) || listen(fd, SOMAXCONN))
		err(1, "%s", address.sun_path);
	if (fd != FIRST_PASSED_FD && (dup2(fd, FIRST_PASSED_FD) < 0 || close(fd)))
		err(1, "dup2");

	snprintf(pid, sizeof(pid), "%d", getpid());
	if (setenv("LISTEN_PID", pid, 1) || setenv("LISTEN_FDS", "1", 1))
		err(1, "setenv");
	execvp(argv[1], argv + 1);
	err(1, "%s", argv[1]);
}
