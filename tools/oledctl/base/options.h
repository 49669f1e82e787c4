/* SPDX-License-Identifier: GPL-2.0-only */
/* A table of options is the one source of their parsing, their help and their completion. */
#ifndef OLEDCTL_OPTIONS_H
#define OLEDCTL_OPTIONS_H

#include "base/base.h"

/* A table ends with a row that has no name. */
struct option_row {
	const char *name;
	const char *argument;	/* what the help calls its value; NULL if it takes none */
	const char *help;
	char letter;		/* its short form, or 0 */

	/* One of these four gets the value. */
	bool *flag;
	const char **word;
	int *number;		/* in decimal, from @least to @most */
	enum status (*take)(const char *value);

	int least, most;
	void (*suggest)(void);	/* prints a line for each value; optional */
};

const struct option_row *option_next(int argc, char **argv, const struct option_row *table,
				     const char *owner, const char **value);
enum status option_store(const struct option_row *row, const char *value);
void options_print(const struct option_row *table);
bool parse_within(const char *word, int base, long least, long most, int *number);

#endif
