/* SPDX-License-Identifier: GPL-2.0-only */
/* The fb node. Each of its files calls only those that are listed after it here. */
#ifndef OLED_FBDEV_H
#define OLED_FBDEV_H

#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_client.h>

#include "device.h"

/**
 * struct oled_mappings - the programs' mappings of the node's memory
 * @lock: protects @list, and is held while stores are being made to fault again
 * @list: of the mappings
 * @writable: a store has faulted since then, so others may now go unnoticed
 */
struct oled_mappings {
	struct mutex lock;	/* see above */
	struct list_head list;
	bool writable;
};

/**
 * struct oled_fbdev - an fb node of the driver's own, over a DRM client
 * @oled: the device
 * @info: the node; programs draw into its screen_buffer, and waits flush its deferred_work
 * @size: of that memory, which holds two pages at 32 bits
 * @palette: fbcon's sixteen colours
 * @files: how often programs have the node open; under the lock of @info
 * @has_terminals: fbcon has the node open; under the console's lock
 * @client: shows @buffer; its modeset_mutex, which its commits hold, protects the next four
 * @buffer: one page in XRGB8888
 * @scanout: the pixels of @buffer
 * @row: working memory for one of its rows
 * @unsent: @scanout has changed since it was last sent
 * @lock: protects @depth and @top, and keeps a write() apart from a copy to @scanout
 * @depth: bits for each pixel of the node's memory
 * @top: its first row that is shown
 * @mappings: tell of stores
 * @timer: ticks once in each refresh period while programs draw and do not wait
 * @drawn: they have drawn since its last tick
 * @tick_work: sends that drawing
 * @wait_end: when the last wait ended; only the deferred work uses it
 * @panned: that wait was a pan
 * @deferred_io: has the deferred work's callback
 * @console_work: sends what fbcon has drawn
 * @restore_work: puts @buffer back on the plane when a master lets go of the card
 *
 * Locking, from the outside in: the console's lock, that of @info, DRM's master_mutex, the
 * client's modeset_mutex, and then either a commit's locks or @lock, that of @mappings and
 * the pages'. So neither a write() nor a page fault ever waits for the bus.
 */
struct oled_fbdev {
	struct oled_device *oled;
	struct fb_info *info;
	size_t size;
	u32 palette[16];
	unsigned int files;
	bool has_terminals;

	struct drm_client_dev client;
	struct drm_client_buffer *buffer;
	u8 *scanout;
	__le32 row[OLED_MAX_WIDTH];
	bool unsent;

	struct mutex lock;	/* see above */
	unsigned int depth;
	unsigned int top;

	struct oled_mappings mappings;
	struct hrtimer timer;
	atomic_t drawn;
	struct work_struct tick_work;
	ktime_t wait_end;
	atomic_t panned;
	struct fb_deferred_io deferred_io;
	struct work_struct console_work;
	struct work_struct restore_work;
};

/* Rows are whole bytes, and have no other padding. */
static inline unsigned int oled_fbdev_pitch(const struct oled_fbdev *fbdev, unsigned int depth)
{
	return BITS_TO_BYTES(fbdev->oled->mode.hdisplay * depth);
}

/* fbdev-console.c */
void oled_console_set_terminals(struct oled_fbdev *fbdev, bool has_terminals);
void oled_console_add(struct oled_fbdev *fbdev);
void oled_console_remove(struct oled_fbdev *fbdev);

/* fbdev-draw.c */
void oled_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void oled_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void oled_fbdev_imageblit(struct fb_info *info, const struct fb_image *image);

/* fbdev-show.c */
int oled_fbdev_start_showing(struct oled_fbdev *fbdev);
void oled_fbdev_stop_showing(struct oled_fbdev *fbdev);
void oled_fbdev_wait(struct oled_fbdev *fbdev);
void oled_fbdev_pan(struct oled_fbdev *fbdev, unsigned int top);
void oled_fbdev_set_layout(struct oled_fbdev *fbdev, unsigned int depth, unsigned int top);

/* fbdev-mmap.c */
void oled_mappings_init(struct oled_mappings *mappings);
int oled_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma);
void oled_fbdev_watch_stores(struct oled_fbdev *fbdev);

/* fbdev-timer.c */
void oled_fbdev_timer_init(struct oled_fbdev *fbdev);
void oled_fbdev_note_drawing(struct oled_fbdev *fbdev);

#endif
