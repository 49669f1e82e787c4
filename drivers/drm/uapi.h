/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* The fb node's one call of its own. Programs include this file too. */
#ifndef OLED_UAPI_H
#define OLED_UAPI_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * struct oled_glass_request - where to put what the glass shows
 * @pixels: the address of a buffer for XRGB8888, with unpadded rows
 * @width: the node's xres
 * @height: the node's yres
 *
 * Reading the node gives only what was written to it. This gives the picture of whoever
 * draws, after threshold, dither, inversion and shift, the way up that programs draw it.
 * It is black while the panel is off. One call takes one frame, which a file in sysfs,
 * read a page at a time, could not.
 *
 * While the glass shows a buffer that another user has made on the card, the call needs
 * CAP_SYS_ADMIN, and otherwise fails with EPERM.
 */
struct oled_glass_request {
	__u64 pixels;
	__u32 width;
	__u32 height;
};

#define OLED_FBIO_READ_GLASS	_IOW('F', 0xe0, struct oled_glass_request)

#endif
