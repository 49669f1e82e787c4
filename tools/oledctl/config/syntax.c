// SPDX-License-Identifier: GPL-2.0-only
/*
 * The lines of the configuration file:
 *
 *	idle_dim_seconds = 600	# above the first section: for every panel
 *	[front]
 *	brightness = 128
 */
#include <string.h>

#include "base/base.h"
#include "config/config.h"
#include "config/reader.h"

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

/* Compares without regard to case. */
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

/* Moves to the next line; false at the end. Unlike config_next_line(), it ignores the scope. */
bool config_parse_line(struct reader *reader)
{
	const char *start = reader->next ?: first_line(reader->contents);

	reader->number++;
	if (!*start)
		return false;
	reader->next = line_after(start);
	reader->kind = parse_line(reader, trim(start, start + strcspn(start, "#;\r\n")));
	return true;
}
