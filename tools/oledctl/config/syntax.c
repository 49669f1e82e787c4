// SPDX-License-Identifier: GPL-2.0-only
/*
 * The lines of the configuration file:
 *
 *	idle_dim_seconds = 600	# above the first section: for every panel
 *	[front]
 *	brightness = 128
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "config/config.h"
#include "config/reader.h"

#define MAX_FILE_SIZE	(1024 * 1024)
#define UTF8_MARK	"\xef\xbb\xbf"
#define BLANKS		" \t"
/* It comes along with text that is copied from a web page. */
#define NO_BREAK_SPACE	"\xc2\xa0"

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

char *span_text(struct span span)
{
	return text("%.*s", span.length, span.start);
}

/* Whatever its case. */
bool span_is(struct span span, const char *name)
{
	return (size_t)span.length == strlen(name) && !strncasecmp(span.start, name, span.length);
}

static enum line_kind parse_section(struct reader *reader, struct span line)
{
	const char *last = line.start + line.length - 1;

	if (*line.start != '[' || *last != ']')
		return LINE_BAD_SECTION;
	reader->name = unquote(trim(line.start + 1, last));
	return reader->name.length ? LINE_SECTION : LINE_BAD_SECTION;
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

/* Leaves the scope alone; config_next_line() follows that too. */
bool config_parse_line(struct reader *reader)
{
	const char *start = reader->next ?: reader->contents;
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

/* The whole file as a string, which is empty if there is no file. NULL if there is a @problem. */
char *config_load(const char **problem)
{
	FILE *file = fopen(CONFIG_FILE, "re");
	char *contents;
	size_t size;

	*problem = NULL;
	if (!file && errno == ENOENT)
		return text("%s", "");
	if (!file) {
		*problem = strerror(errno);
		return NULL;
	}

	contents = allocated(calloc(MAX_FILE_SIZE + 2, 1));
	size = fread(contents, 1, MAX_FILE_SIZE + 1, file);
	if (ferror(file))
		*problem = strerror(errno);
	else if (size > MAX_FILE_SIZE)
		*problem = "it is larger than 1 MiB";
	else if (strlen(contents) != size)
		*problem = "it is UTF-16 or not text; save it as UTF-8";
	fclose(file);
	if (!*problem)
		return contents;
	free(contents);
	return NULL;
}

char *config_load_or_fail(void)
{
	const char *problem;
	char *contents = config_load(&problem);

	if (!contents)
		fail("cannot read %s: %s", CONFIG_FILE, problem);
	return contents;
}
