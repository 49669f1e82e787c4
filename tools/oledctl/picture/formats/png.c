// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading PNG files. libpng's simplified interface would apply the file's gamma;
 * this one gives the stored values, which are what the driver's tones work on.
 */
#include <png.h>

#include "picture/formats/formats.h"

#define SIGNATURE_SIZE	8

struct reader {
	const struct input *input;
	struct picture *picture;
};

static void on_error(png_structp png, png_const_charp message)
{
	const struct reader *reader = png_get_error_ptr(png);

	input_fail(reader->input, message);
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

static enum status decode(struct reader *reader, png_structp png, png_infop info)
{
	unsigned int width, height;
	int passes;

	if (setjmp(png_jmpbuf(png)))
		return STATUS_FAILED;

	png_init_io(png, reader->input->file);
	png_set_sig_bytes(png, SIGNATURE_SIZE);
	/* libpng would report its own limit as an invalid header. */
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	width = png_get_image_width(png, info);
	height = png_get_image_height(png, info);
	if (input_check_size(reader->input, width, height))
		return STATUS_FAILED;

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	reader->picture = picture_new(width, height);
	while (passes--)
		for (unsigned int y = 0; y < height; y++)
			png_read_row(png, (void *)&reader->picture->pixels[y * width], NULL);
	png_read_end(png, NULL);
	rgba_over_black(reader->picture);
	return STATUS_OK;
}

enum status read_png(const struct input *input, struct animation *animation)
{
	png_byte signature[SIGNATURE_SIZE];
	struct reader reader = { .input = input };
	enum status status;
	png_structp png;
	png_infop info;

	if (!fread(signature, sizeof(signature), 1, input->file))
		return input_fail(input, "");
	if (png_sig_cmp(signature, 0, sizeof(signature)))
		return input_fail_unknown(input);

	png = allocated(png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader, on_error,
					       on_warning));
	info = allocated(png_create_info_struct(png));
	status = decode(&reader, png, info);
	png_destroy_read_struct(&png, &info, NULL);
	if (!status)
		animation_add(animation, reader.picture, 0);
	free(reader.picture);
	return status;
}
