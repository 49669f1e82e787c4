// SPDX-License-Identifier: GPL-2.0-only
/* Panels whose lines in config.txt are newer than the running devicetree. */
#include <sys/stat.h>

#include "panel/bind/bind.h"
#include "panel/boot/boot.h"

/* It has a file for each such device. */
#define PENDING_FOLDER	"/run/oledctl"

static char *whole_file(const char *old, const void *contents)
{
	return text("%s\n", (const char *)contents);
}

/*
 * The devicetree gets a new line of config.txt only at the next boot. Until then the entry is kept
 * here, so that `try --revert` can go back to it.
 */
void remember_until_boot(const struct entry *entry)
{
	char *name __free(free) = text(PENDING_FOLDER "/%s", entry->place.device);
	char *wires __free(free) = wires_words(&entry->description.wires, &entry->place, false);
	char *words __free(free) = description_words(&entry->description, wires);

	mkdir(PENDING_FOLDER, 0755);
	file_update(&(struct file_update){ .name = name, .edit = whole_file, .context = words });
}

/* Empty if none are kept for it, and NULL after a message. The caller frees them. */
char *pending_words(const struct place *place)
{
	char *name __free(free) = text(PENDING_FOLDER "/%s", place->device);

	return file_load_or_fail(name);
}

/*
 * Whether this node has the wrong one of two I2C addresses or chip selects, and setup has since
 * replaced its line in config.txt by one for the other. Such a node stays unbound.
 */
bool place_is_superseded(const struct place *place)
{
	struct place other;

	if (!place_is_one_of_two(place) || exists(place->path, "driver") || !boot_takes_panels())
		return false;
	other = place_beside(place);
	return exists(PENDING_FOLDER, other.device) && !boot_has_panel(place);
}
