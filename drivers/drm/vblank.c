// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblanks and flip events. These panels have no usable tearing signal, so a
 * vblank is each multiple of the refresh period on the monotonic clock. Frames
 * keep that pace but not its phase: waiting for the next multiple would round
 * every slow transfer up, and lower the frame rate.
 */

#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat.h"
#include "device.h"

static ktime_t oled_last_vblank(const struct oled_device *oled)
{
	u64 now = ktime_get_ns();
	u32 since;

	div_u64_rem(now, oled->refresh_ns, &since);

	return ns_to_ktime(now - since);
}

static void oled_vblank_arm(struct oled_device *oled)
{
	hrtimer_start(&oled->vblank_timer, ktime_add_ns(oled_last_vblank(oled), oled->refresh_ns),
		      HRTIMER_MODE_ABS);
}

/* The timer stops by itself at the first vblank that the DRM core does not want. */
static enum hrtimer_restart oled_vblank_tick(struct hrtimer *timer)
{
	struct oled_device *oled = container_of(timer, struct oled_device, vblank_timer);

	if (drm_crtc_handle_vblank(&oled->crtc))
		oled_vblank_arm(oled);

	return HRTIMER_NORESTART;
}

int oled_vblank_enable(struct drm_crtc *crtc)
{
	oled_vblank_arm(to_oled(crtc->dev));

	return 0;
}

/* From this the core also counts the vblanks that passed while the timer was off. */
bool oled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = oled_last_vblank(to_oled(crtc->dev));

	return true;
}

/* Sends a commit's event, at least a refresh after that of the frame before. */
void oled_complete_frame(struct oled_device *oled, struct drm_crtc_state *state)
{
	if (state->active) {
		oled_sleep_until(ktime_add_ns(oled->frame_done, oled->refresh_ns));
		/* The event carries the count, which stands still while nobody listens. */
		drm_crtc_accurate_vblank_count(&oled->crtc);
		oled->frame_done = ktime_get();
	}

	spin_lock_irq(&oled->drm.event_lock);
	if (state->event)
		drm_crtc_send_vblank_event(&oled->crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&oled->drm.event_lock);
}

static void oled_vblank_release(struct drm_device *drm, void *unused)
{
	hrtimer_cancel(&to_oled(drm)->vblank_timer);
}

int oled_vblank_init(struct oled_device *oled)
{
	oled->refresh_ns = DIV_ROUND_UP(NSEC_PER_SEC, oled->config.fps);
	oled_hrtimer_setup(&oled->vblank_timer, oled_vblank_tick);
	oled->drm.vblank_disable_immediate = true;

	return drm_vblank_init(&oled->drm, 1) ?:
	       drmm_add_action_or_reset(&oled->drm, oled_vblank_release, NULL);
}
