/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_BUFFER_H
#define OLED_BUFFER_H

#include <linux/uidgid.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>

/**
 * struct oled_buffer - a buffer that was made on the card, or imported to it
 * @shmem: its memory; it comes first, because the helpers free the buffer by this address
 * @uid: the user who made or imported it
 * @pid: that user's process, as the first PID namespace numbers it
 * @exported_pages: its pages once it has been exported; NULL until then, and for an import
 */
struct oled_buffer {
	struct drm_gem_shmem_object shmem;
	kuid_t uid;
	pid_t pid;
	struct sg_table *exported_pages;
};

struct drm_gem_object *oled_buffer_create(struct drm_device *drm, size_t size);
struct oled_buffer *oled_buffer_of(struct drm_framebuffer *fb);
void oled_buffer_sync(struct oled_buffer *buffer);

#endif
