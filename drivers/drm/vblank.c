// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblanks and flip events. These panels have no usable tearing signal, so vblanks come
 * from the clock, a refresh period apart. A flip's event carries a vblank that came after
 * the flip. If none has come while the frame was sent, waiting for the next would lower
 * the frame rate. So the phase starts anew, once the last reported vblank is a period old.
 */

#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "../compat.h"
#include "device.h"

static ktime_t oled_last_vblank(const struct oled_device *oled)
{
	u64 now = ktime_get_ns();
	u32 since;

	div_u64_rem(now - READ_ONCE(oled->vblank_phase_ns), oled->refresh_ns, &since);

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

/* Returns the time of a vblank after @request, once that is the latest that the core knows. */
static ktime_t oled_await_vblank_after(struct oled_device *oled, ktime_t request)
{
	ktime_t known, next;
	u32 phase;

	for (;;) {
		drm_crtc_vblank_count_and_time(&oled->crtc, &known);
		if (ktime_after(known, request))
			return known;

		next = oled_last_vblank(oled);
		if (!ktime_after(next, request))
			next = ktime_get();
		/* While someone listens, the core knows every vblank, so this keeps the phase. */
		next = max(next, ktime_add_ns(known, oled->refresh_ns));

		div_u64_rem(ktime_to_ns(next), oled->refresh_ns, &phase);
		WRITE_ONCE(oled->vblank_phase_ns, phase);
		oled_sleep_until(next);
		drm_crtc_accurate_vblank_count(&oled->crtc);
	}
}

/* Every commit has an event, but a program sees its time only if it asked for it or for a fence. */
static bool oled_event_is_seen(const struct drm_crtc_state *state)
{
	return state->event && (state->event->base.file_priv || state->event->base.fence);
}

/* A commit that leaves the CRTC off has no later vblank for its event than one taken here. */
void oled_vblank_off(struct oled_device *oled, const struct drm_crtc_state *state)
{
	if (!state->active && oled_event_is_seen(state))
		oled_await_vblank_after(oled, ktime_get());

	drm_crtc_vblank_off(&oled->crtc);
}

/* Sends the event of a commit that @started then, and holds a loop of them to the refresh rate. */
void oled_complete_frame(struct oled_device *oled, struct drm_crtc_state *state, ktime_t started)
{
	if (state->active && oled_event_is_seen(state)) {
		oled->frame_done = oled_await_vblank_after(oled, started);
	} else if (state->active && !oled->shows_fbdev) {
		/* The fb node keeps its own pace. */
		oled->frame_done = max(ktime_add_ns(oled->frame_done, oled->refresh_ns),
				       ktime_get());
		oled_sleep_until(oled->frame_done);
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
