// SPDX-License-Identifier: GPL-2.0-only
/*
 * The lines of oledctl.conf:
 *
 *	idle_dim_seconds = 600	# above the first section: for every panel
 *	[front]
 *	brightness = 128
 */
#include "panel/conf/conf.h"

#define BLANKS		" \t"
/* It comes along with text that is copied from a web page. */
#define NO_BREAK_SPACE	"\xc2\xa0"

struct span {
	const char *start;
	int length;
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

static void take_part(struct span span, const char *contents, char **copy, int *at)
{
	*copy = text("%.*s", span.length, span.start);
	*at = span.start - contents;
}

static enum line_kind parse_line(struct conf_line *line, struct span span, const char *contents)
{
	const char *equals = memchr(span.start, '=', span.length);
	const char *end = span.start + span.length;

	if (*span.start == '[' && end[-1] == ']') {
		take_part(unquote(trim(span.start + 1, end - 1)), contents, &line->name,
			  &line->name_at);
		return *line->name ? LINE_SECTION : LINE_BAD_SECTION;
	}
	if (*span.start == '[' || (!equals && end[-1] == ']'))
		return LINE_BAD_SECTION;
	if (!equals || equals == span.start)
		return LINE_BAD;
	take_part(trim(span.start, equals), contents, &line->name, &line->name_at);
	take_part(unquote(trim(equals + 1, end)), contents, &line->value, &line->value_at);
	return LINE_SETTING;
}

struct conf_line *conf_parse(const char *contents)
{
	struct conf_line *first = NULL, **last = &first;
	unsigned int number = 1;

	for (const char *at = first_line(contents); *at; at = line_after(at), number++) {
		struct span span = trim(at, at + strcspn(at, "#;\r\n"));

		if (!span.length)
			continue;
		*last = allocated(calloc(1, sizeof(**last)));
		(*last)->number = number;
		(*last)->end = line_after(at) - contents;
		(*last)->kind = parse_line(*last, span, contents);
		last = &(*last)->next;
	}
	return first;
}

bool line_sets(const struct conf_line *line, const char *name)
{
	return line->kind == LINE_SETTING && !strcasecmp(line->name, name);
}
