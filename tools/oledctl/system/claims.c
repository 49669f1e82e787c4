// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which devicetree nodes want which GPIOs. The kernel names the holder of a pin only in
 * debugfs and in a log line of the pin controller's, and both may need root.
 */
#include "system/system.h"

/* Enough for a list of all of a Raspberry Pi's pins. */
#define MAX_CELLS	256
/* The values of brcm,function up to this one are the GPIO's input and output. */
#define BRCM_GPIO_OUT	1

static struct claim *first_claim, **last_claim;

/* Adds a copy of @like for @line, which the claim then owns. */
static void add_claim(const struct claim *like, char *line)
{
	*last_claim = allocated(malloc(sizeof(**last_claim)));
	**last_claim = *like;
	(*last_claim)->property = text("%s", like->property);
	(*last_claim)->line = line;
	last_claim = &(*last_claim)->next;
}

/* The last cell has the flags. Of three cells, the first is a bank. */
static char *line_of(const uint32_t *cells, size_t count)
{
	return count > 2 ? text("%u.%u", cells[0], cells[1]) : text("%u", cells[0]);
}

/* The nearest GPIO controller above a node, or NULL. */
static const struct node *controller_above(const struct node *node)
{
	while (node && !exists(node->path, "gpio-controller"))
		node = node->parent;
	return node;
}

static void add_gpio_list(const struct node *node, const char *property)
{
	/* A hog is a child of its controller, and does not name it. */
	const struct node *hogged = exists(node->path, "gpio-hog") ? controller_above(node) : NULL;
	struct claim claim = { .node = node, .property = property };
	uint32_t cells[MAX_CELLS];
	size_t count = read_cells(node->path, property, cells, MAX_CELLS);

	for (size_t at = 0; at < count; claim.index++) {
		size_t size;

		/* A list of chip selects may have gaps. */
		if (!hogged && !cells[at]) {
			at++;
			continue;
		}
		claim.controller = hogged ?: node_with_phandle(cells[at++]);
		size = claim.controller ? read_cell(claim.controller->path, "#gpio-cells") : 0;
		if (!size || size > count - at)
			return;
		add_claim(&claim, line_of(&cells[at], size));
		at += size;
	}
}

static void add_gpio_lists(const struct node *node)
{
	char **lists __free(free) = all_matches(node->path, "{,*-}gpio{,s}");

	for (char **list = lists; *list; list++)
		add_gpio_list(node, last_part(*list));
}

/* The kernel still hands out a pin whose function is to be a GPIO, or is not set. */
static bool names_peripheral(const char *group)
{
	char function[VALUE_SIZE];

	return !read_value(group, "function", function) && !matches("gpio*", function);
}

/* brcm,function has a value for each pin, or one for all. */
static void add_numbered_pins(const struct claim *claim, const char *group)
{
	uint32_t pins[MAX_CELLS], functions[MAX_CELLS];
	size_t pin_count = read_cells(group, "brcm,pins", pins, MAX_CELLS);
	size_t function_count = read_cells(group, "brcm,function", functions, MAX_CELLS);

	for (size_t i = 0; i < pin_count; i++)
		if (function_count ? functions[i < function_count ? i : 0] > BRCM_GPIO_OUT :
				     names_peripheral(group))
			add_claim(claim, text("%u", pins[i]));
}

static void add_named_pins(const struct claim *claim, const char *group)
{
	char names[MAX_CELLS * sizeof("gpio00")] = { };
	unsigned int pin;

	if (!names_peripheral(group) || read_bytes(group, "pins", names, sizeof(names) - 2) < 0)
		return;
	for (const char *name = names; *name; name += strlen(name) + 1)
		if (sscanf(name, "gpio%u", &pin) == 1)
			add_claim(claim, text("%u", pin));
}

/*
 * A Raspberry Pi 5 takes pins by number or by name. If a group has both, only the numbers count,
 * and the overlays' parameter no_miso relies on that.
 */
static void add_group(const struct claim *claim, const struct node *group)
{
	if (exists(group->path, "brcm,pins")) {
		add_numbered_pins(claim, group->path);
		return;
	}
	add_named_pins(claim, group->path);
	for (const struct node *child = nodes(); child; child = child->next)
		if (child->parent == group)
			add_named_pins(claim, child->path);
}

/* The pins that the kernel switches to the node's peripheral before it probes it. */
static void add_pin_functions(const struct node *node)
{
	struct claim claim = { .node = node, .property = "pinctrl-0" };
	uint32_t groups[MAX_CELLS];
	size_t count;

	if (!value_is(node->path, "pinctrl-names", "default"))
		return;
	count = read_cells(node->path, claim.property, groups, MAX_CELLS);
	for (size_t i = 0; i < count; i++) {
		const struct node *group = node_with_phandle(groups[i]);

		claim.controller = controller_above(group);
		if (claim.controller)
			add_group(&claim, group);
	}
}

static bool is_in_use(const struct node *node)
{
	/* The properties of __overrides__ and __symbols__ can have any name. */
	for (; node; node = node->parent)
		if (!node->enabled || matches("__*", last_part(node->path)))
			return false;
	return true;
}

/* They live until the program ends. */
const struct claim *claims(void)
{
	static const struct node *made_from;

	if (made_from == nodes())
		return first_claim;
	made_from = nodes();
	first_claim = NULL;
	last_claim = &first_claim;
	for (const struct node *node = nodes(); node; node = node->next) {
		if (!is_in_use(node))
			continue;
		add_gpio_lists(node);
		add_pin_functions(node);
	}
	return first_claim;
}
