// SPDX-License-Identifier: GPL-2.0-only
/* The process that draws a session's frames, for as long as any other process has the session. */
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "commands/run/run.h"

/* Bytes that have ended no frame are shown after this much quiet, or at this age. */
#define QUIET_MS		20
#define OLDEST_MS		100
/* A slow program may think between the pages of a frame. */
#define QUIET_AMID_FRAME_MS	100
#define OLDEST_AMID_FRAME_MS	1000
/* Every program switches the chip off to set it up, which is not worth a power cycle. */
#define OFF_BEFORE_BLANKING_MS	1000
#define GRACE_SECONDS		2

struct renderer {
	struct session *session;
	struct output *output;
	struct session_key key;
	int program;		/* a pidfd */
	unsigned int frames;
	int64_t blank_at;	/* 0 for never */
	bool has_explained;
};

static bool is_overdue(const struct session *session)
{
	bool is_amid_frame = receiver_is_amid_frame(&session->receiver);
	int64_t quiet = now_ms() - session->last_message_ms;
	int64_t age = now_ms() - session->first_unshown_ms;

	return quiet >= (is_amid_frame ? QUIET_AMID_FRAME_MS : QUIET_MS) ||
	       age >= (is_amid_frame ? OLDEST_AMID_FRAME_MS : OLDEST_MS);
}

/* Why a program has left nothing on the glass, where that can be told. */
static void explain(struct renderer *renderer, const struct session *session)
{
	const struct receiver *receiver = &session->receiver;
	const struct session_key *key = &renderer->key;

	if (renderer->has_explained)
		return;
	renderer->has_explained = true;
	if (receiver->has_had_data && !receiver->frame.registers.was_switched)
		notice("the program never switched the display on; each run starts from reset");
	if (session->last_message_ms || !session->tried_address)
		return;
	if (session->tried_bus == key->bus && session->tried_address == key->address)
		notice("the program chose the panel, but sent nothing by write() or ioctl()");
	else
		notice("the program tried %#x on bus %u, not %#x on %u; see --address and --bus",
		       session->tried_address, session->tried_bus, key->address, key->bus);
}

static void show(struct renderer *renderer, const struct scene *scene)
{
	if (!scene->registers.was_switched || renderer->session->has_failed)
		return;
	if (output_show(renderer->output, scene)) {
		renderer->session->complaints |= ABOUT_SESSION;
		renderer->session->has_failed = true;
	}

	if (scene->registers.on)
		renderer->blank_at = 0;
	else if (!renderer->blank_at && !renderer->output->has_blanked)
		renderer->blank_at = now_ms() + OFF_BEFORE_BLANKING_MS;
}

/* Works on a copy, so that the program need not wait for the bus. */
static void look_and_answer(struct renderer *renderer)
{
	struct session *session = renderer->session, seen;
	sigset_t signals;

	session_lock(session, &signals);
	if (session->receiver.unshown && (session->is_ending || is_overdue(session)))
		receiver_end_frame(&session->receiver);
	seen = *session;
	session->is_ending = false;
	session_unlock(session, &signals);

	if (seen.receiver.frames != renderer->frames)
		show(renderer, &seen.receiver.frame);
	renderer->frames = seen.receiver.frames;

	if (seen.is_ending) {
		renderer->blank_at = 0;
		output_restore(renderer->output);
		explain(renderer, &seen);
	} else if (renderer->blank_at && now_ms() >= renderer->blank_at) {
		renderer->blank_at = 0;
		output_blank(renderer->output);
	}

	session_answer(session, seen.asked);
	session_await_question(session, seen.asked,
			       seen.receiver.unshown || renderer->blank_at ? QUIET_MS * 1000 : 0);
}

static void redirect_to_null(int fd)
{
	int null = open("/dev/null", O_RDWR);

	dup2(null, fd);
	close(null);
}

/* A lock or a pipe that the caller gave the program must end with the program. */
static void close_inherited(int kept)
{
	char **descriptors __free(free) = all_matches("/proc/self/fd", "*");

	for (char **descriptor = descriptors; *descriptor; descriptor++) {
		int fd = atoi(last_part(*descriptor));

		if (fd > STDERR_FILENO && fd != kept && !fcntl(fd, F_GETFD))
			close(fd);
	}
}

/*
 * Every process of the session holds a shared lock on the memory's file, so an exclusive lock is
 * granted once all have ended. But a child whose descriptors were closed holds no lock until it
 * has loaded the library. So this waits a moment and checks again. SIGTERM cuts the wait short,
 * since it means that all processes are being stopped.
 */
static void await_last_process(struct renderer *renderer)
{
	sigset_t term;

	sigemptyset(&term);
	sigaddset(&term, SIGTERM);
	do {
		flock(renderer->key.fd, LOCK_EX);
		flock(renderer->key.fd, LOCK_UN);
		session_end(renderer->session);
		sigtimedwait(&term, NULL, &(struct timespec){ .tv_sec = GRACE_SECONDS });
	} while (flock(renderer->key.fd, LOCK_EX | LOCK_NB));
}

static void *watch_for_the_end(void *argument)
{
	struct renderer *renderer = argument;

	poll(&(struct pollfd){ .fd = renderer->program, .events = POLLIN }, 1, -1);
	session_end(renderer->session);
	/*
	 * The renderer lives on if the program has left a daemon behind. It must not keep standard
	 * error open, or whoever reads that to its end would wait too.
	 */
	redirect_to_null(STDERR_FILENO);
	await_last_process(renderer);
	session_end(renderer->session);
	_exit(STATUS_OK);
}

/* systemd signals all processes of a unit, and this one has to outlive the program. */
static void render_frames(struct renderer *renderer, int report)
{
	pid_t own = getpid();
	pthread_t watcher;
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
	setsid();
	redirect_to_null(STDIN_FILENO);
	redirect_to_null(STDOUT_FILENO);
	close_inherited(renderer->key.fd);
	if (pthread_create(&watcher, NULL, watch_for_the_end, renderer) ||
	    write(report, &own, sizeof(own)) < 0)
		return;
	close(report);
	for (;;)
		look_and_answer(renderer);
}

/*
 * Returns the renderer's process number, or 0. The renderer is a grandchild, so that the program's
 * wait() does not see it. It closes @held, the program's lock on the session, or it would wait for
 * itself.
 */
pid_t renderer_start(struct session *session, struct output *output, const struct session_key *key,
		     int held)
{
	struct renderer renderer = {
		.session = session, .output = output, .key = *key,
		.program = syscall(SYS_pidfd_open, getpid(), 0),
	};
	pid_t child, number = 0;
	int report[2];

	if (renderer.program < 0 || pipe2(report, O_CLOEXEC))
		return 0;
	child = fork();
	if (!child) {
		close(held);
		close(report[0]);
		if (!fork())
			render_frames(&renderer, report[1]);
		_exit(STATUS_OK);
	}
	close(report[1]);
	if (child > 0)
		waitpid(child, NULL, 0);
	return read(report[0], &number, sizeof(number)) > 0 ? number : 0;
}
