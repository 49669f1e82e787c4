// SPDX-License-Identifier: GPL-2.0-only
/* What the formats share: telling them apart, the limits and the refusals. */
#include <errno.h>
#include <string.h>

#include "formats/formats.h"

/* As in libpng, whose buffers for a row take up to 16 bytes a pixel on top of the picture. */
#define MAX_SIDE	1000000

enum status input_fail_unknown(const struct input *input)
{
	return fail("%s is not a PNG, JPEG or GIF file; convert it first", input->name);
}

/*
 * For when a decoder gives up. Its own message, @damage, is used only if the file was neither
 * unreadable nor cut short.
 */
enum status input_fail(const struct input *input, const char *damage)
{
	if (ferror(input->file))
		return fail("cannot read %s: %s", input->name, strerror(errno));
	if (feof(input->file))
		return fail("%s is cut short", input->name);
	return fail("%s is damaged: %s", input->name, damage);
}

enum status input_check_size(const struct input *input, unsigned int width, unsigned int height)
{
	if ((uint64_t)width * height > MAX_MEGAPIXELS * MEGAPIXEL)
		return fail("%s is too large: %ux%u is more than %d megapixels", input->name,
			    width, height, MAX_MEGAPIXELS);
	if (width > MAX_SIDE || height > MAX_SIDE)
		return fail("%s is too large: %ux%u has a side of more than %d pixels", input->name,
			    width, height, MAX_SIDE);
	return STATUS_OK;
}

void film_add(struct film *film, const struct picture *picture, unsigned int ms)
{
	struct frame frame = { picture_new(film->width, film->height), ms };

	picture_fit(frame.picture, picture);
	film->frames = allocated(reallocarray(film->frames, film->count + 1, sizeof(frame)));
	film->frames[film->count++] = frame;
}

void film_free(struct film *film)
{
	for (size_t i = 0; i < film->count; i++)
		free(film->frames[i].picture);
	free(film->frames);
}

/*
 * The first byte chooses the reader, because ungetc() can only put one back and a pipe cannot
 * seek. Each reader checks the rest of its signature.
 */
static enum status read_any(const struct input *input, struct film *film)
{
	switch (ungetc(getc(input->file), input->file)) {
	case EOF:
		return ferror(input->file) ? input_fail(input, "") :
					     fail("%s is empty", input->name);
	case 0x89:
		return read_png(input, film);
	case 0xff:
		return read_jpeg(input, film);
	case 'G':
		return read_gif(input, film);
	default:
		return input_fail_unknown(input);
	}
}

/* The name "-" is standard input. */
enum status film_load(struct film *film, const char *name)
{
	struct input input = { .name = "standard input", .file = stdin };
	enum status status;

	if (strcmp(name, "-")) {
		input.name = name;
		input.file = fopen(name, "re");
		if (!input.file)
			return fail("cannot open %s: %s", name, strerror(errno));
	}
	film->plays = 1;
	status = read_any(&input, film);
	fclose(input.file);
	return status;
}
