// SPDX-License-Identifier: GPL-2.0-only
/*
 * The configuration file:
 *
 *	idle_dim_seconds = 600	# above the first section: for every panel
 *	[front]
 *	brightness = 128
 *
 * People edit it too, so saving changes one value and copies every other byte.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "oledctl.h"

#define MAX_FILE_SIZE	(1024 * 1024)
#define UTF8_MARK	"\xef\xbb\xbf"
#define BLANKS		" \t"
/* It comes along with text that is copied from a web page. */
#define NO_BREAK_SPACE	"\xc2\xa0"

struct span {
	const char *start;
	int length;
};

enum line_kind {
	LINE_EMPTY,
	LINE_SECTION,
	LINE_SETTING,
	LINE_BAD_SECTION,
	LINE_BAD,
};

enum scope {
	EVERY_PANEL,
	THIS_PANEL,
	OTHER_PANEL,
};

struct reader {
	const struct panel *panel;
	const char *next;	/* the start of the next line */
	unsigned int number;
	enum scope scope;
	enum line_kind kind;
	struct span name;	/* of the section or the setting */
	struct span value;
};

static struct span trim(const char *start, const char *end)
{
	while (start < end) {
		if (strchr(BLANKS, *start))
			start++;
		else if (strchr(BLANKS, end[-1]))
			end--;
		else if (end - start >= 2 && !strncmp(start, NO_BREAK_SPACE, 2))
			start += 2;
		else if (end - start >= 2 && !strncmp(end - 2, NO_BREAK_SPACE, 2))
			end -= 2;
		else
			break;
	}
	return (struct span){ start, end - start };
}

static struct span unquote(struct span span)
{
	if (span.length >= 2 && strchr("\"'", span.start[0]) &&
	    span.start[0] == span.start[span.length - 1])
		return (struct span){ span.start + 1, span.length - 2 };
	return span;
}

static char *span_text(struct span span)
{
	return text("%.*s", span.length, span.start);
}

static enum line_kind parse_section(struct reader *reader, struct span line)
{
	const char *last = line.start + line.length - 1;
	char *name;

	/* Nobody knows which panel the lines under a broken heading were meant for. */
	reader->scope = OTHER_PANEL;
	if (*line.start != '[' || *last != ']')
		return LINE_BAD_SECTION;
	reader->name = unquote(trim(line.start + 1, last));
	if (!reader->name.length)
		return LINE_BAD_SECTION;

	name = span_text(reader->name);
	if (panel_is_called(reader->panel, name))
		reader->scope = THIS_PANEL;
	free(name);
	return LINE_SECTION;
}

static enum line_kind parse_line(struct reader *reader, struct span line)
{
	const char *equals = memchr(line.start, '=', line.length);
	const char *end = line.start + line.length;

	if (!line.length)
		return LINE_EMPTY;
	if (*line.start == '[' || (!equals && end[-1] == ']'))
		return parse_section(reader, line);
	if (!equals || equals == line.start)
		return LINE_BAD;
	reader->name = trim(line.start, equals);
	reader->value = unquote(trim(equals + 1, end));
	return LINE_SETTING;
}

static bool read_line(struct reader *reader)
{
	const char *start = reader->next;
	const char *end;

	if (!reader->number++ && !strncmp(start, UTF8_MARK, strlen(UTF8_MARK)))
		start += strlen(UTF8_MARK);
	if (!*start)
		return false;
	end = start + strcspn(start, "\r\n");
	reader->next = end + (!strncmp(end, "\r\n", 2) ? 2 : !!*end);
	reader->kind = parse_line(reader, trim(start, start + strcspn(start, "#;\r\n")));
	return true;
}

/* The whole file as a string, which is empty if there is no file. NULL after an error. */
static char *load(void)
{
	FILE *file = fopen(CONFIG_FILE, "re");
	const char *problem = NULL;
	char *contents;
	size_t size;

	if (!file && errno == ENOENT)
		return text("%s", "");
	if (!file) {
		fail("cannot read %s: %s", CONFIG_FILE, strerror(errno));
		return NULL;
	}

	contents = allocated(calloc(MAX_FILE_SIZE + 2, 1));
	size = fread(contents, 1, MAX_FILE_SIZE + 1, file);
	if (ferror(file))
		problem = strerror(errno);
	else if (size > MAX_FILE_SIZE)
		problem = "it is larger than 1 MiB";
	else if (strlen(contents) != size)
		problem = "it is UTF-16 or not text; save it as UTF-8";
	fclose(file);
	if (!problem)
		return contents;
	fail("cannot read %s: %s", CONFIG_FILE, problem);
	free(contents);
	return NULL;
}

static enum status visit_line(const struct reader *reader, config_visitor visit)
{
	struct config_line line = {
		.number = reader->number,
		.for_every_panel = reader->scope == EVERY_PANEL,
	};
	enum status status;

	if (reader->kind == LINE_BAD)
		return fail("%s:%u: expected NAME = VALUE", CONFIG_FILE, reader->number);
	if (reader->kind == LINE_BAD_SECTION)
		return fail("%s:%u: expected [PANEL]; skipping to the next section", CONFIG_FILE,
			    reader->number);
	if (reader->kind != LINE_SETTING || reader->scope == OTHER_PANEL)
		return STATUS_OK;

	line.name = span_text(reader->name);
	line.value = span_text(reader->value);
	status = visit(reader->panel, &line);
	free(line.name);
	free(line.value);
	return status;
}

/* Hands the panel's lines to @visit in order. A bad line fails the whole, but stops nothing. */
enum status config_visit(const struct panel *panel, config_visitor visit)
{
	char *contents = load();
	struct reader reader = { .panel = panel, .next = contents };
	enum status status = STATUS_OK;

	if (!contents)
		return STATUS_FAILED;
	while (read_line(&reader))
		if (visit_line(&reader, visit))
			status = STATUS_FAILED;
	free(contents);
	return status;
}

/* Changes the panel's last line for @name, since that one wins, or adds a line. */
static char *edit(const char *old, const struct panel *panel, const char *name, const char *value)
{
	const char *newline = strstr(old, "\r\n") ? "\r\n" : "\n";
	struct reader reader = { .panel = panel, .next = old };
	const char *section_end = NULL;
	const char *at, *line_end;
	struct span found = { };

	while (read_line(&reader)) {
		if (reader.scope != THIS_PANEL || reader.kind == LINE_EMPTY)
			continue;
		section_end = reader.next;
		if (reader.kind == LINE_SETTING && (size_t)reader.name.length == strlen(name) &&
		    !strncasecmp(reader.name.start, name, reader.name.length))
			found = reader.value;
	}
	if (found.start)
		return text("%.*s%s%s", (int)(found.start - old), old, value,
			    found.start + found.length);

	at = section_end ?: old + strlen(old);
	line_end = at > old && !strchr("\r\n", at[-1]) ? newline : "";
	if (section_end)
		return text("%.*s%s%s = %s%s%s", (int)(at - old), old, line_end, name, value,
			    newline, at);
	return text("%s%s%s[%s]%s%s = %s%s", old, line_end, *old ? newline : "", panel->name,
		    newline, name, value, newline);
}

static int fill(int fd, const char *like, const char *contents)
{
	struct stat old = { .st_mode = 0644 };

	if (!stat(like, &old) && fchown(fd, old.st_uid, old.st_gid))
		return -errno;
	if (fchmod(fd, old.st_mode & 07777) || dprintf(fd, "%s", contents) < 0 || fsync(fd))
		return -errno;
	return 0;
}

/* A power cut leaves either the old file or the new one. */
static int replace(int folder, const char *path, const char *contents)
{
	char *temporary = text("%s.XXXXXX", path);
	int fd = mkostemp(temporary, O_CLOEXEC);
	int error = fd < 0 ? -errno : fill(fd, path, contents);

	if (!error && (rename(temporary, path) || fsync(folder)))
		error = -errno;
	if (fd >= 0) {
		close(fd);
		if (error)
			unlink(temporary);
	}
	free(temporary);
	return error;
}

static enum status fail_to_save(int error)
{
	return fail("cannot write %s: %s%s", CONFIG_FILE, strerror(error),
		    error == EACCES ? "; use sudo" : "");
}

static enum status save_in(int folder, const char *path, const struct panel *panel,
			   const char *name, const char *value)
{
	char *old, *new;
	int error;

	/* The lock is on the folder, because the file does not outlive the change. */
	if (flock(folder, LOCK_EX))
		return fail_to_save(errno);
	old = load();
	if (!old)
		return STATUS_FAILED;
	new = edit(old, panel, name, value);
	error = replace(folder, path, new);
	free(new);
	free(old);
	return error ? fail_to_save(-error) : STATUS_OK;
}

enum status config_save(const struct panel *panel, const char *name, const char *value)
{
	/* On a read-only root the file is often a link to a writable place. The link stays. */
	char *path = realpath(CONFIG_FILE, NULL);
	enum status status;
	struct stat link;
	char *parent;
	int folder;

	if (!path && !lstat(CONFIG_FILE, &link) && S_ISLNK(link.st_mode))
		return fail("cannot write %s: it is a link that leads nowhere", CONFIG_FILE);
	path = path ?: text("%s", CONFIG_FILE);
	parent = text("%.*s", (int)(last_part(path) - path), path);
	folder = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (folder < 0) {
		status = fail_to_save(errno);
	} else {
		status = save_in(folder, path, panel, name, value);
		close(folder);
	}
	free(parent);
	free(path);
	return status;
}
