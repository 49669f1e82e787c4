// SPDX-License-Identifier: GPL-2.0-only
/* What setup has changed in the running system, so that any way out can put it back. */
#include "commands/setup/setup.h"
#include "panel/boot/boot.h"

struct change {
	struct change *earlier;
	struct snapshot *before;	/* NULL for switching a bus on */
	const char *bus;		/* its name for dtparam */
};

static struct change *latest;

/* The Raspberry Pi's own tool, which changes the running devicetree. */
static bool set_bus(const char *name, const char *state)
{
	char *setting __free(free) = text("%s=%s", name, state);
	bool done = !run_program((const char *[]){ "dtparam", setting, NULL });

	wait_for_udev();
	adapters_forget();
	nodes_forget();
	return done;
}

static void undo_all(void)
{
	for (; latest; latest = latest->earlier) {
		if (latest->before)
			snapshot_restore(latest->before);
		else if (!set_bus(latest->bus, "off"))
			fail("the bus stays on until the next boot");
	}
}

static void record(struct snapshot *before, const char *bus)
{
	struct change *change = allocated(malloc(sizeof(*change)));

	if (!latest)
		atexit(undo_all);
	*change = (struct change){ latest, before, bus };
	latest = change;
}

/* For a place that is about to be bound anew. */
const struct snapshot *undo_later(const struct place *place)
{
	record(snapshot_take(place), NULL);
	return latest->before;
}

/* For a Raspberry Pi's i2c_arm or spi. It returns only if the bus is there afterwards. */
void switch_bus_on(const char *name, bool (*is_there)(void))
{
	if (set_bus(name, "on"))
		record(NULL, name);
	if (is_there())
		return;
	if (!ask_yes("That did not work while the system runs.\n"
		     "Add dtparam=%s=on to config.txt?", name))
		stop();
	if (boot_switch_on(name))
		exit(STATUS_FAILED);
	puts("Reboot, and then run `sudo oledctl setup` again.");
	exit(STATUS_OK);
}

/* The panel at @place has been saved. Only an overlay's line switches its bus on by itself. */
void keep_changes(const struct place *place)
{
	const struct change *change = latest;

	for (latest = NULL; change; change = change->earlier)
		if (change->bus && !boot_has_panel(place) &&
		    ask_yes("Add dtparam=%s=on to config.txt, so that the bus stays on?",
			    change->bus))
			boot_switch_on(change->bus);
}
