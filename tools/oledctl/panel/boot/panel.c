// SPDX-License-Identifier: GPL-2.0-only
/*
 * Putting a panel's new lines in config.txt. The card may also boot other machines, so no line and
 * no parameter ever moves from under one filter to under another.
 *
 * An empty dtoverlay line ends our scope. It stands only where the panel's line was heeded before
 * it: as a machine's first such line, it would keep the firmware from loading a HAT's overlay.
 */
#include "panel/boot/overlay.h"

#define END_OF_SCOPE	OVERLAY_KEY

/* What saving would do. The replacements are in the lines. It lives until the program ends. */
struct edit {
	struct boot_config config;
	const struct entry *entry;
	char *lines;		/* the panel's new ones, to show */
	char *addition;		/* for the end of config.txt, or NULL */
	const char *problem;	/* why nothing may be written, or NULL */
};

static void refuse(struct edit *edit, const struct boot_line *line, const char *why)
{
	if (!edit->problem)
		edit->problem = text("%s:%u is under %s%s", line->file->path, line->number,
				     *line->filters ? line->filters : "[all]", why);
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
	char *joined __free(free) = NULL;
	const char *words = strchr(line->comment, '#');
	int indent = strspn(line->start, " \t");
	int length;

	if (!lines) {
		line->replacement = text("%s%s", words ?: "", words ? ending : "");
		return;
	}
	length = strcspn(lines, "\n");
	if (indent + length + strlen(line->comment) <= BOOT_MAX_LINE)
		joined = text("%.*s%.*s%s%s", indent, line->start, length, lines, line->comment,
			      lines + length);
	else
		joined = text("%s%s%s", words ?: "", words ? "\n" : "", lines);
	line->replacement = with_newlines(joined, newline_of(line->file->contents));
	append(&line->replacement, "%s", ending);
}

/* Takes the panel's words out of a dtparam line. Returns whether others are left. */
static bool remove_panel_words(struct boot_line *line, enum buses bus)
{
	char **words __free(free) = words_of(line->parameters);
	char *others __free(free) = NULL;
	bool any = false;

	for (char **word = words; *word; word++) {
		if (is_panel_word(*word, bus))
			any = true;
		else if (others)
			append(&others, ",%s", *word);
		else
			others = text(PARAMETER_KEY "%s", *word);
	}
	if (any)
		replace(line, others);
	return others;
}

/*
 * For a dtparam line that goes to the panel on only some of the machines that have it. Returns
 * whether it has words of the panel. They stay, so they must not overrule what is being saved.
 */
static bool check_other_section(struct edit *edit, const struct scope *scope)
{
	char **words __free(free) = words_of(scope->line->parameters);
	enum buses bus = edit->entry->place.bus;
	bool any = false;

	for (char **word = words; *word; word++) {
		char *pins __free(free) = word_pins(*word, bus);
		bool is_overruled = sets_wiring(edit->entry, *pins ? "reset_pin" : *word);

		if (!is_panel_word(*word, bus))
			continue;
		any = true;
		if (scope->match == MATCH_MAYBE)
			refuse(edit, scope->line, ", and may or may not go to this panel");
		if (scope->match == MATCH_YES &&
		    (word_kind(*word, bus) != WORD_WIRING || is_overruled))
			refuse(edit, scope->line,
			       ", apart from the panel's line, and would overrule it");
	}
	return any;
}

/* What is left in the scope of a dtoverlay line, once its own words are taken out */
struct rest {
	bool has_parameters;
	const struct boot_line *panel_line;	/* one with words of the panel, or NULL */
	const struct boot_line *bus_switch;	/* one that would move the panel, or NULL */
	struct boot_line *end;			/* NULL at the end of the file */
	bool is_ended;				/* @end is an empty line for this scope alone */
};

static struct rest clear_scope(struct edit *edit, const struct boot_line *first)
{
	enum buses bus = edit->entry->place.bus;
	struct scope scope = { .first = first };
	struct rest rest = { };

	while (scope_next(&scope)) {
		if (!scope.is_own && check_other_section(edit, &scope))
			rest.panel_line = scope.line;
		if (!scope.is_own || remove_panel_words(scope.line, bus))
			rest.has_parameters = true;
		if (bus == I2C_ONLY && scope.match != MATCH_NO &&
		    has_word(scope.line, is_bus_switch))
			rest.bus_switch = scope.line;
	}
	rest.end = scope.line;
	rest.is_ended = rest.end && !*rest.end->name && same_filters(first, rest.end) &&
			!scope.other;
	return rest;
}

static void rewrite(struct edit *edit, struct boot_line *first)
{
	char *lines __free(free) = format_lines(&edit->config, edit->entry, first->filters);
	struct rest rest = clear_scope(edit, first);

	edit->lines = text("%s\n" END_OF_SCOPE, lines);
	if (!rest.panel_line) {
		replace(first, rest.is_ended && !rest.has_parameters ? lines : edit->lines);
		return;
	}
	/* The scope has to stay open as far as that line. */
	replace(first, lines);
	if (rest.bus_switch)
		refuse(edit, rest.bus_switch, ", and would still go to the panel's overlay");
	else if (!rest.end && *first->filters)
		refuse(edit, rest.panel_line, ", unlike the panel's own line");
	else if (!rest.end)
		edit->addition = text(END_OF_SCOPE);
}

/* Whether the line ends the scope of another overlay, which would otherwise get what follows. */
static bool ends_other_scope(const struct boot_config *config, const struct boot_line *first)
{
	bool is_open = false;

	for (const struct boot_line *line = config->lines; line != first; line = line->next)
		if (line->kind == BOOT_OVERLAY && !line->replacement &&
		    (!*line->filters || same_filters(line, first)))
			is_open = *line->name;
	return is_open;
}

static void remove_duplicate(struct edit *edit, struct boot_line *first)
{
	struct rest rest = clear_scope(edit, first);
	bool is_needed = (rest.has_parameters || rest.is_ended) &&
			 ends_other_scope(&edit->config, first);

	if (rest.panel_line)
		refuse(edit, rest.panel_line, ", unlike the panel's own line");
	replace(first, is_needed ? END_OF_SCOPE : NULL);
	if (rest.is_ended)
		replace(rest.end, NULL);
}

/* Of several lines the last one is kept, since the bus may need an overlay that comes before it. */
static bool is_repeated_later(const struct boot_line *first, const struct entry *entry)
{
	for (const struct boot_line *line = first->next; line; line = line->next)
		if (same_filters(first, line) && is_line_of(line, entry))
			return true;
	return false;
}

/* A line for the same place that some machine would heed along with @filters, or NULL. */
static const struct boot_line *rival_line(const struct edit *edit, const char *filters)
{
	for (const struct boot_line *line = edit->config.lines; line; line = line->next)
		if (describes(line, &edit->entry->place) && filters_overlap(line->filters, filters))
			return line;
	return NULL;
}

/* Where another machine has a panel at the same place, the new lines must not reach it. */
static void add(struct edit *edit)
{
	char *lines __free(free) = format_lines(&edit->config, edit->entry, "");
	char *model __free(free) = own_model_filter();
	char *serial __free(free) = own_serial_filter();
	const struct boot_line *rival = rival_line(edit, "");
	const char *filter = model && !rival_line(edit, model) ? model : serial;

	if (rival && !filter)
		refuse(edit, rival, ", and no filter tells this machine from that one");
	edit->lines = rival && filter ? text("%s\n%s\n" END_OF_SCOPE "\n[all]", filter, lines) :
					text("%s\n" END_OF_SCOPE, lines);
	edit->addition = edit->lines;
}

static void plan(struct edit *edit)
{
	for (struct boot_line *line = edit->config.lines; line; line = line->next) {
		if (!is_line_of(line, edit->entry))
			continue;
		if (line->match == MATCH_MAYBE)
			refuse(edit, line, ", which may or may not hold here");
		if (is_repeated_later(line, edit->entry))
			remove_duplicate(edit, line);
		else
			rewrite(edit, line);
	}
	if (!edit->lines)
		add(edit);
}

/* Whether it loads one of the Raspberry Pi's own overlays for the kernel's OLED drivers. */
static bool loads_stock_overlay(const struct boot_line *line)
{
	return line->match != MATCH_NO && line->kind == BOOT_OVERLAY &&
	       (word_matches(line->name, "ssd13*") || word_matches(line->name, "sh110*"));
}

void boot_print_panel(const struct entry *entry)
{
	char *indented __free(free) = NULL;
	struct edit edit = { .entry = entry };

	boot_read(&edit.config);
	plan(&edit);
	indented = with_newlines(edit.lines, "\n    ");
	printf("This describes it in %s/config.txt:\n\n    %s\n\n", boot_folder(), indented);
	for (const struct boot_line *line = edit.config.lines; line; line = line->next) {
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
	const char *overlay = overlay_for(entry->place.bus);
	struct edit edit = { .entry = entry };
	const char *problem = boot_read(&edit.config);

	if (problem)
		return fail("cannot read %s", problem);
	if (!boot_has_overlay(overlay))
		return fail("%s/overlays/%s.dtbo is missing; install drm-oled again", boot_folder(),
			    overlay);
	plan(&edit);
	if (edit.problem)
		return fail("%s;\nedit the file yourself, with the lines above", edit.problem);
	return boot_write(&edit.config, edit.addition);
}
