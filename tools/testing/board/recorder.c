// SPDX-License-Identifier: GPL-2.0-only
/*
 * The emulated board's recorder. It writes to a file on the host by Arm
 * semihosting, which takes the guest no time and works until power-off.
 */

#include <linux/console.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/proc_fs.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/timekeeping.h>

#include "board.h"

#define SEMIHOSTING_OPEN	0x01
#define SEMIHOSTING_WRITE	0x05
#define SEMIHOSTING_READ	0x06
#define SEMIHOSTING_MODE_RB	1
#define SEMIHOSTING_MODE_WB	5

static DEFINE_RAW_SPINLOCK(board_lock);
static unsigned long board_file;

static unsigned long board_host_call(unsigned long operation, unsigned long a, unsigned long b,
				     unsigned long c)
{
	unsigned long block[] = { a, b, c }, result;

#ifdef CONFIG_ARM64
	asm volatile("mov x0, %1; mov x1, %2; hlt #0xf000; mov %0, x0"
		     : "=r" (result) : "r" (operation), "r" (block) : "x0", "x1", "memory");
#else
	asm volatile("mov r0, %1; mov r1, %2; svc #0x123456; mov %0, r0"
		     : "=r" (result) : "r" (operation), "r" (block) : "r0", "r1", "memory");
#endif

	return result;
}

void board_record(const struct board_record *record, const void *bytes)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&board_lock, flags);
	board_host_call(SEMIHOSTING_WRITE, board_file, (unsigned long)record, sizeof(*record));
	if (record->len)
		board_host_call(SEMIHOSTING_WRITE, board_file, (unsigned long)bytes, record->len);
	raw_spin_unlock_irqrestore(&board_lock, flags);
}

static void board_record_text(enum board_kind kind, const char *text, size_t len)
{
	struct board_record record = { .time = ktime_get_mono_fast_ns(), .kind = kind, .len = len };

	board_record(&record, text);
}

static void board_console_write(struct console *console, const char *text, unsigned int len)
{
	board_record_text(BOARD_KERNEL, text, len);
}

static struct console board_console = {
	.name = "board",
	.write = board_console_write,
	.flags = CON_ENABLED,
	.index = -1,
};

static const struct board_file {
	const char *name;
	int kind;
	int (*plan)(const char *text);	/* for a file whose text is not recorded */
} board_files[] = {
	{ "mark", BOARD_MARK },
	{ "output", BOARD_OUTPUT },
	{ "fault", .plan = board_plan_fault },
	{ "status", .plan = board_plan_status },
};

static ssize_t board_write(struct file *file, const char __user *from, size_t len, loff_t *position)
{
	const struct board_file *entry = pde_data(file_inode(file));
	char *text = memdup_user_nul(from, len);
	int ret = 0;

	if (IS_ERR(text))
		return PTR_ERR(text);

	if (entry->plan)
		ret = entry->plan(text);
	else
		board_record_text(entry->kind, text, len);
	kfree(text);

	return ret ?: (ssize_t)len;
}

static const struct proc_ops board_proc_ops = {
	.proc_write = board_write,
	.proc_lseek = noop_llseek,
};

/* The whole machine stands still until the host has written to its pipe: see rig/live.py. */
static ssize_t board_read_answer(struct file *file, char __user *to, size_t len, loff_t *position)
{
	static const char name[] = "answers";
	static unsigned long pipe;
	char answer[128];
	size_t missing;

	if (!pipe)
		pipe = board_host_call(SEMIHOSTING_OPEN, (unsigned long)name, SEMIHOSTING_MODE_RB,
				       strlen(name));
	missing = board_host_call(SEMIHOSTING_READ, pipe, (unsigned long)answer, sizeof(answer));

	return simple_read_from_buffer(to, len, position, answer, sizeof(answer) - missing);
}

static const struct proc_ops board_answer_ops = {
	.proc_read = board_read_answer,
	.proc_lseek = noop_llseek,
};

static int __init board_init(void)
{
	static struct platform_driver *const drivers[] = {
		&board_gpio_driver, &board_regulator_driver, &board_i2c_driver, &board_spi_driver,
	};
	static const char name[] = "recording";
	struct proc_dir_entry *folder = proc_mkdir("board", NULL);
	size_t i;

	board_file = board_host_call(SEMIHOSTING_OPEN, (unsigned long)name, SEMIHOSTING_MODE_WB,
				     strlen(name));
	register_console(&board_console);

	for (i = 0; i < ARRAY_SIZE(board_files); i++)
		proc_create_data(board_files[i].name, 0200, folder, &board_proc_ops,
				 (void *)&board_files[i]);
	proc_create("answer", 0400, folder, &board_answer_ops);

	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(board_init);

MODULE_DESCRIPTION("Emulated wires for testing the OLED drivers under QEMU");
MODULE_LICENSE("GPL");
