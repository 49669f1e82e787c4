/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading picture files. */
#ifndef OLEDCTL_FORMATS_H
#define OLEDCTL_FORMATS_H

#include "picture/picture.h"

/*
 * Such a picture takes 200 MB, or twice that as the worst JPEG or GIF. The smallest boards have
 * 512 MB.
 */
#define MAX_MEGAPIXELS	50
#define MEGAPIXEL	1000000ULL

#define FOR_EVER	0

struct frame {
	struct picture *picture;
	unsigned int ms;
};

/* A file's pictures, fitted to the panel. A still has one. */
struct animation {
	unsigned int width;
	unsigned int height;
	struct frame *frames;
	size_t count;
	unsigned int plays;
};

struct input {
	const char *name;
	FILE *file;
};

/* load.c; the caller sets the size first, and the frames live until the program ends */
enum status animation_load(struct animation *animation, const char *name);

/* animation.c */
void animation_add(struct animation *animation, const struct picture *picture, unsigned int ms);
enum status input_fail_unknown(const struct input *input);
enum status input_fail(const struct input *input, const char *damage);
enum status input_check_size(const struct input *input, unsigned int width, unsigned int height);

/* png.c, jpeg.c and gif.c */
enum status read_png(const struct input *input, struct animation *animation);
enum status read_jpeg(const struct input *input, struct animation *animation);
enum status read_gif(const struct input *input, struct animation *animation);

/* exif.c */
unsigned int exif_orientation(const uint8_t *marker, size_t size);
struct picture *exif_turn_upright(const struct picture *stored, unsigned int orientation);

#endif
