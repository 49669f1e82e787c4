// SPDX-License-Identifier: GPL-2.0-only
/* Messages, strings and small files. */
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/base.h"

static void say(const char *format, va_list arguments)
{
	fflush(stdout);
	fputs("oledctl: ", stderr);
	vfprintf(stderr, format, arguments);
	fputc('\n', stderr);
}

/* A line on standard error that is no failure. */
void notice(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
}

enum status fail(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
	return STATUS_FAILED;
}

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

/* @list ends with NULL. */
bool is_among(const char *word, char * const *list)
{
	while (*list && strcmp(*list, word))
		list++;
	return *list;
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

/* What to add to the message about an errno from one of a panel's files. */
const char *access_hint(int error)
{
	return error == EACCES ? "; join the video group, or use sudo" : "";
}

static int open_in(const char *folder, const char *name, int flags)
{
	char *path __free(free) = text("%s/%s", folder, name);
	int fd = open(path, flags | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

bool exists(const char *folder, const char *name)
{
	int fd = open_in(folder, name, O_PATH);

	if (fd >= 0)
		close(fd);
	return fd >= 0;
}

/* A path that the caller frees, or NULL. */
char *link_target(const char *folder, const char *name)
{
	char *link __free(free) = text("%s/%s", folder, name);

	return realpath(link, NULL);
}

/* Returns the count of bytes. */
int read_bytes(const char *folder, const char *name, void *buffer, size_t size)
{
	int fd = open_in(folder, name, O_RDONLY);
	int count;

	if (fd < 0)
		return fd;
	count = read(fd, buffer, size);
	if (count < 0)
		count = -errno;
	close(fd);
	return count;
}

/* Reads the first line or string; after an error the value is empty. */
int read_value(const char *folder, const char *name, char value[VALUE_SIZE])
{
	int count = read_bytes(folder, name, value, VALUE_SIZE - 1);

	value[count < 0 ? 0 : count] = '\0';
	value[strcspn(value, "\n")] = '\0';
	return count < 0 ? count : 0;
}

int write_value(const char *folder, const char *name, const char *value)
{
	int fd = open_in(folder, name, O_WRONLY);
	int error = 0;

	if (fd < 0)
		return fd;
	/* With the newline, an empty value reaches the driver too, and is refused. */
	if (dprintf(fd, "%s\n", value) < 0)
		error = -errno;
	close(fd);
	return error;
}

bool value_is(const char *folder, const char *name, const char *expected)
{
	char value[VALUE_SIZE];

	return !read_value(folder, name, value) && !strcmp(value, expected);
}

/* Reads a devicetree property, and returns how many cells there were. */
size_t read_cells(const char *folder, const char *name, uint32_t *cells, size_t most)
{
	int size = read_bytes(folder, name, cells, most * sizeof(*cells));
	size_t count = size < 0 ? 0 : size / sizeof(*cells);

	for (size_t i = 0; i < count; i++)
		cells[i] = be32toh(cells[i]);
	return count;
}

/* The first cell; 0 if there is none. */
uint32_t read_cell(const char *folder, const char *name)
{
	uint32_t cell;

	return read_cells(folder, name, &cell, 1) ? cell : 0;
}

/* A path that the caller frees, or NULL. */
char *first_match(const char *folder, const char *pattern)
{
	char *full = text("%s/%s", folder, pattern);
	char *path = NULL;
	glob_t found;

	if (!glob(full, GLOB_BRACE, NULL, &found)) {
		path = text("%s", found.gl_pathv[0]);
		globfree(&found);
	}
	free(full);
	return path;
}
