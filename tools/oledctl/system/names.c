// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which panel a name stands for. Panels appear one by one, and what a name means must
 * not depend on their order, so those that the devicetree only describes count too.
 */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "system/system.h"

struct known_panel {
	struct known_panel *next;
	/* Its name and its bus device. One that is not known yet is empty. */
	char *names[2];
};

static struct known_panel **add_known(struct known_panel **last, const char *name,
				      const char *device)
{
	*last = allocated(calloc(1, sizeof(**last)));
	(*last)->names[0] = text("%s", name);
	(*last)->names[1] = text("%s", device);
	return &(*last)->next;
}

/* A panel that is both present and described is listed twice. The list is never freed. */
static const struct known_panel *known_panels(void)
{
	static const struct panel *made_from;
	static struct known_panel *first;
	struct known_panel **last = &first;

	if (first && made_from == panels())
		return first;
	made_from = panels();
	first = NULL;
	for (const struct panel *panel = panels(); panel; panel = panel->next)
		last = add_known(last, panel->name, panel->device);
	for (const struct node *node = nodes(); node; node = node->next) {
		char label[VALUE_SIZE];
		char *device;

		if (!node->driver)
			continue;
		read_value(node->path, "label", label);
		device = node_device(node->path);
		last = add_known(last, label, device ? last_part(device) : "");
		free(device);
	}
	return first;
}

static const char *spelling(const struct known_panel *known, const char *word,
			    int (*compare)(const char *, const char *))
{
	for (size_t i = 0; *word && i < ARRAY_SIZE(known->names); i++)
		if (!compare(known->names[i], word))
			return known->names[i];
	return NULL;
}

/* The exact name wins; failing that, case is ignored. */
struct name_match name_match(const char *word)
{
	struct name_match match = { };

	/* This spares the usual call a walk through the devicetree. */
	for (const struct panel *panel = panels(); panel; panel = panel->next)
		if (panel_is_called(panel, word))
			return (struct name_match){ .name = word };

	for (const struct known_panel *known = known_panels(); known; known = known->next) {
		const char *name = spelling(known, word, strcasecmp);

		if (spelling(known, word, strcmp))
			return (struct name_match){ .name = word };
		if (!match.name)
			match.name = name;
		else if (name && strcmp(name, match.name))
			match.rival = name;
	}
	return match;
}
