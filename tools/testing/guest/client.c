// SPDX-License-Identifier: GPL-2.0-only
/*
 * client PANEL METHOD FORMAT FILE [OPTION=VALUE...]
 *
 * Shows each frame of FILE, and marks "shown PANEL FILE INDEX" as soon as the
 * kernel has said that it is there. FORMAT is XR24, AR24, RG16 or MONO. kms.c
 * and fbdev.c have the methods, and random.c and vblank.c two that show no frames.
 * Options for all:
 *   first=N, count=N  which frames; the film repeats
 *   pause=MS          between the frame and its mark
 *   rate=HZ           start frames at this pace
 *   quiet=1           no marks for frames
 *   measure=1         at the end, marks "busy PANEL FILE NS": the CPU time since the first frame
 *   hold=MS           before the exit
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "client.h"

#define MARK_FILE	"/proc/board/mark"

static char **options;
static const char *file;

const char *text_option(const char *name, const char *preset)
{
	size_t len = strlen(name);

	for (char **word = options; *word; word++)
		if (!strncmp(*word, name, len) && (*word)[len] == '=')
			return *word + len + 1;

	return preset;
}

long option(const char *name, long preset)
{
	const char *text = text_option(name, NULL);

	return text ? strtol(text, NULL, 0) : preset;
}

long check(long result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);

	return result;
}

void mark(const char *format, ...)
{
	static int fd;
	va_list arguments;

	if (!fd)
		fd = check(open(MARK_FILE, O_WRONLY), MARK_FILE);

	va_start(arguments, format);
	vdprintf(fd, format, arguments);
	va_end(arguments);
}

/* PANEL is a panel's name, or a device's folder in sysfs. */
int open_node(const char *panel, const char *pattern, const char *folder)
{
	char path[256];
	glob_t found;

	snprintf(path, sizeof(path),
		 *panel == '/' ? "%s/%s" : "/sys/class/backlight/oled-%s/device/%s",
		 panel, pattern);
	if (glob(path, 0, NULL, &found))
		errx(1, "no %s", path);

	snprintf(path, sizeof(path), "%s%s", folder, strrchr(found.gl_pathv[0], '/'));
	globfree(&found);

	return check(open(path, O_RDWR), path);
}

bool is_method(const struct film *film, const char *name)
{
	return !strcmp(film->method, name);
}

size_t row_size(const struct film *film)
{
	return film->cpp ? film->width * film->cpp : (film->width + 7) / 8;
}

const uint8_t *frame(const struct film *film, unsigned int index)
{
	size_t size = row_size(film) * film->height;

	if (film->size % size)
		errx(1, "%s is not frames of %ux%u", file, film->width, film->height);

	return film->bytes + index * size % film->size;
}

/* Nanoseconds that all tasks have run, which under QEMU's icount are instructions */
static unsigned long long busy_time(void)
{
	FILE *stats = fopen("/proc/schedstat", "r");
	unsigned long long ns = 0;
	char line[256];

	while (stats && fgets(line, sizeof(line), stats))
		if (sscanf(line, "cpu0 %*u %*u %*u %*u %*u %*u %llu", &ns) == 1)
			break;
	if (!ns)
		errx(1, "no run time in /proc/schedstat");
	fclose(stats);

	return ns;
}

void play(const struct film *film, void (*show)(const struct film *film, unsigned int index))
{
	unsigned int frames = film->size / (row_size(film) * film->height);
	long first = option("first", 0), count = option("count", frames - first);
	long rate = option("rate", 0), pause = option("pause", 0), quiet = option("quiet", 0);
	long measure = option("measure", 0);
	unsigned long long busy = 0;
	struct timespec due;

	clock_gettime(CLOCK_MONOTONIC, &due);
	for (long i = first; i < first + count; i++) {
		show(film, i);
		if (pause)
			usleep(pause * 1000);
		if (!quiet)
			mark("shown %s %s %ld", film->panel, file, i % frames);
		if (measure && i == first)
			busy = busy_time();
		if (rate) {
			due.tv_nsec += 1000000000 / rate;
			due.tv_sec += due.tv_nsec / 1000000000;
			due.tv_nsec %= 1000000000;
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
		}
	}

	if (measure)
		mark("busy %s %s %llu", film->panel, file, busy_time() - busy);
	usleep(option("hold", 0) * 1000);
}

int main(int argc, char **argv)
{
	struct film film;
	int fd;

	if (argc < 5)
		errx(2, "usage: client PANEL METHOD FORMAT FILE [OPTION=VALUE...]");

	options = argv + 5;
	file = argv[4];
	fd = check(open(file, O_RDONLY), file);
	film = (struct film) {
		.panel = argv[1],
		.method = argv[2],
		.format = argv[3],
		.size = check(lseek(fd, 0, SEEK_END), file),
		.cpp = !strcmp(argv[3], "MONO") ? 0 : !strcmp(argv[3], "RG16") ? 2 : 4,
	};
	film.bytes = mmap(NULL, film.size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, fd, 0);
	check(film.bytes == MAP_FAILED ? -1 : 0, file);

	if (!strncmp(film.method, "fb-", 3))
		run_fbdev(&film);
	else if (is_method(&film, "random"))
		run_random(film.panel);
	else if (is_method(&film, "vblank"))
		run_vblank(film.panel);
	else
		run_kms(&film);

	return 0;
}
