// SPDX-License-Identifier: GPL-2.0-only
/* oledctl console */
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/tiocl.h>
#include <linux/vt.h>
#include <sys/ioctl.h>

#include "commands/command.h"
#include "commands/console/glyphs.h"
#include "panel/panel.h"
#include "picture/picture.h"

#define USAGE		"[on] [--vt N] [--font FILE] | off"
#define DEFAULT_FONT	"/usr/share/consolefonts/spleen-5x8.psfu.gz"

static struct {
	int vt;
	const char *font;
} options;

static int activate(unsigned int vt)
{
	void *number = (void *)(uintptr_t)vt;

	return terminal_ioctl(vt, VT_ACTIVATE, number) ?: terminal_ioctl(vt, VT_WAITACTIVE, number);
}

/* setfont knows the font formats, their compression and their Unicode tables. */
static enum status load_font(unsigned int vt, const char *font)
{
	char *terminal __free(free) = text("/dev/tty%u", vt);
	int result = run_program((const char *[]){ "setfont", "-C", terminal, font, NULL });

	if (result < 0)
		return fail("cannot run setfont: %s; install kbd", strerror(-result));
	if (result)
		return fail("setfont could not load %s", font);
	return STATUS_OK;
}

static int set_depth(int fd, unsigned int depth)
{
	struct fb_var_screeninfo screen;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &screen))
		return -errno;
	screen.bits_per_pixel = depth;
	return ioctl(fd, FBIOPUT_VSCREENINFO, &screen) ? -errno : 0;
}

static enum status take_off(const struct panel *panel, int fd)
{
	struct picture *black __free(free) = NULL;
	enum status status;
	int error;

	if (!console_is_on(panel))
		return panel_write(panel, "console", "0");

	lock_terminals();
	error = evict_terminals(fd, fb_number(panel->fb));
	if (error)
		return fail("cannot take the console off %s: %s", panel->name, strerror(-error));
	black = picture_for(panel);
	if (!black)
		return STATUS_FAILED;
	status = panel_write(panel, "console", "0") ?: fb_draw(panel, black);
	/* The console may have blanked the panel, and no key will light it any more. */
	ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK);
	/* Programs that were written for one bit never set the depth, so it is put back. */
	if (panel_parameter(panel, "fb-depth") == 1)
		set_depth(fd, 1);
	return status;
}

static enum status move_to(const struct panel *panel, int fd, unsigned int vt, const char *font)
{
	int fb = fb_number(panel->fb);
	int error;

	/* The terminal arrives with its old font, which may be larger than the panel. */
	if (!console_is_on(panel) && panel_write(panel, "console", "0"))
		return STATUS_FAILED;
	/* A udev rule loads the system's font when the first fb appears. Ours must be last. */
	wait_for_udev();
	/* Keeps `oledctl handover` from taking the terminal away while the setting is still 0. */
	lock_terminals();
	/* At one bit, the kernel fills erased cells with a wrong glyph of a font that has 512. */
	error = fb_depth(fd) == 1 ? set_depth(fd, 32) : 0;
	/* The kernel draws only the terminal in the foreground, and not after consoleblank. */
	error = error ?: activate(vt) ?:
		terminal_ioctl(vt, TIOCLINUX, &(char){ TIOCL_UNBLANKSCREEN }) ?:
		put_terminal(fd, vt, fb);
	if (error)
		return fail("cannot put tty%u on %s: %s", vt, panel->name, strerror(-error));
	if (!has_terminal(fd, fb))
		return fail("the kernel did not put tty%u on %s; has it FRAMEBUFFER_CONSOLE?", vt,
			    panel->name);
	/*
	 * Loading the font again makes the kernel draw the whole screen, margins included.
	 * So would setting the mode, but that is refused if any terminal's font is too large.
	 */
	return load_font(vt, font) ?: panel_write(panel, "console", "1") ?: load_font(vt, font);
}

static enum status put_on(const struct panel *panel, int fd)
{
	const char *font = options.font ?: DEFAULT_FONT;
	bool was_on = console_is_on(panel);
	unsigned int depth = fb_depth(fd);
	struct vt_stat terminals;
	unsigned int vt;
	int error;

	if (access(font, R_OK))
		return fail("cannot read the font %s: %s%s", font, strerror(errno),
			    options.font ? "" : "; install fonts-spleen, or use --font");
	error = terminal_ioctl(0, VT_GETSTATE, &terminals);
	if (error)
		return fail("cannot reach the virtual terminals: %s", strerror(-error));
	if (card_is_taken(panel))
		return card_fail_taken(panel);

	vt = options.vt ? (unsigned int)options.vt : terminals.v_active;
	if (!move_to(panel, fd, vt, font)) {
		if (!options.font && WITH_FREETYPE)
			complete_default_font(vt);
		return STATUS_OK;
	}
	if (!was_on) {
		evict_terminals(fd, fb_number(panel->fb));
		panel_write(panel, "console", "0");
	}
	if (fb_depth(fd) != depth)
		set_depth(fd, depth);
	activate(terminals.v_active);
	return STATUS_FAILED;
}

static enum status console_main(const struct panel *panel, char **words)
{
	const char *word = words[0] ?: "on";
	bool on = !strcmp(word, "on");
	enum status status;
	int fd;

	if (!on && (strcmp(word, "off") || options.vt || options.font))
		return fail_usage("usage: oledctl console " USAGE);
	if (geteuid())
		return fail("only root can move the console; use sudo");
	fd = fb_open(panel, O_RDWR);
	if (fd < 0)
		return STATUS_FAILED;
	status = on ? put_on(panel, fd) : take_off(panel, fd);
	close(fd);
	return status;
}

static void suggest(int count)
{
	puts("on\noff");
}

const struct command console_command = {
	.name = "console",
	.usage = USAGE,
	.summary = "Put a terminal on the panel, or take it off.",
	.help = "on brings the terminal to the foreground, and loads its font with setfont. off\n"
		"takes all terminals off the panel, and clears it. Both need root. To have the\n"
		"console at every boot:\n\n"
		"  sudo systemctl enable --now \"oled-console@$(systemd-escape PANEL)\"\n",
	.options = {
		{ "vt", "N", "The terminal; by default the one in the foreground.",
		  .number = &options.vt, .least = 1, .most = MAX_NR_CONSOLES },
		{ "font", "FILE", "A console font; by default Spleen 5x8.", .word = &options.font },
	},
	.max_words = 1,
	.suggest = suggest,
	.run = console_main,
};
