// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's small files, in sysfs and /proc. Each is given as a folder and a name below it. */
#include <endian.h>
#include <fcntl.h>
#include <glob.h>

#include "base/base.h"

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

/* @pattern is a shell's, braces included. The array ends with NULL, and one free() releases all. */
char **all_matches(const char *folder, const char *pattern)
{
	char *full __free(free) = text("%s/%s", folder, pattern);
	size_t size = 0;
	glob_t found = { };
	char **paths, *end;

	glob(full, GLOB_BRACE, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		size += sizeof(*paths) + strlen(found.gl_pathv[i]) + 1;
	paths = allocated(calloc(1, size + sizeof(*paths)));
	end = (char *)&paths[found.gl_pathc + 1];
	for (size_t i = 0; i < found.gl_pathc; i++) {
		paths[i] = end;
		end = stpcpy(end, found.gl_pathv[i]) + 1;
	}
	globfree(&found);
	return paths;
}

/* A path that the caller frees, or NULL. */
char *first_match(const char *folder, const char *pattern)
{
	char **paths __free(free) = all_matches(folder, pattern);

	return paths[0] ? text("%s", paths[0]) : NULL;
}

bool has_match(const char *folder, const char *pattern)
{
	char **paths __free(free) = all_matches(folder, pattern);

	return paths[0];
}
