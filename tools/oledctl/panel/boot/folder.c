// SPDX-License-Identifier: GPL-2.0-only
/* The boot partition, and whether a panel can be described there. */
#include "panel/boot/boot.h"

/* NULL if there is no config.txt. */
const char *boot_folder(void)
{
	/* Where both exist, /boot/config.txt only says that the file has moved. */
	if (exists("/boot/firmware", "config.txt"))
		return "/boot/firmware";
	return exists("/boot", "config.txt") ? "/boot" : NULL;
}

/* The mainline kernel's devicetrees for the same boards lack the labels that our overlays need. */
bool has_pi_devicetree(void)
{
	char *header_bus __free(free) = tree_path_of("i2c_arm");

	return header_bus && is_raspberry_pi();
}

/* Debian's raspi-firmware writes the file anew at each kernel upgrade, and says so at its top. */
bool boot_is_generated(void)
{
	char heading[VALUE_SIZE];

	if (!boot_folder())
		return false;
	read_value(boot_folder(), "config.txt", heading);
	return strcasestr(heading, "# Do not modify this file");
}

/* Whether a line for one of our overlays would work, and would stay. */
bool boot_takes_panels(void)
{
	/* Other boards have a config.txt too, in another language. */
	return boot_folder() && has_pi_devicetree() && !boot_is_generated();
}

bool boot_has_overlay(const char *name)
{
	/* Ubuntu keeps its overlays one folder down, beside each kernel. */
	char *pattern __free(free) = text("{,*/}overlays/%s.dtbo", name);

	return has_match(boot_folder(), pattern);
}
