// SPDX-License-Identifier: GPL-2.0-only
/* Running the system's other programs. */
#include <spawn.h>
#include <sys/wait.h>

#include "base/base.h"

/* Returns the program's wait status, or a negative errno if it did not start. */
int run_program(const char * const *words)
{
	int status, error;
	pid_t child;

	error = posix_spawnp(&child, words[0], NULL, NULL, (char * const *)words, environ);
	if (error)
		return -error;
	return waitpid(child, &status, 0) < 0 ? -errno : status;
}

/* udev gives its programs no PATH with sbin in it, so this is the path that the kernel uses. */
bool load_module(const char *name)
{
	return !run_program((const char *[]){ "/sbin/modprobe", "-q", name, NULL });
}

/* A command that udev runs must not call this, since it would wait for itself. */
void wait_for_udev(void)
{
	if (exists("/run/udev", "control"))
		run_program((const char *[]){ "udevadm", "settle", "--timeout=10", NULL });
}
