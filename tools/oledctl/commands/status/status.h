/* SPDX-License-Identifier: GPL-2.0-only */
/* The status screen. */
#ifndef OLEDCTL_STATUS_H
#define OLEDCTL_STATUS_H

#include <limits.h>
#include <netinet/in.h>

#include "picture/text/font.h"

#define UNKNOWN		INT_MIN

enum gauge_kind {
	GAUGE_CPU,
	GAUGE_TEMPERATURE,
	GAUGE_MEMORY,
	GAUGE_DISK,
	GAUGE_COUNT,
};

struct readings {
	char name[HOST_NAME_MAX + 1];
	char address[INET6_ADDRSTRLEN];
	int gauges[GAUGE_COUNT];	/* in percent or degrees Celsius, or UNKNOWN */
	/* The CPU's gauge is for the time since these were taken. */
	uint64_t busy_ticks;
	uint64_t all_ticks;
};

/* readings.c and address.c */
void readings_update(struct readings *readings);
void find_address(char address[INET6_ADDRSTRLEN]);

/* layout.c */
#define HEADINGS	2

struct layout {
	struct box headings[HEADINGS];	/* the name and the address */
	struct box gauges[GAUGE_COUNT];
};

struct layout status_layout(int width, int height, unsigned int page, unsigned int shift);

/* page.c */
void status_draw(struct screen *screen, struct font *font, const struct readings *readings,
		 unsigned int page, unsigned int shift);

#endif
