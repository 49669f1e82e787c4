// SPDX-License-Identifier: GPL-2.0-only
/* Putting a place back as it was: its driver, its settings and its picture. */
#include <fcntl.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "panel/bind/bind.h"

struct snapshot {
	struct place place;
	bool existed;
	bool had_driver;	/* ours or spidev */
	ino_t binding;	/* 0: none of ours had it */
	bool tried;
	struct description description;
	char values[MAX_SETTINGS][VALUE_SIZE];	/* by settings[]; empty where there is none */
	bool switched_off;
	struct fb_var_screeninfo screen;
	char *pixels;	/* NULL if nothing had been drawn */
	ssize_t size;
};

/*
 * A number that changes with each binding: the inode of the folder of attributes, which is made
 * anew each time that a driver takes the device. 0 if none of ours has it.
 */
static ino_t binding_of(const struct place *place)
{
	char *folder __free(free) = text("%s/oled", place->path);
	struct stat found;

	return stat(folder, &found) ? 0 : found.st_ino;
}

static bool is_black(const char *pixels, ssize_t size)
{
	while (size > 0 && !pixels[size - 1])
		size--;
	return size <= 0;
}

static void take_picture(struct snapshot *snapshot, const struct panel *panel)
{
	int fd = panel->fb ? open(panel->fb, O_RDONLY | O_CLOEXEC) : -1;
	struct fb_fix_screeninfo fixed;

	if (fd < 0)
		return;
	if (!ioctl(fd, FBIOGET_VSCREENINFO, &snapshot->screen) &&
	    !ioctl(fd, FBIOGET_FSCREENINFO, &fixed)) {
		snapshot->pixels = allocated(malloc(fixed.smem_len));
		snapshot->size = read(fd, snapshot->pixels, fixed.smem_len);
	}
	close(fd);
	/* Drawing would light a panel that nothing has lit yet. */
	if (panel_state_is(panel, "off") && is_black(snapshot->pixels, snapshot->size)) {
		free(snapshot->pixels);
		snapshot->pixels = NULL;
	}
}

/* It lives until the program ends. */
struct snapshot *snapshot_take(const struct place *place)
{
	struct snapshot *snapshot = allocated(calloc(1, sizeof(*snapshot)));
	const struct panel *panel = place_panel(place);

	snapshot->place = *place;
	snapshot->existed = exists(place->path, ".");
	snapshot->had_driver = exists(place->path, "driver");
	snapshot->binding = binding_of(place);
	snapshot->tried = place_is_on_trial(place);
	description_in_force(&snapshot->description, place->path);
	if (!panel)
		return snapshot;
	for (size_t i = 0; settings[i].name; i++)
		if (settings[i].kind != READ_ONLY_SETTING)
			setting_read(panel, &settings[i], snapshot->values[i]);
	snapshot->switched_off = panel_is_switched_off(panel);
	take_picture(snapshot, panel);
	return snapshot;
}

static void restore_picture(const struct snapshot *snapshot, const struct panel *panel)
{
	struct fb_var_screeninfo screen = snapshot->screen;
	int fd;

	if (!snapshot->pixels || !panel->fb)
		return;
	fd = open(panel->fb, O_WRONLY | O_CLOEXEC);
	if (fd < 0 || ioctl(fd, FBIOPUT_VSCREENINFO, &screen) ||
	    write(fd, snapshot->pixels, snapshot->size) < 0)
		fail("cannot put the picture back on %s: %s", panel->name, strerror(errno));
	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

static void restore_settings(const struct snapshot *snapshot, bool with_console)
{
	const struct panel *panel = place_panel(&snapshot->place);

	for (size_t i = 0; panel && settings[i].name; i++)
		if (*snapshot->values[i] && (with_console || strcmp(settings[i].name, "console")))
			setting_write(panel, &settings[i], snapshot->values[i]);
}

/*
 * For a panel that has been bound anew, once udev has applied the saved settings. A trial is there
 * to be looked at, so it is neither switched off nor given the console.
 */
void snapshot_restore_settings(const struct snapshot *snapshot)
{
	restore_settings(snapshot, false);
}

void snapshot_restore(const struct snapshot *snapshot)
{
	struct description description = snapshot->description;
	const struct place *place = &snapshot->place;
	const struct panel *panel;

	if (binding_of(place) == snapshot->binding &&
	    exists(place->path, ".") == snapshot->existed &&
	    exists(place->path, "driver") == snapshot->had_driver)
		return;

	if (snapshot->tried)
		place_bind(place, &description);
	else if (snapshot->existed && !snapshot->had_driver)
		place_unbind(place);
	else
		place_release(place);

	/* udev applies the saved settings, and those that were in force have to come after them. */
	wait_for_udev();
	panel = place_panel(place);
	if (!panel)
		return;
	panel_switch(panel, !snapshot->switched_off);
	restore_settings(snapshot, true);
	restore_picture(snapshot, panel);
}
