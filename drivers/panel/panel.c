// SPDX-License-Identifier: GPL-2.0-only
/*
 * The owner of a panel's lock and state. The requests, which are the calls in panel.h, and
 * the two timers change what the glass should show, and oled_apply_state() makes the
 * hardware follow. The other files of this folder never take the lock and never call
 * back.
 */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "../compat.h"
#include "recovery.h"
#include "idle.h"
#include "panel.h"
#include "power.h"

enum oled_power_level {
	OLED_UNPOWERED,
	OLED_STANDBY,		/* the logic supply alone */
	OLED_LIT,
};

/**
 * struct oled_panel - all that changes while a panel is bound
 * @config: the node's settings, which never change
 * @lock: protects the bus and all that follows
 * @settings: by &enum oled_setting
 * @brightness: of the backlight device
 * @backlight_on: its power
 * @active: the CRTC is on
 * @has_picture: something has been drawn since probe
 * @dimmed: idle for idle_dim_seconds
 * @asleep: idle for idle_off_seconds
 * @picture: what the glass should show
 * @owner: the user whose program drew @picture on the card, or else INVALID_UID
 * @frame_unsent: @picture has changed since it was last sent
 * @halted: the bus and the supplies are out of bounds; after unbinding, they are gone
 * @level: how far the panel is powered
 * @drive: the levels that the controller has, or gets when it is lit
 * @lost: the controller is in an unknown state: after a failure, after it went dark by
 *	itself, or because the user asked for a reset
 * @failing: the last attempt on the hardware failed
 * @failing_since: the first of the attempts that failed in a row
 * @state: the sum of these flags, as of the end of the last attempt
 * @frames: frames that were set
 * @errors: attempts that failed
 * @sender: the way to the controller
 * @power: its supplies and sequences
 * @repair: the background repair
 * @recovery_work: tries a lost controller again, or else sends a slice of the repair
 * @idle: the clocks of the idle timers and of the pixel shift
 * @idle_work: runs at the next of their deadlines
 *
 * Locking: every request and both works take @lock once, and hold it across transfers
 * and power sequences. The static functions that they call expect it held. It nests
 * inside the modeset, console and backlight locks. Only the locks of shared lines,
 * regulators and buses nest inside it. @settings and @state are written with
 * WRITE_ONCE(), so that sysfs reads them without waiting for the bus.
 */
struct oled_panel {
	const struct oled_config *config;
	struct mutex lock;	/* see above */

	/* What the glass should show */
	u32 settings[OLED_SETTING_COUNT];
	u8 brightness;
	bool backlight_on;
	bool active;
	bool has_picture;
	bool dimmed;
	bool asleep;
	struct oled_picture picture;
	kuid_t owner;
	bool frame_unsent;

	/* What the hardware has been told */
	bool halted;
	enum oled_power_level level;
	struct oled_drive drive;
	bool lost;
	bool failing;
	ktime_t failing_since;
	enum oled_state state;
	u64 frames;
	u64 errors;

	struct oled_sender sender;
	struct oled_power power;
	struct oled_repair repair;
	struct delayed_work recovery_work;
	struct oled_idle idle;
	struct delayed_work idle_work;
};

/*
 * Making the hardware follow
 */

static bool oled_should_be_lit(const struct oled_panel *panel)
{
	return panel->active && panel->has_picture && panel->backlight_on && !panel->asleep;
}

static bool oled_must_blank(const struct oled_panel *panel)
{
	return panel->level == OLED_LIT && !oled_should_be_lit(panel);
}

static struct oled_drive oled_wanted_drive(const struct oled_panel *panel)
{
	u32 ceiling = panel->dimmed ? panel->settings[OLED_IDLE_BRIGHTNESS] : U8_MAX;

	return (struct oled_drive) {
		.level = min_t(u32, panel->brightness, ceiling),
		.night = panel->settings[OLED_NIGHT],
		.gamma = panel->settings[OLED_GAMMA],
	};
}

static void oled_publish_state(struct oled_panel *panel)
{
	enum oled_state state = OLED_STATE_OFF;

	if (panel->failing)
		state = OLED_STATE_ERROR;
	else if (panel->level == OLED_LIT)
		state = panel->dimmed ? OLED_STATE_DIM : OLED_STATE_ON;

	WRITE_ONCE(panel->state, state);
}

static void oled_schedule_recovery(struct oled_panel *panel, s64 ms)
{
	mod_delayed_work(system_long_wq, &panel->recovery_work, msecs_to_jiffies(max(ms, 1LL)));
}

/* Takes the outcome of anything that was tried on the hardware, and passes it on. */
static int oled_note_outcome(struct oled_panel *panel, int error)
{
	if (error && !panel->failing) {
		panel->failing_since = ktime_get();
		oled_log_loss(panel->sender.bus, error);
	} else if (!error && panel->failing) {
		dev_info(panel->sender.bus->dev, "the panel answers again\n");
	}

	panel->failing = error;
	panel->lost = error;
	if (error) {
		panel->errors++;
		oled_schedule_recovery(panel, oled_retry_pause_ms(panel->failing_since));
	}
	oled_publish_state(panel);

	return error;
}

static int oled_switch_logic_on(struct oled_panel *panel)
{
	int ret = oled_power_logic_on(&panel->power);

	if (!ret)
		panel->level = OLED_STANDBY;

	return ret;
}

static int oled_blank(struct oled_panel *panel)
{
	bool was_lit = panel->level == OLED_LIT;

	panel->level = OLED_STANDBY;

	return oled_power_blank(&panel->power, was_lit);
}

static int oled_light(struct oled_panel *panel)
{
	int ret = oled_power_light(&panel->power, &panel->picture.frame, &panel->drive,
				   panel->level == OLED_LIT);

	panel->level = ret ? OLED_STANDBY : OLED_LIT;
	if (!ret && panel->config->repair_period_ms) {
		oled_repair_start(&panel->repair, panel->sender.bus, panel->config->model->chip);
		oled_schedule_recovery(panel,
				       oled_repair_pause_ms(&panel->repair, &panel->sender));
	}

	return ret;
}

/* Makes the hardware show what the flags ask for. A lost controller is started afresh. */
static int oled_apply_state(struct oled_panel *panel)
{
	struct oled_drive old_drive = panel->drive;
	bool new_frame = panel->frame_unsent;
	int ret;

	panel->drive = oled_wanted_drive(panel);

	if (panel->level == OLED_UNPOWERED) {
		ret = oled_switch_logic_on(panel);
		if (ret)
			return ret;
	}

	if (oled_must_blank(panel))
		return oled_blank(panel);

	/* While the bus is down the old picture stays, and no sequence is run. */
	ret = oled_power_resync(&panel->power);
	if (ret)
		return ret;

	if (!oled_should_be_lit(panel))
		return panel->lost ? oled_blank(panel) : 0;

	panel->frame_unsent = false;
	if (panel->level != OLED_LIT || panel->lost)
		return oled_light(panel);

	oled_send_drive(&panel->sender, &old_drive, &panel->drive);
	if (new_frame)
		oled_send_frame(&panel->sender, &panel->picture.frame);

	return oled_bus_flush(panel->sender.bus);
}

static int oled_try_hardware(struct oled_panel *panel)
{
	lockdep_assert_held(&panel->lock);

	return panel->halted ? -ENODEV : oled_note_outcome(panel, oled_apply_state(panel));
}

/* A lost controller is left to the retries, unless its rails must go. */
static void oled_try_hardware_unless_lost(struct oled_panel *panel)
{
	if (!panel->lost || oled_must_blank(panel))
		oled_try_hardware(panel);
}

/*
 * The timers
 */

static void oled_run_repair(struct oled_panel *panel)
{
	struct oled_sender *sender = &panel->sender;

	if (oled_repair_asks_for_restart(&panel->repair, sender->bus,
					 panel->config->model->chip)) {
		panel->lost = true;
		oled_try_hardware(panel);
		return;
	}

	oled_repair_send_slice(&panel->repair, sender, &panel->drive);
	oled_schedule_recovery(panel, oled_repair_pause_ms(&panel->repair, sender));
	oled_note_outcome(panel, oled_bus_flush(sender->bus));
}

static void oled_recovery_work(struct work_struct *work)
{
	struct oled_panel *panel = container_of(work, struct oled_panel, recovery_work.work);

	guard(mutex)(&panel->lock);

	if (panel->lost)
		oled_try_hardware(panel);
	else if (panel->level == OLED_LIT && panel->config->repair_period_ms)
		oled_run_repair(panel);
}

/* Takes what the idle clocks ask for now, and sets the time to ask again. */
static void oled_review_idle(struct oled_panel *panel)
{
	struct oled_idle_state state = oled_idle_update(&panel->idle, panel->settings);
	struct oled_tone *tone = &panel->picture.tone;
	u32 ms = state.lasts_ms;

	panel->dimmed = state.dimmed;
	panel->asleep = state.asleep;
	if (state.shift_x != tone->shift_x || state.shift_y != tone->shift_y) {
		tone->shift_x = state.shift_x;
		tone->shift_y = state.shift_y;
		panel->frame_unsent |= oled_picture_repack(&panel->picture);
	}

	/* A timer may run an eighth late, so aim short and look again. */
	if (state.lasts_ms != S64_MAX && !panel->asleep && !panel->halted)
		mod_delayed_work(system_long_wq, &panel->idle_work, msecs_to_jiffies(ms - ms / 8));
}

static void oled_restart_idle(struct oled_panel *panel)
{
	/* A pending review finds the new time by itself, which spares each frame a timer. */
	panel->idle.since = ktime_get();
	if (panel->dimmed || panel->asleep || !delayed_work_pending(&panel->idle_work))
		oled_review_idle(panel);
}

/* The picture has changed or come back, which only idle_from "change" counts as activity. */
static void oled_note_change(struct oled_panel *panel)
{
	if (panel->settings[OLED_IDLE_FROM] == OLED_FROM_CHANGE)
		oled_restart_idle(panel);
}

static void oled_idle_work(struct work_struct *work)
{
	struct oled_panel *panel = container_of(work, struct oled_panel, idle_work.work);

	guard(mutex)(&panel->lock);

	oled_review_idle(panel);
	oled_try_hardware_unless_lost(panel);
}

/*
 * The requests
 */

static int oled_init_picture(struct oled_panel *panel)
{
	const struct oled_config *config = panel->config;
	const struct oled_chip *chip = config->model->chip;
	struct oled_picture *picture = &panel->picture;

	picture->canvas.width = config->columns;
	picture->canvas.height = config->rows;
	picture->canvas.transposed = config->transposed;
	picture->canvas.bits = chip->bits;
	oled_canvas_orient(&picture->canvas, config->rotation, config->flip_horizontal,
			   config->flip_vertical != config->bottom_up);

	picture->tone.threshold = panel->settings[OLED_THRESHOLD];
	picture->tone.swap_red_blue = chip->blue_first != config->swap_red_blue;
	picture->tone.low_nibble_first = chip->low_nibble_first != config->swap_nibbles;
	picture->tone.doubled = config->segments_per_pixel == 2;
	picture->tone.lead = config->col_offset % chip->cell_width / config->segments_per_pixel;
	picture->hashed = config->scroll;

	return oled_picture_alloc(picture, panel->sender.ram.copy.pitch);
}

/* The new panel is halted. It keeps @config, and may be freed after @bus is gone. */
struct oled_panel *oled_panel_create(struct oled_bus *bus, const struct oled_config *config)
{
	struct oled_panel *panel = kzalloc(sizeof(*panel), GFP_KERNEL);
	int ret;

	if (!panel)
		return ERR_PTR(-ENOMEM);

	panel->config = config;
	mutex_init(&panel->lock);
	panel->settings[OLED_THRESHOLD] = 128;
	panel->settings[OLED_IDLE_BRIGHTNESS] = 16;
	panel->settings[OLED_SHIFT_PIXELS] = 1;
	panel->brightness = U8_MAX;
	panel->backlight_on = true;
	panel->halted = true;
	panel->idle.since = ktime_get();
	INIT_DELAYED_WORK(&panel->recovery_work, oled_recovery_work);
	INIT_DELAYED_WORK(&panel->idle_work, oled_idle_work);
	bus->init_sequence = &config->init_sequence;

	ret = oled_sender_init(&panel->sender, bus, config) ?:
	      oled_power_init(&panel->power, &panel->sender) ?:
	      oled_init_picture(panel);
	if (ret) {
		oled_panel_free(panel);
		return ERR_PTR(ret);
	}

	return panel;
}

/* The panel must be halted. */
void oled_panel_free(struct oled_panel *panel)
{
	oled_picture_free(&panel->picture);
	oled_ram_free(&panel->sender.ram);
	mutex_destroy(&panel->lock);
	kfree(panel);
}

/* Leaves the panel in standby, whatever the firmware or a crash left it in. */
int oled_panel_start(struct oled_panel *panel)
{
	int ret;

	guard(mutex)(&panel->lock);

	ret = oled_switch_logic_on(panel);
	if (ret)
		return ret;

	ret = oled_supplies_adopt(&panel->power.supplies);
	panel->halted = false;

	/* A panel that does not answer stays bound: it may be plugged in later. */
	oled_note_outcome(panel, oled_blank(panel));

	return ret;
}

/* Takes every rail down in order and stops the timers, for suspend or for good. */
void oled_panel_halt(struct oled_panel *panel)
{
	scoped_guard(mutex, &panel->lock) {
		if (panel->level != OLED_UNPOWERED) {
			if (panel->level == OLED_LIT || panel->lost)
				oled_blank(panel);
			oled_power_logic_off(&panel->power);
		}
		panel->level = OLED_UNPOWERED;
		panel->halted = true;
		oled_publish_state(panel);
	}

	cancel_delayed_work_sync(&panel->recovery_work);
	cancel_delayed_work_sync(&panel->idle_work);
}

void oled_panel_resume(struct oled_panel *panel)
{
	guard(mutex)(&panel->lock);

	panel->halted = false;
	oled_try_hardware(panel);
}

/*
 * @owner is INVALID_UID for the fb node's frame, and for the black of a CRTC with no plane.
 * Those can come before anyone has drawn, so while they are all black, they are no reason
 * to power the panel for the first time.
 */
void oled_panel_set_frame(struct oled_panel *panel, const struct oled_source *source,
			  kuid_t owner)
{
	struct oled_canvas *canvas = &panel->picture.canvas;

	guard(mutex)(&panel->lock);

	panel->owner = owner;
	if (oled_picture_draw(&panel->picture, source)) {
		panel->frame_unsent = true;
		oled_note_change(panel);
	}

	if (!panel->has_picture)
		panel->has_picture = uid_valid(owner) ||
				     memchr_inv(canvas->pixels, 0, oled_canvas_size(canvas));
	panel->frames++;
	oled_try_hardware_unless_lost(panel);
}

void oled_panel_set_active(struct oled_panel *panel, bool active)
{
	guard(mutex)(&panel->lock);

	if (active && !panel->active) {
		oled_note_change(panel);
		/* A suspend has stopped the timers. */
		oled_review_idle(panel);
	}

	panel->active = active;
	oled_try_hardware_unless_lost(panel);
}

void oled_panel_set_backlight(struct oled_panel *panel, u8 brightness, bool on)
{
	guard(mutex)(&panel->lock);

	panel->brightness = brightness;
	panel->backlight_on = on;
	oled_try_hardware_unless_lost(panel);
}

void oled_panel_set_setting(struct oled_panel *panel, enum oled_setting which, u32 value)
{
	bool counts_from_now = which == OLED_IDLE_DIM_SECONDS || which == OLED_IDLE_OFF_SECONDS ||
			       which == OLED_IDLE_FROM;
	struct oled_tone *tone = &panel->picture.tone;

	guard(mutex)(&panel->lock);

	/* With the old settings, so that a shift that is being switched on counts from now. */
	oled_review_idle(panel);

	/* A new idle setting restarts the idle time. The same one again is like a new picture. */
	if (counts_from_now && value != panel->settings[which])
		oled_restart_idle(panel);
	else if (counts_from_now)
		oled_note_change(panel);

	WRITE_ONCE(panel->settings[which], value);
	oled_review_idle(panel);

	tone->threshold = panel->settings[OLED_THRESHOLD];
	tone->dither = panel->settings[OLED_DITHER];
	tone->invert = panel->settings[OLED_INVERT];
	panel->frame_unsent |= oled_picture_repack(&panel->picture);
	oled_try_hardware_unless_lost(panel);
}

/* Restarts the idle time. */
void oled_panel_wake(struct oled_panel *panel)
{
	guard(mutex)(&panel->lock);

	oled_restart_idle(panel);
	oled_try_hardware_unless_lost(panel);
}

/* Trusts nothing that the controller was told, and returns the bus's error. */
int oled_panel_reinitialise(struct oled_panel *panel)
{
	guard(mutex)(&panel->lock);

	if (panel->halted)
		return -ENODEV;

	panel->lost = true;
	panel->sender.bus->synced = false;

	return oled_try_hardware(panel);
}

/* Returns the picture's owner, if it has one. While the glass is dark, @pixels stay as they are. */
kuid_t oled_panel_read_glass(struct oled_panel *panel, u32 *pixels, unsigned int width,
			     unsigned int height)
{
	guard(mutex)(&panel->lock);

	if (panel->level != OLED_LIT)
		return INVALID_UID;

	oled_picture_read_back(&panel->picture, pixels, width, height);

	return panel->owner;
}

struct oled_stats oled_panel_stats(struct oled_panel *panel)
{
	guard(mutex)(&panel->lock);

	return (struct oled_stats) {
		.frames = panel->frames,
		.bytes = panel->sender.bus->bytes,
		.messages = panel->sender.bus->messages,
		.scrolls = panel->sender.ram.scrolls,
		.errors = panel->errors,
		.stated = panel->sender.bus->stated,
		.prices = panel->sender.bus->prices,
	};
}

u32 oled_panel_setting(const struct oled_panel *panel, enum oled_setting which)
{
	return READ_ONCE(panel->settings[which]);
}

enum oled_state oled_panel_state(const struct oled_panel *panel)
{
	return READ_ONCE(panel->state);
}
