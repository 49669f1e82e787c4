// SPDX-License-Identifier: GPL-2.0-only
/* What the status screen shows, as the kernel tells it. */
#include <sys/param.h>
#include <sys/statvfs.h>

#include "commands/status/status.h"

/* The columns of /proc/stat that add up to all the time. Later ones repeat parts of these. */
enum { USER, NICE, SYSTEM, IDLE, IOWAIT, IRQ, SOFTIRQ, STEAL, TICK_KINDS };

static int percent(uint64_t part, uint64_t whole)
{
	return whole ? (int)((100 * MIN(part, whole) + whole / 2) / whole) : UNKNOWN;
}

static int read_cpu(struct readings *readings)
{
	char line[256] = "", *next = line + strlen("cpu");
	uint64_t busy = 0, all = 0;
	int load;

	read_bytes("/proc", "stat", line, sizeof(line) - 1);
	for (int kind = 0; kind < TICK_KINDS; kind++) {
		uint64_t ticks = strtoull(next, &next, 10);

		all += ticks;
		busy += kind == IDLE || kind == IOWAIT ? 0 : ticks;
	}
	load = percent(busy - readings->busy_ticks, all - readings->all_ticks);
	readings->busy_ticks = busy;
	readings->all_ticks = all;
	return load;
}

/* A board's first thermal zone is its processor. A PC may have only a monitoring chip. */
static int read_temperature(void)
{
	char *sensor __free(free) = first_match("/sys/class", "thermal/thermal_zone*/temp") ?:
				    first_match("/sys/class", "hwmon/hwmon*/temp1_input");
	char millidegrees[VALUE_SIZE];
	long value;

	if (!sensor || read_value("", sensor, millidegrees))
		return UNKNOWN;
	value = atol(millidegrees);
	return (value + (value < 0 ? -500 : 500)) / 1000;
}

static uint64_t number_after(const char *lines, const char *key)
{
	const char *found = strstr(lines, key);

	return found ? strtoull(found + strlen(key), NULL, 10) : 0;
}

static int read_memory(void)
{
	char lines[256] = "";
	uint64_t total;

	read_bytes("/proc", "meminfo", lines, sizeof(lines) - 1);
	total = number_after(lines, "MemTotal:");
	return percent(total - number_after(lines, "MemAvailable:"), total);
}

/* As df has it: rounded up, and without the blocks that are kept for root. */
static int read_disk(void)
{
	struct statvfs root;
	uint64_t used, usable;

	if (statvfs("/", &root))
		return UNKNOWN;
	used = root.f_blocks - root.f_bfree;
	usable = used + root.f_bavail;
	return usable ? (int)howmany(100 * used, usable) : UNKNOWN;
}

void readings_update(struct readings *readings)
{
	gethostname(readings->name, sizeof(readings->name));
	readings->name[strcspn(readings->name, ".")] = '\0';
	find_address(readings->address);
	readings->gauges[GAUGE_CPU] = read_cpu(readings);
	readings->gauges[GAUGE_TEMPERATURE] = read_temperature();
	readings->gauges[GAUGE_MEMORY] = read_memory();
	readings->gauges[GAUGE_DISK] = read_disk();
}
