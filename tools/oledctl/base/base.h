/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What all of oledctl uses.
 *
 * A function that returns an enum status has already told the user what went
 * wrong. One that returns an int is silent and gives 0 or a negative errno.
 */
#ifndef OLEDCTL_BASE_H
#define OLEDCTL_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define FORMAT(at, first)	__format__(__printf__, at, first)

/* Room for the value of any sysfs attribute that is read here. */
#define VALUE_SIZE	64

/* The exit codes. */
enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_NO_PANEL,
};

/* util.c */
__attribute__((FORMAT(1, 2))) enum status fail(const char *format, ...);
__attribute__((FORMAT(1, 2))) char *text(const char *format, ...);
void *allocated(void *memory);
const char *last_part(const char *path);
bool matches(const char *pattern, const char *word);
const char *access_hint(int error);
bool exists(const char *folder, const char *name);
char *link_target(const char *folder, const char *name);
int read_bytes(const char *folder, const char *name, void *buffer, size_t size);
int read_value(const char *folder, const char *name, char value[VALUE_SIZE]);
int write_value(const char *folder, const char *name, const char *value);
bool value_is(const char *folder, const char *name, const char *expected);
size_t read_cells(const char *folder, const char *name, uint32_t *cells, size_t most);
uint32_t read_cell(const char *folder, const char *name);
char *first_match(const char *folder, const char *pattern);

#endif
