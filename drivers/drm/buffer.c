// SPDX-License-Identifier: GPL-2.0-only
/*
 * The card's buffers: who made each, and reading one that another device has drawn in.
 *
 * Their memory is mapped cached, and the GPU of a Raspberry Pi 4 or 5 writes past the
 * CPU's caches. DRM's helpers sync only imported buffers, so exported ones are synced
 * here. The DMA API does that for the panel's device, though it never does any DMA.
 */

#include <linux/cred.h>
#include <linux/dma-mapping.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_prime.h>

#include "buffer.h"

/* Mapping the pages also writes back the zeros that the caches could later drop on a frame. */
static struct dma_buf *oled_buffer_export(struct drm_gem_object *object, int flags)
{
	struct oled_buffer *buffer = container_of(object, struct oled_buffer, shmem.base);
	struct sg_table *pages = drm_gem_shmem_get_pages_sgt(&buffer->shmem);

	if (IS_ERR(pages))
		return ERR_CAST(pages);

	/* Pairs with oled_buffer_sync(), which may be reading the buffer right now. */
	smp_store_release(&buffer->exported_pages, pages);

	return drm_gem_prime_export(object, flags);
}

static const struct drm_gem_object_funcs oled_buffer_funcs = {
	.export = oled_buffer_export,
	.free = drm_gem_shmem_object_free,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.mmap = drm_gem_shmem_object_mmap,
	.pin = drm_gem_shmem_object_pin,
	.print_info = drm_gem_shmem_object_print_info,
	.unpin = drm_gem_shmem_object_unpin,
	.vm_ops = &drm_gem_shmem_vm_ops,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
};

/* The owner is the caller, and not whoever opened the card: for a compositor that is logind. */
struct drm_gem_object *oled_buffer_create(struct drm_device *drm, size_t size)
{
	struct oled_buffer *buffer = kzalloc(sizeof(*buffer), GFP_KERNEL);

	if (!buffer)
		return ERR_PTR(-ENOMEM);

	buffer->shmem.base.funcs = &oled_buffer_funcs;
	buffer->uid = current_euid();
	buffer->pid = task_tgid_nr(current);

	return &buffer->shmem.base;
}

struct oled_buffer *oled_buffer_of(struct drm_framebuffer *fb)
{
	return container_of(drm_gem_fb_get_obj(fb, 0), struct oled_buffer, shmem.base);
}

/* Lets the CPU read what a device has written. */
void oled_buffer_sync(struct oled_buffer *buffer)
{
	/* Pairs with oled_buffer_export(). */
	struct sg_table *pages = smp_load_acquire(&buffer->exported_pages);
	struct device *dev = buffer->shmem.base.dev->dev;

	if (!pages)
		return;

	/* The CPU may have drawn instead, and the second call alone would discard that. */
	dma_sync_sgtable_for_device(dev, pages, DMA_BIDIRECTIONAL);
	dma_sync_sgtable_for_cpu(dev, pages, DMA_BIDIRECTIONAL);
}
