// SPDX-License-Identifier: GPL-2.0-only
/*
 * The picture comes back by itself: by retries after an error that the bus
 * reports, and by a slow pass over settings and RAM after one that it cannot.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "recovery.h"

/* Retries are quick for a while. Then each pause doubles, up to the longest. */
#define OLED_RETRY_MS		200
#define OLED_QUICK_RETRIES_MS	5000
#define OLED_LONGEST_RETRY_MS	5000

/* A slice holds up a frame, so it should be no longer than 256 bytes over I2C at 400 kHz. */
#define OLED_SLICE_NS		5760000
/*
 * Each slice also restores the addressing. If that is damaged, frames land in the wrong
 * place until the next slice, so slices must not be far apart.
 */
#define OLED_MIN_SLICES		16
/* Each slice wakes the processor. */
#define OLED_MAX_SLICES		64

void oled_log_loss(const struct oled_bus *bus, int error)
{
	if (bus->address && (error == -ENXIO || error == -EREMOTEIO))
		dev_warn(bus->dev, "no answer at I2C address %#04x: check the wiring, the power and the address (0x3c or 0x3d); retrying\n",
			 bus->address);
	else
		dev_warn(bus->dev, "cannot reach the panel (%pe), retrying\n", ERR_PTR(error));
}

/* Each pause is as long as all the time since the quick retries ended, which doubles it. */
s64 oled_retry_pause_ms(ktime_t failing_since)
{
	s64 slow_ms = ktime_ms_delta(ktime_get(), failing_since) - OLED_QUICK_RETRIES_MS;

	return clamp_t(s64, slow_ms, OLED_RETRY_MS, OLED_LONGEST_RETRY_MS);
}

static unsigned int oled_repair_slices(const struct oled_sender *sender)
{
	const struct oled_image *copy = &sender->ram.copy;
	/* By the stated prices, since the learned ones may change in the middle of a pass. */
	u64 pass_ns = oled_price(sender->bus->stated, 0, copy->rows * copy->pitch);

	return clamp_t(u64, div_u64(pass_ns, OLED_SLICE_NS), OLED_MIN_SLICES, OLED_MAX_SLICES);
}

/* Sets the time of the next slice, and returns how far off it is. */
s64 oled_repair_pause_ms(struct oled_repair *repair, const struct oled_sender *sender)
{
	u32 pass_us = sender->config->repair_period_ms * USEC_PER_MSEC;
	ktime_t now = ktime_get();

	/* Timers run late; counting from the last deadline keeps that from adding up. */
	repair->due = max(ktime_add_us(repair->due, pass_us / oled_repair_slices(sender)), now);

	return ktime_ms_delta(repair->due, now);
}

/*
 * A board may give no status, or a fixed one, and a needless restart would blink.
 * So "off" counts only after "on", and only if it is read twice alike.
 */
static bool oled_has_gone_dark(struct oled_repair *repair, struct oled_bus *bus,
			       const struct oled_chip *chip)
{
	int status;

	if (!chip->status_off || !bus->ops->read_status)
		return false;

	/* All ones is what a bus reads when nothing drives it. */
	status = bus->ops->read_status(bus);
	if (status < 0 || status == U8_MAX)
		return false;

	if (!(status & chip->status_off)) {
		repair->seen_lit = true;
		return false;
	}

	return repair->seen_lit && bus->ops->read_status(bus) == status;
}

/* The panel has just been lit. */
void oled_repair_start(struct oled_repair *repair, struct oled_bus *bus,
		       const struct oled_chip *chip)
{
	repair->slice = 0;
	repair->due = ktime_get();
	repair->seen_lit = false;

	/* Only to set seen_lit, if this board's status byte can be read. */
	oled_has_gone_dark(repair, bus, chip);
}

/* A weak supply may fail whenever the panel lights, so restarts are as rare as slow retries. */
bool oled_repair_asks_for_restart(struct oled_repair *repair, struct oled_bus *bus,
				  const struct oled_chip *chip)
{
	if (!ktime_after(ktime_get(), repair->may_restart) ||
	    !oled_has_gone_dark(repair, bus, chip))
		return false;

	dev_warn(bus->dev, "the panel went dark by itself, and is started again: check its supply\n");
	repair->may_restart = ktime_add_ms(ktime_get(), OLED_LONGEST_RETRY_MS);

	return true;
}

static void oled_repeat_settings(struct oled_sender *sender, const struct oled_drive *drive)
{
	const struct oled_chip *chip = sender->config->model->chip;

	if (chip->repair) {
		chip->repair(sender->bus, sender->config);
		return;
	}

	/*
	 * The settings go right before display-on. Any earlier, and a controller
	 * that reset itself in between would light with the wrong supply.
	 */
	oled_send_registers(sender, drive);
	oled_init_sequence_repeat(sender->bus);
	oled_command(sender->bus, chip->display_on);
}

/* Queues the next slice, and the settings after the last. */
void oled_repair_send_slice(struct oled_repair *repair, struct oled_sender *sender,
			    const struct oled_drive *drive)
{
	unsigned int slices = oled_repair_slices(sender);

	oled_send_slice(sender, repair->slice, slices);
	repair->slice = (repair->slice + 1) % slices;
	if (!repair->slice)
		oled_repeat_settings(sender, drive);
}
