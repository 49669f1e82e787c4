// SPDX-License-Identifier: GPL-2.0-only
/*
 * The picture comes back by itself: by retries after an error that the bus
 * reports, and by a slow pass over settings and RAM after one that it cannot.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/jiffies.h>

#include "device.h"

#define OLED_RETRY_MS		200
#define OLED_SLICE_BYTES	256
/* Frames may land in the wrong place until the next slice, so those must not be far apart. */
#define OLED_MIN_SLICES		16

static void oled_heal_schedule(struct oled_device *oled, s64 ms)
{
	mod_delayed_work(system_long_wq, &oled->heal.work, msecs_to_jiffies(max(ms, 1LL)));
}

static void oled_heal_log_loss(struct oled_device *oled, int error)
{
	struct device *dev = oled->drm.dev;
	u16 address = oled->bus->address;

	if (address && (error == -ENXIO || error == -EREMOTEIO))
		dev_warn(dev, "no answer at I2C address %#04x: check the wiring, the power and the address (0x3c or 0x3d); retrying\n",
			 address);
	else
		dev_warn(dev, "cannot reach the panel (%pe), retrying\n", ERR_PTR(error));
}

/* Takes the outcome of anything that was tried on the hardware. */
void oled_heal_report(struct oled_device *oled, int error)
{
	struct oled_heal *heal = &oled->heal;

	lockdep_assert_held(&oled->lock);

	if (error && !heal->failing)
		oled_heal_log_loss(oled, error);
	else if (!error && heal->failing)
		dev_info(oled->drm.dev, "the panel answers again\n");

	heal->failing = error;
	heal->lost = error;
	if (error) {
		heal->errors++;
		oled_heal_schedule(oled, OLED_RETRY_MS);
	}
}

static unsigned int oled_heal_slices(const struct oled_device *oled)
{
	const struct oled_image *copy = &oled->ram.copy;

	return max_t(unsigned int, copy->rows * copy->pitch / OLED_SLICE_BYTES, OLED_MIN_SLICES);
}

static void oled_heal_schedule_slice(struct oled_device *oled)
{
	u32 interval_us = oled->config.refresh_period_ms * USEC_PER_MSEC / oled_heal_slices(oled);
	ktime_t now = ktime_get();

	/* Timers run late; counting from the last deadline keeps that from adding up. */
	oled->heal.due = max(ktime_add_us(oled->heal.due, interval_us), now);
	oled_heal_schedule(oled, ktime_ms_delta(oled->heal.due, now));
}

/* The panel has just been lit. */
void oled_heal_start_pass(struct oled_device *oled)
{
	lockdep_assert_held(&oled->lock);

	oled->heal.slice = 0;
	oled->heal.due = ktime_get();
	if (oled->config.refresh_period_ms)
		oled_heal_schedule_slice(oled);
}

static void oled_heal_refresh(struct oled_device *oled)
{
	unsigned int slices = oled_heal_slices(oled);
	struct oled_heal *heal = &oled->heal;

	oled_ram_repeat(&oled->ram, heal->slice, slices);
	heal->slice = (heal->slice + 1) % slices;

	/*
	 * The settings go right before display-on. Any earlier, and a controller
	 * that reset itself in between would light with the wrong supply.
	 */
	if (!heal->slice) {
		oled_send_settings(oled);
		oled_command(oled->bus, oled->bus->chip->display_on);
	}

	oled_heal_schedule_slice(oled);
	oled_heal_report(oled, oled_bus_flush(oled->bus));
}

static void oled_heal_work(struct work_struct *work)
{
	struct oled_device *oled = container_of(work, struct oled_device, heal.work.work);

	guard(mutex)(&oled->lock);

	if (oled->heal.lost)
		oled_update_now(oled);
	else if (oled->level == OLED_LIT && oled->config.refresh_period_ms)
		oled_heal_refresh(oled);
}

void oled_heal_init(struct oled_device *oled)
{
	INIT_DELAYED_WORK(&oled->heal.work, oled_heal_work);
}
