/* SPDX-License-Identifier: GPL-2.0-only */
/* What a command tells main.c. Its help, the manual page and the completion are made of this. */
#ifndef OLEDCTL_COMMAND_H
#define OLEDCTL_COMMAND_H

#include <limits.h>

#include "base/options.h"
#include "system/system.h"

#define MAX_OPTIONS	12
#define ANY_NUMBER	INT_MAX

/* As suggestions, these stand for names that the shell finds itself. */
#define ANY_FILE	":file"
#define ANY_PROGRAM	":program"

enum panel_choice {
	ONE_PANEL,	/* the one of --panel, or else the only one */
	PANEL_IN_WORD,	/* the same, but the first word may stand for --panel */
	PANEL_IF_NAMED,	/* the one of --panel, or else NULL */
	ALL_PANELS,	/* NULL, whatever --panel says */
};

/* Its words are the arguments after its name that are no options. Their array ends with NULL. */
struct command {
	const char *name;
	const char *summary;		/* one sentence */
	enum status (*run)(const struct panel *panel, char **words);

	/* The rest is optional. */
	const char *usage;		/* what follows the name */
	const char *help;		/* whole lines of less than 80 columns */
	void (*print_more_help)(void);
	struct option_row options[MAX_OPTIONS];
	int min_words, max_words;
	enum panel_choice panel;
	/* Whether an argument that starts with a dash is a word, when @count have come before. */
	bool (*is_word)(const char *argument, int count);
	/* Prints a line for each word that could follow @count others. A FILE needs none. */
	void (*suggest)(int count);
};

#endif
