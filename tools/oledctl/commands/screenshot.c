// SPDX-License-Identifier: GPL-2.0-only
/* oledctl screenshot */
#include <fcntl.h>
#include <png.h>
#include <sys/ioctl.h>

#include "../../../drivers/drm/uapi.h"
#include "commands/command.h"
#include "picture/picture.h"

static enum status read_glass(const struct panel *panel, struct picture *picture)
{
	struct oled_glass_request request = {
		.pixels = (uintptr_t)picture->pixels,
		.width = picture->width,
		.height = picture->height,
	};
	int error, fd = fb_open(panel, O_RDONLY);

	if (fd < 0)
		return STATUS_FAILED;
	error = ioctl(fd, OLED_FBIO_READ_GLASS, &request) ? errno : 0;
	close(fd);
	if (error == EPERM)
		return fail("the picture on %s is from another user's program; use sudo",
			    panel->name);
	if (error)
		return fail("cannot read the picture of %s: %s", panel->name, strerror(error));
	return STATUS_OK;
}

static bool write_png(FILE *file, const struct picture *picture)
{
	uint8_t *rgb __free(free) = allocated(calloc(picture->height, 3 * picture->width));
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = picture->width,
		.height = picture->height,
		.format = PNG_FORMAT_RGB,
	};

	for (size_t i = 0; i < picture->width * picture->height; i++) {
		rgb[3 * i] = picture->pixels[i] >> 16;
		rgb[3 * i + 1] = picture->pixels[i] >> 8;
		rgb[3 * i + 2] = picture->pixels[i];
	}
	return png_image_write_to_stdio(&image, file, false, rgb, 0, NULL);
}

static enum status save(const struct picture *picture, const char *name)
{
	FILE *file = fopen(name, "we");
	bool written = file && write_png(file, picture);

	if (!file || fclose(file) || !written)
		return fail("cannot write %s: %s", name, strerror(errno));
	return STATUS_OK;
}

static enum status screenshot_main(const struct panel *panel, char **words)
{
	struct picture *picture __free(free) = picture_for(panel);
	bool to_output = !strcmp(words[0], "-");

	if (to_output && isatty(STDOUT_FILENO))
		return fail("standard output is a terminal; name a file");
	if (!picture || read_glass(panel, picture) || panel_check_bus(panel))
		return STATUS_FAILED;
	if (panel_state_is(panel, "off"))
		notice("%s is off, so the screenshot is black", panel->name);
	if (!to_output)
		return save(picture, words[0]);
	/* main() names an error on standard output. */
	return write_png(stdout, picture) ? STATUS_OK : STATUS_FAILED;
}

const struct command screenshot_command = {
	.name = "screenshot",
	.usage = "FILE",
	.summary = "Write a PNG file of what the glass shows.",
	.help = "With - as the FILE, it writes to standard output. A picture that another user's\n"
		"program shows through the card needs root.\n",
	.min_words = 1,
	.max_words = 1,
	.run = screenshot_main,
};
