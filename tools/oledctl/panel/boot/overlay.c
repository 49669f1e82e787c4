// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding a panel's lines in config.txt. They are a dtoverlay line and the dtparam lines in its
 * scope, which lasts up to the next dtoverlay line. Our parameters may stand there among those of
 * the board itself:
 *
 *	dtoverlay=oled-i2c,sh1106
 *	dtparam=audio=on,rotate=180
 *	dtoverlay=
 */
#include <sys/param.h>

#include "panel/boot/overlay.h"

/* @bus must be a single one. */
const char *overlay_for(enum buses bus)
{
	if (bus == I2C_ONLY)
		return "oled-i2c";
	return bus == SPI_ONLY ? "oled-spi" : "oled-parallel";
}

bool same_filters(const struct boot_line *one, const struct boot_line *other)
{
	return !strcmp(one->filters, other->filters);
}

static enum match opposite(enum match match)
{
	return match == MATCH_MAYBE ? MATCH_MAYBE : match == MATCH_YES ? MATCH_NO : MATCH_YES;
}

bool has_word(const struct boot_line *line, bool (*is_wanted)(const char *word))
{
	char **words __free(free) = words_of(line->parameters);

	for (char **word = words; *word; word++)
		if (is_wanted(*word))
			return true;
	return false;
}

static bool is_our_word(const char *word)
{
	return word_kind(word, ANY_BUS) != WORD_UNKNOWN;
}

/* Moves to the next dtparam line. False at the end of the scope. */
bool scope_next(struct scope *scope)
{
	const struct boot_line *first = scope->first;
	struct boot_line *line = (scope->line ?: first)->next;

	for (; line; line = line->next) {
		if (!line->parameters || !filters_overlap(first->filters, line->filters))
			continue;
		if (line->kind == BOOT_OVERLAY && *line->filters && !same_filters(first, line)) {
			scope->other = line;
			scope->other_match = MAX(scope->other_match, line->match);
		} else if (!scope->other || !same_filters(scope->other, line)) {
			break;
		}
	}
	scope->line = line;
	if (!line || line->kind == BOOT_OVERLAY)
		return false;
	scope->is_own = !scope->other && !scope->is_past_others && same_filters(first, line);
	scope->is_past_others |= !scope->is_own && has_word(line, is_our_word);
	scope->match = MIN(line->match, opposite(scope->other_match));
	return true;
}

/* Whether it switches a bus of the Raspberry Pi, as i2c0=on does. Ours has the same name. */
bool is_bus_switch(const char *word)
{
	return word_matches(word, "i2c*") && word_kind(word, I2C_ONLY) == WORD_LOCATION &&
	       word_value(word) && !word_matches(word, "i2c-path");
}

/* Whether a word of a dtparam line is meant for the panel, and not for the Raspberry Pi. */
bool is_panel_word(const char *word, enum buses bus)
{
	return word_kind(word, bus) != WORD_UNKNOWN && !is_bus_switch(word);
}

/* Whether the word has moved the panel at @location to a bus where no panel works. */
static bool moves_off_bus(const char *word, struct location location)
{
	const struct adapter *adapter;
	const struct panel *panel;
	unsigned int address;
	struct place place;

	if (!is_bus_switch(word))
		return false;
	location.bus_word = word;
	adapter = location_adapter(&location);
	if (!adapter || location_address(&location, &address))
		return true;
	place = place_on_i2c(adapter, address);
	panel = place_panel(&place);
	return !panel || panel_state_is(panel, "error");
}

/*
 * The words of a dtoverlay line, and of the lines in its scope that match at @least so well. One
 * that moves the panel is left out, so that saving finds the line on the bus where the panel is,
 * and ends its scope. @moving receives the line of such a word.
 */
static char **words_in_scope(const struct boot_line *first, enum buses bus, enum match least,
			     const struct boot_line **moving)
{
	char *list __free(free) = text("%s", first->parameters);
	char **own __free(free) = words_of(list);
	struct scope scope = { .first = first };

	while (scope_next(&scope)) {
		char **words __free(free) = words_of(scope.line->parameters);

		for (char **word = words; *word && (scope.is_own || scope.match >= least); word++) {
			if (word_kind(*word, bus) == WORD_UNKNOWN)
				continue;
			if (moves_off_bus(*word, location_of(own)))
				*moving = scope.line;
			else
				append(&list, ",%s", *word);
		}
	}
	return words_of(list);
}

/* A line such as dtparam=i2c0=on that takes the panel of the line @first off its bus, or NULL. */
const struct boot_line *boot_moving_line(const struct boot_line *first)
{
	const struct boot_line *moving = NULL;

	if (!strcasecmp(first->name, overlay_for(I2C_ONLY)))
		free(words_in_scope(first, I2C_ONLY, MATCH_MAYBE, &moving));
	return moving;
}

static bool leads_to(const struct boot_line *line, const struct place *place, enum match least)
{
	char **words __free(free) = NULL;
	const struct boot_line *moving;
	struct location location;
	unsigned int address;

	words = words_in_scope(line, place->bus, least, &moving);
	if (place->bus == PARALLEL_ONLY)
		return !strcmp(place_on_parallel(words).device, place->device);
	location = location_of(words);
	if (place->bus == SPI_ONLY)
		return !strcmp(location_on_spi(&location).device, place->device);

	/* Boards are marked with twice their address, and a line with that counts too. */
	if (location_address(&location, &address))
		address /= 2;
	return location_adapter(&location) == place->adapter && address == place->address;
}

/* Whether this may be the dtoverlay line, on any machine, of a panel at @place, if not NULL. */
bool describes(const struct boot_line *line, const struct place *place)
{
	return place && line->kind == BOOT_OVERLAY &&
	       !strcasecmp(line->name, overlay_for(place->bus)) &&
	       (leads_to(line, place, MATCH_YES) || leads_to(line, place, MATCH_MAYBE));
}

/* Whether it is a line of the entry's panel that this machine may heed. */
bool is_line_of(const struct boot_line *line, const struct entry *entry)
{
	return line->match != MATCH_NO &&
	       (describes(line, &entry->place) || describes(line, entry->replaces));
}

bool boot_has_panel(const struct place *place)
{
	struct boot_config config;

	boot_read(&config);
	for (const struct boot_line *line = config.lines; line; line = line->next)
		if (line->match != MATCH_NO && describes(line, place))
			return true;
	return false;
}
