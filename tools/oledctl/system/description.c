// SPDX-License-Identifier: GPL-2.0-only
/* What a panel is said to be: by its node, by its name, or by a trial of drivers/drm/origin.c. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "system/system.h"

#define TRIAL_SIZE	4096

/* Empty if the description does not give it. */
const char *description_get(const struct description *description, const char *name)
{
	return description->values[parameter_named(name) - parameters];
}

void description_set(struct description *description, const char *name, const char *value)
{
	size_t index = parameter_named(name) - parameters;

	snprintf(description->values[index], PARAMETER_SIZE, "%s", value);
	description->inherited[index] = false;
}

static void read_property(const char *node, const struct parameter *parameter, char *value)
{
	unsigned char bytes[PARAMETER_SIZE / 2];
	int count;

	if (!exists(node, parameter->property))
		return;
	switch (parameter->kind) {
	case NUMBER_VALUE:
		sprintf(value, "%u", read_cell(node, parameter->property));
		break;
	case TEXT_VALUE:
		read_value(node, parameter->property, value);
		break;
	case BYTES_VALUE:
		count = read_bytes(node, parameter->property, bytes, sizeof(bytes));
		for (int i = 0; i < count; i++)
			sprintf(value + 2 * i, "%02x", bytes[i]);
		break;
	}
}

/* What the device is without a trial. There is no model unless that is a panel of ours. */
void description_of_device(struct description *description, const char *device)
{
	char *node __free(free) = link_target(device, "of_node");
	char compatible[VALUE_SIZE], name[VALUE_SIZE];

	*description = (struct description){ };
	read_value(device, "of_node/compatible", compatible);
	read_value(device, "name", name);
	description->model = model_for(compatible) ?: model_for(name);
	for (size_t i = 0; node && parameters[i].name; i++)
		read_property(node, &parameters[i], description->values[i]);
}

/* The line that the device is being tried with, which the caller frees, or NULL. */
static char *trial_of(const char *device)
{
	char line[TRIAL_SIZE + 1] = "";

	if (read_bytes(device, "oled/trial", line, TRIAL_SIZE) <= 0)
		return NULL;
	return text("%.*s", (int)strcspn(line, "\n"), line);
}

void description_in_force(struct description *description, const char *device)
{
	char *trial __free(free) = trial_of(device);
	char *word, *rest;

	if (!trial) {
		description_of_device(description, device);
		return;
	}
	*description = (struct description){ .model = model_for(strtok_r(trial, " \t", &rest)) };
	while ((word = strtok_r(NULL, " \t", &rest))) {
		const char *property = strsep(&word, "=");

		for (size_t i = 0; word && parameters[i].name; i++)
			if (!strcmp(parameters[i].property, property))
				description_set(description, parameters[i].name, word);
	}
}

/* The line for a trial, without the device. The caller frees it. */
char *description_as_trial(const struct description *description)
{
	char *line = text("%s", model_device(description->model));

	for (size_t i = 0; parameters[i].name; i++)
		if (*description->values[i])
			append(&line, " %s=%s", parameters[i].property, description->values[i]);
	return line;
}

/* A number that the panel was bound with; 0 if it was not given. */
unsigned int panel_parameter(const struct panel *panel, const char *name)
{
	struct description description;

	description_in_force(&description, panel->path);
	return strtoul(description_get(&description, name), NULL, 0);
}
