// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding a panel's lines in config.txt. They are a dtoverlay line and the dtparam lines
 * up to the next one, where our parameters may stand among those of the board itself:
 *
 *	dtoverlay=oled-i2c,sh1106
 *	dtparam=audio=on,rotate=180
 */
#include <stdlib.h>
#include <string.h>

#include "bind/bind.h"
#include "boot/boot.h"
#include "boot/overlay.h"

/* @bus must be a single one. */
const char *overlay_for(enum buses bus)
{
	if (bus == I2C_ONLY)
		return "oled-i2c";
	return bus == SPI_ONLY ? "oled-spi" : "oled-parallel";
}

/* Where the parameters end: at the blanks before a comment, or at the end of the line. */
const char *comment_of(const struct boot_line *line)
{
	const char *end = line->text + strcspn(line->text, "#");

	while (end > line->text && strchr(" \t", end[-1]))
		end--;
	return end;
}

/* The parameters of a dtparam line or of a dtoverlay line, without the overlay's name. */
char **parameters_of(const struct boot_line *line)
{
	const char *overlay = boot_value(line, OVERLAY_KEY);
	const char *start = overlay ? overlay + strcspn(overlay, ",: \t#") :
				      boot_value(line, PARAMETER_KEY);
	char *list __free(free) = NULL;

	start += *start == ':';
	list = text("%.*s", start < comment_of(line) ? (int)(comment_of(line) - start) : 0, start);
	return words_of(list);
}

/* The next dtparam line of the same overlay, or NULL. */
struct boot_line *continuation(const struct boot_line *after)
{
	for (struct boot_line *line = after->next; line; line = line->next) {
		if (line->reach == NEVER)
			continue;
		if (boot_value(line, OVERLAY_KEY))
			break;
		if (boot_value(line, PARAMETER_KEY))
			return line;
	}
	return NULL;
}

/* All of our parameters that go with a dtoverlay line. */
char **own_words(const struct boot_line *first, enum buses bus)
{
	char *list __free(free) = text("%s", "");

	for (const struct boot_line *line = first; line; line = continuation(line)) {
		char **words __free(free) = parameters_of(line);

		for (char **word = words; *word; word++)
			if (word_kind(*word, bus) != WORD_UNKNOWN)
				append(&list, ",%s", *word);
	}
	return words_of(list);
}

static bool loads_overlay(const struct boot_line *line, const char *name)
{
	const char *value = boot_value(line, OVERLAY_KEY);

	return value && line->reach != NEVER && strcspn(value, ",: \t#") == strlen(name) &&
	       !strncasecmp(value, name, strlen(name));
}

/* Whether this is the dtoverlay line of a panel at @place, which may be NULL. */
bool describes(const struct boot_line *line, const struct place *place)
{
	char **words __free(free) = NULL;
	struct location location;
	unsigned int address;

	if (!place || !loads_overlay(line, overlay_for(place->bus)))
		return false;
	words = own_words(line, place->bus);
	location = location_of(words);
	if (place->bus == SPI_ONLY)
		return !strcmp(location_on_spi(&location).device, place->device);

	/* Boards are marked with twice their address, and a line with that counts too. */
	if (location_address(&location, &address))
		address /= 2;
	return location_adapter(&location) == place->adapter && address == place->address;
}

bool boot_has_panel(const struct place *place)
{
	struct boot_config config;

	boot_read(&config);
	for (const struct boot_line *line = config.lines; line; line = line->next)
		if (describes(line, place))
			return true;
	return false;
}

/* @kinds has a bit for each enum word_kind that counts. */
bool has_words(const struct boot_line *line, enum buses bus, unsigned int kinds)
{
	char **words __free(free) = parameters_of(line);

	for (char **word = words; *word; word++)
		if (kinds & 1U << word_kind(*word, bus))
			return true;
	return false;
}

/*
 * Finds a dtparam line after @first whose meaning depends on the model of Raspberry Pi, or returns
 * NULL. That is so in two cases:
 *
 *	- a dtoverlay line under a filter comes between, so that our parameters go to
 *	  that overlay on some models and to the panel on others;
 *	- the line is itself under a filter, and gives the panel's pins or its place.
 */
const struct boot_line *doubtful_continuation(const struct boot_line *first, enum buses bus)
{
	bool past_filter = false;
	bool past_other = false;	/* another overlay has been loaded under a filter */
	bool with_other = false;	/* under the present filter, so the line is surely its */

	for (const struct boot_line *line = first->next; line; line = line->next) {
		if (*line->text == '[') {
			past_filter = true;
			with_other = false;
		} else if (line->reach != NEVER && boot_value(line, OVERLAY_KEY)) {
			if (line->reach == ALWAYS || !past_filter)
				break;
			past_other = true;
			with_other = true;
		} else if (line->reach != NEVER && boot_value(line, PARAMETER_KEY) && !with_other) {
			if (past_other && has_words(line, bus, ~(1U << WORD_UNKNOWN)))
				return line;
			if (past_filter && line->reach == SOMETIMES &&
			    has_words(line, bus, 1U << WORD_WIRING | 1U << WORD_LOCATION))
				return line;
		}
	}
	return NULL;
}
