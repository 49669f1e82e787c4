/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What all of oledctl uses, with the headers of libc that nearly every file needs.
 *
 * A function that returns an enum status has already told the user what went
 * wrong. One that returns an int is silent and gives 0 or a negative errno,
 * unless its comment says otherwise.
 */
#ifndef OLEDCTL_BASE_H
#define OLEDCTL_BASE_H

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define FORMAT(at, first)	__format__(__printf__, at, first)

/* As in the kernel, "char *name __free(free) = ..." is freed when it goes out of scope. */
#define __free(function)	__attribute__((__cleanup__(function##_at)))

static inline void free_at(void *variable)
{
	free(*(void **)variable);
}

/* Room for the value of any sysfs attribute that is read here. */
#define VALUE_SIZE	64

/* The exit codes. */
enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_NO_PANEL,
	/* Of `oledctl run`, as shells have them */
	STATUS_CANNOT_RUN = 126,
	STATUS_NO_PROGRAM,
};

/* clock.c */
int64_t now_ms(void);
void sleep_until(int64_t ms);

/* messages.c; a notice is no failure */
__attribute__((FORMAT(2, 3))) enum status fail_with(enum status status, const char *format, ...);
enum status fail_without(const char *what, const char *library);
const char *access_hint(int error);

#define fail(...)		fail_with(STATUS_FAILED, __VA_ARGS__)
#define fail_usage(...)		fail_with(STATUS_USAGE, __VA_ARGS__)
#define fail_no_panel(...)	fail_with(STATUS_NO_PANEL, __VA_ARGS__)
#define notice(...)		fail_with(STATUS_OK, __VA_ARGS__)

/* strings.c */
void *allocated(void *memory);
__attribute__((FORMAT(1, 2))) char *text(const char *format, ...);
__attribute__((FORMAT(2, 3))) void append(char **string, const char *format, ...);
char **split(const char *string, const char *separators);
const char *last_part(const char *path);
bool matches(const char *pattern, const char *word);
bool is_decimal(const char *word);
bool is_among(const char *word, char * const *list);
const char *after_prefix(const char *string, const char *prefix);
int switch_value(const char *word);

/* attributes.c */
bool exists(const char *folder, const char *name);
char *link_target(const char *folder, const char *name);
int read_bytes(const char *folder, const char *name, void *buffer, size_t size);
int read_value(const char *folder, const char *name, char value[VALUE_SIZE]);
int write_value(const char *folder, const char *name, const char *value);
bool value_is(const char *folder, const char *name, const char *expected);
size_t read_cells(const char *folder, const char *name, uint32_t *cells, size_t most);
uint32_t read_cell(const char *folder, const char *name);
char **all_matches(const char *folder, const char *pattern);
char *first_match(const char *folder, const char *pattern);
bool has_match(const char *folder, const char *pattern);

/* files.c */
struct file_update {
	const char *name;
	/* Returns the new contents, which are then freed, or NULL after a message. */
	char *(*edit)(const char *old, const void *context);
	const void *context;
	const char *backup_suffix;	/* NULL for no backup */
};

char *file_load(const char *name, const char **problem);
char *file_load_or_fail(const char *name);
char *file_text(const char *folder, const char *name);
const char *first_line(const char *contents);
const char *line_after(const char *line);
const char *newline_of(const char *contents);
char *with_newlines(const char *lines, const char *newline);
enum status file_update(const struct file_update *update);
int file_lock(const char *name);

/* programs.c */
int run_program(const char * const *words);
bool load_module(const char *name);
void wait_for_udev(void);

#endif
