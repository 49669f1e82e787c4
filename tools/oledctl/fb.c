// SPDX-License-Identifier: GPL-2.0-only
/* Drawing through /dev/fbN, where a picture outlives the program. */
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "oledctl.h"

static uint16_t rgb565(uint32_t pixel)
{
	return (pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) | (pixel >> 3 & 0x001f);
}

/* In one write, so that no half picture is ever sent. */
static int write_frame(int fd, const void *frame, size_t size)
{
	ssize_t written = write(fd, frame, size);

	if (written < 0 || fsync(fd))
		return -errno;
	return (size_t)written == size ? 0 : -EIO;
}

static int write_picture(int fd, const struct picture *picture)
{
	size_t count = (size_t)picture->width * picture->height;
	struct fb_var_screeninfo screen;
	uint16_t *packed;
	int error;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &screen))
		return -errno;
	if (screen.bits_per_pixel == 32)
		return write_frame(fd, picture->pixels, count * sizeof(*picture->pixels));

	packed = allocated(calloc(count, sizeof(*packed)));
	for (size_t i = 0; i < count; i++)
		packed[i] = rgb565(picture->pixels[i]);
	error = write_frame(fd, packed, count * sizeof(*packed));
	free(packed);
	return error;
}

enum status fb_required(const struct panel *panel)
{
	if (!panel->fb)
		return fail("%s has no fb node: the kernel lacks DRM_FBDEV_EMULATION", panel->name);
	return STATUS_OK;
}

enum status fb_draw(const struct panel *panel, const struct picture *picture)
{
	int fd, error;

	if (fb_required(panel))
		return STATUS_FAILED;
	fd = open(panel->fb, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return fail("cannot open %s: %s%s", panel->fb, strerror(errno), access_hint(errno));
	error = write_picture(fd, picture);
	close(fd);
	if (error)
		return fail("cannot write to %s: %s", panel->fb, strerror(-error));
	return STATUS_OK;
}
