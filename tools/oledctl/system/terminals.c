// SPDX-License-Identifier: GPL-2.0-only
/* Which screen each virtual terminal is on. */
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <signal.h>
#include <sys/ioctl.h>

#include "system/system.h"

#define LOCK_FILE	"/run/oledctl-terminals.lock"

/* Until the program ends. udev runs `oledctl handover`, which must not see a move half done. */
void lock_terminals(void)
{
	file_lock(LOCK_FILE);
}

/* fbcon's folder in sysfs if its file "bind" reads @bound, or else NULL. The caller frees it. */
static char *fbcon_with_bind(const char *bound)
{
	char **drivers __free(free) = all_matches("/sys/class/vtconsole", "vtcon*");
	char name[VALUE_SIZE];

	for (char **driver = drivers; *driver; driver++) {
		read_value(*driver, "name", name);
		if (strstr(name, "frame buffer") && value_is(*driver, "bind", bound))
			return text("%s", *driver);
	}
	return NULL;
}

/* It may have neither "0" nor "1": the kernel may lack fbcon, or be told to keep it away. */
bool fbcon_has_bind(const char *bound)
{
	char *folder __free(free) = fbcon_with_bind(bound);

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
	if (!fbcon_has_bind("1"))
		return false;
	for (unsigned int vt = 1; vt <= MAX_NR_CONSOLES; vt++)
		if (fb_of_terminal(fd, vt) == fb)
			return true;
	return false;
}

bool console_is_on(const struct panel *panel)
{
	bool on;
	int fd;

	if (!panel->fb || !panel_number(panel, "console"))
		return false;
	fd = open(panel->fb, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return false;
	on = has_terminal(fd, fb_number(panel->fb));
	close(fd);
	return on;
}

int terminal_ioctl(unsigned int vt, unsigned long command, void *argument)
{
	char *path __free(free) = text("/dev/tty%u", vt);
	int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
	int error = fd < 0 || ioctl(fd, command, argument) ? -errno : 0;

	if (fd >= 0)
		close(fd);
	return error;
}

static bool terminal_exists(unsigned int vt)
{
	char *name __free(free) = text("vcs%u", vt);

	return exists("/sys/class/vc", name);
}

/* The first framebuffer other than @own */
static int first_fb(int own, bool may_be_panel)
{
	for (int fb = 0; fb < FB_MAX; fb++) {
		char *folder __free(free) = text("/sys/class/graphics/fb%d", fb);

		if (fb != own && exists(folder, "name") &&
		    (may_be_panel || !exists(folder, "device/oled")))
			return fb;
	}
	return NO_FB;
}

int first_monitor(void)
{
	return first_fb(NO_FB, false);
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
int bind_fbcon(int fd, int fb)
{
	char *folder __free(free) = fbcon_with_bind("0");
	int other = first_fb(fb, true);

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
	int error = fbcon_has_bind("1") ? 0 : bind_fbcon(fd, monitor == NO_FB ? fb : monitor);

	return error ?: move_terminal(fd, vt, fb);
}
