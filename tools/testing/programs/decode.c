// SPDX-License-Identifier: GPL-2.0-only
/*
 * decode CHIP [WIDTH HEIGHT COL-OFFSET COM-PINS] <RECORDS: the decoder of `oledctl run` alone,
 * for the host. For each message it prints what has arrived, and for each mark the glass.
 */
#include <stdlib.h>
#include <string.h>

#include "imitation/chip/chip.h"
#include "record.h"

static struct glass glass_of(enum chip_kind kind, char **words)
{
	struct glass glass = {
		.width = atoi(words[0]),
		.height = atoi(words[1]),
		.col_offset = atoi(words[2]),
		.com_pins = atoi(words[3]),
	};

	glass.is_transposed = kind == SH1107 && glass.width <= glass.height;
	glass.scan_rows = glass.is_transposed ? glass.width : glass.height;
	/* An SH1107's glass is on the middle ones of its 128 common lines. */
	if (kind == SH1107)
		glass.row_offset = (128 - (128 - glass.scan_rows) / 2) % 128;
	return glass;
}

static void print_glass(const struct glass *glass, const struct chip *chip)
{
	size_t count = glass->width * glass->height;
	uint32_t *pixels = calloc(count, sizeof(*pixels));

	glass_draw(glass, chip->kind, &chip->scene, pixels);
	printf("glass %u %#x ", glass->width, chip->unsupported);
	for (size_t i = 0; i < count; i++)
		putchar(pixels[i] ? '1' : '0');
	putchar('\n');
	free(pixels);
}

int main(int argc, char **argv)
{
	static const char * const arrivals[] = { "none", "part", "whole" };
	static struct record record;
	static struct receiver receiver;
	enum chip_kind kind = 0;
	enum arrival arrival;
	struct glass glass;

	while (strcasecmp(chip_facts[kind].name, argv[1]))
		kind++;
	receiver_reset(&receiver, kind);

	while (read_record(stdin, &record)) {
		if (record.kind == RECORD_WRITE) {
			receiver_start_message(&receiver);
			arrival = receiver_take(&receiver, record.bytes, record.length);
			printf("%s", arrivals[arrival]);
			puts(receiver.unshown && receiver_is_amid_frame(&receiver) ? " amid" : "");
		} else if (record.kind == RECORD_MARK) {
			if (argc == 2)
				glass = glass_to_suit(kind, &receiver.chip.scene.registers, 96, 16);
			else
				glass = glass_of(kind, &argv[2]);
			print_glass(&glass, &receiver.chip);
		}
	}
	return 0;
}
