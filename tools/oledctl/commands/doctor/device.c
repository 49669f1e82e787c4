// SPDX-License-Identifier: GPL-2.0-only
/* The doctor's walk from each devicetree node to its device, and on to its driver. */
#include <sys/utsname.h>

#include "commands/doctor/doctor.h"
#include "panel/bind/bind.h"

/* Another enabled node with the same address or chip select on the same bus, or NULL. */
static const struct node *rival_of(const struct node *node)
{
	if (!exists(node->path, "reg"))
		return NULL;
	for (const struct node *other = nodes(); other; other = other->next)
		if (other != node && other->parent == node->parent && other->enabled &&
		    exists(other->path, "reg") &&
		    read_cell(other->path, "reg") == read_cell(node->path, "reg"))
			return other;
	return NULL;
}

static void explain_no_device(const struct node *node)
{
	const struct node *rival = rival_of(node);
	const char *name = node_name(node->path);

	if (node->parent && !node->parent->enabled) {
		report(FAULT, "%s is on a bus that is disabled", name);
		report(NEXT, "enable that bus, or choose another with the overlay's parameters");
	} else if (rival) {
		report(FAULT, "%s has the same address or chip select as %s", name,
		       last_part(rival->path));
		report(NEXT, "remove the overlay that adds the other device, or move the panel");
	} else {
		report(FAULT, "the kernel made no device for %s", name);
		report(NEXT, "see `dmesg` for the bus: has it a driver, and this address?");
	}
}

static bool is_installed(const char *release, const char *driver)
{
	char *path __free(free) = text("/lib/modules/%s/modules.dep", release);
	char *pattern __free(free) = text("*%s.ko*:*", driver);
	char *line __free(free) = NULL;
	FILE *file = fopen(path, "re");
	bool found = false;
	size_t size = 0;

	while (file && !found && getline(&line, &size, file) >= 0)
		found = matches(pattern, line);
	if (file)
		fclose(file);
	return found;
}

static void explain_no_driver(const char *device, const char *driver)
{
	char *registered __free(free) = text("subsystem/drivers/%s", driver);
	const char *name = last_part(device);
	struct utsname kernel;

	uname(&kernel);
	if (exists(device, registered)) {
		report(FAULT, "%s: %s is loaded but has not taken the panel", name, driver);
		report_log(name, DEVICE_UNBOUND);
		report(NEXT, "correct what the kernel log names; if it names nothing, a supply or");
		report(NEXT, "GPIO is missing: see /sys/kernel/debug/devices_deferred");
	} else if (is_installed(kernel.release, driver)) {
		report(FAULT, "%s: the module %s is installed but not loaded", name, driver);
		report(NEXT, "sudo modprobe %s; look for a blacklist in /etc/modprobe.d", driver);
	} else {
		report(FAULT, "%s: the module %s is not installed for kernel %s", name, driver,
		       kernel.release);
		report(NEXT, "install this kernel's headers, then: sudo dkms autoinstall");
	}
}

/* Boards print the address as it is on the wire, with the write bit after it. */
static void examine_address(const char *node, const char *device)
{
	uint32_t address = read_cell(node, "reg");

	if (!matches("/sys/bus/i2c/*", device) || (address != 0x78 && address != 0x7a))
		return;
	report(FAULT, "%s: %#x is the 8-bit form of the I2C address %#x", last_part(device),
	       address, address / 2);
	report(NEXT, "use address=%#x in the overlay's line", address / 2);
}

static void examine_ours(const struct node *node)
{
	char *device __free(free) = node_device(node->path);
	char *bound __free(free) = NULL;
	const char *driver = node_driver(node);
	struct place place;

	report(GOOD, "the devicetree has %s at %s", node->compatible, node_name(node->path));
	if (!device) {
		explain_no_device(node);
		examine_pins(node, node_name(node->path), false);
		return;
	}
	examine_address(node->path, device);
	place = place_of(device);
	bound = link_target(device, "driver");
	if (!bound && place_is_superseded(&place)) {
		report(GOOD, "%s is no longer in config.txt, and goes at the next boot",
		       last_part(device));
	} else if (!bound) {
		explain_no_driver(device, driver);
	} else if (place_is_on_trial(&place)) {
		report(GOOD, "%s is bound to %s, by `oledctl try` or %s", last_part(device),
		       last_part(bound), CONF_FILE);
	} else if (strcmp(last_part(bound), driver)) {
		report(FAULT, "%s is bound to %s, not to %s", last_part(device), last_part(bound),
		       driver);
		report(NEXT, "remove the driver_override or second compatible that lets it bind");
	} else {
		report(GOOD, "%s is bound to %s", last_part(device), driver);
	}
	examine_pins(node, last_part(device), bound);
}

/* Returns how many panels the devicetree describes for our drivers. */
unsigned int examine_devices(void)
{
	unsigned int count = 0;

	for (const struct node *node = nodes(); node; node = node->next) {
		if (node_driver(node)) {
			examine_ours(node);
			count++;
		} else if (node->enabled && is_oled_chip(node->compatible)) {
			report(NOTE, "%s at %s is for one of the kernel's own drivers",
			       node->compatible, node_name(node->path));
			report(NEXT,
			       "if that is this panel, use oled-i2c or oled-spi as its overlay");
		}
	}
	return count;
}
