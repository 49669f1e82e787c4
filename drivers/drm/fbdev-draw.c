// SPDX-License-Identifier: GPL-2.0-only
/* What fbcon draws with */

#include "fbdev.h"

/* Tells whether fbcon may draw, and has the result sent once it lets go of its lock. */
static bool oled_console_begin(struct fb_info *info)
{
	struct oled_fbdev *fbdev = info->par;

	if (!READ_ONCE(fbdev->oled->console))
		return false;

	/* In a panic, a stopped CPU may hold the workqueue's lock. */
	if (!oops_in_progress)
		schedule_work(&fbdev->console_work);

	return true;
}

/*
 * Returns how much of a span lies on an axis of @size pixels. fbcon draws beyond
 * a screen that is smaller than its font, and the sys_*() helpers do not clip.
 */
static u32 oled_clip_span(u32 start, u32 length, u32 size)
{
	return start < size ? min(length, size - start) : 0;
}

void oled_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect part = *rect;

	part.width = oled_clip_span(rect->dx, rect->width, info->var.xres_virtual);
	part.height = oled_clip_span(rect->dy, rect->height, info->var.yres_virtual);
	if (part.width && part.height && oled_console_begin(info))
		sys_fillrect(info, &part);
}

void oled_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	struct fb_copyarea part = *area;

	part.width = oled_clip_span(max(area->sx, area->dx), area->width, info->var.xres_virtual);
	part.height = oled_clip_span(max(area->sy, area->dy), area->height, info->var.yres_virtual);
	if (part.width && part.height && oled_console_begin(info))
		sys_copyarea(info, &part);
}

void oled_fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	u32 width = oled_clip_span(image->dx, image->width, info->var.xres_virtual);
	u32 height = oled_clip_span(image->dy, image->height, info->var.yres_virtual);
	struct fb_image part = *image;

	/* An image's width is also its pitch, so one that is too wide is left out. */
	if (!width || width < image->width || !height || !oled_console_begin(info))
		return;

	/* 6.12's helper strides four rows at once if a row is not whole 32-bit words. */
	part.height = IS_ALIGNED(info->fix.line_length, sizeof(u32)) ? height : 1;
	for (; part.dy < image->dy + height; part.dy += part.height) {
		sys_imageblit(info, &part);
		part.data += part.height * BITS_TO_BYTES(width * image->depth);
	}
}
