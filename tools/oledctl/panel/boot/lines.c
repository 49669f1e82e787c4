// SPDX-License-Identifier: GPL-2.0-only
/* Reading config.txt and the files that it includes, as one list of lines. */
#include "panel/boot/boot.h"

/* This also ends a file that includes itself. */
#define MOST_FILES		32
/* Of the filters that are in force at one line, together */
#define MOST_FILTER_LENGTH	1024

struct walk {
	struct boot_config *config;
	struct boot_line **last;
	unsigned int files;
	const char *filters;
	enum match match;
};

/* The firmware also takes the overlay's file, as in overlays/oled-i2c.dtbo. */
static char *overlay_name(const char *value, int length)
{
	char *path __free(free) = text("%.*s", length, value);
	const char *file = last_part(path);

	/* This name only ends the overlay before it, as an empty one does. */
	if (!strcmp(file, "none"))
		return text("%s", "");
	return text("%.*s", (int)strcspn(file, "."), file);
}

static void parse(struct boot_line *line)
{
	const char *overlay = after_prefix(line->text, OVERLAY_KEY) ?:
			      after_prefix(line->text, LONG_OVERLAY_KEY);
	const char *words = after_prefix(line->text, PARAMETER_KEY) ?:
			    after_prefix(line->text, LONG_PARAMETER_KEY);

	line->comment = line->text + strcspn(line->text, "#");
	while (line->comment > line->text && strchr(" \t", line->comment[-1]))
		line->comment--;

	if (*line->text == '[') {
		line->kind = BOOT_FILTER;
		line->name = text("%.*s]", (int)strcspn(line->text, "]#"), line->text);
	} else if (overlay) {
		int length = strcspn(overlay, ",: \t#");

		line->kind = BOOT_OVERLAY;
		line->name = overlay_name(overlay, length);
		words = overlay + length + (overlay[length] == ':');
	} else if (words) {
		line->kind = BOOT_PARAMETERS;
	}
	if (words)
		line->parameters = text("%.*s", (int)(line->comment - words), words);
}

/*
 * @outer are the filters of the include line that led to this file. They stay in force, since a
 * machine that skips that line never sees the file's own [all].
 */
static void follow_filter(struct walk *walk, const char *filter, const char *outer)
{
	char *inner __free(free) = filters_after(walk->filters + strlen(outer), filter);

	walk->filters = text("%s%s", outer, inner);
	walk->match = filters_match(walk->filters);
	walk->config->ends_under_all = !*walk->filters;
}

static struct boot_line *add_line(struct walk *walk, const struct boot_file *file,
				  unsigned int number, const char *start)
{
	struct boot_line *line = allocated(calloc(1, sizeof(*line)));
	const char *first = start + strspn(start, " \t");

	line->file = file;
	line->number = number;
	line->filters = walk->filters;
	line->match = walk->match;
	line->start = start;
	line->text = text("%.*s", (int)strcspn(first, "\r\n"), first);
	parse(line);
	*walk->last = line;
	walk->last = &line->next;
	return line;
}

static const char *read_file(struct walk *walk, const char *name)
{
	struct boot_file *file = allocated(calloc(1, sizeof(*file)));
	const char *outer = walk->filters;
	unsigned int number = 0;
	const char *problem;

	name += strspn(name, " \t");
	file->path = text("%s/%.*s", boot_folder(), (int)strcspn(name, " \t"), name);
	if (++walk->files > MOST_FILES)
		return text("%s: more than %d files are included", file->path, MOST_FILES);
	file->contents = file_load(file->path, &problem);
	if (!file->contents)
		return text("%s: %s", file->path, problem);
	walk->config->main = walk->config->main ?: file;

	for (const char *at = first_line(file->contents); *at && !problem; at = line_after(at)) {
		const struct boot_line *line = add_line(walk, file, ++number, at);
		const char *other = after_prefix(line->text, "include ") ?:
				    after_prefix(line->text, "include\t");

		if (line->kind == BOOT_FILTER)
			follow_filter(walk, line->name, outer);
		if (strlen(walk->filters) > MOST_FILTER_LENGTH)
			return text("%s:%u: too many filters have added up", file->path, number);
		if (other && filters_overlap(line->filters, ""))
			problem = read_file(walk, other);
		/* This machine never sees the filters in that file. */
		if (other && line->match == MATCH_NO)
			walk->filters = line->filters;
	}
	return problem;
}

/* Returns the file that cannot be read and why, or NULL. */
const char *boot_read(struct boot_config *config)
{
	struct walk walk = {
		.config = config, .last = &config->lines, .filters = "", .match = MATCH_YES,
	};

	*config = (struct boot_config){ };
	return read_file(&walk, "config.txt");
}
