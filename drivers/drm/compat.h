/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The differences between the kernels from 6.12 on, but for one in bus/line.h. Stable
 * series gain APIs, so each is told by a feature and never by a version. The flags
 * OLED_HAVE_* come from the Makefile.
 */
#ifndef OLED_COMPAT_H
#define OLED_COMPAT_H

#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include <drm/drm_client.h>
#include <drm/drm_plane.h>

/* struct drm_atomic_state became struct drm_atomic_commit. */
#define oled_commit typeof(*((struct drm_plane_state *)0)->state)

/* After 7.3 there is no reset hook. Planes get the right one from DRM_GEM_SHADOW_PLANE_FUNCS. */
#ifdef OLED_HAVE_CREATE_STATE
#define OLED_INITIAL_STATE(object) .atomic_create_state = drm_atomic_helper_##object##_create_state
#else
#define OLED_INITIAL_STATE(object) .reset = drm_atomic_helper_##object##_reset
#endif

/* The function gained an optional module name. Its type tells which of the two forms exists. */
static inline int oled_platform_driver_register(struct platform_driver *driver,
						struct module *owner)
{
	int (*plain)(struct platform_driver *driver, struct module *owner);
	int (*named)(struct platform_driver *driver, struct module *owner, const char *name);

	plain = __builtin_choose_expr(__same_type(*plain, __platform_driver_register),
				      __platform_driver_register, NULL);
	named = __builtin_choose_expr(__same_type(*named, __platform_driver_register),
				      __platform_driver_register, NULL);

	return plain ? plain(driver, owner) : named(driver, owner, NULL);
}

static inline void oled_hrtimer_setup(struct hrtimer *timer,
				      enum hrtimer_restart (*function)(struct hrtimer *))
{
#ifdef OLED_HAVE_HRTIMER_SETUP
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->function = function;
#endif
}

/*
 * On Raspberry Pi's kernels an alias drm-fbN, as from dtparam=drm_fb0_vc4, keeps
 * that number and all below it for the devices that aliases name.
 */
static inline void oled_fb_respect_aliases(struct fb_info *info)
{
#ifdef OLED_HAVE_FB_ALIASES
	int highest = of_alias_get_highest_id("drm-fb");

	if (highest < 0)
		return;

	fb_set_lowest_dynamic_fb(highest + 1);
	info->node = of_alias_get_id(dev_of_node(info->device), "drm-fb");
	info->custom_fb_num = info->node >= 0;
#endif
}

/* A DRM client's buffers were renamed. */
#ifndef OLED_HAVE_CLIENT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#define drm_client_buffer_flush		drm_client_framebuffer_flush
#endif

#endif
