// SPDX-License-Identifier: GPL-2.0-only
/*
 * The node's own commands. A setting among them goes out in place of the
 * driver's, so that a lit panel never has the driver's value for a moment.
 */

#include "bus.h"
#include "init-sequence.h"

/*
 * Returns the command after @command, or the first if that is NULL, or NULL at
 * the end. A command starts with its count, which the opcode follows.
 */
static const u8 *oled_init_sequence_next(const struct oled_bus *bus, const u8 *command)
{
	const struct oled_init_sequence *sequence = bus->init_sequence;
	const u8 *next = command ? command + 1 + command[0] : sequence->bytes;

	return next < sequence->bytes + sequence->len ? next : NULL;
}

/* Returns the node's last command for the register that @opcode sets, or NULL. */
const u8 *oled_init_sequence_find(const struct oled_bus *bus, u8 opcode)
{
	const u8 *command = NULL, *found = NULL;
	int wanted;

	if (!bus->init_sequence || !bus->init_sequence->len)
		return NULL;

	wanted = bus->rules.register_of(opcode);
	if (wanted == OLED_NO_REGISTER)
		return NULL;

	while ((command = oled_init_sequence_next(bus, command)))
		if (bus->rules.register_of(command[1]) == wanted)
			found = command;

	return found;
}

/* Queues the commands for a dark panel. Lighting it is left to the power sequence. */
void oled_init_sequence_send(struct oled_bus *bus, u8 display_on)
{
	const u8 *command = NULL;

	while ((command = oled_init_sequence_next(bus, command)))
		if (command[1] != display_on)
			oled_bus_exact_command(bus, command + 1, command[0]);
}

/* Queues those that a lit panel can have again: the settings that are in force. */
void oled_init_sequence_repeat(struct oled_bus *bus)
{
	const u8 *command = NULL;

	while ((command = oled_init_sequence_next(bus, command)))
		if (command == oled_init_sequence_find(bus, command[1]))
			oled_bus_exact_command(bus, command + 1, command[0]);
}
