// SPDX-License-Identifier: GPL-2.0-only
/* oledctl run. It ends by becoming the program, so signals and the exit status need no passing. */
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "oledctl.h"
#include "run/run.h"

#define LIBRARY		"oledctl-run.so"
/* The bus on a Pi's header, which is what programs open unless they are told otherwise. */
#define USUAL_BUS	1
/* Above those that scripts and systemd give a meaning to. */
#define LOWEST_FD	100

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
 * and the painter would lose that when it points the streams at /dev/null.
 */
static void reserve_standard_streams(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0)
			open("/dev/null", O_RDWR | O_CLOEXEC);
}

static struct session_key key_for(const struct panel *panel, const struct request *request)
{
	struct place place = place_of(panel->path);
	struct session_key key = { .bus = USUAL_BUS, .address = USUAL_ADDRESS };

	if (place.adapter) {
		key.bus = place.adapter->number;
		key.address = place.address;
	}
	if (request->bus >= 0)
		key.bus = request->bus;
	if (request->address)
		key.address = request->address;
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
 * keeps the painter alive across exec(), when the library is not loaded.
 */
static int hold_memory(const struct session_key *key)
{
	char *path __free(free) = text("/proc/self/fd/%d", key->fd);
	int fd = open(path, O_RDWR | O_CLOEXEC);

	return fd < 0 || flock(fd, LOCK_SH) ? -1 : fd;
}

static enum status start_session(struct easel *easel, struct session_key key)
{
	char *value __free(free) = NULL;
	struct session *session = make_memory(&key);
	int held = session ? hold_memory(&key) : -1;

	if (held >= 0) {
		session_init(session, easel->kind);
		key.painter = painter_start(session, easel, &key, held);
	}
	if (!key.painter || dup2(held, key.fd) < 0)
		return fail("cannot start the process that draws: %s", strerror(errno));
	value = text(SESSION_KEY_FORMAT, key.bus, key.address, key.painter, key.fd, key.inode);
	setenv(SESSION_VARIABLE, value, true);
	return STATUS_OK;
}

enum status command_run(const struct panel *panel, const struct request *request)
{
	char *path __free(free) = executable_path(request->words[0]);
	char *rival __free(free) = NULL;
	enum chip_kind wanted = request->chip ? chip_named(request->chip) : CHIP_KINDS;
	struct easel easel;
	int error;

	if (request->chip && wanted == CHIP_KINDS) {
		fail("--chip takes ssd1306, ssd1305, ssd1309, sh1106 or sh1107, not \"%s\"",
		     request->chip);
		return STATUS_USAGE;
	}
	if (!path) {
		fail("there is no program \"%s\"%s", request->words[0],
		     exists(".", request->words[0]) ? " in PATH; put ./ or python3 before it" : "");
		return STATUS_NO_PROGRAM;
	}
	if (executable_check(path))
		return STATUS_CANNOT_RUN;
	reserve_standard_streams();
	if (preload_library() || easel_open(&easel, panel, wanted))
		return STATUS_FAILED;

	rival = card_is_taken(panel) ? card_user(panel) : NULL;
	if (rival)
		notice("%s is drawing through %s, which hides the picture", rival, panel->card);
	if (panel_is_switched_off(panel))
		say_picture_waits(panel);
	if (start_session(&easel, key_for(panel, request)))
		return STATUS_FAILED;

	execvp(path, request->words);
	error = errno;
	fail("cannot run %s: %s", path, strerror(error));
	return error == ENOENT ? STATUS_NO_PROGRAM : STATUS_CANNOT_RUN;
}
