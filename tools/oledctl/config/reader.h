/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts that read and write the configuration file share. */
#ifndef OLEDCTL_READER_H
#define OLEDCTL_READER_H

#include "config/config.h"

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
	const char *contents;
	const struct panel *panel;
	const char *next;	/* the start of the next line */
	unsigned int number;
	enum scope scope;
	enum line_kind kind;
	struct span name;	/* of the section or the setting */
	struct span value;
};

/* syntax.c */
char *span_text(struct span span);
bool span_is(struct span span, const char *name);
bool config_parse_line(struct reader *reader);

/* config.c */
bool config_next_line(struct reader *reader);

#endif
