// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which panel a name stands for. Panels appear one by one, and what a name means must
 * not depend on their order, so those that the devicetree only describes count too.
 */
#include "panel/panel.h"

/* The names and bus devices of all panels, present or described. The array is never freed. */
static char * const *known_names(void)
{
	char *list __free(free) = text("%s", "");
	static const struct panel *made_from;
	static char **names;

	if (names && made_from == panels())
		return names;
	made_from = panels();
	for (const struct panel *panel = panels(); panel; panel = panel->next)
		append(&list, "%s\n%s\n", panel->name, panel->device);
	for (const struct node *node = nodes(); node; node = node->next) {
		char *device __free(free) = NULL;
		char label[VALUE_SIZE];

		if (!node_driver(node))
			continue;
		read_value(node->path, "label", label);
		device = node_device(node->path);
		append(&list, "%s\n%s\n", label, last_part(device ?: ""));
	}
	names = split(list, "\n");
	return names;
}

static struct panel *panel_called(const char *name)
{
	struct panel *panel = panels();

	while (panel && !panel_is_called(panel, name))
		panel = panel->next;
	return panel;
}

/* The exact name wins; failing that, case is ignored. */
struct name_match name_match(const char *word)
{
	struct name_match match = { };

	/* The first test spares the usual call a walk through the devicetree. */
	if (panel_called(word) || is_among(word, known_names()))
		return (struct name_match){ .name = word };
	for (char * const *name = known_names(); *name; name++) {
		if (strcasecmp(*name, word))
			continue;
		if (!match.name)
			match.name = *name;
		else if (strcmp(*name, match.name))
			match.rival = *name;
	}
	return match;
}

/* udev's rules know a node by its kernel name, such as card1; people know its path or a link. */
static bool is_node(const char *node, const char *word)
{
	char *target __free(free) = NULL;

	if (!node)
		return false;
	if (!strchr(word, '/'))
		return !strcmp(word, last_part(node));
	target = realpath(word, NULL);
	return target && !strcmp(target, node);
}

static struct panel *panel_with_node(const char *word)
{
	struct panel *panel = panels();

	while (panel && !is_node(panel->card, word) && !is_node(panel->fb, word))
		panel = panel->next;
	return panel;
}

/* Without a name there must be exactly one panel. */
enum status panel_choose(const char *name, struct panel **chosen)
{
	char *names __free(free) = text("%s", "");
	struct name_match match;

	if (!panels())
		return fail_no_panel("there is no panel; `oledctl doctor` looks for the reason");
	for (const struct panel *panel = panels(); panel; panel = panel->next)
		append(&names, " %s", panel->name);
	if (!name && panels()->next)
		return fail_usage("choose a panel with --panel:%s", names);
	*chosen = name ? panel_called(name) ?: panel_with_node(name) : panels();
	if (*chosen)
		return STATUS_OK;

	match = name_match(name);
	if (match.rival)
		return fail_no_panel("\"%s\" could mean %s or %s; use the exact spelling", name,
				     match.name, match.rival);
	*chosen = match.name ? panel_called(match.name) : NULL;
	if (!*chosen)
		return fail_no_panel("there is no panel \"%s\", only:%s", name, names);
	return STATUS_OK;
}

/* For the shell's completion */
void suggest_panels(void)
{
	for (const struct panel *panel = panels(); panel; panel = panel->next)
		puts(panel->name);
}
