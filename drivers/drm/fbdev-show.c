// SPDX-License-Identifier: GPL-2.0-only
/* From the fb node's memory to a commit: after drawing, on a wait, and for the console */

#include <linux/console.h>
#include <linux/string.h>

#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>

#include "../compat.h"
#include "fbdev.h"

static const u8 *oled_shown_row(const struct oled_fbdev *fbdev, unsigned int y)
{
	unsigned int pitch = oled_fbdev_pitch(fbdev, fbdev->depth);

	return fbdev->info->screen_buffer + (fbdev->top + y) * pitch;
}

/* At one bit the layout is ssd1307fb's: the left pixel is in bit 0, and a set bit is lit. */
static const void *oled_row_as_xrgb8888(struct oled_fbdev *fbdev, const u8 *from)
{
	unsigned int x, width = fbdev->oled->mode.hdisplay;

	if (fbdev->depth == 32)
		return from;

	for (x = 0; x < width; x++) {
		u32 pixel;

		if (fbdev->depth == 16)
			pixel = oled_xrgb8888_from_rgb565(get_unaligned_le16(from + 2 * x));
		else
			pixel = from[x / 8] & BIT(x % 8) ? 0xffffff : 0;
		fbdev->row[x] = cpu_to_le32(pixel);
	}

	return fbdev->row;
}

/* Copies the page that is shown. Whatever is drawn from here on is noted again. */
static void oled_copy_page(struct oled_fbdev *fbdev)
{
	const struct drm_framebuffer *fb = fbdev->buffer->fb;
	size_t len = fb->width * sizeof(u32);
	u8 *to = fbdev->scanout;
	unsigned int y;

	lockdep_assert_held(&fbdev->client.modeset_mutex);
	guard(mutex)(&fbdev->lock);

	oled_fbdev_watch_stores(fbdev);

	for (y = 0; y < fb->height; y++, to += fb->pitches[0]) {
		const void *row = oled_row_as_xrgb8888(fbdev, oled_shown_row(fbdev, y));

		fbdev->unsent = fbdev->unsent || memcmp(to, row, len);
		if (fbdev->unsent)
			memcpy(to, row, len);
	}
}

/* This does nothing while a master has its own picture on the plane. */
static void oled_commit_page(struct oled_fbdev *fbdev)
{
	lockdep_assert_held(&fbdev->client.modeset_mutex);

	if (fbdev->unsent)
		fbdev->unsent = drm_client_buffer_flush(fbdev->buffer, NULL) < 0;
}

/*
 * fbcon redraws a scroll piece by piece, and may be preempted. Half a scroll
 * matches no start line, so the copy waits for the console's lock.
 */
static void oled_console_work(struct work_struct *work)
{
	struct oled_fbdev *fbdev = container_of(work, struct oled_fbdev, console_work);
	ktime_t next_frame = ktime_add_ns(ktime_get(), fbdev->oled->refresh_ns);

	console_lock();
	mutex_lock(&fbdev->client.modeset_mutex);
	oled_copy_page(fbdev);
	console_unlock();

	oled_commit_page(fbdev);
	mutex_unlock(&fbdev->client.modeset_mutex);
	oled_sleep_until(next_frame);
}

static void oled_send_page(struct oled_fbdev *fbdev)
{
	guard(mutex)(&fbdev->client.modeset_mutex);

	oled_copy_page(fbdev);
	oled_commit_page(fbdev);
}

static void oled_tick_work(struct work_struct *work)
{
	oled_send_page(container_of(work, struct oled_fbdev, tick_work));
}

/* The node's deferred work, which every kind of wait flushes. Waits end a period apart. */
static void oled_wait_work(struct fb_info *info, struct list_head *no_pages)
{
	struct oled_fbdev *fbdev = info->par;

	/* The next frame gets a whole period in which to be drawn. */
	hrtimer_cancel(&fbdev->timer);
	oled_send_page(fbdev);

	/* Many programs pan and then wait, which together are one frame. */
	if (atomic_xchg(&fbdev->panned, false))
		return;

	fbdev->wait_end = max(ktime_add_ns(fbdev->wait_end, fbdev->oled->refresh_ns), ktime_get());
	oled_sleep_until(fbdev->wait_end);
}

/* As fsync() does, but also if nothing has been drawn. */
void oled_fbdev_wait(struct oled_fbdev *fbdev)
{
	oled_fbdev_note_drawing(fbdev);
	flush_delayed_work(&fbdev->info->deferred_work);
}

void oled_fbdev_pan(struct oled_fbdev *fbdev, unsigned int top)
{
	scoped_guard(mutex, &fbdev->lock)
		fbdev->top = top;

	atomic_set(&fbdev->panned, false);
	oled_fbdev_wait(fbdev);
	atomic_set(&fbdev->panned, true);
}

/* At another depth the old bytes would be noise, so the memory is cleared. */
void oled_fbdev_set_layout(struct oled_fbdev *fbdev, unsigned int depth, unsigned int top)
{
	guard(mutex)(&fbdev->client.modeset_mutex);

	scoped_guard(mutex, &fbdev->lock) {
		if (depth != fbdev->depth)
			memset(fbdev->info->screen_buffer, 0, fbdev->size);
		fbdev->depth = depth;
		fbdev->top = top;
	}
	oled_copy_page(fbdev);
}

static void oled_restore_work(struct work_struct *work)
{
	struct oled_fbdev *fbdev = container_of(work, struct oled_fbdev, restore_work);

	drm_client_modeset_commit_locked(&fbdev->client);
}

/*
 * Brings the node's picture back, while DRM's master_mutex keeps the next master out.
 * A worker commits, because a signal to the program that lets go could fail a commit.
 */
void oled_fbdev_master_drop(struct drm_device *drm, struct drm_file *file)
{
	struct oled_fbdev *fbdev;
	int index;

	if (!drm_dev_enter(drm, &index))
		return;

	/* Pairs with oled_console_add(). The node stays until the card is unplugged. */
	fbdev = smp_load_acquire(&to_oled(drm)->fbdev);
	if (fbdev) {
		queue_work(system_long_wq, &fbdev->restore_work);
		flush_work(&fbdev->restore_work);
	}

	drm_dev_exit(index);
}

int oled_fbdev_start_showing(struct oled_fbdev *fbdev)
{
	oled_fbdev_timer_init(fbdev);
	INIT_WORK(&fbdev->tick_work, oled_tick_work);
	INIT_WORK(&fbdev->console_work, oled_console_work);
	INIT_WORK(&fbdev->restore_work, oled_restore_work);
	fbdev->deferred_io.deferred_io = oled_wait_work;
	fbdev->info->fbdefio = &fbdev->deferred_io;

	return fb_deferred_io_init(fbdev->info);
}

/* Neither a program nor fbcon may have the node any longer. */
void oled_fbdev_stop_showing(struct oled_fbdev *fbdev)
{
	cancel_work_sync(&fbdev->console_work);
	hrtimer_cancel(&fbdev->timer);
	cancel_work_sync(&fbdev->tick_work);
	fb_deferred_io_cleanup(fbdev->info);
}
