// SPDX-License-Identifier: GPL-2.0-only
/* What setup has changed in the running system, so that any way out can put it back. */
#include "commands/setup/setup.h"

struct change {
	struct change *earlier;
	struct snapshot *before;	/* NULL for switching I2C on */
};

static struct change *latest;

/* The Raspberry Pi's own tool, which changes the running devicetree. */
static bool set_i2c(const char *setting)
{
	bool done = !run_program((const char *[]){ "dtparam", setting, NULL });

	wait_for_udev();
	adapters_forget();
	return done;
}

static void undo_all(void)
{
	for (; latest; latest = latest->earlier) {
		if (latest->before)
			snapshot_restore(latest->before);
		else if (!set_i2c("i2c_arm=off"))
			fail("I2C stays on until the next boot");
	}
}

static void record(struct snapshot *before)
{
	struct change *change = allocated(malloc(sizeof(*change)));

	if (!latest)
		atexit(undo_all);
	*change = (struct change){ latest, before };
	latest = change;
}

/* For a place that is about to be bound anew. */
const struct snapshot *undo_later(const struct place *place)
{
	record(snapshot_take(place));
	return latest->before;
}

/* Tells whether the header's bus is now there. */
bool switch_i2c_on(void)
{
	if (set_i2c("i2c_arm=on"))
		record(NULL);
	return header_adapter();
}

void keep_changes(void)
{
	latest = NULL;
}
