/* SPDX-License-Identifier: GPL-2.0-only */
/* One panel, as the files of drm/ reach it */
#ifndef OLED_PANEL_H
#define OLED_PANEL_H

#include <linux/uidgid.h>

#include "../frame/picture.h"
#include "controller.h"
#include "settings.h"

struct oled_panel;

enum oled_state {
	OLED_STATE_OFF,
	OLED_STATE_ON,
	OLED_STATE_DIM,
	OLED_STATE_ERROR,
};

/**
 * struct oled_stats - counts since probe, and the link's prices
 * @frames: frames that were set, whether or not they changed anything
 * @bytes: bytes sent
 * @messages: messages sent
 * @scrolls: frames that moved the start line
 * @errors: attempts on the hardware that failed
 * @stated: the prices by the devicetree's clock
 * @prices: the prices in force, as learned from the messages
 */
struct oled_stats {
	u64 frames;
	u64 bytes;
	u64 messages;
	u64 scrolls;
	u64 errors;
	struct oled_prices stated;
	struct oled_prices prices;
};

struct oled_panel *oled_panel_create(struct oled_bus *bus, const struct oled_config *config);
void oled_panel_free(struct oled_panel *panel);

/*
 * These may come in any order and from any thread. Each sleeps until the hardware
 * has followed, or has failed and is left to the retries.
 */
int oled_panel_start(struct oled_panel *panel);
void oled_panel_halt(struct oled_panel *panel);
void oled_panel_resume(struct oled_panel *panel);
void oled_panel_set_frame(struct oled_panel *panel, const struct oled_source *source,
			  kuid_t owner);
void oled_panel_set_active(struct oled_panel *panel, bool active);
void oled_panel_set_backlight(struct oled_panel *panel, u8 brightness, bool on);
void oled_panel_set_setting(struct oled_panel *panel, enum oled_setting which, u32 value);
void oled_panel_wake(struct oled_panel *panel);
int oled_panel_reinitialise(struct oled_panel *panel);
kuid_t oled_panel_read_glass(struct oled_panel *panel, u32 *pixels, unsigned int width,
			     unsigned int height);
struct oled_stats oled_panel_stats(struct oled_panel *panel);

/* These never wait. */
u32 oled_panel_setting(const struct oled_panel *panel, enum oled_setting which);
enum oled_state oled_panel_state(const struct oled_panel *panel);

#endif
