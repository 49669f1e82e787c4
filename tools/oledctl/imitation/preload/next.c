// SPDX-License-Identifier: GPL-2.0-only
/* The functions that the hooks pass their calls on to. */
#include "imitation/preload/preload.h"

struct libc_functions next;

/* Every hook starts here, since another library's constructor may come before ours. */
void find_next(void)
{
	if (next.is_known)
		return;
	next.read = next_symbol("read");
	next.read_checked = next_symbol("__read_chk");
	next.write = next_symbol("write");
	next.writev = next_symbol("writev");
	next.ioctl = next_symbol("ioctl");
	next.ioctl_time64 = sizeof(long) == 4 ? next_symbol("__ioctl_time64") : NULL;
	next.open = next_symbol("open");
	next.open64 = next_symbol("open64");
	next.openat = next_symbol("openat");
	next.openat64 = next_symbol("openat64");
	next.fopen = next_symbol("fopen");
	next.fopen64 = next_symbol("fopen64");
	next.exit = next_symbol("_exit");
	next.is_known = true;
}
