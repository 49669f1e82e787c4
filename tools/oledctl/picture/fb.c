// SPDX-License-Identifier: GPL-2.0-only
/* Drawing through /dev/fbN, where a picture outlives the program. */
#include <fcntl.h>
#include <linux/fb.h>
#include <sys/ioctl.h>

#include "picture/picture.h"

#define DEFAULT_THRESHOLD	128
#define MODULE_PARAMETERS	"/sys/module/oled_core/parameters"

static uint16_t rgb565(uint32_t pixel)
{
	return (pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) | (pixel >> 3 & 0x001f);
}

/* By the driver's weights */
static unsigned int grey(uint32_t pixel)
{
	return (77 * (pixel >> 16 & 0xff) + 150 * (pixel >> 8 & 0xff) + 29 * (pixel & 0xff)) >> 8;
}

static void pack_row(uint8_t *row, const uint32_t *pixels, unsigned int width, unsigned int depth,
		     unsigned int threshold)
{
	for (unsigned int x = 0; x < width; x++) {
		if (depth == 32)
			((uint32_t *)row)[x] = pixels[x];
		else if (depth == 16)
			((uint16_t *)row)[x] = rgb565(pixels[x]);
		else
			row[x / 8] |= (grey(pixels[x]) >= threshold) << x % 8;
	}
}

/* In one write, so that no half picture is ever sent. */
static int write_frame(int fd, const void *frame, size_t size, off_t offset)
{
	ssize_t written = pwrite(fd, frame, size, offset);

	if (written < 0 || fsync(fd))
		return -errno;
	return (size_t)written == size ? 0 : -EIO;
}

/* The depth and the page stay as they are, since a program may still rely on them. */
static int write_picture(const struct panel *panel, int fd, const struct picture *picture)
{
	unsigned int threshold = 0;
	struct fb_var_screeninfo screen;
	uint8_t *frame;
	size_t pitch;
	int error;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &screen))
		return -errno;
	if (screen.bits_per_pixel == 1)
		threshold = panel_number(panel, "threshold") ?: DEFAULT_THRESHOLD;

	pitch = (picture->width * screen.bits_per_pixel + 7) / 8;
	frame = allocated(calloc(picture->height, pitch));
	for (unsigned int y = 0; y < picture->height; y++)
		pack_row(frame + y * pitch, &picture->pixels[y * picture->width], picture->width,
			 screen.bits_per_pixel, threshold);
	error = write_frame(fd, frame, picture->height * pitch, screen.yoffset * pitch);
	free(frame);
	return error;
}

/* Why a panel has no fb node. The module has this parameter only if it can make one. */
const char *fb_why_missing(void)
{
	if (!exists(MODULE_PARAMETERS, "fbdev"))
		return "the kernel lacks DRM_FBDEV_EMULATION";
	if (value_is(MODULE_PARAMETERS, "fbdev", "N"))
		return "the module parameter oled_core.fbdev is 0";
	return "oled_core.fbdev was 0 when it appeared, or `dmesg` says why";
}

/* A descriptor, or -1 after a message. */
int fb_open(const struct panel *panel, int access)
{
	int fd;

	if (!panel->fb) {
		fail("%s has no fb node: %s", panel->name, fb_why_missing());
		return -1;
	}
	fd = open(panel->fb, access | O_CLOEXEC);
	if (fd < 0)
		fail("cannot open %s: %s%s", panel->fb, strerror(errno), access_hint(errno));
	return fd;
}

/* 0 if the panel has gone. */
unsigned int fb_depth(int fd)
{
	struct fb_var_screeninfo screen;

	return ioctl(fd, FBIOGET_VSCREENINFO, &screen) ? 0 : screen.bits_per_pixel;
}

enum status fb_write(const struct panel *panel, int fd, const struct picture *picture)
{
	int error = write_picture(panel, fd, picture);

	if (error)
		return fail("cannot write to %s: %s", panel->fb, strerror(-error));
	return STATUS_OK;
}

enum status fb_draw(const struct panel *panel, const struct picture *picture)
{
	int fd = fb_open(panel, O_WRONLY);
	enum status status;

	if (fd < 0)
		return STATUS_FAILED;
	status = fb_write(panel, fd, picture);
	close(fd);
	return status;
}
