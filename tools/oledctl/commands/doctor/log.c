// SPDX-License-Identifier: GPL-2.0-only
/*
 * Quoting what the kernel has logged about a device. The text only chooses which lines are worth a
 * reader's time: no finding and no exit code depends on it.
 */
#include <fcntl.h>
#include <syslog.h>

#include "commands/doctor/doctor.h"

#define LATEST_LINES	30

enum event {
	OTHER,
	BOUND,		/* the end of a probe that succeeded */
	NOT_BOUND,	/* the end of one that did not */
	LOST,
	TROUBLE,	/* what leads to a loss */
	RECOVERED,
	REFUSED,	/* by a probe, or by the check before a trial */
};

/* The words of our driver, the driver core and the SPI core. */
static const struct {
	const char *pattern;
	enum event event;
} events[] = {
	{ "probe with driver * failed*", NOT_BOUND },
	{ "deferred probe pending*", NOT_BOUND },
	{ "no answer at *", LOST },
	{ "cannot reach the panel*", LOST },
	{ "cannot switch *", TROUBLE },
	{ "SPI transfer *", TROUBLE },
	{ "the panel answers again", RECOVERED },
	{ "error -*", REFUSED },
	{ "*, [1-9]*x[1-9]*, *", BOUND },
};

struct line {
	struct line *next;
	int priority;
	enum event event;
	char *text;
};

/* What is known to have come after the line at hand. */
struct later_lines {
	enum device_state state;
	bool in_last_probe;
	bool recovered;
	bool lost_again;
};

static enum event event_of(const char *message, int priority)
{
	for (size_t i = 0; i < ARRAY_SIZE(events); i++)
		if (matches(events[i].pattern, message) &&
		    (events[i].event != BOUND || priority == LOG_INFO))
			return events[i].event;
	return OTHER;
}

/* A record is "PRIORITY,...;TEXT\n", with more lines after it. */
static struct line *prepend(struct line *list, char *record, const char *mention)
{
	char *start = strchr(record, ';');
	const char *found;
	struct line *line;

	if (!start)
		return list;
	start[strcspn(start, "\n")] = '\0';
	found = strstr(start, mention);
	if (!found)
		return list;

	line = allocated(calloc(1, sizeof(*line)));
	line->next = list;
	line->priority = atoi(record);
	line->event = event_of(found + strlen(mention), line->priority);
	line->text = text("%s", start + 1);
	return line;
}

/* The device's lines, the newest first. They live until the program ends. */
static int read_lines(const char *device, struct line **list)
{
	char *mention __free(free) = text(" %s: ", device);
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char record[8192];

	*list = NULL;
	if (fd < 0)
		return -errno;
	for (;;) {
		ssize_t size = read(fd, record, sizeof(record) - 1);

		/* EPIPE: the kernel overwrote a record before it was read. */
		if (size < 0 && errno == EPIPE)
			continue;
		if (size <= 0)
			break;
		record[size] = '\0';
		*list = prepend(*list, record, mention);
	}
	close(fd);
	return 0;
}

/*
 * Whether @line ends a probe before the last one, so that it and all older lines are out of date.
 * The kernel logs neither an unbinding nor the start of a probe, so this is the only sign.
 */
static bool ends_earlier_probe(const struct line *line, const struct later_lines *later)
{
	if (line->event == BOUND)
		return later->in_last_probe || later->state == DEVICE_UNBOUND;
	if (line->event == NOT_BOUND)
		return later->in_last_probe || later->state != DEVICE_UNBOUND;
	return false;
}

static bool still_holds(const struct line *line, const struct later_lines *later)
{
	bool bound = later->state != DEVICE_UNBOUND;

	if (line->priority > LOG_WARNING || (line->event == REFUSED && bound))
		return false;
	if (line->event == LOST)
		return later->state == DEVICE_FAILING && !later->recovered && !later->lost_again;
	if (line->event == TROUBLE)
		return !later->recovered &&
		       !(later->state == DEVICE_WORKING && later->in_last_probe);
	/*
	 * A warning from the last probe holds even after a recovery. But if the device is bound,
	 * that probe succeeded, so an error must be from an earlier one.
	 */
	if (later->in_last_probe)
		return !bound || line->priority == LOG_WARNING;
	return !later->recovered;
}

static void learn(struct later_lines *later, const struct line *line)
{
	later->in_last_probe |= line->event == BOUND || later->state == DEVICE_UNBOUND;
	later->recovered |= line->event == RECOVERED;
	later->lost_again |= line->event == LOST;
}

static bool is_listed(const struct line *list, const struct line *line)
{
	while (list && strcmp(list->text, line->text))
		list = list->next;
	return list;
}

/* Takes the lines with the newest first. Returns those that hold, once each, the oldest first. */
static struct line *those_that_hold(struct line *list, enum device_state state)
{
	struct later_lines later = { .state = state };
	struct line *kept = NULL;

	while (list && !ends_earlier_probe(list, &later)) {
		struct line *line = list;

		list = line->next;
		if (still_holds(line, &later) && !is_listed(kept, line)) {
			line->next = kept;
			kept = line;
		}
		learn(&later, line);
	}
	return kept;
}

/* Prints the warnings and errors of the device's last probe, and of a failure that lasts. */
void report_log(const char *device, enum device_state state)
{
	struct line *list;
	int error = -read_lines(device, &list);

	if (error)
		report(NOTE, "the kernel log was not read (%s); with sudo it is", strerror(error));
	for (const struct line *line = those_that_hold(list, state); line; line = line->next)
		printf("log    %s\n", line->text);
}

/* Takes the lines with the newest first, and prints the last @most in their order. */
static void print_latest(const struct line *list, unsigned int most)
{
	if (!list || !most)
		return;
	print_latest(list->next, most - 1);
	printf("log    %s\n", list->text);
}

/* Prints the device's last lines, whether or not they still hold. */
void print_latest_log(const char *device)
{
	struct line *list;

	read_lines(device, &list);
	print_latest(list, LATEST_LINES);
}
