/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's terminals on a panel. */
#ifndef OLEDCTL_CONSOLE_H
#define OLEDCTL_CONSOLE_H

#include "system/system.h"

/* terminals.c; @fd is any fb node */
void lock_terminals(void);
int fb_number(const char *path);
bool has_terminal(int fd, int fb);
int put_terminal(int fd, unsigned int vt, int fb);
int evict_terminals(int fd, int own);
int terminal_ioctl(unsigned int vt, unsigned long command, void *argument);

/* glyphs.c */
void complete_default_font(unsigned int vt);

/* console.c */
bool console_is_on(const struct panel *panel);

#endif
