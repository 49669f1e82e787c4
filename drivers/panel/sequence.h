/* SPDX-License-Identifier: GPL-2.0-only */
/* Power-on and power-off as lists of steps */
#ifndef OLED_SEQUENCE_H
#define OLED_SEQUENCE_H

#include <linux/ktime.h>
#include <linux/types.h>

/* The logic supplies come first. */
enum oled_rail {
	OLED_VCI,
	OLED_VDDIO,
	OLED_VDD,
	OLED_VBAT,
	OLED_VCC,
	OLED_RAIL_COUNT
};

enum oled_action {
	OLED_END,
	OLED_RAIL_ON,
	OLED_RAIL_OFF,
	OLED_RESET,
	OLED_LOAD,		/* every setting, and the whole RAM */
	OLED_DISPLAY_ON,
	OLED_DISPLAY_OFF,
	OLED_COMMAND,
	OLED_CONVERTER_OFF,	/* a command that a reset stands in for if it fails */
	OLED_WAIT,		/* counted from the end of the last step that was no wait */
	OLED_DISCHARGE,		/* a wait of solomon,power-off-delay-ms */
};

enum oled_condition {
	OLED_ALWAYS,
	OLED_WITH_PUMP,
	OLED_WITHOUT_PUMP,
	OLED_WITH_CONVERTER,
};

/**
 * struct oled_step - one line of a power sequence
 * @action: what is done
 * @when: the panels that it applies to; the others skip it
 * @rail: for %OLED_RAIL_ON and %OLED_RAIL_OFF
 * @wait_ms: for %OLED_WAIT
 * @command: an opcode and its argument, for %OLED_COMMAND and %OLED_CONVERTER_OFF
 */
struct oled_step {
	enum oled_action action;
	enum oled_condition when;
	union {
		enum oled_rail rail;
		unsigned int wait_ms;
		u8 command[2];
	};
};

/**
 * struct oled_power_steps - a chip's sequences, each ended by an empty step
 * @logic_on: until it takes commands; this must include a reset
 * @panel_on: from there until it shows the picture
 * @panel_off: undoes @panel_on, or any beginning of it
 * @logic_off: undoes @logic_on, or any beginning of it
 */
struct oled_power_steps {
	const struct oled_step *logic_on;
	const struct oled_step *panel_on;
	const struct oled_step *panel_off;
	const struct oled_step *logic_off;
};

/**
 * struct oled_sequencer - runs steps for one panel
 * @act: carries out any step but a wait
 * @pump: the panel uses its charge pump
 * @converter: the chip's GPIO switches the board's converter
 * @discharge_ms: length of %OLED_DISCHARGE
 * @last: when @act last returned
 */
struct oled_sequencer {
	int (*act)(struct oled_sequencer *sequencer, const struct oled_step *step);
	bool pump;
	bool converter;
	unsigned int discharge_ms;
	ktime_t last;
};

int oled_sequence_up(struct oled_sequencer *sequencer, const struct oled_step *steps,
		     const struct oled_step *unwind);
int oled_sequence_down(struct oled_sequencer *sequencer, const struct oled_step *steps);
void oled_sleep_until(ktime_t deadline);

#endif
