// SPDX-License-Identifier: GPL-2.0-only
/*
 * The methods fb-write, fb-rows (a write() for each row), fb-mmap, fb-pan (draws
 * on the hidden page of two, and pans to it), fb-idle (only waits), fb-peek, which
 * only reads through a mapping and fails unless it finds the first frame, and
 * fb-terminal, which only moves tty1 to the node.
 *   sync=fsync|vsync|none  how to wait after a frame
 *   before=1               wait for vsync before each frame
 *   slow=MS                clear the mapped page and take this long to redraw it
 *   put=1                  fb-pan: pan by FBIOPUT_VSCREENINFO
 *   set=1                  ask for the format's depth; otherwise the node must have it
 */
#include <err.h>
#include <linux/fb.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "client.h"

static int fb;
static struct fb_var_screeninfo var;
static uint8_t *screen;

static void wait_by(const char *how)
{
	uint32_t crtc = 0;

	if (!strcmp(how, "fsync"))
		check(fsync(fb), "fsync");
	else if (!strcmp(how, "vsync"))
		check(ioctl(fb, FBIO_WAITFORVSYNC, &crtc), "FBIO_WAITFORVSYNC");
}

static void store(uint8_t *page, const uint8_t *pixels, size_t size)
{
	if (option("slow", 0)) {
		memset(page, 0, size);
		usleep(option("slow", 0) * 1000);
	}
	memcpy(page, pixels, size);
}

static void show(const struct film *film, unsigned int index)
{
	size_t pitch = row_size(film), size = pitch * film->height;
	const uint8_t *pixels = frame(film, index);

	if (option("before", 0))
		wait_by("vsync");

	if (is_method(film, "fb-pan")) {
		var.yoffset = var.yoffset ? 0 : var.yres;
		store(screen + var.yoffset * pitch, pixels, size);
		check(ioctl(fb, option("put", 0) ? FBIOPUT_VSCREENINFO : FBIOPAN_DISPLAY, &var),
		      "panning");
	} else if (is_method(film, "fb-mmap")) {
		store(screen, pixels, size);
	} else if (is_method(film, "fb-rows")) {
		for (size_t at = 0; at < size; at += pitch)
			check(pwrite(fb, pixels + at, pitch, at), "write");
	} else if (is_method(film, "fb-write")) {
		check(pwrite(fb, pixels, size, 0), "write");
	} else if (!is_method(film, "fb-idle")) {
		errx(2, "no method %s", film->method);
	}

	wait_by(text_option("sync", "fsync"));
}

void run_fbdev(struct film *film)
{
	unsigned int depth = film->cpp ? 8 * film->cpp : 1;
	struct fb_fix_screeninfo fix;

	fb = open_node(film->panel, "graphics/fb*", "/dev");
	if (is_method(film, "fb-terminal")) {
		struct fb_con2fbmap map = { .console = 1 };
		struct stat node;

		check(fstat(fb, &node), "fstat");
		map.framebuffer = minor(node.st_rdev);
		check(ioctl(fb, FBIOPUT_CON2FBMAP, &map), "FBIOPUT_CON2FBMAP");
		return;
	}

	check(ioctl(fb, FBIOGET_VSCREENINFO, &var), "FBIOGET_VSCREENINFO");
	if (option("set", 0) || is_method(film, "fb-pan")) {
		var.bits_per_pixel = depth;
		var.yres_virtual = var.yres * (is_method(film, "fb-pan") ? 2 : 1);
		check(ioctl(fb, FBIOPUT_VSCREENINFO, &var), "FBIOPUT_VSCREENINFO");
	}
	check(ioctl(fb, FBIOGET_FSCREENINFO, &fix), "FBIOGET_FSCREENINFO");
	film->width = var.xres;
	film->height = var.yres;
	if (var.bits_per_pixel != depth || fix.line_length != row_size(film) ||
	    fix.smem_len != fix.line_length * var.yres_virtual ||
	    fix.visual != (depth == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR))
		errx(1, "%u bits in rows of %u bytes, %u in all, visual %u", var.bits_per_pixel,
		     fix.line_length, fix.smem_len, fix.visual);

	if (is_method(film, "fb-mmap") || is_method(film, "fb-pan") || is_method(film, "fb-peek")) {
		screen = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
		check(screen == MAP_FAILED ? -1 : 0, "mmap");
	}

	if (is_method(film, "fb-peek")) {
		if (memcmp(screen, frame(film, 0), fix.smem_len))
			errx(1, "the fb node has another picture");
		return;
	}

	play(film, show);
}
