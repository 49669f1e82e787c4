// SPDX-License-Identifier: GPL-2.0-only
/* Which screen each virtual terminal is on, and oledctl handover */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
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

#define NO_FB	(-1)

int fb_number(const char *path)
{
	return atoi(last_part(path) + strlen("fb"));
}

static int fb_of_terminal(int fd, unsigned int vt)
{
	struct fb_con2fbmap map = { .console = vt };

	return ioctl(fd, FBIOGET_CON2FBMAP, &map) ? NO_FB : (int)map.framebuffer;
}

int move_terminal(int fd, unsigned int vt, int fb)
{
	struct fb_con2fbmap map = { .console = vt, .framebuffer = fb };

	return ioctl(fd, FBIOPUT_CON2FBMAP, &map) ? -errno : 0;
}

bool has_terminal(int fd, int fb)
{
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

/*
 * Moves the terminals of fb @own to another screen. If there is none they stay, and the driver
 * stops showing them once its setting "console" is 0.
 */
int evict_terminals(int fd, int own)
{
	int to = other_fb(fd, own);

	return to == NO_FB ? 0 : move_terminals(fd, own, to);
}

/* fbcon's folder in sysfs if it is registered but unbound, or else NULL. The caller frees it. */
static char *dismissed_fbcon(void)
{
	char name[VALUE_SIZE], *folder = NULL;
	glob_t found;

	if (glob("/sys/class/vtconsole/vtcon*", 0, NULL, &found))
		return NULL;
	for (size_t i = 0; i < found.gl_pathc && !folder; i++) {
		read_value(found.gl_pathv[i], "name", name);
		if (strstr(name, "frame buffer") && value_is(found.gl_pathv[i], "bind", "0"))
			folder = text("%s", found.gl_pathv[i]);
	}
	globfree(&found);
	return folder;
}

/* When a screen goes, the kernel maps the terminals to another, but leaves fbcon unbound. */
int bind_fbcon(void)
{
	char *folder __free(free) = dismissed_fbcon();

	return folder ? write_value(folder, "bind", "1") : 0;
}

static int hand_over(const struct panel *panel, int fd, int monitor)
{
	int own = fb_number(panel->fb);
	char *dismissed;
	int error = 0;

	/* `oledctl console` may be about to switch this console on. */
	if (flock(fd, LOCK_EX))
		return -errno;
	if (panel_number(panel, "console"))
		return 0;

	/* The terminals were fb0's, and the first to be moved takes all the others along. */
	dismissed = dismissed_fbcon();
	if (dismissed && own == 0)
		error = move_terminal(fd, 1, monitor) ?: bind_fbcon();
	free(dismissed);
	return error ?: move_terminals(fd, own, monitor);
}

enum status command_handover(const struct panel *unused, const struct request *request)
{
	int monitor = first_monitor();

	if (geteuid())
		return fail("only root can move the console; use sudo");
	for (const struct panel *panel = panels(); panel && monitor != NO_FB; panel = panel->next) {
		int fd, error;

		if (!panel->fb)
			continue;
		fd = fb_open(panel, O_RDONLY);
		if (fd < 0)
			return STATUS_FAILED;
		error = hand_over(panel, fd, monitor);
		close(fd);
		if (error)
			return fail("cannot move the terminals from %s to fb%d: %s", panel->name,
				    monitor, strerror(-error));
	}
	return STATUS_OK;
}
