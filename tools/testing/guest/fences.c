// SPDX-License-Identifier: GPL-2.0-only
/* Fences that the client signals itself, in place of a renderer's. The kernel's vgem makes them. */
#include <err.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <drm.h>
#include <drm/vgem_drm.h>

#include "client.h"

/* The panels have no render nodes, so this is vgem's. */
#define VGEM_NODE	"/dev/dri/renderD128"

static int vgem(void)
{
	static int fd;

	if (!fd)
		fd = check(open(VGEM_NODE, O_RDWR), VGEM_NODE);

	return fd;
}

/* Says that the buffer is being written, until end_rendering() is given the result. */
uint32_t begin_rendering(int dma_buf)
{
	struct drm_prime_handle prime = { .fd = dma_buf };
	struct drm_vgem_fence_attach attach = { .flags = VGEM_FENCE_WRITE };

	check(ioctl(vgem(), DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime), "PRIME_FD_TO_HANDLE");
	attach.handle = prime.handle;
	check(ioctl(vgem(), DRM_IOCTL_VGEM_FENCE_ATTACH, &attach), "VGEM_FENCE_ATTACH");

	return attach.out_fence;
}

void end_rendering(uint32_t fence)
{
	struct drm_vgem_fence_signal request = { .fence = fence };

	check(ioctl(vgem(), DRM_IOCTL_VGEM_FENCE_SIGNAL, &request), "VGEM_FENCE_SIGNAL");
}

/* A sync file that is signalled once the buffer can be read */
int export_fence(int dma_buf)
{
	struct dma_buf_export_sync_file request = { .flags = DMA_BUF_SYNC_READ };

	check(ioctl(dma_buf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &request), "EXPORT_SYNC_FILE");

	return request.fd;
}

/* Waits for up to @ms. A fence that ends with an error ends the client. */
bool is_signalled(int sync_file, int ms)
{
	struct pollfd ready = { .fd = sync_file, .events = POLLIN };
	struct sync_file_info info = {};

	check(poll(&ready, 1, ms), "poll");
	check(ioctl(sync_file, SYNC_IOC_FILE_INFO, &info), "SYNC_IOC_FILE_INFO");
	if (info.status < 0)
		errx(3, "a fence ended with error %d", info.status);

	return info.status;
}
