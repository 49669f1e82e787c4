// SPDX-License-Identifier: GPL-2.0-only
/* The running devicetree. A node that is given as a string is the path of its folder in sysfs. */
#include <limits.h>

#include "system/system.h"

bool is_oled_chip(const char *compatible)
{
	return matches("solomon,ssd13*", compatible) || matches("sinowealth,sh11*", compatible);
}

/* Whether any of the node's compatibles fits the pattern. */
bool node_is_compatible(const char *node, const char *pattern)
{
	char names[4 * VALUE_SIZE] = { };

	read_bytes(node, "compatible", names, sizeof(names) - 2);
	for (const char *name = names; *name; name += strlen(name) + 1)
		if (matches(pattern, name))
			return true;
	return false;
}

bool is_raspberry_pi(void)
{
	return node_is_compatible(TREE, "raspberrypi,*");
}

static bool is_enabled(const char *node)
{
	return !exists(node, "status") || value_is(node, "status", "okay") ||
	       value_is(node, "status", "ok");
}

/* Those on the three buses that a panel can be on, as all_matches() gives them. */
char **bus_devices(void)
{
	return all_matches("/sys/bus", "{i2c,spi,platform}/devices/*");
}

/* The device that the kernel made from a node, which the caller frees, or NULL. */
char *node_device(const char *node)
{
	char **devices __free(free) = bus_devices();

	for (char **device = devices; *device; device++) {
		char *source __free(free) = link_target(*device, "of_node");

		if (source && !strcmp(source, node))
			return text("%s", *device);
	}
	return NULL;
}

/* The path as the devicetree's source spells it. */
const char *node_name(const char *node)
{
	return node + strlen(TREE);
}

/* Adds a node and all below it at @last, and returns the new end of the list. */
static struct node **add_nodes(struct node **last, const char *path, const struct node *parent)
{
	char **children __free(free) = all_matches(path, "*/");
	struct node *node = allocated(calloc(1, sizeof(*node)));

	node->parent = parent;
	node->path = text("%s", path);
	node->phandle = read_cell(path, "phandle");
	node->enabled = is_enabled(path);
	read_value(path, "compatible", node->compatible);
	*last = node;
	last = &node->next;

	for (char **child = children; *child; child++) {
		*strrchr(*child, '/') = '\0';
		last = add_nodes(last, *child, node);
	}
	return last;
}

static struct node *known_nodes;

/* All nodes, each before its children. They live until the program ends. */
const struct node *nodes(void)
{
	if (!known_nodes)
		add_nodes(&known_nodes, TREE, NULL);
	return known_nodes;
}

/* The next call of nodes() looks again. */
void nodes_forget(void)
{
	known_nodes = NULL;
}

const struct node *node_with_phandle(uint32_t phandle)
{
	for (const struct node *node = nodes(); phandle && node; node = node->next)
		if (node->phandle == phandle)
			return node;
	return NULL;
}

/* The path that an alias, a label or a path stands for, which the caller frees, or NULL. */
char *tree_path_of(const char *name)
{
	char path[PATH_MAX] = "";

	if (*name == '/')
		return text("%s", name);
	if (read_bytes(TREE "/aliases", name, path, sizeof(path) - 1) > 0 ||
	    read_bytes(TREE "/__symbols__", name, path, sizeof(path) - 1) > 0)
		return text("%s", path);
	return NULL;
}

bool node_has_alias(const struct node *node, const char *alias)
{
	return value_is(TREE "/aliases", alias, node_name(node->path));
}
