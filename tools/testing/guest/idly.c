// SPDX-License-Identifier: GPL-2.0-only
/*
 * idly COMMAND...
 *
 * Runs the command in the idle class, so that any task that it wakes preempts it.
 */
#define _GNU_SOURCE
#include <err.h>
#include <sched.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	if (argc < 2)
		errx(2, "usage: idly COMMAND...");
	if (sched_setscheduler(0, SCHED_IDLE, &(struct sched_param) {}))
		err(1, "sched_setscheduler");

	execvp(argv[1], argv + 1);
	err(1, "%s", argv[1]);
}
