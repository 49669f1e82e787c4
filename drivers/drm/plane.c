// SPDX-License-Identifier: GPL-2.0-only
/* The plane, which hands what is new in a client's buffer to the panel */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "../compat.h"
#include "buffer.h"
#include "device.h"

static const u32 oled_plane_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_RGB565,
};

static const u64 oled_plane_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

/* Any number of clips become a set of rows and one range of columns. */
static void oled_source_add_clip(struct oled_source *source, const struct drm_rect *clip)
{
	bitmap_set(source->rows, clip->y1, drm_rect_height(clip));
	source->left = min(source->left, clip->x1);
	source->right = max(source->right, clip->x2);
}

static void oled_source_add_damage(struct oled_source *source, const struct drm_plane_state *old,
				   const struct drm_plane_state *new,
				   const struct drm_crtc_state *crtc_state)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	/*
	 * A plane that comes or moves is read whole, and what it does not cover is
	 * black. It may also have moved while the CRTC was off.
	 */
	if (!old->visible || !drm_rect_equals(&old->dst, &new->dst) ||
	    drm_atomic_crtc_needs_modeset(crtc_state)) {
		source->clear_first = true;
		oled_source_add_clip(source, &new->dst);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		drm_rect_translate(&clip, new->dst.x1 - (new->src.x1 >> 16),
				   new->dst.y1 - (new->src.y1 >> 16));
		if (drm_rect_intersect(&clip, &new->dst))
			oled_source_add_clip(source, &clip);
	}
}

/* Records whose picture a commit brings, also if the CRTC is off. */
void oled_plane_note_source(struct oled_device *oled, const struct drm_plane_state *state)
{
	struct drm_framebuffer *fb = state->fb;
	bool is_fbdev = fb && fb == READ_ONCE(oled->fbdev_fb);

	WRITE_ONCE(oled->picture_pid, fb && !is_fbdev ? oled_buffer_of(fb)->pid : 0);
	WRITE_ONCE(oled->shows_fbdev, is_fbdev);
}

static void oled_show_plane(struct oled_device *oled, oled_commit *commit)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, &oled->plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(commit, &oled->plane);
	struct drm_framebuffer *fb = new->fb;
	struct oled_buffer *buffer = oled_buffer_of(fb);
	size_t offset = (size_t)(new->src.y1 >> 16) * fb->pitches[0] +
			(new->src.x1 >> 16) * fb->format->cpp[0];
	struct oled_source source = {
		.pixels = to_drm_shadow_plane_state(new)->data[0].vaddr + offset,
		.pitch = fb->pitches[0],
		.format = fb->format->format,
		.dst = new->dst,
		.left = INT_MAX,
	};
	/* A signal can fail this. The fences have been waited for, so the frame is read anyway. */
	bool synced = !drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);

	oled_buffer_sync(buffer);
	oled_source_add_damage(&source, old, new,
			       drm_atomic_get_new_crtc_state(commit, &oled->crtc));
	oled_panel_set_frame(oled->panel, &source, oled->shows_fbdev ? INVALID_UID : buffer->uid);

	if (synced)
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
}

void oled_show_black(struct oled_device *oled)
{
	static const struct oled_source nothing = { .clear_first = true };

	oled_panel_set_frame(oled->panel, &nothing, INVALID_UID);
}

static int oled_plane_begin_fb_access(struct drm_plane *plane, struct drm_plane_state *state)
{
	int ret = drm_gem_begin_shadow_fb_access(plane, state);

	if (ret || !state->fb || !to_drm_shadow_plane_state(state)->data[0].is_iomem)
		return ret;

	/* An imported buffer may lie in a device's memory, which plain loads cannot read. */
	drm_gem_end_shadow_fb_access(plane, state);

	return -EINVAL;
}

static int oled_plane_atomic_check(struct drm_plane *plane, oled_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);

	return drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

static void oled_plane_atomic_update(struct drm_plane *plane, oled_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct oled_device *oled = to_oled(plane->dev);

	if (state->visible)
		oled_show_plane(oled, commit);
	else if (state->crtc)
		oled_show_black(oled);
}

static const struct drm_plane_helper_funcs oled_plane_helper_funcs = {
	.begin_fb_access = oled_plane_begin_fb_access,
	.end_fb_access = drm_gem_end_shadow_fb_access,
	.atomic_check = oled_plane_atomic_check,
	.atomic_update = oled_plane_atomic_update,
};

static const struct drm_plane_funcs oled_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int oled_plane_init(struct oled_device *oled)
{
	int ret;

	ret = drm_universal_plane_init(&oled->drm, &oled->plane, 0, &oled_plane_funcs,
				       oled_plane_formats, ARRAY_SIZE(oled_plane_formats),
				       oled_plane_modifiers, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&oled->plane, &oled_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&oled->plane);

	/* Over black, premultiplied colours are shown as they are, whatever their alpha. */
	return drm_plane_create_blend_mode_property(&oled->plane, BIT(DRM_MODE_BLEND_PREMULTI));
}
