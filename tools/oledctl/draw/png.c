// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading PNG files. libpng's simplified interface would apply the file's gamma;
 * this one gives the stored values, which are what the driver's tones work on.
 */
#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "draw/draw.h"

/* 200 MB in memory: the smallest boards have 512. */
#define MAX_MEGAPIXELS	50
/* As in libpng, whose buffers for a row take up to 16 bytes a pixel on top of the picture. */
#define MAX_SIDE	1000000
#define SIGNATURE_SIZE	8

struct input {
	const char *name;
	FILE *file;
	struct picture *picture;
};

static void on_error(png_structp png, png_const_charp message)
{
	const struct input *input = png_get_error_ptr(png);

	if (ferror(input->file))
		fail("cannot read %s: %s", input->name, strerror(errno));
	else if (feof(input->file))
		fail("%s is cut short", input->name);
	else
		fail("%s is damaged: %s", input->name, message);
	png_longjmp(png, 1);
}

/* Warnings are about colour profiles and other chunks that are not used here. */
static void on_warning(png_structp png, png_const_charp message)
{
}

static void rgba_over_black(struct picture *picture)
{
	for (size_t i = 0; i < (size_t)picture->width * picture->height; i++) {
		const uint8_t *rgba = (const uint8_t *)&picture->pixels[i];
		uint32_t pixel = 0;

		for (int channel = 0; channel < 3; channel++)
			pixel = pixel << 8 | (rgba[channel] * rgba[3] + 127) / 255;
		picture->pixels[i] = pixel;
	}
}

static enum status decode(struct input *input, png_structp png, png_infop info)
{
	unsigned int width, height;
	int passes;

	if (setjmp(png_jmpbuf(png)))
		return STATUS_FAILED;

	png_init_io(png, input->file);
	png_set_sig_bytes(png, SIGNATURE_SIZE);
	/* libpng would report its own limit as an invalid header. */
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	width = png_get_image_width(png, info);
	height = png_get_image_height(png, info);
	if ((uint64_t)width * height > MAX_MEGAPIXELS * 1000000)
		return fail("%s is too large: %ux%u is more than %d megapixels", input->name,
			    width, height, MAX_MEGAPIXELS);
	if (width > MAX_SIDE || height > MAX_SIDE)
		return fail("%s is too large: %ux%u has a side of more than %d pixels", input->name,
			    width, height, MAX_SIDE);

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	input->picture = picture_new(width, height);
	while (passes--)
		for (unsigned int y = 0; y < height; y++)
			png_read_row(png, (void *)&input->picture->pixels[y * width], NULL);
	png_read_end(png, NULL);
	rgba_over_black(input->picture);
	return STATUS_OK;
}

static enum status read_png(struct input *input)
{
	png_byte signature[SIGNATURE_SIZE] = { };
	size_t count = fread(signature, 1, sizeof(signature), input->file);
	enum status status;
	png_structp png;
	png_infop info;

	if (ferror(input->file))
		return fail("cannot read %s: %s", input->name, strerror(errno));
	if (!count)
		return fail("%s is empty", input->name);
	if (png_sig_cmp(signature, 0, sizeof(signature)))
		return fail("%s is not a PNG file; convert it first", input->name);

	png = allocated(png_create_read_struct(PNG_LIBPNG_VER_STRING, input, on_error, on_warning));
	info = allocated(png_create_info_struct(png));
	status = decode(input, png, info);
	png_destroy_read_struct(&png, &info, NULL);
	return status;
}

enum status picture_load_png(const char *file, struct picture **picture)
{
	struct input input = { .name = "standard input", .file = stdin };
	enum status status;

	if (strcmp(file, "-")) {
		input.name = file;
		input.file = fopen(file, "re");
		if (!input.file)
			return fail("cannot open %s: %s", file, strerror(errno));
	}
	status = read_png(&input);
	fclose(input.file);
	if (status)
		free(input.picture);
	else
		*picture = input.picture;
	return status;
}
