// SPDX-License-Identifier: GPL-2.0-only
/* Questions on the terminal. Only here does a signal or the end of input stop the dialogue. */
#include <ctype.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/signalfd.h>
#include <termios.h>

#include "commands/setup/setup.h"

#define ANSWER_SIZE	96

/* Exiting undoes what undo.c has recorded. */
void stop(void)
{
	exit(fail("setup has stopped, and nothing was saved"));
}

/* The line that was typed, without blanks at its ends. It lasts until the next call. */
static const char *read_answer(void)
{
	static char answer[ANSWER_SIZE];
	struct pollfd sources[] = {
		{ .fd = signalfd(-1, hold_signals(), SFD_CLOEXEC), .events = POLLIN },
		{ .fd = STDIN_FILENO, .events = POLLIN },
	};
	ssize_t length = 0;

	fflush(stdout);
	while (poll(sources, ARRAY_SIZE(sources), -1) < 0 && errno == EINTR)
		;
	if (!sources[0].revents)
		length = read(STDIN_FILENO, answer, sizeof(answer) - 1);
	close(sources[0].fd);
	if (length <= 0) {
		putchar('\n');
		stop();
	}
	/* The rest of a long line would answer the next question. */
	if (answer[length - 1] != '\n')
		tcflush(STDIN_FILENO, TCIFLUSH);
	while (length && isspace((unsigned char)answer[length - 1]))
		length--;
	answer[length] = '\0';
	return answer + strspn(answer, " \t");
}

/* The answer lasts until the next question. */
const char *ask_line(const char *question)
{
	printf("%s ", question);
	return read_answer();
}

/* There is no default: each of these questions is about changing something. */
bool ask_yes(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vprintf(format, arguments);
	va_end(arguments);
	for (fputs(" [y/n] ", stdout); ; fputs("Please type y or n. [y/n] ", stdout)) {
		const char *answer = read_answer();

		if (!strcasecmp(answer, "y") || !strcasecmp(answer, "yes"))
			return true;
		if (!strcasecmp(answer, "n") || !strcasecmp(answer, "no"))
			return false;
	}
}

/* -1 unless it is a small decimal number. People copy the bracket from the list. */
int number_in(const char *answer)
{
	size_t digits = strspn(answer, "0123456789");
	const char *rest = answer + digits;

	return digits && digits <= 3 && (!*rest || !strcmp(rest, ")")) ? atoi(answer) : -1;
}

/* Returns an index into @choices. */
size_t ask_choice(const char *question, const char * const *choices, size_t count)
{
	printf("\n%s\n", question);
	for (size_t i = 0; i < count; i++)
		printf("%3zu) %s\n", i + 1, choices[i]);
	for (;;) {
		int number;

		printf("Type a number. [1-%zu] ", count);
		number = number_in(read_answer());
		if (number >= 1 && (size_t)number <= count)
			return number - 1;
	}
}

/* The menu takes over @words. */
void menu_add(struct menu *menu, const void *thing, char *words)
{
	size_t count = menu->count + 1;

	menu->things = allocated(reallocarray(menu->things, count, sizeof(*menu->things)));
	menu->choices = allocated(reallocarray(menu->choices, count, sizeof(*menu->choices)));
	menu->things[menu->count] = thing;
	menu->choices[menu->count] = words;
	menu->count = count;
}

/* Returns the thing that was chosen, and frees what the menu holds. */
const void *menu_ask(struct menu *menu, const char *question)
{
	size_t chosen = ask_choice(question, (const char * const *)menu->choices, menu->count);
	const void *thing = menu->things[chosen];

	for (size_t i = 0; i < menu->count; i++)
		free(menu->choices[i]);
	free(menu->choices);
	free(menu->things);
	return thing;
}

const struct model *ask_model(enum buses bus)
{
	struct menu menu = { };

	/* Setup gives an I2C panel no reset pin, without which such a product stays dark. */
	for (const struct model *model = models; model->name; model++)
		if (model->buses & bus && !(bus == I2C_ONLY && model->pins.reset))
			menu_add(&menu, model, text("%-19s %s", model->name, model->about));
	return menu_ask(&menu, "Which is the panel? The seller's page usually names the chip.");
}
