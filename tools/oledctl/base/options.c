// SPDX-License-Identifier: GPL-2.0-only
/* Reading options by their table, and printing it. */
#include <getopt.h>

#include "base/options.h"

#define HELP_COLUMN	22
/* getopt_long() returns this plus its index for a row with no letter. */
#define FIRST_KEY	256

static int key_of(const struct option_row *table, size_t index)
{
	return table[index].letter ?: FIRST_KEY + (int)index;
}

/* Returns the key of the option at argv[optind], even if its value is missing, or else '?'. */
static int next_key(int argc, char **argv, const struct option_row *table, size_t count)
{
	struct option *names __free(free) = allocated(calloc(count + 1, sizeof(*names)));
	char *letters __free(free) = text("+:");
	int key;

	for (size_t i = 0; i < count; i++) {
		names[i].name = table[i].name;
		names[i].has_arg = table[i].argument ? required_argument : no_argument;
		names[i].val = key_of(table, i);
		if (table[i].letter)
			append(&letters, "%c%s", table[i].letter, table[i].argument ? ":" : "");
	}
	optarg = NULL;
	key = getopt_long(argc, argv, letters, names, NULL);
	return key == ':' ? optopt : key;
}

/*
 * Moves optind past one option. Returns its row, or NULL after a message. @value is NULL if there
 * is none. A name must be given in full, so that a new option never changes what a script means.
 */
const struct option_row *option_next(int argc, char **argv, const struct option_row *table,
				     const char *owner, const char **value)
{
	const char *typed = argv[optind];
	bool is_long = matches("--*", typed);
	size_t count = 0;
	int key;

	while (table[count].name)
		count++;
	key = next_key(argc, argv, table, count);
	*value = optarg;
	for (size_t i = 0; i < count; i++)
		if (key == key_of(table, i) &&
		    (!is_long || strcspn(typed + 2, "=") == strlen(table[i].name)))
			return &table[i];
	if (is_long)
		fail("%s does not take %s", owner, typed);
	else
		fail("invalid option %s", typed);
	return NULL;
}

bool parse_within(const char *word, int base, long least, long most, int *number)
{
	char *end;
	long value = strtol(word, &end, base);

	*number = value;
	return end != word && !*end && value >= least && value <= most;
}

enum status option_store(const struct option_row *row, const char *value)
{
	if (row->flag)
		*row->flag = true;
	if (row->word)
		*row->word = value;
	if (row->number && !parse_within(value, 10, row->least, row->most, row->number))
		return fail_usage("--%s takes %d to %d, not \"%s\"", row->name, row->least,
				  row->most, value);
	return row->take ? row->take(value) : STATUS_OK;
}

void options_print(const struct option_row *table)
{
	for (; table->name; table++) {
		int used = table->letter ? printf("  -%c,", table->letter) : printf("     ");

		used += printf(" --%s %s", table->name, table->argument ?: "");
		printf("%*s %s\n", HELP_COLUMN - used, "", table->help);
	}
}
