/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the doctor share. */
#ifndef OLEDCTL_DOCTOR_H
#define OLEDCTL_DOCTOR_H

#include "panel/panel.h"

enum finding {
	GOOD,
	NOTE,
	FAULT,
	NEXT,		/* what to do about the line before */
};

/* log.c */
enum device_state {
	DEVICE_UNBOUND,
	DEVICE_WORKING,
	DEVICE_FAILING,
};

void report_log(const char *device, enum device_state state);
void print_latest_log(const char *device);

/* finding.c */
__attribute__((FORMAT(2, 3))) void report(enum finding finding, const char *format, ...);
unsigned int fault_count(void);

/* bug-report.c */
void print_facts(const struct panel *only);

/* boot.c, device.c, mistakes.c and pins.c */
void examine_boot_files(bool has_panel, bool is_public);
unsigned int examine_devices(void);
void examine_mistakes(const struct panel *panel);
void examine_pins(const struct node *panel, const char *name, bool bound);

#endif
