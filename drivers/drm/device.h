/* SPDX-License-Identifier: GPL-2.0-only */
/* One panel as a DRM device, and what this folder's files ask of each other */
#ifndef OLED_DEVICE_H
#define OLED_DEVICE_H

#include <linux/hrtimer.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "../panel/panel.h"
#include "../panel/properties.h"

/**
 * struct oled_device - a panel as userspace sees it
 * @drm: the card
 * @plane: its one plane
 * @crtc: its one CRTC
 * @encoder: its one encoder
 * @connector: its one connector
 * @mode: its one mode
 * @refresh_ns: the period of @mode
 * @vblank_timer: runs while someone listens for vblanks
 * @vblank_phase_ns: how long after each multiple of @refresh_ns a vblank is
 * @frame_done: when the last commit was complete; commits run one at a time
 * @fbdev: the fb node, or NULL; written under the console's lock
 * @fbdev_fb: the fb node's framebuffer; only ever compared
 * @shows_fbdev: that framebuffer is on the plane
 * @picture_pid: otherwise the process whose buffer is on it, or 0
 * @console: the kernel's console may draw; written under the console's lock
 * @name: the label, or else the bus device's name
 * @trial: the line of a trial, while the device is bound; otherwise NULL
 * @config: its properties, with the presets filled in
 * @bus: for its summary and its rules, while the device is bound
 * @panel: its state and its hardware; see panel/panel.h
 *
 * Open files keep this after the device is unbound. The bus, the supplies and the
 * controller's module are gone by then, and the halted @panel keeps off them.
 */
struct oled_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	u32 refresh_ns;
	struct hrtimer vblank_timer;
	u32 vblank_phase_ns;
	ktime_t frame_done;

	struct oled_fbdev *fbdev;
	const struct drm_framebuffer *fbdev_fb;
	bool shows_fbdev;
	pid_t picture_pid;
	bool console;

	const char *name;
	const char *trial;
	struct oled_config config;
	const struct oled_bus *bus;
	struct oled_panel *panel;
};

#define to_oled(device) container_of(device, struct oled_device, drm)

/* trial.c */
extern const struct attribute_group *oled_driver_groups[];
struct oled_description oled_description_of(struct device *dev);
const char *oled_name_of_model(const struct device_driver *driver, const struct oled_model *model);

/* probe.c */
int oled_probe(struct device *dev, int connector_type);
void oled_remove(struct device *dev);
void oled_shutdown(struct device *dev);
int oled_suspend(struct device *dev);
int oled_resume(struct device *dev);

/* kms.c */
extern const struct drm_driver oled_drm_driver;
int oled_kms_init(struct oled_device *oled, int connector_type);

/* plane.c */
int oled_plane_init(struct oled_device *oled);
void oled_plane_note_source(struct oled_device *oled, const struct drm_plane_state *state);
void oled_show_black(struct oled_device *oled);

/* vblank.c */
int oled_vblank_init(struct oled_device *oled);
int oled_vblank_enable(struct drm_crtc *crtc);
bool oled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);
void oled_vblank_off(struct oled_device *oled, const struct drm_crtc_state *state);
void oled_complete_frame(struct oled_device *oled, struct drm_crtc_state *state, ktime_t started);

/* backlight.c */
int oled_backlight_init(struct oled_device *oled);

/* sysfs.c */
int oled_sysfs_init(struct oled_device *oled);

#ifdef CONFIG_DRM_FBDEV_EMULATION
/* fbdev.c */
int oled_fbdev_create(struct oled_device *oled);
void oled_fbdev_set_suspended(struct oled_device *oled, bool suspended);

/* fbdev-console.c */
void oled_console_allow(struct oled_device *oled, bool allowed);

/* fbdev-show.c */
void oled_fbdev_master_drop(struct drm_device *drm, struct drm_file *file);
#else
#define oled_fbdev_master_drop NULL

static inline int oled_fbdev_create(struct oled_device *oled)
{
	return 0;
}

static inline void oled_fbdev_set_suspended(struct oled_device *oled, bool suspended)
{
}

static inline void oled_console_allow(struct oled_device *oled, bool allowed)
{
	WRITE_ONCE(oled->console, allowed);
}
#endif

#endif
