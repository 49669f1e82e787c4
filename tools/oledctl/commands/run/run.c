// SPDX-License-Identifier: GPL-2.0-only
/* oledctl run. It ends by becoming the program, so signals and the exit status need no passing. */
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "commands/command.h"
#include "commands/run/run.h"
#include "panel/panel.h"

#define CHIPS		"ssd1306, ssd1305, ssd1309, sh1106 or sh1107"
#define LIBRARY		"oledctl-run.so"
/* The bus on a Pi's header, which is what programs open unless they are told otherwise. */
#define USUAL_BUS	1
/* Above those that scripts and systemd give a meaning to. */
#define LOWEST_FD	100

static struct {
	enum chip_kind chip;
	int bus;
	int address;
} options = { .chip = CHIP_KINDS, .bus = -1 };

/* Beside the program where it was built, and in the prefix's lib where it is installed. */
static char *find_library(void)
{
	char *own __free(free) = link_target("/proc/self", "exe");

	if (!own)
		return NULL;
	*strrchr(own, '/') = '\0';
	return link_target(own, LIBRARY) ?: link_target(own, "../lib/drm-oled/" LIBRARY);
}

static enum status preload_library(void)
{
	char *library __free(free) = find_library();
	char *list __free(free) = NULL;
	const char *others = getenv("LD_PRELOAD");

	if (!library)
		return fail("cannot find lib/drm-oled/%s in oledctl's prefix", LIBRARY);
	if (strpbrk(library, " :"))
		return fail("cannot preload %s: its path has a space or a colon", library);
	list = others && *others ? text("%s:%s", others, library) : text("%s", library);
	setenv("LD_PRELOAD", list, true);
	return STATUS_OK;
}

/*
 * Fills any standard stream that is closed. Otherwise one of our descriptors could get its number,
 * and the renderer would lose that when it points the streams at /dev/null.
 */
static void reserve_standard_streams(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0)
			open("/dev/null", O_RDWR | O_CLOEXEC);
}

static struct session_key key_for(const struct panel *panel)
{
	struct place place = place_of(panel->path);
	struct session_key key = { .bus = USUAL_BUS, .address = USUAL_ADDRESS };

	if (place.adapter) {
		key.bus = place.adapter->number;
		key.address = place.address;
	}
	if (options.bus >= 0)
		key.bus = options.bus;
	if (options.address)
		key.address = options.address;
	return key;
}

static struct session *make_memory(struct session_key *key)
{
	int fd = memfd_create("oledctl-run", MFD_CLOEXEC);
	struct stat file;
	void *memory;

	if (fd < 0 || ftruncate(fd, sizeof(struct session)) || fstat(fd, &file))
		return NULL;
	key->inode = file.st_ino;
	key->fd = fcntl(fd, F_DUPFD, LOWEST_FD);
	memory = mmap(NULL, sizeof(struct session), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	close(fd);
	return key->fd < 0 || memory == MAP_FAILED ? NULL : memory;
}

/*
 * Opens the memory again, with a shared lock. The program inherits this descriptor, so the lock
 * keeps the renderer alive across exec(), when the library is not loaded.
 */
static int hold_memory(const struct session_key *key)
{
	char *path __free(free) = text("/proc/self/fd/%d", key->fd);
	int fd = open(path, O_RDWR | O_CLOEXEC);

	return fd < 0 || flock(fd, LOCK_SH) ? -1 : fd;
}

static enum status start_session(struct output *output, struct session_key key)
{
	char *value __free(free) = NULL;
	struct session *session = make_memory(&key);
	int held = session ? hold_memory(&key) : -1;

	if (held >= 0) {
		session_init(session, output->kind);
		key.renderer = renderer_start(session, output, &key, held);
	}
	if (!key.renderer || dup2(held, key.fd) < 0)
		return fail("cannot start the process that draws: %s", strerror(errno));
	value = text(SESSION_KEY_FORMAT, key.bus, key.address, key.renderer, key.fd, key.inode);
	setenv(SESSION_VARIABLE, value, true);
	return STATUS_OK;
}

static enum status run_main(const struct panel *panel, char **words)
{
	char *path __free(free) = executable_path(words[0]);
	char *rival __free(free) = NULL;
	struct output output;
	int error;

	if (!path) {
		fail("there is no program \"%s\"%s", words[0],
		     exists(".", words[0]) ? " in PATH; put ./ or python3 before it" : "");
		return STATUS_NO_PROGRAM;
	}
	if (executable_check(path))
		return STATUS_CANNOT_RUN;
	reserve_standard_streams();
	if (preload_library() || output_open(&output, panel, options.chip))
		return STATUS_FAILED;

	rival = card_is_taken(panel) ? card_user(panel) : NULL;
	if (rival)
		notice("%s is drawing through %s, which hides the picture", rival, panel->card);
	if (panel_is_switched_off(panel))
		say_picture_waits(panel);
	if (start_session(&output, key_for(panel)))
		return STATUS_FAILED;

	execvp(path, words);
	error = errno;
	fail("cannot run %s: %s", path, strerror(error));
	return error == ENOENT ? STATUS_NO_PROGRAM : STATUS_CANNOT_RUN;
}

static enum status take_chip(const char *value)
{
	options.chip = chip_named(value);
	if (options.chip == CHIP_KINDS)
		return fail_usage("--chip takes " CHIPS ", not \"%s\"", value);
	return STATUS_OK;
}

static void suggest_chips(void)
{
	for (enum chip_kind kind = 0; kind < CHIP_KINDS; kind++)
		puts(chip_facts[kind].name);
}

/* i2cdetect prints addresses in hexadecimal with no 0x. */
static enum status take_address(const char *value)
{
	if (!parse_within(value, 16, FIRST_ADDRESS, LAST_ADDRESS, &options.address))
		return fail_usage("--address takes a 7-bit address such as 0x3c, not \"%s\"",
				  value);
	return STATUS_OK;
}

/* The program has options of its own. */
static bool follows_program(const char *argument, int count)
{
	return count;
}

static void suggest(int count)
{
	puts(count ? ANY_FILE : ANY_PROGRAM);
}

const struct command run_command = {
	.name = "run",
	.usage = "[OPTION...] -- PROGRAM [ARGUMENT...]",
	.summary = "Run a program that drives the chip over I2C itself.",
	.help = "What the program sends to the panel's address is drawn through the fb node, and\n"
		"every other address goes to the real bus. This does not work for a program that\n"
		"is statically linked, written in Go or set-user-ID, nor for one that uses\n"
		"spidev.\n\n"
		"The options say what the program expects, and default to the panel's own. For a\n"
		"panel with another chip the default is ssd1306, and for one that is not on I2C\n"
		"the defaults are bus 1 and 0x3c.\n\n"
		"Signals and the exit code are the program's own. The exit code is 126 if the\n"
		"program cannot be started or served, and 127 if it is not found.\n",
	.options = {
		{ "chip", "CHIP", CHIPS ".", .take = take_chip, .suggest = suggest_chips },
		{ "bus", "N", "The number in /dev/i2c-N.",
		  .number = &options.bus, .most = LAST_I2C_BUS },
		{ "address", "A", "The 7-bit address, in hexadecimal.", .take = take_address },
	},
	.min_words = 1,
	.max_words = ANY_NUMBER,
	.is_word = follows_program,
	.suggest = suggest,
	.run = run_main,
};
