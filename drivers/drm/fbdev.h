/* SPDX-License-Identifier: GPL-2.0-only */
/* The fb node, and what its files ask of each other */
#ifndef OLED_FBDEV_H
#define OLED_FBDEV_H

#include <linux/fb.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_client.h>

#include "device.h"
#include "fbdev-habit.h"

/**
 * struct oled_mappings - the programs' mappings of the node's memory
 * @lock: protects @list, and is held while stores are being made to fault again
 * @list: of the mappings
 * @writable: a store has faulted since then, so others may now go unseen
 */
struct oled_mappings {
	struct mutex lock;	/* see above */
	struct list_head list;
	bool writable;
};

/**
 * struct oled_console - fbcon's hold on the node, under the console's lock
 * @node: in the list of all panels' consoles, once the node is registered
 * @held: fbcon has terminals here
 * @invited: a program put them here, so fbcon may stay even while the console is off
 * @work: sends fbcon away after it came by itself
 */
struct oled_console {
	struct list_head node;
	bool held;
	bool invited;
	struct work_struct work;
};

/**
 * struct oled_fbdev - an fb node of the driver's own, over a DRM client
 * @oled: the device
 * @info: the node; programs draw into its screen_buffer
 * @size: of that memory, which holds two pages at 32 bits
 * @palette: fbcon's sixteen colours
 * @client: shows @buffer whenever no program holds the card
 * @buffer: one page in XRGB8888
 * @lock: protects what follows down to @stopping, and is held across the client's commits
 * @scanout: the pixels of @buffer
 * @row: working memory for one of its rows
 * @depth: bits for each pixel of the node's memory
 * @top: its first row that is shown
 * @unsent: @scanout has changed since the last commit
 * @due: when the last wait ended, or will end
 * @panned: that wait was a pan
 * @stopping: the node is going, so @fsync_hook is not armed again and @show_work does nothing
 * @habit: decides when drawing is shown
 * @mappings: tell of stores
 * @watch_work: runs a tick after a store
 * @show_work: shows drawing that no wait has ended
 * @console_work: shows what fbcon has drawn
 * @fsync_hook: tells of fsync()
 * @console: fbcon's hold
 *
 * Locking, from the outside in: the console's lock, the fb_info's, @lock, and then
 * either DRM's and the panel's, or that of @mappings and the pages'. A page fault
 * takes only its page's lock and that of @habit, so it never waits for the bus.
 */
struct oled_fbdev {
	struct oled_device *oled;
	struct fb_info *info;
	size_t size;
	u32 palette[16];
	struct drm_client_dev client;
	struct drm_client_buffer *buffer;

	struct mutex lock;	/* see above */
	u8 *scanout;
	__le32 row[OLED_MAX_WIDTH];
	unsigned int depth;
	unsigned int top;
	bool unsent;
	ktime_t due;
	bool panned;
	bool stopping;

	struct oled_habit habit;
	struct oled_mappings mappings;
	struct delayed_work watch_work;
	struct delayed_work show_work;
	struct work_struct console_work;
	struct fb_deferred_io fsync_hook;
	struct oled_console console;
};

/* Rows are whole bytes, and have no other padding. */
static inline unsigned int oled_fbdev_pitch(const struct oled_fbdev *fbdev, unsigned int depth)
{
	return BITS_TO_BYTES(fbdev->oled->mode.hdisplay * depth);
}

/* fbdev-show.c */
int oled_fbdev_start_showing(struct oled_fbdev *fbdev);
void oled_fbdev_stop_showing(struct oled_fbdev *fbdev);
void oled_fbdev_note_store(struct oled_fbdev *fbdev);
void oled_fbdev_wait_for_vsync(struct oled_fbdev *fbdev);
void oled_fbdev_pan(struct oled_fbdev *fbdev, unsigned int top);
void oled_fbdev_set_layout(struct oled_fbdev *fbdev, unsigned int depth, unsigned int top);
int oled_fbdev_restore(struct oled_fbdev *fbdev, bool force);

/* fbdev-mmap.c */
void oled_mappings_init(struct oled_mappings *mappings);
int oled_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma);
void oled_fbdev_watch_stores(struct oled_fbdev *fbdev);

/* fbdev-draw.c */
void oled_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void oled_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void oled_fbdev_imageblit(struct fb_info *info, const struct fb_image *image);

/* fbdev-console.c */
void oled_console_init(struct oled_console *console);
void oled_console_set_held(struct oled_console *console, bool held);
void oled_console_add(struct oled_fbdev *fbdev);
void oled_console_remove(struct oled_fbdev *fbdev);

#endif
