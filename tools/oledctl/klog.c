// SPDX-License-Identifier: GPL-2.0-only
/* What the kernel has logged about a device. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "oledctl.h"

#define MAX_LINES	5

/* A record is "PRIORITY,...;TEXT\n", with more lines after it. */
static char *complaint(char *record, const char *device)
{
	char *line = strchr(record, ';');
	char *mention = text(" %s: ", device);
	bool wanted;

	if (line)
		line[strcspn(line, "\n")] = '\0';
	wanted = line && atoi(record) <= LOG_WARNING && strstr(line, mention);
	free(mention);
	return wanted ? text("%s", line + 1) : NULL;
}

/* Prints the last warnings and errors, and returns how many there were. */
int klog_print(const char *device)
{
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char *lines[MAX_LINES] = { };
	char record[8192];
	int count = 0;

	if (fd < 0)
		return -errno;
	for (;;) {
		ssize_t size = read(fd, record, sizeof(record) - 1);
		char *line;

		/* EPIPE: the kernel overwrote a record before it was read. */
		if (size < 0 && errno == EPIPE)
			continue;
		if (size <= 0)
			break;
		record[size] = '\0';
		line = complaint(record, device);
		if (line) {
			free(lines[count % MAX_LINES]);
			lines[count++ % MAX_LINES] = line;
		}
	}
	close(fd);

	for (int i = count > MAX_LINES ? count - MAX_LINES : 0; i < count; i++) {
		printf("log    %s\n", lines[i % MAX_LINES]);
		free(lines[i % MAX_LINES]);
	}
	return count;
}
