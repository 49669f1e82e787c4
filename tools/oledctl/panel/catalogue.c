// SPDX-License-Identifier: GPL-2.0-only
/* The models and parameters that have names, from the table that the overlays are made of. */
#include "panel/panel.h"

#define STRING(...)	#__VA_ARGS__

#define SET(name, value)	"," #name "=" #value
#define SET_PLAIN		SET
#define SET_AS(word, value, ...) SET(word, value)
#define DC_PIN(pin)		.dc = (pin),
#define RESET_PIN(pin)		.reset = (pin),

#define MODEL(word, device, chip, on, words) \
	.name = (word), .compatible = (device), .driver = "oled-" chip, \
	.buses = (on), .about = (words)

#define CONTROLLER(chip, vendor, on, words) \
	{ MODEL(#chip, #vendor "," #chip "-panel", #chip, on, words) },
#define MODULE(word, vendor, chip, on, words) \
	{ MODEL(#word, #vendor "," #word, #chip, on, words), .is_module = true },
#define BOARD(word, vendor, chip, on, words, settings) \
	{ MODEL(#word, #vendor "," #chip "-panel", #chip, on, words), .preset = settings },
#define PRODUCT(word, vendor, chip, on, words, settings, ...) \
	{ MODEL(#word, #vendor "," #chip "-panel", #chip, on, words), .is_product = true, \
	  .preset = "" settings, .pins = { __VA_ARGS__ } },
#define PINS(...)
#define PARAMETER(...)

const struct model models[] = {
#include "parameters.def"
	{ }
};

#undef CONTROLLER
#undef MODULE
#undef BOARD
#undef PRODUCT
#undef PINS
#define CONTROLLER(...)
#define MODULE(...)
#define BOARD(...)
#define PRODUCT(...)
#define PINS(word, dc, reset)	{ #word, { dc, reset } },

static const struct pin_set pin_sets[] = {
#include "parameters.def"
	{ }
};

#undef PINS
#undef PARAMETER
#define PINS(...)
#define PARAMETER(word, kind, on, ...)	{ #word, STRING(__VA_ARGS__), kind, on },

const struct parameter parameters[] = {
#include "parameters.def"
	{ }
};

_Static_assert(ARRAY_SIZE(parameters) <= MAX_PARAMETERS, "a description holds every parameter");

/* Whatever its case. NULL if there is none. */
const struct model *model_named(const char *name)
{
	for (const struct model *model = models; model->name; model++)
		if (!strcasecmp(model->name, name))
			return model;
	return NULL;
}

/* Whatever its case. NULL if there is none. */
const struct pin_set *pin_set_named(const char *name)
{
	for (const struct pin_set *set = pin_sets; set->name; set++)
		if (!strcasecmp(set->name, name))
			return set;
	return NULL;
}

/* NULL unless the node is an enabled panel of ours. */
const char *node_driver(const struct node *node)
{
	const struct model *model = model_for(node->compatible);

	return node->enabled && model ? model->driver : NULL;
}

/* What the drivers call a model: its compatible without the vendor. */
const char *model_device(const struct model *model)
{
	return strchr(model->compatible, ',') + 1;
}

/* The controller or module with that compatible, or that name for the drivers, or NULL. */
const struct model *model_for(const char *compatible)
{
	for (const struct model *model = models; model->name; model++)
		if (!model->preset && (!strcmp(model->compatible, compatible) ||
				       !strcmp(model_device(model), compatible)))
			return model;
	return NULL;
}

/* Whatever its case. NULL if there is none. */
const struct parameter *parameter_named(const char *name)
{
	for (const struct parameter *parameter = parameters; parameter->name; parameter++)
		if (!strcasecmp(parameter->name, name))
			return parameter;
	return NULL;
}

/* NULL if there is none. */
const struct parameter *parameter_for_property(const char *property)
{
	for (const struct parameter *parameter = parameters; parameter->name; parameter++)
		if (!strcmp(parameter->property, property))
			return parameter;
	return NULL;
}
