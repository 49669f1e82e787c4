// SPDX-License-Identifier: GPL-2.0-only
/* The table of commands, the options that all of them have, and the dispatch. */
#include <getopt.h>

#include "commands/command.h"
#include "panel/panel.h"

/* Stands for NAME_command, which is in commands/, and spares that a line in a header. */
#define COMMAND(name)	({ extern const struct command name##_command; &name##_command; })

/* In the order of the help, and NULL after the last. */
static const struct command *command_at(size_t index)
{
	const struct command * const table[] = {
		COMMAND(setup),
		COMMAND(try),
		COMMAND(list),
		COMMAND(test),
		COMMAND(doctor),
		COMMAND(reset),
		COMMAND(text),
		COMMAND(status),
		COMMAND(show),
		COMMAND(clear),
		COMMAND(screenshot),
		COMMAND(run),
		COMMAND(console),
		COMMAND(on),
		COMMAND(off),
		COMMAND(wake),
		COMMAND(get),
		COMMAND(set),
		COMMAND(apply),
		COMMAND(attach),
		COMMAND(handover),
	};

	return index < ARRAY_SIZE(table) ? table[index] : NULL;
}

static struct {
	const char *panel;
	bool help;
	bool version;
} common;

static const struct option_row common_options[] = {
	{ "panel", "PANEL", "Choose one of several, by name, bus device or node.", 'p',
	  .word = &common.panel, .suggest = suggest_panels },
	{ "help", NULL, "Print this text.", 'h', .flag = &common.help },
	{ "version", NULL, "Print the version.", 'V', .flag = &common.version },
	{ }
};

struct command_line {
	const struct command *command;		/* NULL until its name has come */
	struct option_row options[MAX_OPTIONS + ARRAY_SIZE(common_options)];	/* so far */
	const struct option_row *unfinished;	/* the last argument, if that lacks its value */
	char **words;
	int count;
};

static enum status take_command(struct command_line *line, const char *name)
{
	size_t own = 0;

	for (size_t i = 0; command_at(i); i++)
		if (!strcmp(command_at(i)->name, name))
			line->command = command_at(i);
	if (!line->command)
		return fail_usage("there is no command \"%s\"", name);
	for (; own < MAX_OPTIONS && line->command->options[own].name; own++)
		line->options[own] = line->command->options[own];
	memcpy(&line->options[own], common_options, sizeof(common_options));
	return STATUS_OK;
}

static enum status take_option(struct command_line *line, int argc, char **argv)
{
	const char *owner = line->command ? line->command->name : "before the command, oledctl";
	const struct option_row *row;
	const char *value;

	row = option_next(argc, argv, line->options, owner, &value);
	if (!row)
		return STATUS_USAGE;
	line->unfinished = row->argument && !value ? row : NULL;
	return line->unfinished ? STATUS_OK : option_store(row, value);
}

static bool is_word(const struct command_line *line, const char *argument)
{
	if (argument[0] != '-' || !argument[1])
		return true;
	return line->command && line->command->is_word &&
	       line->command->is_word(argument, line->count);
}

/* Options may stand anywhere among the words, up to a "--". */
static enum status parse(struct command_line *line, int argc, char **argv)
{
	enum status status = STATUS_OK;
	bool options_ended = false;

	memcpy(line->options, common_options, sizeof(common_options));
	while (optind < argc && !status) {
		char *argument = argv[optind];

		if (!options_ended && !is_word(line, argument)) {
			options_ended = !strcmp(argument, "--");
			if (options_ended)
				optind++;
			else
				status = take_option(line, argc, argv);
		} else if (line->command) {
			line->words[line->count++] = argv[optind++];
		} else {
			status = take_command(line, argv[optind++]);
		}
	}
	return status;
}

static void print_help(const struct command_line *line)
{
	const struct command *command = line->command;

	if (command) {
		printf("Usage: oledctl %s%s%s\n\n%s\n", command->name, command->usage ? " " : "",
		       command->usage ?: "", command->summary);
		if (command->help)
			printf("\n%s", command->help);
		if (command->print_more_help)
			command->print_more_help();
	} else {
		puts("Usage: oledctl [--panel PANEL] COMMAND ...\n\nCommands:");
		for (size_t i = 0; command_at(i); i++)
			printf("  %-11s %s\n", command_at(i)->name, command_at(i)->summary);
		puts("\n`oledctl COMMAND --help` tells more of each.\n"
		     "Exit codes: 0 done, 1 failed, 2 wrong usage, 3 no such panel.");
	}
	puts("\nOptions:");
	options_print(line->options);
}

/* Prints a line for each argument that could come next. completion.bash picks among them. */
static void suggest(const struct command_line *line)
{
	if (line->unfinished) {
		if (line->unfinished->suggest)
			line->unfinished->suggest();
		if (!strcmp(line->unfinished->argument, "FILE"))
			puts(ANY_FILE);
		return;
	}
	for (const struct option_row *row = line->options; row->name && !is_word(line, "--");
	     row++)
		printf("--%s\n", row->name);
	for (size_t i = 0; !line->command && command_at(i); i++)
		puts(command_at(i)->name);
	if (!line->command || line->count >= line->command->max_words)
		return;
	if (line->command->suggest)
		line->command->suggest(line->count);
	if (matches("FILE*", line->command->usage ?: ""))
		puts(ANY_FILE);
}

static enum status check_usage(const struct command_line *line)
{
	const struct command *command = line->command;

	if (line->unfinished)
		return fail_usage("--%s needs a value", line->unfinished->name);
	if (!command)
		return fail_usage("no command given");
	if (line->count < command->min_words || line->count > command->max_words)
		return fail_usage("usage: oledctl %s %s", command->name, command->usage ?: "");
	if (command->panel == PANEL_IN_WORD && line->count && common.panel)
		return fail_usage("name the panel only once");
	return STATUS_OK;
}

static enum status run(const struct command *command, char **words)
{
	const char *name = command->panel == PANEL_IN_WORD && words[0] ? words[0] : common.panel;
	enum status status = STATUS_OK;
	struct panel *panel = NULL;

	if (command->panel != ALL_PANELS && (name || command->panel != PANEL_IF_NAMED))
		status = panel_choose(name, &panel);
	return status ?: command->run(panel, words);
}

static enum status dispatch(struct command_line *line, int argc, char **argv)
{
	if (argc > 1 && !strcmp(argv[1], "--complete")) {
		if (!parse(line, argc - 1, argv + 1))
			suggest(line);
		return STATUS_OK;
	}
	if (parse(line, argc, argv) || (!common.help && !common.version && check_usage(line))) {
		fprintf(stderr, "Try `oledctl %s%s--help`.\n",
			line->command ? line->command->name : "", line->command ? " " : "");
		return STATUS_USAGE;
	}
	if (common.help)
		print_help(line);
	else if (common.version)
		puts("oledctl " VERSION);
	else
		return run(line->command, line->words);
	return STATUS_OK;
}

int main(int argc, char **argv)
{
	char **words __free(free) = allocated(calloc(argc + 1, sizeof(*words)));
	enum status status = dispatch(&(struct command_line){ .words = words }, argc, argv);

	if (fflush(stdout) || ferror(stdout))
		return fail("cannot write the output: %s", strerror(errno));
	return status;
}
