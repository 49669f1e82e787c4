// SPDX-License-Identifier: GPL-2.0-only
/* The devices on SPI. Unlike on I2C, only the kernel can make one. */
#include "panel/panel.h"

#define SPI_DEVICES	"/sys/bus/spi/devices"
#define SPI_HOSTS	"/sys/class/spi_master"

/* All of them, whoever has them. */
struct place *spi_places(void)
{
	char **devices __free(free) = all_matches(SPI_DEVICES, "*");
	struct place *first = NULL, **last = &first;

	for (char **device = devices; *device; device++) {
		*last = allocated(malloc(sizeof(**last)));
		**last = place_of(*device);
		last = &(*last)->next;
	}
	return first;
}

/* The host's lasting name and the chip select, or else ACPI's name. The caller frees it. */
char *spi_lasting_name(const struct place *place)
{
	int bus, select;

	if (sscanf(place->device, "spi%d.%d", &bus, &select) == 2)
		for (const struct numbered *host = numbered_devices(SPI_HOSTS, "spi"); host;
		     host = host->next)
			if (host->number == bus)
				return text("%s:%d", host->id, select);
	return text("%s", place->device);
}

/* On a Raspberry Pi, that is whether SPI is switched on. */
bool has_spi0(void)
{
	return exists(SPI_HOSTS, "spi0");
}

/* Whether the overlay oled-spi has a word for it, and that leads to this device's node. */
bool spi_is_on_header(const struct place *place)
{
	char *alias __free(free) = text("%.*s", (int)strcspn(place->device, "."), place->device);
	char *host __free(free) = tree_path_of(alias);
	char *parent __free(free) = link_target(place->path, "of_node/..");

	return (matches("spi[0-6].[01]", place->device) || matches("spi[12].2", place->device)) &&
	       host && parent && !strcmp(node_name(parent), host);
}
