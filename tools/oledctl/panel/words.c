// SPDX-License-Identifier: GPL-2.0-only
/* The words of an overlay's line, as in "sh1106,address=0x3d,rotate=180". */
#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>

#include "panel/panel.h"

/* The parameters that each overlay has beside those of parameters.def. */
static const struct {
	const char *pattern;
	enum word_kind kind;
	enum buses buses;
} overlay_words[] = {
	{ "address", WORD_LOCATION, I2C_ONLY },
	{ "i2c[0-9]", WORD_LOCATION, I2C_ONLY },
	{ "i2c[0-9]*[0-9]", WORD_LOCATION, I2C_ONLY },
	{ "i2c_csi_dsi", WORD_LOCATION, I2C_ONLY },
	{ "i2c_csi_dsi0", WORD_LOCATION, I2C_ONLY },
	{ "i2c-path", WORD_LOCATION, I2C_ONLY },
	{ "spi[0-9]-[0-9]", WORD_LOCATION, SPI_ONLY },
	{ "speed", WORD_WIRING, I2C_OR_SPI },
	{ "three-wire", WORD_WIRING, SPI_ONLY },
	{ "dc_pin", WORD_WIRING, NOT_I2C },
	{ "dc-gpio", WORD_WIRING, NOT_I2C },
	{ "reset_pin", WORD_WIRING, ANY_BUS },
	{ "reset-gpio", WORD_WIRING, ANY_BUS },
	{ "no-reset", WORD_WIRING, ANY_BUS },
	{ "v[bcd]*_pin", WORD_WIRING, ANY_BUS },
	{ "v[bcd]*-gpio", WORD_WIRING, ANY_BUS },
	{ "v[bcd]*-active-low", WORD_WIRING, ANY_BUS },
	{ "v[bcd]*-delay-us", WORD_WIRING, ANY_BUS },
	{ "*_pin", WORD_WIRING, PARALLEL_ONLY },
	{ "*-gpio", WORD_WIRING, PARALLEL_ONLY },
};

/* An array that ends with NULL. One free() releases it and its words. */
char **words_of(const char *line)
{
	return split(line, ", \t\r\n");
}

/* The caller frees it. */
char *word_name(const char *word)
{
	return text("%.*s", (int)strcspn(word, "="), word);
}

/* NULL if the word is only a name. */
const char *word_value(const char *word)
{
	const char *equals = strchr(word, '=');

	return equals ? equals + 1 : NULL;
}

/* Whether the name fits, whatever its case. */
bool word_matches(const char *word, const char *pattern)
{
	char *name __free(free) = word_name(word);

	return !fnmatch(pattern, name, FNM_CASEFOLD);
}

const struct model *word_model(const char *word)
{
	char *name __free(free) = word_name(word);

	return model_named(name);
}

/* What the word is to the overlay for @bus, or to any of several. */
enum word_kind word_kind(const char *word, enum buses bus)
{
	char *name __free(free) = word_name(word);
	const struct parameter *parameter = parameter_named(name);
	const struct model *model = model_named(name);

	if (model && model->buses & bus)
		return WORD_MODEL;
	if (parameter && parameter->buses & bus)
		return WORD_PARAMETER;
	if (pin_set_named(name) && bus & SPI_ONLY)
		return WORD_WIRING;
	for (size_t i = 0; i < ARRAY_SIZE(overlay_words); i++)
		if (overlay_words[i].buses & bus && word_matches(word, overlay_words[i].pattern))
			return overlay_words[i].kind;
	return WORD_UNKNOWN;
}

/* The pins that the word fixes on @bus, each as a word of its own. The caller frees them. */
char *word_pins(const char *word, enum buses bus)
{
	char *name __free(free) = word_name(word);
	const struct pin_set *set = pin_set_named(name);
	const struct model *model = model_named(name);
	struct pins pins = set ? set->pins : model ? model->pins : (struct pins){ };
	char *words = text("%s", "");

	if (pins.dc && bus == SPI_ONLY)
		append(&words, ",dc_pin=%u", pins.dc);
	if (pins.reset)
		append(&words, ",reset_pin=%u", pins.reset);
	return words;
}

/* As the firmware reads it: 0x starts a hexadecimal number, and 0 an octal one. */
bool parse_number(const char *value, unsigned int *number)
{
	unsigned long long result;
	char *end;

	if (!value || !isdigit((unsigned char)*value))
		return false;
	result = strtoull(value, &end, 0);
	*number = result;
	return !*end && result <= UINT_MAX;
}
