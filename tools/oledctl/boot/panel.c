// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel's lines in config.txt. They are a dtoverlay line and the dtparam lines up to
 * the next one, where our parameters may stand among those of the board itself:
 *
 *	dtoverlay=oled-i2c,sh1106
 *	dtparam=audio=on,rotate=180
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bind/bind.h"
#include "boot/boot.h"

#define OVERLAY_KEY	"dtoverlay="
#define PARAMETER_KEY	"dtparam="

static const char *overlay_for(const struct place *place)
{
	return place->bus == I2C_ONLY ? "oled-i2c" : "oled-spi";
}

/* Where the parameters end: at the blanks before a comment, or at the end of the line. */
static const char *comment_of(const struct boot_line *line)
{
	const char *end = line->text + strcspn(line->text, "#");

	while (end > line->text && strchr(" \t", end[-1]))
		end--;
	return end;
}

/* The parameters of a dtparam line or of a dtoverlay line, without the overlay's name. */
static char **parameters_of(const struct boot_line *line)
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
static struct boot_line *continuation(const struct boot_line *after)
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
static char **own_words(const struct boot_line *first, enum buses bus)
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

static bool describes(const struct boot_line *line, const struct place *place)
{
	char **words __free(free) = NULL;
	struct location location = { };
	unsigned int address;

	if (!place || !loads_overlay(line, overlay_for(place)))
		return false;
	words = own_words(line, place->bus);
	for (char **word = words; *word; word++)
		if (word_kind(*word, place->bus) == WORD_LOCATION)
			location_take(&location, *word);
	if (place->bus == SPI_ONLY)
		return !strcmp(location_on_spi(&location).device, place->device);

	/* A line with the address that is printed on the board was meant for this panel too. */
	if (location_address(&location, &address))
		address /= 2;
	return location_adapter(&location) == place->adapter && address == place->address;
}

static bool is_earlier(const struct boot_line *line, const struct entry *entry)
{
	return describes(line, &entry->place) || describes(line, entry->replaces);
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

/* Words with the same subject overrule each other. The caller frees it. */
static char *subject_of(const char *word)
{
	if (word_matches(word, "dc?*") || word_matches(word, "three-wire"))
		return text("dc");
	if (word_matches(word, "*reset*"))
		return text("reset");
	return word_name(word);
}

static bool has_subject(const char *list, const char *word)
{
	char *subject __free(free) = subject_of(word);
	char **words __free(free) = words_of(list);

	for (char **other = words; *other; other++) {
		char *its __free(free) = subject_of(*other);

		if (!strcasecmp(its, subject))
			return true;
	}
	return false;
}

/* Adds what an earlier line knows and no picture shows: the wires, and the panel's name. */
static void keep_wiring(char **list, const struct boot_line *earlier, enum buses bus)
{
	char **words __free(free) = own_words(earlier, bus);
	char *fresh __free(free) = text("%s", *list);

	for (char **word = words; *word; word++) {
		const struct model *model = word_model(*word);

		if (model && model->reset_pin && !has_subject(fresh, "reset_pin"))
			append(list, ",reset_pin=%u", model->reset_pin);
		if ((word_kind(*word, bus) == WORD_WIRING || word_matches(*word, "label")) &&
		    !has_subject(fresh, *word))
			append(list, ",%s", *word);
	}
}

/* The entry's lines, with @newline between them. The caller frees them. */
static char *format(const struct boot_config *config, const struct entry *entry,
		    const char *newline)
{
	char *location __free(free) = overlay_place_words(&entry->place);
	char *list __free(free) = description_words(&entry->description, location);
	char **words __free(free) = NULL;
	char *lines = text(OVERLAY_KEY "%s", overlay_for(&entry->place));
	size_t length = strlen(lines);

	append(&list, "%s", entry->wiring ?: "");
	for (const struct boot_line *line = config->lines; line; line = line->next)
		if (is_earlier(line, entry))
			keep_wiring(&list, line, entry->place.bus);

	words = words_of(list);
	for (char **word = words; *word; word++) {
		length += strlen(",") + strlen(*word);
		if (length <= BOOT_MAX_LINE) {
			append(&lines, ",%s", *word);
		} else {
			append(&lines, "%s" PARAMETER_KEY "%s", newline, *word);
			length = strlen(PARAMETER_KEY) + strlen(*word);
		}
	}
	return lines;
}

void boot_print_panel(const struct entry *entry)
{
	char *lines __free(free) = NULL;
	struct boot_config config;

	boot_read(&config);
	lines = format(&config, entry, "\n    ");
	printf("This describes it in %s/config.txt:\n\n    %s\n\n", boot_folder(), lines);
	for (const struct boot_line *line = config.lines; line; line = line->next)
		if (is_earlier(line, entry))
			printf("It would replace line %u of %s: %s\n", line->number,
			       last_part(line->file->path), line->text);
}

/* Empty for a last line that has none. The caller frees it. */
static char *ending_of(const struct boot_line *line)
{
	const char *end = line->start + strcspn(line->start, "\r\n");

	return text("%.*s", (int)(line_after(end) - end), end);
}

/*
 * Puts @lines in the place of the line's setting, or removes that if they are NULL. A comment
 * stays, on a line of its own if the firmware would otherwise cut the line short.
 */
static void replace(struct boot_line *line, const char *lines)
{
	char *ending __free(free) = ending_of(line);
	int indent = strspn(line->start, " \t");
	const char *comment = comment_of(line);
	const char *words = strchr(comment, '#');

	if (!lines)
		line->replacement = text("%s%s", words ?: "", words ? ending : "");
	else if (indent + strlen(lines) + strlen(comment) <= BOOT_MAX_LINE)
		line->replacement = text("%.*s%s%s%s", indent, line->start, lines, comment, ending);
	else
		line->replacement = text("%s%s%s%s", words ?: "",
					 words ? newline_of(line->file->contents) : "", lines,
					 ending);
}

static void remove_own_words(struct boot_line *line, enum buses bus)
{
	char **words __free(free) = parameters_of(line);
	char *others __free(free) = NULL;
	bool any = false;

	for (char **word = words; *word; word++) {
		if (word_kind(*word, bus) != WORD_UNKNOWN)
			any = true;
		else if (others)
			append(&others, ",%s", *word);
		else
			others = text(PARAMETER_KEY "%s", *word);
	}
	if (any)
		replace(line, others);
}

static bool is_too_long(const char *lines)
{
	for (; *lines; lines = line_after(lines))
		if (strcspn(lines, "\r\n") > BOOT_MAX_LINE)
			return true;
	return false;
}

enum status boot_save_panel(const struct entry *entry)
{
	char *lines __free(free) = NULL;
	const char *overlay = overlay_for(&entry->place);
	struct boot_line *in_place = NULL;
	struct boot_config config;
	const char *problem = boot_read(&config);

	if (problem)
		return fail("cannot read %s", problem);
	if (!boot_has_overlay(overlay))
		return fail("%s/overlays/%s.dtbo is missing; install drm-oled again", boot_folder(),
			    overlay);

	for (struct boot_line *line = config.lines; line; line = line->next) {
		if (!is_earlier(line, entry))
			continue;
		replace(line, NULL);
		for (struct boot_line *more = continuation(line); more; more = continuation(more))
			remove_own_words(more, entry->place.bus);
		/* The last, since a line before it may load the overlay that the bus needs. */
		if (line->reach == ALWAYS)
			in_place = line;
	}

	lines = format(&config, entry,
		       newline_of(in_place ? in_place->file->contents : config.main->contents));
	if (is_too_long(lines))
		return fail("a parameter is too long for the firmware's %d characters a line",
			    BOOT_MAX_LINE);
	if (in_place) {
		free(in_place->replacement);
		replace(in_place, lines);
	}
	return boot_write(&config, in_place ? NULL : lines);
}
