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
	enum buses tried_on;	/* for wiring: where a trial can have it */
} overlay_words[] = {
	{ "address", WORD_LOCATION, I2C_ONLY, 0 },
	{ "i2c[0-9]", WORD_LOCATION, I2C_ONLY, 0 },
	{ "i2c[0-9]*[0-9]", WORD_LOCATION, I2C_ONLY, 0 },
	{ "i2c_csi_dsi", WORD_LOCATION, I2C_ONLY, 0 },
	{ "i2c_csi_dsi0", WORD_LOCATION, I2C_ONLY, 0 },
	{ "i2c-path", WORD_LOCATION, I2C_ONLY, 0 },
	{ "spi+([0-9])-+([0-9])", WORD_LOCATION, SPI_ONLY, 0 },
	{ "speed", WORD_WIRING, I2C_OR_SPI, SPI_ONLY },
	{ "three-wire", WORD_WIRING, SPI_ONLY, SPI_ONLY },
	{ "dc_pin", WORD_WIRING, NOT_I2C, SPI_ONLY },
	{ "dc-gpio", WORD_WIRING, NOT_I2C, SPI_ONLY },
	{ "reset_pin", WORD_WIRING, ANY_BUS, I2C_OR_SPI },
	{ "reset-gpio", WORD_WIRING, ANY_BUS, I2C_OR_SPI },
	{ "no-reset", WORD_WIRING, ANY_BUS, I2C_OR_SPI },
	{ "v[bcd]*_pin", WORD_WIRING, ANY_BUS, 0 },
	{ "v[bcd]*-gpio", WORD_WIRING, ANY_BUS, 0 },
	{ "v[bcd]*-active-low", WORD_WIRING, ANY_BUS, 0 },
	{ "v[bcd]*-delay-us", WORD_WIRING, ANY_BUS, 0 },
	{ "@(d[0-7]|cs|wr|rd|enable)@(_pin|-gpio)", WORD_WIRING, PARALLEL_ONLY, 0 },
};

/* An array that ends with NULL. One free() releases it and its words. */
char **words_of(const char *line)
{
	return split(line, ", \t\r\n");
}

/*
 * The same for a line that may name GPIO lines, as in "dc_pin=Header Pin 7,sh1106". What follows
 * a pin after a blank, and is no word by itself, is more of its name, joined by an underscore.
 */
char **typed_words_of(const char *line)
{
	char **parts __free(free) = split(line, ",");
	char *joined __free(free) = text("%s", "");

	for (char **part = parts; *part; part++) {
		char **words __free(free) = words_of(*part);
		bool is_in_pin = false;

		for (char **word = words; *word; word++) {
			bool is_more = is_in_pin && !word_value(*word) &&
				       word_kind(*word, ANY_BUS) == WORD_UNKNOWN;

			append(&joined, is_more ? "_%s" : ",%s", *word);
			is_in_pin = is_more || word_matches(*word, "@(dc|reset)@(_pin|-gpio)");
		}
	}
	return words_of(joined);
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

	return !fnmatch(pattern, name, FNM_CASEFOLD | FNM_EXTMATCH);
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

/* Whether a trial on @bus, or on any of several, can have this word of the wiring. */
bool word_can_be_tried(const char *word, enum buses bus)
{
	char *name __free(free) = word_name(word);

	for (size_t i = 0; i < ARRAY_SIZE(overlay_words); i++)
		if (overlay_words[i].tried_on & bus && word_matches(word, overlay_words[i].pattern))
			return true;
	return pin_set_named(name) && bus & SPI_ONLY;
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
