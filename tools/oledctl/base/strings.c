// SPDX-License-Identifier: GPL-2.0-only
/* Strings, and memory. */
#include <fnmatch.h>
#include <stdarg.h>

#include "base/base.h"

void *allocated(void *memory)
{
	if (!memory)
		exit(fail("out of memory"));
	return memory;
}

static char *formatted(const char *format, va_list arguments)
{
	char *result;

	return allocated(vasprintf(&result, format, arguments) < 0 ? NULL : result);
}

/* A formatted string that the caller frees. */
char *text(const char *format, ...)
{
	va_list arguments;
	char *result;

	va_start(arguments, format);
	result = formatted(format, arguments);
	va_end(arguments);
	return result;
}

/* Adds to a string that came from text(). */
void append(char **string, const char *format, ...)
{
	char *start __free(free) = *string;
	char *end __free(free) = NULL;
	va_list arguments;

	va_start(arguments, format);
	end = formatted(format, arguments);
	va_end(arguments);
	*string = text("%s%s", start, end);
}

/* An array that ends with NULL, and has no empty string. One free() releases all of it. */
char **split(const char *string, const char *separators)
{
	size_t length = strlen(string), most = length / 2 + 2, count = 0;
	char **parts = allocated(calloc(1, most * sizeof(*parts) + length + 1));
	char *copy = memcpy(parts + most, string, length);
	char *rest;

	while ((parts[count] = strtok_r(count ? NULL : copy, separators, &rest)))
		count++;
	return parts;
}

const char *last_part(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

bool matches(const char *pattern, const char *word)
{
	return !fnmatch(pattern, word, 0);
}

bool is_decimal(const char *word)
{
	return *word && !word[strspn(word, "0123456789")];
}

/* @list ends with NULL. */
bool is_among(const char *word, char * const *list)
{
	while (*list && strcmp(*list, word))
		list++;
	return *list;
}

/* What follows @prefix, whatever its case. NULL if @string starts otherwise. */
const char *after_prefix(const char *string, const char *prefix)
{
	return strncasecmp(string, prefix, strlen(prefix)) ? NULL : string + strlen(prefix);
}

/* 0 or 1 for a word that switches something off or on, whatever its case; otherwise -1. */
int switch_value(const char *word)
{
	static const char * const switches[] = { "off", "on", "no", "yes", "false", "true" };

	for (size_t i = 0; i < ARRAY_SIZE(switches); i++)
		if (!strcasecmp(word, switches[i]))
			return i % 2;
	return -1;
}
