// SPDX-License-Identifier: GPL-2.0-only
/* Which screen each virtual terminal is on, and oledctl handover */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/base.h"
#include "console/console.h"
#include "draw/draw.h"
#include "oledctl.h"
#include "system/system.h"

#define NO_FB		(-1)
#define LOCK_FILE	"/run/oledctl-terminals.lock"

/* Until the program ends. udev runs `oledctl handover`, which must not see a move half done. */
void lock_terminals(void)
{
	int fd = open(LOCK_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

	if (fd >= 0)
		flock(fd, LOCK_EX);
}

/* fbcon's folder in sysfs if its file "bind" reads @bound, or else NULL. The caller frees it. */
static char *fbcon_with_bind(const char *bound)
{
	char name[VALUE_SIZE], *folder = NULL;
	glob_t found;

	if (glob("/sys/class/vtconsole/vtcon*", 0, NULL, &found))
		return NULL;
	for (size_t i = 0; i < found.gl_pathc && !folder; i++) {
		read_value(found.gl_pathv[i], "name", name);
		if (strstr(name, "frame buffer") && value_is(found.gl_pathv[i], "bind", bound))
			folder = text("%s", found.gl_pathv[i]);
	}
	globfree(&found);
	return folder;
}

static bool fbcon_is_bound(void)
{
	char *folder __free(free) = fbcon_with_bind("1");

	return folder;
}

/* Not the opposite of the above: the kernel may have no fbcon, or be told to keep it away. */
static bool fbcon_lost_its_screen(void)
{
	char *folder __free(free) = fbcon_with_bind("0");

	return folder;
}

static int unbind_fbcon(void)
{
	char *folder __free(free) = fbcon_with_bind("1");

	return folder ? write_value(folder, "bind", "0") : 0;
}

int fb_number(const char *path)
{
	return atoi(last_part(path) + strlen("fb"));
}

static int fb_of_terminal(int fd, unsigned int vt)
{
	struct fb_con2fbmap map = { .console = vt };

	return ioctl(fd, FBIOGET_CON2FBMAP, &map) ? NO_FB : (int)map.framebuffer;
}

static int move_terminal(int fd, unsigned int vt, int fb)
{
	struct fb_con2fbmap map = { .console = vt, .framebuffer = fb };

	return ioctl(fd, FBIOPUT_CON2FBMAP, &map) ? -errno : 0;
}

/* When a screen goes, the kernel maps its terminals to another, though it leaves fbcon unbound. */
bool has_terminal(int fd, int fb)
{
	if (!fbcon_is_bound())
		return false;
	for (unsigned int vt = 1; vt <= MAX_NR_CONSOLES; vt++)
		if (fb_of_terminal(fd, vt) == fb)
			return true;
	return false;
}

int terminal_ioctl(unsigned int vt, unsigned long command, void *argument)
{
	char *path = text("/dev/tty%u", vt);
	int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
	int error = fd < 0 || ioctl(fd, command, argument) ? -errno : 0;

	if (fd >= 0)
		close(fd);
	free(path);
	return error;
}

static bool terminal_exists(unsigned int vt)
{
	char *name __free(free) = text("vcs%u", vt);

	return exists("/sys/class/vc", name);
}

/* The first framebuffer that is no panel */
static int first_monitor(void)
{
	for (int fb = 0; fb < FB_MAX; fb++) {
		char *folder __free(free) = text("/sys/class/graphics/fb%d", fb);

		if (exists(folder, "name") && !exists(folder, "device/oled"))
			return fb;
	}
	return NO_FB;
}

static int any_other_fb(int own)
{
	for (int fb = 0; fb < FB_MAX; fb++) {
		char *folder __free(free) = text("/sys/class/graphics/fb%d", fb);

		if (fb != own && exists(folder, "name"))
			return fb;
	}
	return NO_FB;
}

/* Where the panel's terminals can go: a screen that has some already, or else any monitor. */
static int other_fb(int fd, int own)
{
	int monitor = first_monitor();

	if (monitor != NO_FB && has_terminal(fd, monitor))
		return monitor;
	for (int fb = 0; fb < FB_MAX; fb++)
		if (fb != own && has_terminal(fd, fb))
			return fb;
	return monitor;
}

static int move_terminals(int fd, int own, int to)
{
	int error = 0;

	for (unsigned int vt = 1; vt <= MAX_NR_CONSOLES && !error; vt++) {
		struct console_font_op font = { .op = KD_FONT_OP_SET_DEFAULT };

		if (fb_of_terminal(fd, vt) != own)
			continue;
		error = move_terminal(fd, vt, to);
		/* The small font is of no use on a monitor. Opening a terminal would create it. */
		if (!error && terminal_exists(vt))
			terminal_ioctl(vt, KDFONTOP, &font);
	}
	return error;
}

/* Moves the terminals of fb @own to another screen, or leaves them with none. */
int evict_terminals(int fd, int own)
{
	int to;

	if (!has_terminal(fd, own))
		return 0;
	to = other_fb(fd, own);
	return to == NO_FB ? unbind_fbcon() : move_terminals(fd, own, to);
}

/* No signal may leave fbcon bound like this. The driver covers its panel's removal meanwhile. */
static int bind_and_unbind(const char *fbcon)
{
	sigset_t all, before;
	int error;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	error = write_value(fbcon, "bind", "1") ?: write_value(fbcon, "bind", "0");
	sigprocmask(SIG_SETMASK, &before, NULL);
	return error;
}

/*
 * Gives all terminals to @fb while fbcon is unbound. Moving one does that, by fbcon's own takeover.
 * Writing 1 to "bind" does not: fbcon then misses its screen's removal, and the kernel crashes.
 */
static int bind_fbcon(int fd, int fb)
{
	char *folder __free(free) = fbcon_with_bind("0");
	int other = any_other_fb(fb);

	if (!folder || fb_of_terminal(fd, 1) != fb)
		return move_terminal(fd, 1, fb);
	/* The kernel ignores a move to where its map has the terminal already. */
	if (other != NO_FB)
		return move_terminal(fd, 1, other) ?: move_terminals(fd, other, fb);
	/* With no other screen to go by, only unbinding clears that map. */
	return bind_and_unbind(folder) ?: move_terminal(fd, 1, fb);
}

/* If the terminals have no screen, the others go to a monitor, or else come along. */
int put_terminal(int fd, unsigned int vt, int fb)
{
	int monitor = first_monitor();
	int error = fbcon_is_bound() ? 0 : bind_fbcon(fd, monitor == NO_FB ? fb : monitor);

	return error ?: move_terminal(fd, vt, fb);
}

/* Runs @action with the panel's fb node open, and with the fb number @fb. */
static enum status through_node(const struct panel *panel, int (*action)(int fd, int fb), int fb)
{
	int fd = fb_open(panel, O_RDONLY), error;

	if (fd < 0)
		return STATUS_FAILED;
	error = action(fd, fb);
	close(fd);
	if (error)
		return fail("cannot move the terminals: %s: %s", panel->name, strerror(-error));
	return STATUS_OK;
}

static enum status give_terminals_a_screen(void)
{
	int monitor = first_monitor();

	for (const struct panel *panel = panels(); panel; panel = panel->next) {
		if (panel->fb && monitor != NO_FB)
			return through_node(panel, bind_fbcon, monitor);
		if (panel->fb && panel_number(panel, "console"))
			return through_node(panel, bind_fbcon, fb_number(panel->fb));
	}
	return STATUS_OK;
}

enum status command_handover(const struct panel *unused, const struct request *request)
{
	enum status status = STATUS_OK;

	if (geteuid())
		return fail("only root can move the console; use sudo");
	lock_terminals();
	for (const struct panel *panel = panels(); panel && fbcon_is_bound(); panel = panel->next)
		if (panel->fb && !panel_number(panel, "console") &&
		    through_node(panel, evict_terminals, fb_number(panel->fb)))
			status = STATUS_FAILED;
	return (fbcon_lost_its_screen() ? give_terminals_a_screen() : STATUS_OK) ?: status;
}
