// SPDX-License-Identifier: GPL-2.0-only
/* Lines on standard error. */
#include <stdarg.h>

#include "base/base.h"

/* Returns @status. */
enum status fail_with(enum status status, const char *format, ...)
{
	va_list arguments;

	fflush(stdout);
	fputs("oledctl: ", stderr);
	va_start(arguments, format);
	vfprintf(stderr, format, arguments);
	va_end(arguments);
	fputc('\n', stderr);
	return status;
}

enum status fail_without(const char *what, const char *library)
{
	return fail("%s needs %s, and this oledctl was built without it", what, library);
}

/* What to add to the message about an errno from one of a panel's files. */
const char *access_hint(int error)
{
	return error == EACCES ? "; join the video group, or use sudo" : "";
}
