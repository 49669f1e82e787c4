/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The library that `oledctl run` preloads. It lives in other people's programs, so it allocates
 * nothing, starts no thread, and exports only the hooks. Results are as the kernel gives them:
 * a count, or a negative errno.
 */
#ifndef OLEDCTL_PRELOAD_H
#define OLEDCTL_PRELOAD_H

#include <linux/i2c.h>
#include <linux/i2c-dev.h>
#include <sys/uio.h>

#include "imitation/session.h"

#define EXPORTED	__attribute__((__visibility__("default")))

/* lookup.c */
void *next_symbol(const char *name);

/* next.c: what would have been called without this library */
struct libc_functions {
	ssize_t (*read)(int fd, void *bytes, size_t size);
	ssize_t (*read_checked)(int fd, void *bytes, size_t size, size_t room);
	ssize_t (*write)(int fd, const void *bytes, size_t size);
	ssize_t (*writev)(int fd, const struct iovec *parts, int count);
	int (*ioctl)(int fd, unsigned long request, ...);
	int (*ioctl_time64)(int fd, unsigned long request, ...);
	int (*open)(const char *path, int flags, ...);
	int (*open64)(const char *path, int flags, ...);
	int (*openat)(int folder, const char *path, int flags, ...);
	int (*openat64)(int folder, const char *path, int flags, ...);
	FILE *(*fopen)(const char *path, const char *mode);
	FILE *(*fopen64)(const char *path, const char *mode);
	void (*exit)(int status);
	atomic_bool is_known;
};

extern struct libc_functions next;

void find_next(void);

/* client.c */
void session_join(void);
void session_leave(void);
const struct session_key *joined_key(void);
__attribute__((FORMAT(2, 3))) void complain(enum complaint about, const char *format, ...);
void note_address(unsigned int bus, unsigned int address);
int panel_transfer(const struct i2c_msg *messages, size_t count);

/* smbus.c */
int panel_smbus(const struct i2c_smbus_ioctl_data *call);

/* i2c-dev.c */
int after_open(const char *path, int flags, int fd);
bool is_served(int fd);
int i2c_read_or_write(int fd, void *bytes, size_t size, bool is_read);
bool is_i2c_request(unsigned long request);
int i2c_ioctl(int fd, unsigned long request, void *argument);

#endif
