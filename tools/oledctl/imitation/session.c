// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking turns on a session. Any of its processes may be killed at any moment, which a
 * robust mutex and a futex survive, and a condition variable does not.
 */
#include <limits.h>
#include <linux/futex.h>
#include <sys/syscall.h>

#include "imitation/session.h"

void session_init(struct session *session, enum chip_kind kind)
{
	pthread_mutexattr_t attributes;

	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
	pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
	pthread_mutex_init(&session->lock, &attributes);
	pthread_mutexattr_destroy(&attributes);
	session->program = getpid();
	receiver_reset(&session->receiver, kind);
}

/* Signals wait, because programs such as mpd_oled clear the panel from their handler. */
void session_lock(struct session *session, sigset_t *signals)
{
	sigset_t all;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, signals);
	if (pthread_mutex_lock(&session->lock) != EOWNERDEAD)
		return;
	/* The last holder was killed, perhaps in the middle of a command. */
	session->receiver.chip.command_length = 0;
	pthread_mutex_consistent(&session->lock);
}

void session_unlock(struct session *session, const sigset_t *signals)
{
	pthread_mutex_unlock(&session->lock);
	pthread_sigmask(SIG_SETMASK, signals, NULL);
}

/* False if the time ran out. */
static bool wait_while(atomic_uint *futex, unsigned int value, int64_t limit_us)
{
	/* This call takes two longs, even where libc's timespec has 64 bits for the seconds. */
	long limit[] = { limit_us / 1000000, limit_us % 1000000 * 1000 };

	return !syscall(SYS_futex, futex, FUTEX_WAIT, value, limit_us ? limit : NULL) ||
	       errno != ETIMEDOUT;
}

static void wake_all(atomic_uint *futex)
{
	syscall(SYS_futex, futex, FUTEX_WAKE, INT_MAX);
}

/* Wakes the renderer. Returns the number to give session_await_answer(). Needs the lock. */
unsigned int session_ask(struct session *session)
{
	unsigned int question = ++session->asked;

	wake_all(&session->asked);
	return question;
}

void session_await_answer(struct session *session, unsigned int question, int64_t limit_us)
{
	int64_t end = now_ms() + limit_us / 1000;
	unsigned int answered = session->answered;

	/* A program's signals may end each wait early. */
	while ((int)(question - answered) > 0 && now_ms() <= end &&
	       wait_while(&session->answered, answered, limit_us))
		answered = session->answered;
}

/* A limit of 0 is none. */
void session_await_question(struct session *session, unsigned int last, int64_t limit_us)
{
	wait_while(&session->asked, last, limit_us);
}

void session_answer(struct session *session, unsigned int question)
{
	session->answered = question;
	wake_all(&session->answered);
}

/* Returns when the renderer has drawn what waits, and has left the panel fit for the next user. */
void session_end(struct session *session)
{
	unsigned int question;
	sigset_t signals;

	session_lock(session, &signals);
	session->is_ending = true;
	question = session_ask(session);
	session_unlock(session, &signals);
	session_await_answer(session, question, DRAW_TIMEOUT_US);
}
