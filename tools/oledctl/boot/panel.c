// SPDX-License-Identifier: GPL-2.0-only
/* Putting a panel's new lines in config.txt, in place of its earlier ones. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bind/bind.h"
#include "boot/boot.h"
#include "boot/overlay.h"

static bool is_earlier(const struct boot_line *line, const struct entry *entry)
{
	return describes(line, &entry->place) || describes(line, entry->replaces);
}

/*
 * What the word decides, which the caller frees. Words with the same subject overrule each other,
 * as reset_pin and no-reset do.
 */
static char *subject_of(const char *word)
{
	if (word_matches(word, "dc?*") || word_matches(word, "three-wire"))
		return text("dc");
	if (word_matches(word, "*reset*"))
		return text("reset");
	return word_name(word);
}

static bool has_subject(char * const *words, const char *word)
{
	char *subject __free(free) = subject_of(word);

	for (; *words; words++) {
		char *its __free(free) = subject_of(*words);

		if (!strcasecmp(its, subject))
			return true;
	}
	return false;
}

/* Adds to @list the wiring and the label from an earlier line. No trial can find those out. */
static void add_wiring(char **list, const struct boot_line *earlier, enum buses bus)
{
	char **words __free(free) = own_words(earlier, bus);

	for (char **word = words; *word; word++) {
		char *pins __free(free) = word_pins(*word, bus);

		if (*pins)
			append(list, "%s", pins);
		else if (word_kind(*word, bus) == WORD_WIRING || word_matches(*word, "label"))
			append(list, ",%s", *word);
	}
}

/*
 * Carries the wiring of the panel's earlier lines over to @list. A word that is in @list already
 * wins, and among the earlier words the last one does, as with the firmware.
 */
static void keep_wiring(char **list, const struct boot_config *config, const struct entry *entry)
{
	/* A product inherits no reset pin, since it may have a button on that GPIO. */
	char *settled __free(free) =
		text("%s%s", *list, entry->description.is_product ? ",no-reset" : "");
	char **fresh __free(free) = words_of(settled);
	char *earlier __free(free) = text("%s", "");
	char **words __free(free) = NULL;

	for (const struct boot_line *line = config->lines; line; line = line->next)
		if (is_earlier(line, entry))
			add_wiring(&earlier, line, entry->place.bus);
	words = words_of(earlier);
	for (char **word = words; *word; word++)
		if (!has_subject(fresh, *word) && !has_subject(word + 1, *word))
			append(list, ",%s", *word);
}

static bool is_wired_alike(const struct boot_line *one, const struct boot_line *other,
			   enum buses bus)
{
	char *first __free(free) = text("%s", "");
	char *second __free(free) = text("%s", "");

	add_wiring(&first, one, bus);
	add_wiring(&second, other, bus);
	return !strcasecmp(first, second);
}

/*
 * A line that makes the panel's wiring depend on a filter such as [pi4], or NULL. Only the
 * firmware knows which filters hold, so such a file is left for the user to edit.
 */
static const struct boot_line *doubtful_line(const struct boot_config *config,
					     const struct entry *entry)
{
	const struct boot_line *previous = NULL, *doubtful = NULL;

	for (const struct boot_line *line = config->lines; line && !doubtful; line = line->next) {
		if (!is_earlier(line, entry))
			continue;
		if (previous && (previous->reach != ALWAYS || line->reach != ALWAYS) &&
		    !is_wired_alike(previous, line, entry->place.bus))
			return line;
		doubtful = doubtful_continuation(line, entry->place.bus);
		previous = line;
	}
	return doubtful;
}

/* The entry's lines, with @newline between them. The caller frees them. */
static char *format(const struct boot_config *config, const struct entry *entry,
		    const char *newline)
{
	char *location __free(free) = overlay_place_words(&entry->place);
	char *list __free(free) = description_words(&entry->description, location);
	char **words __free(free) = NULL;
	char *lines = text(OVERLAY_KEY "%s", overlay_for(entry->place.bus));
	size_t length = strlen(lines);

	append(&list, "%s", entry->wiring ?: "");
	keep_wiring(&list, config, entry);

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

/*
 * Whether the dtoverlay line @first cannot simply be removed. If parameters of the Raspberry Pi
 * itself follow it, they would then go to the overlay before it.
 */
static bool shields_parameters(const struct boot_config *config, const struct boot_line *first,
			       enum buses bus)
{
	bool follows_overlay = false;

	for (const struct boot_line *line = config->lines; line != first; line = line->next)
		if (line->reach != NEVER && !line->replacement && boot_value(line, OVERLAY_KEY))
			follows_overlay = true;
	for (const struct boot_line *line = continuation(first); line; line = continuation(line))
		if (has_words(line, bus, 1U << WORD_UNKNOWN))
			return follows_overlay;
	return false;
}

/* Takes out the panel's earlier lines. Returns the one whose place the new ones can have. */
static struct boot_line *remove_earlier(struct boot_config *config, const struct entry *entry)
{
	struct boot_line *in_place = NULL;
	enum buses bus = entry->place.bus;

	for (struct boot_line *line = config->lines; line; line = line->next) {
		if (!is_earlier(line, entry))
			continue;
		/* With no name, the line only ends the overlay before it. */
		replace(line, shields_parameters(config, line, bus) ? OVERLAY_KEY : NULL);
		for (struct boot_line *more = continuation(line); more; more = continuation(more))
			remove_own_words(more, bus);
		/* Take the last, since the bus may need an overlay that is loaded before it. */
		if (line->reach == ALWAYS)
			in_place = line;
	}
	return in_place;
}

/* Whether it loads one of the Raspberry Pi's own overlays for the kernel's OLED drivers. */
static bool loads_stock_overlay(const struct boot_line *line)
{
	return line->reach != NEVER &&
	       (boot_value(line, OVERLAY_KEY "ssd13") || boot_value(line, OVERLAY_KEY "sh110"));
}

void boot_print_panel(const struct entry *entry)
{
	char *lines __free(free) = NULL;
	struct boot_config config;

	boot_read(&config);
	lines = format(&config, entry, "\n    ");
	printf("This describes it in %s/config.txt:\n\n    %s\n\n", boot_folder(), lines);
	remove_earlier(&config, entry);
	for (const struct boot_line *line = config.lines; line; line = line->next) {
		if (line->replacement)
			printf("That takes the place of the panel's part of %s:%u: %s\n",
			       last_part(line->file->path), line->number, line->text);
		else if (loads_stock_overlay(line))
			printf("If %s:%u is for the same panel, remove it yourself: %s\n",
			       last_part(line->file->path), line->number, line->text);
	}
}

enum status boot_save_panel(const struct entry *entry)
{
	char *lines __free(free) = NULL;
	const char *overlay = overlay_for(entry->place.bus);
	const struct boot_line *doubtful;
	struct boot_line *in_place;
	struct boot_config config;
	const char *problem = boot_read(&config);

	if (problem)
		return fail("cannot read %s", problem);
	if (!boot_has_overlay(overlay))
		return fail("%s/overlays/%s.dtbo is missing; install drm-oled again", boot_folder(),
			    overlay);
	doubtful = doubtful_line(&config, entry);
	if (doubtful)
		return fail("%s:%u makes this panel differ between models; edit the file yourself",
			    doubtful->file->path, doubtful->number);

	in_place = remove_earlier(&config, entry);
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
