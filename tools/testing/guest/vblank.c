// SPDX-License-Identifier: GPL-2.0-only
/*
 * The method vblank listens in each way for count=N vblanks, and marks each as
 * "vblank WAY SEQUENCE NANOSECONDS". The last way is a query after a second's rest.
 */
#include <err.h>
#include <unistd.h>

#include "card.h"

static void mark_vblank(const char *way, uint64_t sequence, uint64_t ns)
{
	mark("vblank %s %llu %llu", way, (unsigned long long)sequence, (unsigned long long)ns);
}

void wait_for_vblank(void)
{
	union drm_wait_vblank wait = { .request = { _DRM_VBLANK_RELATIVE, 1 } };

	call(card, WAIT_VBLANK, &wait);
	mark_vblank("wait", wait.reply.sequence,
		    wait.reply.tval_sec * 1000000000ULL + wait.reply.tval_usec * 1000);
}

static void wait_for_an_event(void)
{
	struct drm_crtc_queue_sequence queue = {
		.crtc_id = crtc, .flags = DRM_CRTC_SEQUENCE_RELATIVE, .sequence = 1,
	};
	struct drm_event_crtc_sequence event;

	call(card, CRTC_QUEUE_SEQUENCE, &queue);
	check(read(card, &event, sizeof(event)), "read");
	if (event.base.type != DRM_EVENT_CRTC_SEQUENCE || event.sequence != queue.sequence)
		errx(3, "a wrong event");
	mark_vblank("event", event.sequence, event.time_ns);
}

void run_vblank(const char *panel)
{
	struct drm_crtc_get_sequence now = {};

	open_card(panel);
	for (long i = 0; i < option("count", 1); i++)
		wait_for_vblank();
	for (long i = 0; i < option("count", 1); i++)
		wait_for_an_event();

	sleep(1);
	now.crtc_id = crtc;
	call(card, CRTC_GET_SEQUENCE, &now);
	mark_vblank("query", now.sequence, now.sequence_ns);
	usleep(option("hold", 0) * 1000);
}
