/* SPDX-License-Identifier: GPL-2.0-only */
/* A probe's refusals and warnings. They go to the log, and during a trial to its reply too. */
#ifndef OLED_REPORT_H
#define OLED_REPORT_H

#include <linux/compiler.h>

struct device;
struct seq_buf;

__printf(3, 4) int oled_refuse(struct device *dev, int error, const char *format, ...);
__printf(2, 3) void oled_warn(struct device *dev, const char *format, ...);
void oled_copy_reports_to(struct seq_buf *lines);

#endif
