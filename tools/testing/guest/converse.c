// SPDX-License-Identifier: GPL-2.0-only
/*
 * converse KEY COMMAND...
 *
 * Runs the command on a terminal, and lets the host type the answers. Whatever
 * the command prints up to a prompt, which ends in "] ", becomes the mark
 * "ask KEY TEXT", and the rest "said KEY TEXT". Exits as the command does.
 */
#include <err.h>
#include <fcntl.h>
#include <pty.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define TEXT_SIZE	8192

static void leave_mark(const char *kind, const char *key, const char *text)
{
	char line[TEXT_SIZE + 256];
	int length = snprintf(line, sizeof(line), "%s %s %s", kind, key, text);
	int fd = open("/proc/board/mark", O_WRONLY);

	if (fd < 0 || write(fd, line, length) != length)
		err(1, "/proc/board/mark");
	close(fd);
}

static void type_answer(int terminal)
{
	int fd = open("/proc/board/answer", O_RDONLY);
	char keys[128];
	ssize_t length = read(fd, keys, sizeof(keys));

	if (length <= 0 || write(terminal, keys, length) != length)
		err(1, "answer");
	close(fd);
}

int main(int argc, char **argv)
{
	char text[TEXT_SIZE] = "";
	int terminal, status;
	size_t length = 0;
	ssize_t count;
	pid_t child;

	if (argc < 3)
		errx(2, "usage: converse KEY COMMAND...");
	child = forkpty(&terminal, NULL, NULL, NULL);
	if (child < 0)
		err(1, "forkpty");
	if (!child) {
		execvp(argv[2], argv + 2);
		err(1, "%s", argv[2]);
	}

	while ((count = read(terminal, text + length, sizeof(text) - 1 - length)) > 0) {
		length += count;
		text[length] = '\0';
		if (length < 2 || strcmp(text + length - 2, "] "))
			continue;
		leave_mark("ask", argv[1], text);
		type_answer(terminal);
		length = 0;
		text[0] = '\0';
	}
	leave_mark("said", argv[1], text);
	if (waitpid(child, &status, 0) < 0)
		err(1, "waitpid");
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
