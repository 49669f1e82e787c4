// SPDX-License-Identifier: GPL-2.0-only
/* Refusals and warnings. Every floor makes them during a probe, so they are on the lowest. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/sched.h>
#include <linux/seq_buf.h>

#include "report.h"

/* Other panels may be probed at the same time, so only this task's reports are copied. */
static struct task_struct *oled_copying_task;
static struct seq_buf *oled_copies;

/* Starts to copy the caller's own reports, or with NULL stops. One task at a time may do so. */
void oled_copy_reports_to(struct seq_buf *lines)
{
	oled_copies = lines;
	WRITE_ONCE(oled_copying_task, lines ? current : NULL);
}

/* Says why a probe fails, as dev_err_probe() does, and returns @error. */
int oled_refuse(struct device *dev, int error, const char *format, ...)
{
	bool is_trial = READ_ONCE(oled_copying_task) == current;
	struct va_format text = { .fmt = format };
	va_list arguments;

	va_start(arguments, format);
	text.va = &arguments;
	/* A trial is never retried, and the core frees a deferral's reason only for a retry. */
	if (!is_trial || error != -EPROBE_DEFER)
		dev_err_probe(dev, error, "%pV", &text);
	if (is_trial) {
		/* Warnings no longer matter, and must not take up the room. */
		seq_buf_clear(oled_copies);
		seq_buf_printf(oled_copies, "%s refusal %pV", dev_name(dev), &text);
	}
	va_end(arguments);

	return error;
}

/* Says what a probe accepts with doubts. */
void oled_warn(struct device *dev, const char *format, ...)
{
	struct va_format text = { .fmt = format };
	va_list arguments;

	va_start(arguments, format);
	text.va = &arguments;
	dev_warn(dev, "%pV", &text);
	if (READ_ONCE(oled_copying_task) == current)
		seq_buf_printf(oled_copies, "%s warning %pV", dev_name(dev), &text);
	va_end(arguments);
}
EXPORT_SYMBOL_GPL(oled_warn);
