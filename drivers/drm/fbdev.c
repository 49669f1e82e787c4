// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN: its depths and pages, its calls, and its life. DRM's own emulation
 * has one fixed format and no say in when drawing is shown, so this is an fb_info
 * of the driver's own. It is a DRM client all the same, and yields to the card.
 */

#include <linux/capability.h>
#include <linux/console.h>
#include <linux/cred.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include <drm/drm_fourcc.h>

#include "../compat.h"
#include "fbdev.h"
#include "uapi.h"

#define OLED_FBDEV_PAGES	2
#define OLED_FBDEV_MAX_DEPTH	32

static bool oled_wants_fbdev = true;
module_param_named(fbdev, oled_wants_fbdev, bool, 0644);
MODULE_PARM_DESC(fbdev, "Give panels that appear from now on a /dev/fbN (default: Y)");

static const struct oled_fbdev_format {
	u32 depth;
	struct fb_bitfield red, green, blue;
} oled_fbdev_formats[] = {
	{ 1, { 0, 1 }, { 0, 1 }, { 0, 1 } },
	{ 16, { 11, 5 }, { 5, 6 }, { 0, 5 } },
	{ 32, { 16, 8 }, { 8, 8 }, { 0, 8 } },
};

static const struct oled_fbdev_format *oled_fbdev_format(u32 depth)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(oled_fbdev_formats); i++)
		if (oled_fbdev_formats[i].depth == depth)
			return &oled_fbdev_formats[i];

	return NULL;
}

/* By fbdev's rules, a request for too much is refused, and any other is rounded to fit. */
static int oled_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	const struct oled_fbdev *fbdev = info->par;
	const struct drm_display_mode *mode = &fbdev->oled->mode;
	const struct oled_fbdev_format *format = oled_fbdev_format(var->bits_per_pixel) ?:
						 oled_fbdev_format(info->var.bits_per_pixel);
	u32 rows = max_t(u32, var->yres_virtual, mode->vdisplay);

	if (var->bits_per_pixel > OLED_FBDEV_MAX_DEPTH ||
	    max(var->xres, var->xres_virtual) > mode->hdisplay || var->yres > mode->vdisplay ||
	    rows > OLED_FBDEV_PAGES * mode->vdisplay)
		return -EINVAL;

	*var = (struct fb_var_screeninfo) {
		.xres = mode->hdisplay,
		.yres = mode->vdisplay,
		.xres_virtual = mode->hdisplay,
		.yres_virtual = rows,
		.yoffset = min(var->yoffset, rows - mode->vdisplay),
		.bits_per_pixel = format->depth,
		.red = format->red,
		.green = format->green,
		.blue = format->blue,
		.activate = var->activate,
		.width = mode->width_mm,
		.height = mode->height_mm,
	};

	return 0;
}

/* Scripts take the node's length for that of the screen, so it has just the pages in use. */
static void oled_fbdev_update_fix(struct fb_info *info)
{
	u32 depth = info->var.bits_per_pixel;

	info->fix.visual = depth == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR;
	info->fix.line_length = oled_fbdev_pitch(info->par, depth);
	info->fix.smem_len = info->fix.line_length * info->var.yres_virtual;
}

static int oled_fbdev_set_par(struct fb_info *info)
{
	struct oled_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	oled_fbdev_update_fix(info);
	oled_fbdev_set_layout(fbdev, info->var.bits_per_pixel, info->var.yoffset);
	drm_client_modeset_commit(&fbdev->client);

	return 0;
}

static int oled_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	if (oops_in_progress)
		return -EBUSY;

	oled_fbdev_pan(info->par, var->yoffset);

	return 0;
}

static int oled_fbdev_blank(int blank, struct fb_info *info)
{
	struct oled_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	drm_client_modeset_dpms(&fbdev->client,
				blank == FB_BLANK_UNBLANK ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);

	return 0;
}

static u32 oled_fbdev_channel(u16 level, const struct fb_bitfield *field)
{
	return level >> (16 - field->length) << field->offset;
}

static int oled_fbdev_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct oled_fbdev *fbdev = info->par;
	u32 i, size = ARRAY_SIZE(fbdev->palette);

	if (cmap->start > size || cmap->len > size - cmap->start)
		return -EINVAL;

	for (i = 0; i < cmap->len; i++)
		fbdev->palette[cmap->start + i] =
			oled_fbdev_channel(cmap->red[i], &info->var.red) |
			oled_fbdev_channel(cmap->green[i], &info->var.green) |
			oled_fbdev_channel(cmap->blue[i], &info->var.blue);

	return 0;
}

static ssize_t oled_fbdev_write(struct fb_info *info, const char __user *from, size_t count,
				loff_t *position)
{
	struct oled_fbdev *fbdev = info->par;

	guard(mutex)(&fbdev->lock);

	oled_fbdev_note_drawing(fbdev);

	return fb_sys_write(info, from, count, position);
}

static int oled_fbdev_read_glass(struct oled_fbdev *fbdev, const void __user *argument)
{
	const struct drm_display_mode *mode = &fbdev->oled->mode;
	size_t size = mode->hdisplay * mode->vdisplay * sizeof(u32);
	struct oled_glass_request request;
	kuid_t owner;

	if (copy_from_user(&request, argument, sizeof(request)))
		return -EFAULT;
	if (request.width != mode->hdisplay || request.height != mode->vdisplay)
		return -EINVAL;

	u32 *pixels __free(kvfree) = kvzalloc(size, GFP_KERNEL);

	if (!pixels)
		return -ENOMEM;

	owner = oled_panel_read_glass(fbdev->oled->panel, pixels, request.width, request.height);
	if (uid_valid(owner) && !uid_eq(owner, current_euid()) && !capable(CAP_SYS_ADMIN))
		return -EPERM;

	return copy_to_user(u64_to_user_ptr(request.pixels), pixels, size) ? -EFAULT : 0;
}

static int oled_fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long argument)
{
	switch (command) {
	case FBIO_WAITFORVSYNC:
		oled_fbdev_wait(info->par);
		return 0;
	case OLED_FBIO_READ_GLASS:
		return oled_fbdev_read_glass(info->par, (const void __user *)argument);
	default:
		return -ENOTTY;
	}
}

static int oled_fbdev_open(struct fb_info *info, int user)
{
	struct oled_fbdev *fbdev = info->par;

	if (user)
		fbdev->files++;
	else
		oled_console_set_terminals(fbdev, true);

	return 0;
}

/* The picture stays as it is, but moves to where a plain write() to the node goes. */
static void oled_fbdev_move_to_first_page(struct oled_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;
	u32 pitch = info->fix.line_length;

	guard(mutex)(&fbdev->lock);

	memmove(info->screen_buffer, info->screen_buffer + fbdev->top * pitch,
		info->var.yres * pitch);
	fbdev->top = 0;
	info->var.yoffset = 0;
}

static int oled_fbdev_release(struct fb_info *info, int user)
{
	struct oled_fbdev *fbdev = info->par;

	if (!user) {
		oled_console_set_terminals(fbdev, false);
	} else if (!--fbdev->files) {
		/* The last close waits for what was drawn. Not every kernel has seen to that. */
		flush_delayed_work(&info->deferred_work);
		oled_fbdev_move_to_first_page(fbdev);
	}

	return 0;
}

/* Frees whatever oled_fbdev_create() has made since the client. */
static void oled_fbdev_free(struct oled_fbdev *fbdev)
{
	if (fbdev->info) {
		vfree(fbdev->info->screen_buffer);
		fb_dealloc_cmap(&fbdev->info->cmap);
		framebuffer_release(fbdev->info);
	}

	WRITE_ONCE(fbdev->oled->fbdev_fb, NULL);
	if (fbdev->scanout)
		drm_client_buffer_vunmap(fbdev->buffer);
	if (fbdev->buffer)
		drm_client_buffer_delete(fbdev->buffer);

	drm_client_release(&fbdev->client);
	kfree(fbdev);
}

/* The node is unregistered, and its last file is closed. */
static void oled_fbdev_destroy(struct fb_info *info)
{
	oled_fbdev_stop_showing(info->par);
	oled_fbdev_free(info->par);
}

static const struct fb_ops oled_fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_open = oled_fbdev_open,
	.fb_release = oled_fbdev_release,
	.fb_read = fb_sys_read,
	.fb_write = oled_fbdev_write,
	.fb_check_var = oled_fbdev_check_var,
	.fb_set_par = oled_fbdev_set_par,
	.fb_setcmap = oled_fbdev_setcmap,
	.fb_blank = oled_fbdev_blank,
	.fb_pan_display = oled_fbdev_pan_display,
	.fb_fillrect = oled_fbdev_fillrect,
	.fb_copyarea = oled_fbdev_copyarea,
	.fb_imageblit = oled_fbdev_imageblit,
	.fb_ioctl = oled_fbdev_ioctl,
	.fb_compat_ioctl = oled_fbdev_ioctl,
	.fb_mmap = oled_fbdev_mmap,
	.fb_destroy = oled_fbdev_destroy,
};

static void oled_client_unregister(struct drm_client_dev *client)
{
	struct oled_fbdev *fbdev = container_of(client, struct oled_fbdev, client);

	oled_console_remove(fbdev);
	unregister_framebuffer(fbdev->info);
}

/* No owner: only older kernels would hold it, and the node's open files already do. */
static const struct drm_client_funcs oled_client_funcs = {
	.unregister = oled_client_unregister,
};

static int oled_fbdev_make_buffer(struct oled_fbdev *fbdev)
{
	const struct drm_display_mode *mode = &fbdev->oled->mode;
	struct drm_client_dev *client = &fbdev->client;
	struct drm_client_buffer *buffer;
	struct drm_mode_set *modeset;
	struct iosys_map map;
	int ret;

	buffer = drm_client_buffer_create_dumb(client, mode->hdisplay, mode->vdisplay,
					       DRM_FORMAT_XRGB8888);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);
	fbdev->buffer = buffer;
	WRITE_ONCE(fbdev->oled->fbdev_fb, buffer->fb);

	ret = drm_client_buffer_vmap(buffer, &map);
	if (ret)
		return ret;
	fbdev->scanout = map.vaddr;

	ret = drm_client_modeset_probe(client, mode->hdisplay, mode->vdisplay);
	if (ret)
		return ret;

	guard(mutex)(&client->modeset_mutex);

	/* There is no mode if the kernel's video= parameter has switched the connector off. */
	drm_client_for_each_modeset(modeset, client) {
		if (!modeset->mode)
			return -ENODEV;
		modeset->fb = buffer->fb;
	}

	return 0;
}

static int oled_fbdev_make_info(struct oled_fbdev *fbdev)
{
	struct oled_device *oled = fbdev->oled;
	struct fb_info *info = framebuffer_alloc(0, oled->drm.dev);

	if (!info)
		return -ENOMEM;

	fbdev->info = info;
	fbdev->depth = oled->config.fb_depth;
	fbdev->size = PAGE_ALIGN(OLED_FBDEV_PAGES * oled->mode.vdisplay *
				 oled_fbdev_pitch(fbdev, OLED_FBDEV_MAX_DEPTH));

	info->par = fbdev;
	info->fbops = &oled_fbdev_ops;
	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->pseudo_palette = fbdev->palette;
	info->skip_vt_switch = true;
	/* Scripts know the node by the name that DRM's emulation would give it. */
	strscpy(info->fix.id, "oleddrmfb", sizeof(info->fix.id));
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.ypanstep = 1;
	info->var.bits_per_pixel = fbdev->depth;
	oled_fbdev_check_var(&info->var, info);
	oled_fbdev_update_fix(info);

	info->screen_buffer = vzalloc(fbdev->size);
	if (!info->screen_buffer)
		return -ENOMEM;

	return fb_alloc_cmap(&info->cmap, 256, 0);
}

int oled_fbdev_create(struct oled_device *oled)
{
	struct oled_fbdev *fbdev;
	bool card_was_taken;
	int ret;

	if (!oled_wants_fbdev)
		return 0;

	fbdev = kzalloc(sizeof(*fbdev), GFP_KERNEL);
	if (!fbdev)
		return -ENOMEM;

	fbdev->oled = oled;
	mutex_init(&fbdev->lock);
	oled_mappings_init(&fbdev->mappings);

	ret = drm_client_init(&oled->drm, &fbdev->client, "fbdev", &oled_client_funcs);
	if (ret) {
		kfree(fbdev);
		return ret;
	}

	ret = oled_fbdev_make_buffer(fbdev) ?:
	      oled_fbdev_make_info(fbdev) ?:
	      oled_fbdev_start_showing(fbdev);
	if (ret)
		goto err_free;

	/* The mode comes first, so that a plain write shows as soon as there is a node. */
	ret = drm_client_modeset_commit(&fbdev->client);
	card_was_taken = ret == -EBUSY;
	if (ret && !card_was_taken)
		goto err_stop;

	/* If only fbcon fails, the node is registered all the same, and must not be freed. */
	oled_fb_respect_aliases(fbdev->info);
	ret = register_framebuffer(fbdev->info);
	if (ret && !refcount_read(&fbdev->info->count))
		goto err_stop;

	oled_console_add(fbdev);
	drm_client_register(&fbdev->client);

	/* The program that held the card may have let go of it before the node was there. */
	if (card_was_taken)
		drm_client_modeset_commit(&fbdev->client);

	return 0;

err_stop:
	oled_fbdev_stop_showing(fbdev);
err_free:
	oled_fbdev_free(fbdev);
	return ret;
}

/* fbcon must not blank or set the mode while the CRTC's state is put aside. */
void oled_fbdev_set_suspended(struct oled_device *oled, bool suspended)
{
	console_lock();
	if (oled->fbdev)
		fb_set_suspend(oled->fbdev->info, suspended);
	console_unlock();
}
