// SPDX-License-Identifier: GPL-2.0-only
/* Reading config.txt and the files that it includes, as one list of lines. */
#include <stdlib.h>
#include <string.h>

#include "boot/boot.h"

/* This also ends a file that includes itself. */
#define MOST_FILES	32

struct walk {
	struct boot_config *config;
	struct boot_line **last;
	unsigned int files;
	enum reach reach;
};

/* NULL if there is no config.txt. */
const char *boot_folder(void)
{
	/* Where both exist, /boot/config.txt only says that the file has moved. */
	if (exists("/boot/firmware", "config.txt"))
		return "/boot/firmware";
	return exists("/boot", "config.txt") ? "/boot" : NULL;
}

/* Other boards have a config.txt too, in another language. */
bool is_raspberry_pi(void)
{
	char compatible[VALUE_SIZE];

	read_value(TREE, "compatible", compatible);
	return boot_folder() && matches("raspberrypi,*", compatible);
}

bool boot_has_overlay(const char *name)
{
	char *file __free(free) = text("overlays/%s.dtbo", name);
	/* Ubuntu keeps its overlays one folder down, beside each kernel. */
	char *deeper __free(free) = text("*/%s", file);
	char *found __free(free) = first_match(boot_folder(), file) ?:
				   first_match(boot_folder(), deeper);

	return found;
}

/* What follows @key, such as "dtoverlay=", or NULL if the line starts otherwise. */
const char *boot_value(const struct boot_line *line, const char *key)
{
	return strncasecmp(line->text, key, strlen(key)) ? NULL : line->text + strlen(key);
}

/*
 * Notes how a filter line changes the reach of the lines after it. Only [all] in lower case lifts
 * a filter for certain; in another case it counts as one that may hold. @at_best is the reach of
 * the include line that led to this file, because the firmware never sees the file's own [all] if
 * it skips that line.
 */
static void follow_filter(struct walk *walk, const struct boot_line *line, enum reach at_best)
{
	if (*line->text != '[')
		return;
	if (matches("\\[all\\]*", line->text))
		walk->reach = at_best;
	else if (boot_value(line, "[none]"))
		walk->reach = NEVER;
	else if (walk->reach != NEVER || boot_value(line, "[all]"))
		walk->reach = SOMETIMES;
	walk->config->ends_under_all = walk->reach == ALWAYS;
}

static struct boot_line *add_line(struct walk *walk, const struct boot_file *file,
				  unsigned int number, const char *start)
{
	struct boot_line *line = allocated(calloc(1, sizeof(*line)));
	const char *first = start + strspn(start, " \t");

	line->file = file;
	line->number = number;
	line->reach = walk->reach;
	line->start = start;
	line->text = text("%.*s", (int)strcspn(first, "\r\n"), first);
	*walk->last = line;
	walk->last = &line->next;
	return line;
}

static const char *read_file(struct walk *walk, const char *name)
{
	struct boot_file *file = allocated(calloc(1, sizeof(*file)));
	enum reach at_best = walk->reach;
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
		const char *other = boot_value(line, "include ") ?: boot_value(line, "include\t");

		follow_filter(walk, line, at_best);
		if (other && line->reach != NEVER)
			problem = read_file(walk, other);
	}
	return problem;
}

/* Returns the file that cannot be read and why, or NULL. */
const char *boot_read(struct boot_config *config)
{
	*config = (struct boot_config){ };
	return read_file(&(struct walk){ .config = config, .last = &config->lines }, "config.txt");
}
