// SPDX-License-Identifier: GPL-2.0-only
/* The interpreter of power sequences, with actions that only leave a trace */

#include <kunit/test.h>

#include "../drivers/panel/sequence.h"
#include "macros.h"

/* Writes a letter for each step: capitals for a rail that goes on */
struct trace {
	struct oled_sequencer sequencer;
	char letters[16];
	ktime_t times[16];
	unsigned int count;
	const char *failing;
};

static int trace_act(struct oled_sequencer *sequencer, const struct oled_step *step)
{
	struct trace *trace = container_of(sequencer, struct trace, sequencer);
	char letter = step->action == OLED_RAIL_ON ? "IODBC"[step->rail] :
		      step->action == OLED_RAIL_OFF ? "iodbc"[step->rail] :
		      step->action == OLED_DISPLAY_ON ? '+' : '-';

	trace->times[trace->count] = ktime_get();
	trace->letters[trace->count++] = letter;

	return strchr(trace->failing, letter) ? -letter : 0;
}

static const struct oled_step on[] = {
	{ OLED_RAIL_ON, .rail = OLED_VDD },
	{ OLED_RAIL_ON, OLED_WITH_PUMP, .rail = OLED_VBAT },
	{ OLED_RAIL_ON, OLED_WITHOUT_PUMP, .rail = OLED_VCC },
	{ OLED_WAIT, .wait_ms = 20 },
	{ OLED_DISPLAY_ON },
	{ }
};

static const struct oled_step off[] = {
	{ OLED_DISPLAY_OFF },
	{ OLED_RAIL_OFF, .rail = OLED_VCC },
	{ OLED_DISCHARGE },
	{ OLED_RAIL_OFF, .rail = OLED_VDD },
	{ }
};

struct run {
	const char *name;
	bool pump;
	const char *failing;
	const char *letters;
	int error;
};

static const struct run runs[] = {
	{ "external VCC", false, "", "DC+", 0 },
	{ "pump", true, "", "DB+", 0 },
	{ "a rail fails", false, "C", "DC-cd", -'C' },
	{ "the unwinding fails too", false, "+-c", "DC+-cd", -'+' },
};

KUNIT_ARRAY_PARAM_DESC(run, runs, name);

static void power_on_stops_and_unwinds(struct kunit *test)
{
	const struct run *run = test->param_value;
	struct trace trace = { { .act = trace_act, .pump = run->pump }, .failing = run->failing };

	KUNIT_EXPECT_EQ(test, oled_sequence_up(&trace.sequencer, on, off), run->error);
	KUNIT_EXPECT_STREQ(test, trace.letters, run->letters);
}

static void power_off_goes_on_and_keeps_the_first_error(struct kunit *test)
{
	struct trace trace = { { .act = trace_act }, .failing = "-d" };

	KUNIT_EXPECT_EQ(test, oled_sequence_down(&trace.sequencer, off), -'-');
	KUNIT_EXPECT_STREQ(test, trace.letters, "-cd");
}

static void waits_are_never_short(struct kunit *test)
{
	struct trace trace = { { .act = trace_act, .discharge_ms = 30 }, .failing = "" };

	oled_sequence_up(&trace.sequencer, on, off);
	oled_sequence_down(&trace.sequencer, off);

	KUNIT_ASSERT_STREQ(test, trace.letters, "DC+-cd");
	KUNIT_EXPECT_GE(test, ktime_ms_delta(trace.times[2], trace.times[1]), 20);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(trace.times[5], trace.times[4]), 30);
}

static struct kunit_case sequence_cases[] = {
	KUNIT_CASE_PARAM(power_on_stops_and_unwinds, run_gen_params),
	KUNIT_CASE(power_off_goes_on_and_keeps_the_first_error),
	KUNIT_CASE(waits_are_never_short),
	{ }
};

static struct kunit_suite sequence_suite = {
	.name = "oled-sequence", .test_cases = sequence_cases,
};

kunit_test_suite(sequence_suite);
