// SPDX-License-Identifier: GPL-2.0-only
/* Writing the changed lines of config.txt, with every other byte as it was. */
#include "panel/boot/boot.h"

#define BACKUP_SUFFIX	".before-oledctl"

struct rewrite {
	const struct boot_config *config;
	const struct boot_file *file;
	const char *addition;
};

static void add_under_all(char **contents, const struct rewrite *rewrite)
{
	char *lines __free(free) = NULL;
	const char *newline = newline_of(rewrite->file->contents);
	bool has_lines = *first_line(*contents);

	lines = with_newlines(rewrite->addition, newline);
	if (has_lines && !strchr("\r\n", (*contents)[strlen(*contents) - 1]))
		append(contents, "%s", newline);
	if (!rewrite->config->ends_under_all)
		append(contents, "%s[all]%s", has_lines ? newline : "", newline);
	append(contents, "%s%s", lines, newline);
}

static char *render(const char *old, const void *context)
{
	const struct rewrite *rewrite = context;
	const char *copied = rewrite->file->contents;
	char *contents;

	if (strcmp(old, copied)) {
		fail("another program has just changed %s; try again", rewrite->file->path);
		return NULL;
	}
	contents = text("%s", "");
	for (const struct boot_line *line = rewrite->config->lines; line; line = line->next) {
		if (!line->replacement)
			continue;
		append(&contents, "%.*s%s", (int)(line->start - copied), copied, line->replacement);
		copied = line_after(line->start);
	}
	append(&contents, "%s", copied);
	if (rewrite->addition)
		add_under_all(&contents, rewrite);
	return contents;
}

/*
 * Writes the replacements, and puts @addition at the end of config.txt unless it is NULL.
 * Two files cannot be changed in one step, and half a change could give two panels one address.
 */
enum status boot_write(const struct boot_config *config, const char *addition)
{
	struct rewrite rewrite = { config, addition ? config->main : NULL, addition };
	struct file_update update = {
		.edit = render, .context = &rewrite, .backup_suffix = BACKUP_SUFFIX,
	};
	char *after __free(free) = NULL;

	for (const struct boot_line *line = config->lines; line; line = line->next) {
		if (!line->replacement)
			continue;
		rewrite.file = rewrite.file ?: line->file;
		if (line->file != rewrite.file)
			return fail("%s:%u also describes this panel; remove that line first",
				    line->file->path, line->number);
	}
	update.name = rewrite.file->path;
	after = render(rewrite.file->contents, &rewrite);
	if (!strcmp(after, rewrite.file->contents)) {
		printf("%s has that already.\n", update.name);
		return STATUS_OK;
	}
	if (file_update(&update))
		return STATUS_FAILED;
	printf("Saved in %s. Your original is kept as %s" BACKUP_SUFFIX ".\n", update.name,
	       last_part(update.name));
	return STATUS_OK;
}

/* Adds the line dtparam=NAME=on under [all], unless that is the last word on @name already. */
enum status boot_switch_on(const char *name)
{
	char *addition __free(free) = text(PARAMETER_KEY "%s=on", name);
	const struct boot_line *last = NULL;
	struct boot_config config;
	const char *problem = boot_read(&config);

	if (problem)
		return fail("cannot read %s", problem);
	for (const struct boot_line *line = config.lines; line; line = line->next)
		if (line->match != MATCH_NO && line->parameters && strstr(line->parameters, name))
			last = line;
	if (!last || last->match != MATCH_YES || strcmp(last->text, addition))
		return boot_write(&config, addition);
	printf("%s has that already.\n", last->file->path);
	return STATUS_OK;
}
