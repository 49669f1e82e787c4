// SPDX-License-Identifier: GPL-2.0-only
/* The lines of the doctor's report. */
#include <stdarg.h>

#include "commands/doctor/doctor.h"

static unsigned int faults;

void report(enum finding finding, const char *format, ...)
{
	static const char * const labels[] = {
		[GOOD] = "ok", [NOTE] = "note", [FAULT] = "FAULT", [NEXT] = "  next",
	};
	va_list arguments;

	if (finding == FAULT)
		faults++;
	printf("%-6s ", labels[finding]);
	va_start(arguments, format);
	vprintf(format, arguments);
	va_end(arguments);
	putchar('\n');
}

unsigned int fault_count(void)
{
	return faults;
}
