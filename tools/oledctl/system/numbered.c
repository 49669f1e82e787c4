// SPDX-License-Identifier: GPL-2.0-only
/* Devices whose numbers may change from one boot to the next, and names for them that last. */
#include <ctype.h>

#include "system/system.h"

/* The caller frees it. NULL unless @folder is on USB. */
char *usb_identity(const char *folder)
{
	char *device __free(free) = link_target(folder, ".");
	char vendor[VALUE_SIZE], product[VALUE_SIZE], serial[VALUE_SIZE];

	while (device && !exists(device, "idVendor")) {
		char *slash = strrchr(device, '/');

		if (slash == device)
			return NULL;
		*slash = '\0';
	}
	if (!device)
		return NULL;
	read_value(device, "idVendor", vendor);
	read_value(device, "idProduct", product);
	read_value(device, "serial", serial);
	return text("usb-%s:%s%s%s", vendor, product, *serial ? "-" : "", serial);
}

static void identify(struct numbered *device)
{
	/* The folder above a class's device is only named after the class. */
	char *parent __free(free) = link_target(device->path, "device") ?:
				    link_target(device->path, "..");

	device->id = usb_identity(device->path);
	if (!device->id)
		device->node = link_target(device->path, "of_node");
	if (device->node)
		device->id = text("%s", node_name(device->node));
	else if (!device->id)
		device->id = text("%s", last_part(parent ?: device->path));

	/* A device chooses its own serial number, and that goes into the configuration file. */
	for (char *letter = device->id; *letter; letter++)
		if (!isalnum((unsigned char)*letter) && !strchr("/@,.:-", *letter))
			*letter = '_';
}

static void insert_in_order(struct numbered **list, struct numbered *device)
{
	while (*list && (*list)->number < device->number)
		list = &(*list)->next;
	device->next = *list;
	*list = device;
}

/* One device may have several of a kind, and two bridges may lack a serial number. */
static void number_duplicates(struct numbered *list)
{
	for (; list; list = list->next) {
		unsigned int count = 1;

		for (struct numbered *later = list->next; later; later = later->next)
			if (!strcmp(later->id, list->id))
				append(&later->id, "+%u", ++count);
	}
}

/* Those in @folder that are named @prefix and a number, by rising number. They are never freed. */
const struct numbered *numbered_devices(const char *folder, const char *prefix)
{
	char *pattern __free(free) = text("%s[0-9]*", prefix);
	char **paths __free(free) = all_matches(folder, pattern);
	struct numbered *list = NULL;

	for (char **path = paths; *path; path++) {
		const char *number = last_part(*path) + strlen(prefix);
		struct numbered *device;

		/* ACPI names its I2C clients i2c-NAME, and a name may start with a digit. */
		if (!is_decimal(number))
			continue;
		device = allocated(calloc(1, sizeof(*device)));
		device->number = atoi(number);
		device->path = text("%s", *path);
		identify(device);
		insert_in_order(&list, device);
	}
	number_duplicates(list);
	return list;
}
