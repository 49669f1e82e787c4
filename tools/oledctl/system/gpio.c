// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GPIO chips and their lines, which only root may look at. libgpiod would save two ioctls, and
 * Debian 12 and 13 have versions of it with no call in common.
 */
#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "system/system.h"

/* NULL if the chip cannot be asked. */
static struct gpio_chip *chip_new(const struct numbered *device)
{
	char *node __free(free) = text("/dev/%s", last_part(device->path));
	struct gpio_chip chip = { .device = device, .fd = open(node, O_RDONLY | O_CLOEXEC) };
	struct gpiochip_info info;

	if (chip.fd < 0)
		return NULL;
	if (ioctl(chip.fd, GPIO_GET_CHIPINFO_IOCTL, &info)) {
		close(chip.fd);
		return NULL;
	}
	chip.label = text("%s", info.label);
	chip.lines = info.lines;
	/* The name is to stand among words that commas separate. */
	chip.id = text("%s", device->id);
	for (char *comma; (comma = strchr(chip.id, ','));)
		*comma = '_';
	return memcpy(allocated(malloc(sizeof(chip))), &chip, sizeof(chip));
}

/* By rising number. They live until the program ends. */
const struct gpio_chip *gpio_chips(void)
{
	static struct gpio_chip *first;
	struct gpio_chip **last = &first;

	if (first)
		return first;
	for (const struct numbered *device = numbered_devices("/sys/bus/gpio/devices", "gpiochip");
	     device; device = device->next) {
		*last = chip_new(device);
		if (*last)
			last = &(*last)->next;
	}
	return first;
}

/* Whether it is the controller of a Raspberry Pi's header, by the name that any kernel gives it. */
bool is_pi_gpio_controller(const char *node)
{
	return node_is_compatible(node, "brcm,bcm2*-gpio") ||
	       node_is_compatible(node, "raspberrypi,rp1-gpio");
}

/* The chip whose offsets are the GPIO numbers of a Raspberry Pi's header. NULL on other boards. */
const struct gpio_chip *header_gpio_chip(void)
{
	/* This label is what the overlays use. */
	char *labelled __free(free) = tree_path_of("gpio");

	if (!is_raspberry_pi())
		return NULL;
	for (const struct gpio_chip *chip = gpio_chips(); chip; chip = chip->next) {
		const char *node = chip->device->node;

		if (!node)
			continue;
		if (labelled ? !strcmp(node_name(node), labelled) : is_pi_gpio_controller(node))
			return chip;
	}
	return NULL;
}

static struct gpio_v2_line_info info_of(struct gpio_line line)
{
	struct gpio_v2_line_info info = { .offset = line.offset };

	ioctl(line.chip->fd, GPIO_V2_GET_LINEINFO_IOCTL, &info);
	return info;
}

/* Empty if it has none. The caller frees it. */
char *gpio_line_name(struct gpio_line line)
{
	return text("%s", info_of(line).name);
}

/* On most boards the kernel would hand out a pin that it has switched to a peripheral. */
static const struct node *node_claiming(struct gpio_line line)
{
	char *offset __free(free) = text("%u", line.offset);

	for (const struct claim *claim = claims(); claim; claim = claim->next)
		if (!strcmp(node_name(claim->controller->path), line.chip->device->id) &&
		    !strcmp(claim->line, offset) && !strcmp(claim->property, "pinctrl-0"))
			return claim->node;
	return NULL;
}

/* The name of whoever has the line, which the caller frees, or NULL if it is free. */
char *gpio_line_user(struct gpio_line line)
{
	struct gpio_v2_line_info info = info_of(line);
	const struct node *node;

	if (*info.consumer)
		return text("%s", info.consumer);
	node = node_claiming(line);
	if (node)
		return text("%s", node_name(node->path));
	return info.flags & GPIO_V2_LINE_FLAG_USED ? text("the kernel") : NULL;
}
