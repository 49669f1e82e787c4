// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bounces a square, flipping between two buffers at the panel's own pace.
 *
 *	cc bounce.c -o bounce $(pkg-config --cflags --libs libdrm)
 *	./bounce /dev/oled/1-003c/card 500
 */
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define SIDE 8

struct buffer {
	struct drm_mode_create_dumb dumb;
	unsigned char *pixels;
	unsigned int id;
};

static struct buffer make_buffer(int fd, const drmModeModeInfo *mode)
{
	struct buffer b = {
		.dumb = { .width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32 }
	};
	struct drm_mode_map_dumb map = { 0 };

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &b.dumb))
		err(1, "cannot create a buffer");
	map.handle = b.dumb.handle;
	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map) ||
	    drmModeAddFB(fd, b.dumb.width, b.dumb.height, 24, 32, b.dumb.pitch, map.handle, &b.id))
		err(1, "cannot add a framebuffer");
	b.pixels = mmap(NULL, b.dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, map.offset);
	if (b.pixels == MAP_FAILED)
		err(1, "cannot map a buffer");
	return b;
}

/* Counts from 0 up to @limit, back down, and so on. */
static int to_and_fro(int step, int limit)
{
	return limit - abs(limit - step % (2 * limit));
}

/* Redrawing everything is fine: the driver sends only what has changed. */
static void draw(const struct buffer *b, int frame)
{
	int left = to_and_fro(frame, b->dumb.width - SIDE);
	int top = to_and_fro(frame, b->dumb.height - SIDE);

	memset(b->pixels, 0, b->dumb.size);
	for (int y = top; y < top + SIDE; y++)
		memset(b->pixels + y * b->dumb.pitch + left * 4, 0xff, SIDE * 4);
}

static void flipped(int fd, unsigned int sequence, unsigned int s, unsigned int us, void *data)
{
}

int main(int argc, char **argv)
{
	drmEventContext events = { .version = 2, .page_flip_handler = flipped };
	drmModeConnector *connector;
	struct buffer buffers[2];
	drmModeRes *card;
	int fd;

	if (argc != 3 || atoi(argv[2]) < 1)
		errx(2, "usage: bounce CARD_NODE FRAMES");
	fd = open(argv[1], O_RDWR);
	card = fd < 0 ? NULL : drmModeGetResources(fd);
	/* A panel has one connector, one CRTC and one mode. */
	connector = card ? drmModeGetConnector(fd, card->connectors[0]) : NULL;
	if (!connector || !connector->count_modes)
		err(1, "cannot use %s", argv[1]);

	buffers[0] = make_buffer(fd, connector->modes);
	buffers[1] = make_buffer(fd, connector->modes);
	draw(&buffers[0], 0);
	if (drmModeSetCrtc(fd, card->crtcs[0], buffers[0].id, 0, 0, card->connectors, 1,
			   connector->modes))
		err(1, "cannot set the mode (is another program using the card?)");

	for (int frame = 1; frame < atoi(argv[2]); frame++) {
		struct buffer *back = &buffers[frame % 2];

		draw(back, frame);
		/* The event comes when the frame is in the controller. */
		if (drmModePageFlip(fd, card->crtcs[0], back->id, DRM_MODE_PAGE_FLIP_EVENT, NULL) ||
		    drmHandleEvent(fd, &events))
			err(1, "cannot flip");
	}
	return 0;
}
