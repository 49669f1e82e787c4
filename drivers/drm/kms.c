// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC, encoder and connector, and the order of a commit */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "../compat.h"
#include "buffer.h"
#include "device.h"

/* A client may show part of a larger buffer. */
#define OLED_MAX_BUFFER_SIDE	4096

/* A client may bring timings of its own, as CVT gives them. They change nothing here. */
#define OLED_MAX_MODE_TOTAL	2048
#define OLED_MAX_MODE_HZ	1000
#define OLED_MODE_SYNC_FLAGS	(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC | \
				 DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC | \
				 DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_PCSYNC | DRM_MODE_FLAG_NCSYNC)

static enum drm_mode_status oled_crtc_mode_valid(struct drm_crtc *crtc,
						 const struct drm_display_mode *mode)
{
	int hz = drm_mode_vrefresh(mode);

	/* With frame packing, for one, the plane would be higher than the canvas. */
	if (mode->flags & ~OLED_MODE_SYNC_FLAGS || mode->vscan > 1)
		return MODE_BAD;
	if (mode->htotal > OLED_MAX_MODE_TOTAL)
		return MODE_BAD_HVALUE;
	if (mode->vtotal > OLED_MAX_MODE_TOTAL)
		return MODE_BAD_VVALUE;
	if (hz < 1 || hz > OLED_MAX_MODE_HZ)
		return MODE_CLOCK_RANGE;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_oled(crtc->dev)->mode);
}

/* The DRM core counts vblanks by the adjusted mode, which must be the panel's own. */
static bool oled_crtc_mode_fixup(struct drm_crtc *crtc, const struct drm_display_mode *mode,
				 struct drm_display_mode *adjusted)
{
	drm_mode_copy(adjusted, &to_oled(crtc->dev)->mode);
	drm_mode_set_crtcinfo(adjusted, 0);

	return true;
}

/* This also covers a plane that was taken away while the CRTC was off. */
static void oled_crtc_atomic_flush(struct drm_crtc *crtc, oled_commit *commit)
{
	if (!drm_atomic_get_new_crtc_state(commit, crtc)->plane_mask)
		oled_show_black(to_oled(crtc->dev));
}

static void oled_crtc_atomic_enable(struct drm_crtc *crtc, oled_commit *commit)
{
	oled_panel_set_active(to_oled(crtc->dev)->panel, true);
	drm_crtc_vblank_on(crtc);
}

static void oled_crtc_atomic_disable(struct drm_crtc *crtc, oled_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	struct oled_device *oled = to_oled(crtc->dev);

	oled_vblank_off(oled, state);

	/* There is one mode, so a modeset that ends active has nothing to switch off. */
	if (!state->active)
		oled_panel_set_active(oled->panel, false);
}

/* No check for a primary plane: with one, a client's exit would switch the panel off. */
static const struct drm_crtc_helper_funcs oled_crtc_helper_funcs = {
	.mode_valid = oled_crtc_mode_valid,
	.mode_fixup = oled_crtc_mode_fixup,
	.atomic_flush = oled_crtc_atomic_flush,
	.atomic_enable = oled_crtc_atomic_enable,
	.atomic_disable = oled_crtc_atomic_disable,
};

static const struct drm_crtc_funcs oled_crtc_funcs = {
	OLED_INITIAL_STATE(crtc),
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = oled_vblank_enable,
	.get_vblank_timestamp = oled_vblank_timestamp,
};

static int oled_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_oled(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs oled_connector_helper_funcs = {
	.get_modes = oled_connector_get_modes,
};

static const struct drm_connector_funcs oled_connector_funcs = {
	OLED_INITIAL_STATE(connector),
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs oled_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* The plane goes before the CRTC is enabled, so the panel lights with its first frame in RAM. */
static void oled_commit_tail(oled_commit *commit)
{
	struct oled_device *oled = to_oled(commit->dev);
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, &oled->crtc);
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(commit, &oled->plane);
	ktime_t started = ktime_get();

	if (plane_state)
		oled_plane_note_source(oled, plane_state);

	drm_atomic_helper_commit_modeset_disables(&oled->drm, commit);
	drm_atomic_helper_commit_planes(&oled->drm, commit, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_commit_modeset_enables(&oled->drm, commit);

	/* The frame is in the controller now. */
	if (state)
		oled_complete_frame(oled, state, started);

	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_cleanup_planes(&oled->drm, commit);
}

static const struct drm_mode_config_helper_funcs oled_mode_config_helper_funcs = {
	.atomic_commit_tail = oled_commit_tail,
};

static int oled_stats_show(struct seq_file *file, void *unused)
{
	struct oled_stats stats = oled_panel_stats(file->private);

	seq_printf(file, "frames %llu\nbytes %llu\nmessages %llu\nscrolls %llu\nerrors %llu\n",
		   stats.frames, stats.bytes, stats.messages, stats.scrolls, stats.errors);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(oled_stats);

static int oled_prices_show(struct seq_file *file, void *unused)
{
	struct oled_stats stats = oled_panel_stats(file->private);

	seq_printf(file, "message_ns %u\nbyte_ns %u\nstated_message_ns %u\nstated_byte_ns %u\n",
		   stats.prices.message_ns, stats.prices.byte_ns, stats.stated.message_ns,
		   stats.stated.byte_ns);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(oled_prices);

static void oled_debugfs_init(struct drm_minor *minor)
{
	struct oled_panel *panel = to_oled(minor->dev)->panel;

	debugfs_create_file("stats", 0444, minor->debugfs_root, panel, &oled_stats_fops);
	debugfs_create_file("prices", 0444, minor->debugfs_root, panel, &oled_prices_fops);
}

DEFINE_DRM_GEM_FOPS(oled_fops);

const struct drm_driver oled_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &oled_fops,
	.master_drop = oled_fbdev_master_drop,
	.debugfs_init = oled_debugfs_init,
	.gem_create_object = oled_buffer_create,
	DRM_GEM_SHMEM_DRIVER_OPS,
	.name = "oled",
	.desc = "Small OLED panels",
	OLED_DRIVER_VERSION(1),
};

static void oled_mode_init(struct drm_display_mode *mode, const struct oled_config *config)
{
	u32 width = config->width, width_mm = config->width_mm;
	u32 height = config->height, height_mm = config->height_mm;

	if (config->rotation % 180) {
		swap(width, height);
		swap(width_mm, height_mm);
	}

	*mode = (struct drm_display_mode) {
		DRM_MODE_INIT(config->fps, width, height, width_mm, height_mm)
	};
	/*
	 * The clock is in whole kHz, which is too coarse for so few pixels. With lines
	 * of 1000 pixels, any whole frame rate is exact.
	 */
	mode->htotal = 1000;
	mode->clock = config->fps * height;
}

static int oled_crtc_init(struct oled_device *oled)
{
	drm_crtc_helper_add(&oled->crtc, &oled_crtc_helper_funcs);

	return drm_crtc_init_with_planes(&oled->drm, &oled->crtc, &oled->plane, NULL,
					 &oled_crtc_funcs, NULL);
}

static int oled_connector_init(struct oled_device *oled, int type)
{
	struct drm_connector *connector = &oled->connector;
	int ret;

	ret = drmm_encoder_init(&oled->drm, &oled->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	oled->encoder.possible_crtcs = drm_crtc_mask(&oled->crtc);

	ret = drmm_connector_init(&oled->drm, connector, &oled_connector_funcs, type, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(connector, &oled_connector_helper_funcs);

	return drm_connector_attach_encoder(connector, &oled->encoder);
}

int oled_kms_init(struct oled_device *oled, int connector_type)
{
	struct drm_mode_config *mode_config = &oled->drm.mode_config;
	int ret;

	ret = drmm_mode_config_init(&oled->drm);
	if (ret)
		return ret;

	oled_mode_init(&oled->mode, &oled->config);
	mode_config->min_width = 1;
	mode_config->min_height = 1;
	mode_config->max_width = OLED_MAX_BUFFER_SIDE;
	mode_config->max_height = OLED_MAX_BUFFER_SIDE;
	mode_config->preferred_depth = oled->config.fb_depth == 16 ? 16 : 24;
	mode_config->funcs = &oled_mode_config_funcs;
	mode_config->helper_private = &oled_mode_config_helper_funcs;

	ret = oled_plane_init(oled) ?: oled_crtc_init(oled) ?:
	      oled_connector_init(oled, connector_type) ?: oled_vblank_init(oled);
	if (ret)
		return ret;

	/* This returns nothing, so a lack of memory shows only as a missing state. */
	drm_mode_config_reset(&oled->drm);
	if (!oled->plane.state || !oled->crtc.state || !oled->connector.state)
		return -ENOMEM;

	return 0;
}
