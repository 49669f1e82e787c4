/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The memory that the processes of one `oledctl run` share.
 *
 * The library that is preloaded into the program and its children feeds the chip. A process of
 * oledctl, the renderer, draws the frames. So a message costs no switch between processes, all
 * children talk to one chip, and the last frame is drawn even if the program is killed.
 */
#ifndef OLEDCTL_SESSION_H
#define OLEDCTL_SESSION_H

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/types.h>

#include "imitation/chip/chip.h"

/* Holds a struct session_key. */
#define SESSION_VARIABLE	"OLEDCTL_RUN"
#define SESSION_KEY_FORMAT	"%u %x %d %d %llu"

struct session_key {
	/* What the program takes for the panel */
	unsigned int bus;
	unsigned int address;
	/* Where the memory is: at this descriptor in the renderer, and in all who have kept it */
	pid_t renderer;
	int fd;
	unsigned long long inode;
};

/* Each is said once in a session. */
enum complaint {
	ABOUT_COMMAND = 1,
	ABOUT_SPIDEV = 2,
	ABOUT_MISSING_BUS = 4,
	ABOUT_SESSION = 8,
};

struct session {
	pid_t program;
	atomic_uint complaints;
	/*
	 * Futexes. A process raises @asked to make the renderer look at the chip. When the renderer
	 * has dealt with what it saw, it copies that number to @answered.
	 */
	atomic_uint asked;
	atomic_uint answered;
	atomic_bool has_failed;

	pthread_mutex_t lock;		/* for all that follows, and for raising @asked */
	struct receiver receiver;
	int64_t first_unshown_ms;
	int64_t last_message_ms;	/* 0 before the first */
	size_t unpaced_bytes;
	bool is_ending;
	/* Where the program has looked for a panel, to explain why nothing came; 0 for nowhere */
	unsigned int tried_bus;
	unsigned int tried_address;
};

/* session.c */
void session_init(struct session *session, enum chip_kind kind);
void session_lock(struct session *session, sigset_t *signals);
void session_unlock(struct session *session, const sigset_t *signals);
unsigned int session_ask(struct session *session);
void session_await_answer(struct session *session, unsigned int question, int64_t limit_us);
void session_await_question(struct session *session, unsigned int last, int64_t limit_us);
void session_answer(struct session *session, unsigned int question);
void session_end(struct session *session);

/* Longer than a panel takes to power up and get a frame, on the slowest bus. */
#define DRAW_TIMEOUT_US	5000000

#endif
