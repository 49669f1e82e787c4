// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programs that may write to a panel beside its driver. The kernel refuses I2C_SLAVE for an address
 * that a driver holds, but not I2C_SLAVE_FORCE or I2C_RDWR. It does not tell which address a
 * program uses, so one that only runs a fan on the same bus is named too.
 */
#include "panel/bind/bind.h"

#define RUN_LIBRARY	"/oledctl-run.so"

static void tell_of_user(const struct place *place, const struct process *user, bool with_unit,
			 void (*tell)(const char *finding, const char *advice))
{
	char *unit __free(free) = with_unit ? process_unit(user) : NULL;
	char *finding __free(free) = NULL;
	char *advice __free(free) = NULL;
	char *run __free(free) = panels() && panels()->next ?
				 text("oledctl --panel %s run --", place->device) :
				 text("oledctl run --");

	finding = text("%s (process %d%s%s) has /dev/i2c-%d open, and may garble the picture",
		       user->name, user->pid, unit ? ", of " : "", unit ?: "",
		       place->adapter->number);
	advice = text("if it draws on the panel, stop it, or put `%s` before its command%s%s", run,
		      unit ? " in the ExecStart line of " : "", unit ?: "");
	tell(finding, advice);
}

/* Calls @tell for each of them, apart from those that are under `oledctl run` already. */
void tell_of_bus_users(const struct place *place, bool with_units,
		       void (*tell)(const char *finding, const char *advice))
{
	char *node __free(free) = place->adapter ? text("/dev/i2c-%d", place->adapter->number) :
						   NULL;

	for (const struct process *user = processes_using(node); user; user = user->next)
		if (!process_has_loaded(user, RUN_LIBRARY))
			tell_of_user(place, user, with_units, tell);
}
