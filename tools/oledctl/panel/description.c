// SPDX-License-Identifier: GPL-2.0-only
/* What a panel is said to be: by its node, by its name, or by a trial of drivers/drm/trial.c. */
#include "panel/panel.h"

#define DC_PROPERTY	"dc-gpios"
#define RESET_PROPERTY	"reset-gpios"
#define SPEED_PROPERTY	"spi-max-frequency"

/* Empty if the description does not give it. */
const char *description_get(const struct description *description, const char *name)
{
	return description->values[parameter_named(name) - parameters];
}

/* 0 if the description does not give it. */
unsigned int description_number(const struct description *description, const char *name)
{
	return strtoul(description_get(description, name), NULL, 0);
}

void description_set(struct description *description, const char *name, const char *value)
{
	size_t index = parameter_named(name) - parameters;

	snprintf(description->values[index], PARAMETER_SIZE, "%s", value);
	description->is_asked_for[index] = true;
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

/*
 * What the device's node or name states. No driver can tell this for a device that it has refused,
 * or that is on trial. There is no model unless the device is a panel of ours.
 */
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

static void read_word(struct description *description, const char *property, const char *value)
{
	const struct parameter *known = parameter_for_property(property);
	struct wires *wires = &description->wires;

	if (known)
		snprintf(description->values[known - parameters], PARAMETER_SIZE, "%s", value);
	else if (!strcmp(property, DC_PROPERTY))
		snprintf(wires->dc, PIN_SIZE, "%s", value);
	else if (!strcmp(property, RESET_PROPERTY))
		snprintf(wires->reset, PIN_SIZE, "%s", value);
	else if (!strcmp(property, SPEED_PROPERTY))
		wires->speed = strtoul(value, NULL, 0);
}

/* Reads one of the driver's lines: a model, and then properties as NAME=VALUE. */
static void read_line(struct description *description, const char *device, const char *file)
{
	char *line __free(free) = file_text(device, file);
	char **words __free(free) = split(line, " \t\r\n");

	*description = (struct description){ .model = model_for(words[0] ?: "") };
	for (char **word = words; *word; word++) {
		char *value = *word;
		const char *property = strsep(&value, "=");

		if (value)
			read_word(description, property, value);
	}
}

/* Every parameter that the chip has, defaults included. There is no model without a driver. */
void description_resolved(struct description *description, const char *device)
{
	read_line(description, device, "oled/description");
}

/* One number of that. */
unsigned int panel_parameter(const struct panel *panel, const char *name)
{
	struct description resolved;

	description_resolved(&resolved, panel->path);
	return description_number(&resolved, name);
}

/*
 * What has been stated of the device, by its trial or else by its node. Where a driver has it,
 * that tells the model, and which of those parameters count.
 */
void description_in_force(struct description *description, const char *device)
{
	struct description resolved;

	read_line(description, device, "oled/trial");
	if (!description->model)
		description_of_device(description, device);
	description_resolved(&resolved, device);
	if (!resolved.model)
		return;
	description->model = resolved.model;
	for (size_t i = 0; parameters[i].name; i++)
		if (!*resolved.values[i])
			description->values[i][0] = '\0';
}

/* The line for a trial, without the device. The caller frees it. */
char *description_as_trial(const struct description *description)
{
	char *line = text("%s", model_device(description->model));
	const struct wires *wires = &description->wires;

	for (size_t i = 0; parameters[i].name; i++)
		if (*description->values[i])
			append(&line, " %s=%s", parameters[i].property, description->values[i]);
	if (*wires->dc)
		append(&line, " " DC_PROPERTY "=%s", wires->dc);
	if (*wires->reset)
		append(&line, " " RESET_PROPERTY "=%s", wires->reset);
	if (wires->speed)
		append(&line, " " SPEED_PROPERTY "=%u", wires->speed);
	return line;
}
