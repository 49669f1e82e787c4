/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_INIT_SEQUENCE_H
#define OLED_INIT_SEQUENCE_H

#include <linux/types.h>

struct oled_bus;

#define OLED_MAX_INIT_BYTES	64

/**
 * struct oled_init_sequence - the commands that a node adds to the driver's
 * @bytes: each command as a count of bytes, the opcode and the arguments
 * @len: bytes in all
 */
struct oled_init_sequence {
	u8 bytes[OLED_MAX_INIT_BYTES];
	size_t len;
};

const u8 *oled_init_sequence_find(const struct oled_bus *bus, u8 opcode);
void oled_init_sequence_send(struct oled_bus *bus, u8 display_on);
void oled_init_sequence_repeat(struct oled_bus *bus);

#endif
