// SPDX-License-Identifier: GPL-2.0-only
/* The command line. */
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <linux/vt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "config/config.h"
#include "oledctl.h"

enum target {
	ALL_PANELS,
	ONE_PANEL,
	PANEL_IN_WORD,
};

struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	enum status (*run)(const struct panel *panel, const struct request *request);
	enum target target;
	int min_words;
	int max_words;
	/* The keys, in options[], of those that only some commands take. */
	const char *options;
};

static const struct command commands[] = {
	{ "setup", "", "find a panel, ask what it shows, and save its description",
	  command_setup, ALL_PANELS, 0, 0, "" },
	{ "try", "[PARAMETERS] [--save] | --revert",
	  "drive a panel with an overlay's parameters, at once",
	  command_try, ALL_PANELS, 0, INT_MAX, "sR" },
	{ "list", "[--json]", "each panel with its nodes, bus and state",
	  command_list, ALL_PANELS, 0, 0, "j" },
	{ "test", "", "draw the test pattern and scroll it through the RAM",
	  command_test, ONE_PANEL, 0, 0, "" },
	{ "show", "FILE", "show a PNG file, scaled to fit; - is standard input",
	  command_show, ONE_PANEL, 1, 1, "" },
	{ "clear", "", "show black",
	  command_clear, ONE_PANEL, 0, 0, "" },
	{ "doctor", "[--report]", "find out why a panel is dark; --report is for a bug report",
	  command_doctor, ALL_PANELS, 0, 0, "r" },
	{ "reset", "", "reset the controller and draw the picture again",
	  command_reset, ONE_PANEL, 0, 0, "" },
	{ "wake", "", "end idle dimming and restart the idle timers",
	  command_wake, ONE_PANEL, 0, 0, "" },
	{ "get", "[NAME] [--saved]", "print one setting, or all; --saved reads " CONFIG_FILE,
	  command_get, ONE_PANEL, 0, 1, "S" },
	{ "set", "NAME VALUE... [--save]", "change settings; --save keeps them in " CONFIG_FILE,
	  command_set, ONE_PANEL, 2, INT_MAX, "s" },
	{ "apply", "[PANEL]", "apply " CONFIG_FILE,
	  command_apply, PANEL_IN_WORD, 0, 1, "" },
	{ "attach", "", "bind the panels that " CONFIG_FILE " describes",
	  command_attach, ALL_PANELS, 0, 0, "" },
	{ "console", "[on|off] [--vt N] [--font FILE]",
	  "put a terminal on the panel or take it off",
	  command_console, ONE_PANEL, 0, 1, "tf" },
	{ "handover", "", "give a monitor the terminals that no panel shows",
	  command_handover, ALL_PANELS, 0, 0, "" },
};

static const struct option options[] = {
	{ "panel", required_argument, NULL, 'p' },
	{ "json", no_argument, NULL, 'j' },
	{ "save", no_argument, NULL, 's' },
	{ "saved", no_argument, NULL, 'S' },
	{ "revert", no_argument, NULL, 'R' },
	{ "report", no_argument, NULL, 'r' },
	{ "vt", required_argument, NULL, 't' },
	{ "font", required_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

static enum status print_help(void)
{
	puts("Usage: oledctl [--panel PANEL] COMMAND\n\nCommands:");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		int used = printf("  %s %s", commands[i].name, commands[i].arguments);

		if (used > 22) {
			putchar('\n');
			used = 0;
		}
		printf("%*s%s\n", 23 - used, "", commands[i].summary);
	}
	puts("\nOptions:\n"
	     "  -p, --panel PANEL    which of several: a name from `oledctl list`, or a node\n"
	     "  -h, --help           print this text\n"
	     "  -V, --version        print the version\n\n"
	     "Exit codes: 0 done, 1 failed, 2 wrong usage, 3 no such panel.");
	return STATUS_OK;
}

static enum status wrong_usage(void)
{
	fputs("Try `oledctl --help`.\n", stderr);
	return STATUS_USAGE;
}

static bool parse_vt(const char *word, unsigned int *vt)
{
	char *end;
	long number = strtol(word, &end, 10);

	*vt = number;
	return !*end && number >= 1 && number <= MAX_NR_CONSOLES;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(commands[i].name, name))
			return &commands[i];
	return NULL;
}

/* Bit i of @given stands for options[i]. */
static bool fits(const struct command *command, int words, unsigned int given)
{
	for (size_t i = 0; options[i].name; i++) {
		if (given & 1U << i && !strchr(command->options, options[i].val)) {
			fail("%s does not take --%s", command->name, options[i].name);
			return false;
		}
	}
	if (words < command->min_words || words > command->max_words) {
		fail("usage: oledctl %s %s", command->name, command->arguments);
		return false;
	}
	return true;
}

static enum status run(const struct command *command, struct request *request)
{
	struct panel *panel = NULL;

	if (command->target == PANEL_IN_WORD && request->words[0]) {
		if (request->panel) {
			fail("name the panel only once");
			return wrong_usage();
		}
		request->panel = request->words[0];
	}
	if (command->target != ALL_PANELS) {
		enum status status = panel_choose(request->panel, &panel);

		if (status)
			return status;
	}
	return command->run(panel, request);
}

static enum status parse_and_run(int argc, char **argv)
{
	const struct command *command;
	struct request request = { };
	unsigned int given = 0;
	int key, index;

	while ((key = getopt_long(argc, argv, "p:hV", options, &index)) != -1) {
		switch (key) {
		case 'h':
			return print_help();
		case 'V':
			puts("oledctl " VERSION);
			return STATUS_OK;
		case 'p':
			request.panel = optarg;
			continue;
		case 'j':
			request.json = true;
			break;
		case 's':
			request.save = true;
			break;
		case 'S':
			request.saved = true;
			break;
		case 'R':
			request.revert = true;
			break;
		case 'r':
			request.report = true;
			break;
		case 'f':
			request.font = optarg;
			break;
		case 't':
			if (parse_vt(optarg, &request.vt))
				break;
			fail("--vt takes 1 to %d, not \"%s\"", MAX_NR_CONSOLES, optarg);
			return wrong_usage();
		default:
			return wrong_usage();
		}
		given |= 1U << index;
	}

	if (optind == argc) {
		fail("no command given");
		return wrong_usage();
	}
	command = find_command(argv[optind]);
	if (!command) {
		fail("there is no command \"%s\"", argv[optind]);
		return wrong_usage();
	}
	if (!fits(command, argc - optind - 1, given))
		return wrong_usage();
	request.words = &argv[optind + 1];
	return run(command, &request);
}

int main(int argc, char **argv)
{
	enum status status = parse_and_run(argc, argv);

	if (fflush(stdout) || ferror(stdout))
		return fail("cannot write the output: %s", strerror(errno));
	return status;
}
