// SPDX-License-Identifier: GPL-2.0-only
/* This process's way to the session, and so to the chip. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "imitation/preload/preload.h"

/* What a byte took on a bus at 400 kHz */
#define BYTE_US		23
#define MAX_LINE	200

static struct session_key key;
static struct session *session;

/*
 * Maps the session through @process's descriptor for it. The mapping keeps the file open, and so
 * holds the shared lock that tells the renderer that this process still runs.
 */
static struct session *map_from(const char *process)
{
	void *memory = MAP_FAILED;
	struct stat file;
	char path[64];
	int fd;

	snprintf(path, sizeof(path), "/proc/%s/fd/%d", process, key.fd);
	if (stat(path, &file) || file.st_ino != key.inode || file.st_size != sizeof(*session))
		return NULL;
	fd = next.open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return NULL;
	if (!flock(fd, LOCK_SH))
		memory = mmap(NULL, sizeof(*session), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	/* If our descriptor was closed, restore it: unlike the mapping, it survives exec(). */
	if (fd != key.fd && fcntl(key.fd, F_GETFD) < 0)
		dup2(fd, key.fd);
	close(fd);
	return memory == MAP_FAILED ? NULL : memory;
}

/*
 * This process's own descriptor is tried first, because only the renderer's user may open the
 * renderer's. That one is the fallback for when a parent has closed ours.
 */
void session_join(void)
{
	const char *value = getenv(SESSION_VARIABLE);
	char renderer[16];

	if (key.renderer || !value ||
	    sscanf(value, SESSION_KEY_FORMAT, &key.bus, &key.address, &key.renderer, &key.fd,
		   &key.inode) != 5)
		return;
	snprintf(renderer, sizeof(renderer), "%d", key.renderer);
	session = map_from("self") ?: map_from(renderer);
}

static bool renderer_lives(void)
{
	return session && (!kill(key.renderer, 0) || errno == EPERM);
}

/* When the program itself ends, this waits until its last frame is on the glass. */
void session_leave(void)
{
	if (session && session->program == getpid() && renderer_lives())
		session_end(session);
}

/* NULL outside `oledctl run`. Another library's constructor may come before ours. */
const struct session_key *joined_key(void)
{
	session_join();
	return key.renderer ? &key : NULL;
}

void complain(enum complaint about, const char *format, ...)
{
	static atomic_uint without_session;
	char line[MAX_LINE];
	va_list arguments;

	if (atomic_fetch_or(session ? &session->complaints : &without_session, about) & about)
		return;
	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	dprintf(STDERR_FILENO, "oledctl: %s\n", line);
}

void note_address(unsigned int bus, unsigned int address)
{
	sigset_t signals;

	if (!session || session->receiver.has_had_data)
		return;
	session_lock(session, &signals);
	if (session->tried_bus != key.bus || session->tried_address != key.address) {
		session->tried_bus = bus;
		session->tried_address = address;
	}
	session_unlock(session, &signals);
}

static enum arrival deliver(const struct i2c_msg *message)
{
	struct receiver *receiver = &session->receiver;

	session->unpaced_bytes += 1 + message->len;
	if (message->flags & I2C_M_RD) {
		for (size_t i = 0; i < message->len; i++)
			message->buf[i] = chip_status(&receiver->chip);
		return NO_FRAME;
	}
	if (!(message->flags & I2C_M_NOSTART))
		receiver_start_message(receiver);
	return receiver_take(receiver, message->buf, message->len);
}

/*
 * Many programs rely on the slowness of the bus for their pace, so this waits too. After a whole
 * frame it waits until the frame is in the controller. After a part, which may be one of many, it
 * waits no longer than those bytes would have taken on the real bus.
 */
static void deliver_and_pace(const struct i2c_msg *messages, size_t count)
{
	enum arrival greatest = NO_FRAME;
	unsigned int question = 0;
	int64_t limit_us = 0;
	sigset_t signals;
	bool was_shown;

	session_lock(session, &signals);
	was_shown = !session->receiver.unshown;
	for (size_t i = 0; i < count; i++) {
		enum arrival arrival = deliver(&messages[i]);

		greatest = MAX(greatest, arrival);
	}
	session->last_message_ms = now_ms();
	if (greatest || (was_shown && session->receiver.unshown)) {
		session->first_unshown_ms = session->last_message_ms;
		question = session_ask(session);
	}
	if (greatest) {
		limit_us = greatest == WHOLE_FRAME ? DRAW_TIMEOUT_US :
						     session->unpaced_bytes * BYTE_US;
		session->unpaced_bytes = 0;
	}
	session_unlock(session, &signals);

	if (limit_us && !renderer_lives())
		session->has_failed = true;
	else if (limit_us)
		session_await_answer(session, question, limit_us);
}

/* Messages for the panel's address. After a failure it is as if the chip did not acknowledge. */
int panel_transfer(const struct i2c_msg *messages, size_t count)
{
	const struct chip *chip;
	int saved = errno;

	if (session && !session->has_failed)
		deliver_and_pace(messages, count);
	if (!session || session->has_failed) {
		complain(ABOUT_SESSION, "this process can no longer reach the panel");
		return -EREMOTEIO;
	}

	chip = &session->receiver.chip;
	if (chip->unsupported)
		complain(ABOUT_COMMAND, "the command %#04x is ignored: %s", chip->unsupported,
			 chip_why_unsupported(chip));
	errno = saved;
	return count;
}
