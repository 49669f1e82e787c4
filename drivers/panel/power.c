// SPDX-License-Identifier: GPL-2.0-only
/* The controller's power sequences, carried out */

#include <linux/container_of.h>
#include <linux/errno.h>

#include "power.h"

static const struct oled_chip *oled_chip(const struct oled_power *power)
{
	return power->sender->config->model->chip;
}

/* Makes the controller ready for commands, whatever has failed before. */
int oled_power_resync(struct oled_power *power)
{
	return oled_reset_finish(&power->supplies) ?: oled_bus_resync(power->sender->bus);
}

static int oled_power_command(struct oled_power *power, const u8 *bytes, size_t len)
{
	struct oled_bus *bus = power->sender->bus;
	int ret = oled_power_resync(power);

	if (ret)
		return ret;

	/* The node's value for a pump or converter must not replace the one that stops it. */
	oled_bus_exact_command(bus, bytes, len);

	return oled_bus_flush(bus);
}

static int oled_power_load(struct oled_power *power)
{
	int ret = oled_power_command(power, &oled_chip(power)->display_off, 1);
	struct oled_sender *sender = power->sender;

	if (ret)
		return ret;

	oled_send_address(sender);
	oled_send_registers(sender, power->drive);
	oled_init_sequence_send(sender->bus, oled_chip(power)->display_on);
	oled_send_whole_ram(sender, power->frame);

	return oled_bus_flush(sender->bus);
}

/*
 * For a command that must take effect, since a rail goes off next whatever happens. It
 * is tried twice, and then a reset stands in for it. Returns the first try's error.
 */
static int oled_send_or_reset(struct oled_power *power, const u8 *bytes, size_t len)
{
	int ret = oled_power_command(power, bytes, len);

	if (ret && oled_power_command(power, bytes, len))
		oled_reset_pulse(&power->supplies);

	return ret;
}

static int oled_power_display_off(struct oled_power *power)
{
	const u8 *command = &oled_chip(power)->display_off;

	return power->may_be_lit ? oled_send_or_reset(power, command, 1) :
				   oled_power_command(power, command, 1);
}

static int oled_power_act(struct oled_sequencer *sequencer, const struct oled_step *step)
{
	struct oled_power *power = container_of(sequencer, struct oled_power, sequencer);

	switch (step->action) {
	case OLED_RAIL_ON:
	case OLED_RAIL_OFF:
		return oled_rail_set(&power->supplies, step->rail, step->action == OLED_RAIL_ON);
	case OLED_RESET:
		return oled_reset_pulse(&power->supplies);
	case OLED_LOAD:
		return oled_power_load(power);
	case OLED_DISPLAY_ON:
		/* The command may arrive even if the transfer reports an error. */
		power->may_be_lit = true;
		return oled_power_command(power, &oled_chip(power)->display_on, 1);
	case OLED_DISPLAY_OFF:
		return oled_power_display_off(power);
	case OLED_COMMAND:
		return oled_power_command(power, step->command, sizeof(step->command));
	case OLED_CONVERTER_OFF:
		return oled_send_or_reset(power, step->command, sizeof(step->command));
	default:
		return -EINVAL;
	}
}

/* Switches nothing on. */
int oled_power_init(struct oled_power *power, struct oled_sender *sender)
{
	const struct oled_config *config = sender->config;

	power->sender = sender;
	power->sequencer = (struct oled_sequencer) {
		.act = oled_power_act,
		.pump = config->charge_pump,
		.converter = config->converter,
		.discharge_ms = config->power_off_delay_ms,
	};

	return oled_supplies_init(&power->supplies, sender->bus, config->model);
}

/* No command is sent, so only a regulator can fail. Then the supply is left off. */
int oled_power_logic_on(struct oled_power *power)
{
	const struct oled_power_steps *steps = &oled_chip(power)->power;

	return oled_sequence_up(&power->sequencer, steps->logic_on, steps->logic_off);
}

/*
 * Resets the controller and shows the frame. Rails that are on already stay on.
 * A failure leaves the panel as oled_power_blank() does.
 */
int oled_power_light(struct oled_power *power, const struct oled_image *frame,
		     const struct oled_drive *drive, bool was_lit)
{
	const struct oled_power_steps *steps = &oled_chip(power)->power;

	power->frame = frame;
	power->drive = drive;
	power->may_be_lit = was_lit;

	return oled_sequence_up(&power->sequencer, steps->panel_on, steps->panel_off);
}

/* Drops the panel rails. The logic supply stays, or the bus would feed the unpowered chip. */
int oled_power_blank(struct oled_power *power, bool was_lit)
{
	power->may_be_lit = was_lit;

	return oled_sequence_down(&power->sequencer, oled_chip(power)->power.panel_off);
}

void oled_power_logic_off(struct oled_power *power)
{
	oled_sequence_down(&power->sequencer, oled_chip(power)->power.logic_off);
}
