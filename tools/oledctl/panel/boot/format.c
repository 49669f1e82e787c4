// SPDX-License-Identifier: GPL-2.0-only
/* A panel's new lines for config.txt: its description, and the wiring of its earlier lines. */
#include "panel/boot/overlay.h"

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

/* Whether the entry has its own say on what @word decides. */
bool sets_wiring(const struct entry *entry, const char *word)
{
	const struct description *description = &entry->description;
	const struct wires *wires = &description->wires;
	/* setup never asks for a speed, so a panel that it moves keeps that of its line. */
	bool has_speed = wires->speed && !entry->replaces;
	/* A product inherits no reset pin, since it may have a button on that GPIO. */
	char *settled __free(free) = text("%s%s%s%s%s", entry->wiring ?: "",
					  *description_get(description, "label") ? ",label" : "",
					  *wires->dc ? ",dc_pin" : "", has_speed ? ",speed" : "",
					  *wires->reset || description->is_product ? ",reset_pin" :
										     "");
	char **words __free(free) = words_of(settled);

	return has_subject(words, word);
}

/* Adds to @list the wiring and the label of one line. A trial knows only those that it states. */
static void add_wiring(char **list, const struct boot_line *line, enum buses bus)
{
	char **words __free(free) = words_of(line->parameters);

	for (char **word = words; *word; word++) {
		char *pins __free(free) = word_pins(*word, bus);

		if (word_kind(*word, bus) == WORD_UNKNOWN)
			continue;
		if (*pins)
			append(list, "%s", pins);
		else if (word_kind(*word, bus) == WORD_WIRING || word_matches(*word, "label"))
			append(list, ",%s", *word);
	}
}

/*
 * Carries over to @list the wiring of the panel's earlier lines under just these @filters. Among
 * those words the last one wins, as with the firmware.
 */
static void keep_wiring(char **list, const struct boot_config *config, const struct entry *entry,
			const char *filters)
{
	char *earlier __free(free) = text("%s", "");
	char **words __free(free) = NULL;

	for (const struct boot_line *line = config->lines; line; line = line->next) {
		struct scope scope = { .first = line };

		if (strcmp(line->filters, filters) || !is_line_of(line, entry))
			continue;
		add_wiring(&earlier, line, entry->place.bus);
		while (scope_next(&scope))
			if (scope.is_own)
				add_wiring(&earlier, scope.line, entry->place.bus);
	}
	words = words_of(earlier);
	for (char **word = words; *word; word++)
		if (!sets_wiring(entry, *word) && !has_subject(word + 1, *word))
			append(list, ",%s", *word);
}

/* The caller frees them. */
static char *entry_words(const struct entry *entry)
{
	char *location __free(free) = overlay_place_words(&entry->place);
	char *wires __free(free) = wires_words(&entry->description.wires, &entry->place, true);
	char *list = description_words(&entry->description, location);

	append(&list, "%s%s", wires, entry->wiring ?: "");
	return list;
}

/* Whether each parameter fits in a line. A long init sequence does not. */
bool boot_fits(const struct entry *entry)
{
	char *list __free(free) = entry_words(entry);
	char **words __free(free) = words_of(list);

	for (char **word = words; *word; word++)
		if (strlen(PARAMETER_KEY) + strlen(*word) > BOOT_MAX_LINE)
			return false;
	return true;
}

/* The entry's lines for a place under @filters, with "\n" between them. The caller frees them. */
char *format_lines(const struct boot_config *config, const struct entry *entry, const char *filters)
{
	char *list __free(free) = entry_words(entry);
	char **words __free(free) = NULL;
	char *lines = text(OVERLAY_KEY "%s", overlay_for(entry->place.bus));
	size_t length = strlen(lines);

	keep_wiring(&list, config, entry, filters);
	words = words_of(list);
	for (char **word = words; *word; word++) {
		length += strlen(",") + strlen(*word);
		if (length <= BOOT_MAX_LINE) {
			append(&lines, ",%s", *word);
		} else {
			append(&lines, "\n" PARAMETER_KEY "%s", *word);
			length = strlen(PARAMETER_KEY) + strlen(*word);
		}
	}
	return lines;
}
