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

#include "run/session.h"

#define EXPORTED	__attribute__((__visibility__("default")))

/* lookup.c */
void *next_symbol(const char *name);

/* hooks.c */
int real_ioctl(int fd, unsigned long request, void *argument);
int real_open(const char *path, int flags);

/* link.c */
void link_open(void);
void link_close(void);
const struct session_key *link_key(void);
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
