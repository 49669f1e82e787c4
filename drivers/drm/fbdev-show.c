// SPDX-License-Identifier: GPL-2.0-only
/* From the fb node's memory to a commit: after drawing, on a wait, and for the console */

#include <linux/cleanup.h>
#include <linux/console.h>
#include <linux/jiffies.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include <drm/drm_framebuffer.h>

#include "compat.h"
#include "fbdev.h"

#define OLED_COMMIT_RETRY	(HZ / 10)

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
static void oled_take_page(struct oled_fbdev *fbdev)
{
	const struct drm_framebuffer *fb = fbdev->buffer->fb;
	size_t len = fb->width * sizeof(u32);
	u8 *to = fbdev->scanout;
	unsigned int y;

	lockdep_assert_held(&fbdev->lock);

	oled_habit_set_show_at(&fbdev->habit, KTIME_MAX);
	oled_fbdev_watch_stores(fbdev);

	for (y = 0; y < fb->height; y++, to += fb->pitches[0]) {
		const void *row = oled_row_as_xrgb8888(fbdev, oled_shown_row(fbdev, y));

		fbdev->unsent = fbdev->unsent || memcmp(to, row, len);
		if (fbdev->unsent)
			memcpy(to, row, len);
	}
}

/* A page that has not changed, as while the other is being drawn, uses up no refresh. */
static void oled_commit_page(struct oled_fbdev *fbdev)
{
	lockdep_assert_held(&fbdev->lock);

	if (!fbdev->unsent)
		return;

	/* A signal or a lack of memory can fail a commit. */
	fbdev->unsent = drm_client_buffer_flush(fbdev->buffer, NULL) < 0;
	if (fbdev->unsent && !fbdev->stopping) {
		oled_habit_set_show_at(&fbdev->habit, 0);
		mod_delayed_work(system_long_wq, &fbdev->show_work, OLED_COMMIT_RETRY);
	}
}

/*
 * Drawing that no wait ends
 */

static void oled_schedule_showing(struct oled_fbdev *fbdev)
{
	ktime_t show_at = oled_habit_show_at(&fbdev->habit);
	s64 us = ktime_us_delta(show_at, ktime_get());

	if (show_at != KTIME_MAX)
		mod_delayed_work(system_long_wq, &fbdev->show_work,
				 us > 0 ? usecs_to_jiffies(us) : 0);
}

static void oled_show_work(struct work_struct *work)
{
	struct oled_fbdev *fbdev = container_of(work, struct oled_fbdev, show_work.work);

	guard(mutex)(&fbdev->lock);

	if (fbdev->stopping)
		return;

	/* A wait may have come first, and the next frame may be half drawn by now. */
	if (ktime_after(oled_habit_show_at(&fbdev->habit), ktime_get())) {
		oled_schedule_showing(fbdev);
		return;
	}

	oled_take_page(fbdev);
	oled_commit_page(fbdev);
}

/* Stores are watched even while a frame is held back, to learn when its drawing ends. */
static void oled_watch_work(struct work_struct *work)
{
	struct oled_fbdev *fbdev = container_of(work, struct oled_fbdev, watch_work.work);

	oled_fbdev_watch_stores(fbdev);
	oled_schedule_showing(fbdev);
}

/* The work waits for a tick, in which a quick program finishes its frame. */
void oled_fbdev_note_store(struct oled_fbdev *fbdev)
{
	oled_habit_store(&fbdev->habit);
	schedule_delayed_work(&fbdev->watch_work, 1);
}

/*
 * fbcon redraws a scroll piece by piece, and may be preempted. Half a scroll
 * matches no start line, so the copy waits for the console's lock.
 */
static void oled_console_work(struct work_struct *work)
{
	struct oled_fbdev *fbdev = container_of(work, struct oled_fbdev, console_work);

	console_lock();
	guard(mutex)(&fbdev->lock);
	oled_take_page(fbdev);
	console_unlock();

	oled_commit_page(fbdev);
}

/*
 * Waits
 */

/*
 * Shows the page, and returns no sooner than a refresh after the previous wait did.
 * Commits keep that pace by themselves, but there is no commit when nothing is new,
 * when the panel is blanked, or when a program holds the card.
 */
static void oled_show_and_wait(struct oled_fbdev *fbdev, bool is_pan)
{
	ktime_t now, due;

	scoped_guard(mutex, &fbdev->lock) {
		oled_take_page(fbdev);
		oled_commit_page(fbdev);

		/*
		 * Many programs pan and then wait, which together are one frame. A wait
		 * that finds another program's under way ends with that one.
		 */
		now = ktime_get();
		if ((is_pan || !fbdev->panned) && !ktime_before(now, fbdev->due))
			fbdev->due = max(ktime_add_ns(fbdev->due, fbdev->oled->refresh_ns), now);
		fbdev->panned = is_pan;
		due = fbdev->due;
	}

	oled_sleep_until(due);
}

void oled_fbdev_wait_for_vsync(struct oled_fbdev *fbdev)
{
	const struct fb_info *info = fbdev->info;

	oled_habit_begin_wait(&fbdev->habit,
			      !memchr_inv(info->screen_buffer, 0, info->fix.smem_len));
	oled_show_and_wait(fbdev, false);
	oled_habit_end_wait(&fbdev->habit);
}

void oled_fbdev_pan(struct oled_fbdev *fbdev, unsigned int top)
{
	scoped_guard(mutex, &fbdev->lock)
		fbdev->top = top;

	oled_show_and_wait(fbdev, true);
}

/*
 * All that fsync() and the last close do for a driver is to flush the work of
 * deferred I/O. So that work is always pending, with the longest delay that a
 * timer has, and its running means that one of them was called.
 */
static void oled_arm_fsync_hook(struct oled_fbdev *fbdev)
{
	guard(mutex)(&fbdev->lock);

	if (!fbdev->stopping)
		schedule_delayed_work(&fbdev->info->deferred_work, MAX_JIFFY_OFFSET);
}

static void oled_fsync_hook(struct fb_info *info, struct list_head *no_pages)
{
	struct oled_fbdev *fbdev = info->par;

	oled_habit_fsync(&fbdev->habit);
	oled_arm_fsync_hook(fbdev);
	oled_show_and_wait(fbdev, false);
}

/*
 * Modes
 */

/* At another depth the old bytes would be noise, so the memory is cleared. */
void oled_fbdev_set_layout(struct oled_fbdev *fbdev, unsigned int depth, unsigned int top)
{
	guard(mutex)(&fbdev->lock);

	if (depth != fbdev->depth)
		memset(fbdev->info->screen_buffer, 0, fbdev->size);
	fbdev->depth = depth;
	fbdev->top = top;
	oled_take_page(fbdev);
}

/* Lights the node's picture. Unless @force is set, a program that holds the card wins. */
int oled_fbdev_restore(struct oled_fbdev *fbdev, bool force)
{
	int ret;

	guard(mutex)(&fbdev->lock);

	ret = force ? drm_client_modeset_commit_locked(&fbdev->client) :
		      drm_client_modeset_commit(&fbdev->client);
	if (!ret)
		fbdev->unsent = false;

	return ret;
}

int oled_fbdev_start_showing(struct oled_fbdev *fbdev)
{
	int ret;

	INIT_DELAYED_WORK(&fbdev->watch_work, oled_watch_work);
	INIT_DELAYED_WORK(&fbdev->show_work, oled_show_work);
	INIT_WORK(&fbdev->console_work, oled_console_work);

	fbdev->fsync_hook.deferred_io = oled_fsync_hook;
	fbdev->info->fbdefio = &fbdev->fsync_hook;
	ret = fb_deferred_io_init(fbdev->info);
	if (!ret)
		oled_arm_fsync_hook(fbdev);

	return ret;
}

/* Neither a program nor fbcon may have the node any longer. */
void oled_fbdev_stop_showing(struct oled_fbdev *fbdev)
{
	scoped_guard(mutex, &fbdev->lock)
		fbdev->stopping = true;

	cancel_delayed_work_sync(&fbdev->info->deferred_work);
	fb_deferred_io_cleanup(fbdev->info);
	cancel_work_sync(&fbdev->console_work);
	cancel_delayed_work_sync(&fbdev->watch_work);
	cancel_delayed_work_sync(&fbdev->show_work);
}
