// SPDX-License-Identifier: GPL-2.0-only
/* Reading JPEG files. */
#include <setjmp.h>
#include <stdio.h>
#include <sys/param.h>

#include <jpeglib.h>
/* Which codes there are depends on the header above. */
#include <jerror.h>

#include "picture/formats/formats.h"

#define EXIF_MARKER	(JPEG_APP0 + 1)
#define MAX_MARKER_SIZE	0xffff
/* Encoders write about ten. Each is a pass over the picture, however few bytes it has. */
#define MAX_SCANS	100

struct reader {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	const struct input *input;
	struct picture *picture;
	jmp_buf give_up;
};

static void on_error(j_common_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;
	const struct input *input = reader->input;
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	switch (jpeg->err->msg_code) {
	case JERR_NO_SOI:
		input_fail_unknown(input);
		break;
	case JERR_IMAGE_TOO_BIG:
		fail("%s is too large: %s", input->name, message);
		break;
	case JERR_BAD_PRECISION:
	case JERR_SOF_UNSUPPORTED:
		fail("%s is a rare kind of JPEG; convert it first: %s", input->name, message);
		break;
	default:
		/* libjpeg reads ahead, so the end of the file says nothing by itself. */
		if (jpeg->err->msg_code != JWRN_JPEG_EOF && !ferror(input->file))
			clearerr(input->file);
		input_fail(input, message);
	}
	longjmp(reader->give_up, 1);
}

/* After these warnings libjpeg would go on with grey in place of what it has lost. */
static void on_message(j_common_ptr jpeg, int level)
{
	switch (jpeg->err->msg_code) {
	case JWRN_HIT_MARKER:
	case JWRN_HUFF_BAD_CODE:
	case JWRN_JPEG_EOF:
	case JWRN_MUST_RESYNC:
		on_error(jpeg);
	}
}

static void on_progress(j_common_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;

	if (reader->jpeg.input_scan_number <= MAX_SCANS)
		return;
	fail("%s is too large: it has more than %d scans", reader->input->name, MAX_SCANS);
	longjmp(reader->give_up, 1);
}

static unsigned int orientation_of(const struct jpeg_decompress_struct *jpeg)
{
	unsigned int orientation = 0;

	for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
		orientation = orientation ?: exif_orientation(marker->data, marker->data_length);
	return orientation;
}

/* Decoding at up to an eighth of the size is much quicker, and leaves plenty to scale from. */
static unsigned int reduction(const struct jpeg_decompress_struct *jpeg,
			      const struct animation *animation)
{
	unsigned int ratio = MAX(jpeg->image_width, jpeg->image_height) /
			     (2 * MAX(animation->width, animation->height));

	return ratio >= 8 ? 8 : ratio >= 4 ? 4 : ratio >= 2 ? 2 : 1;
}

static uint32_t pixel_of(const struct jpeg_decompress_struct *jpeg, const JSAMPLE *samples)
{
	uint32_t pixel = 0;

	for (int channel = 0; channel < 3; channel++) {
		unsigned int level = samples[channel];

		/* Adobe's files, which are nearly all that have inks, store 255 for no ink. */
		if (jpeg->out_color_space == JCS_CMYK)
			level = jpeg->saw_Adobe_marker ? level * samples[3] / 255 :
							 (255 - level) * (255 - samples[3]) / 255;
		pixel = pixel << 8 | level;
	}
	return pixel;
}

static void read_rows(struct jpeg_decompress_struct *jpeg, uint32_t *pixels)
{
	JSAMPARRAY row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
						 jpeg->output_width * jpeg->output_components, 1);

	while (jpeg->output_scanline < jpeg->output_height) {
		jpeg_read_scanlines(jpeg, row, 1);
		for (unsigned int x = 0; x < jpeg->output_width; x++)
			*pixels++ = pixel_of(jpeg, &row[0][x * jpeg->output_components]);
	}
}

static enum status decode(struct reader *reader, struct animation *animation)
{
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;
	struct picture *upright;

	jpeg_create_decompress(jpeg);
	jpeg->progress = &reader->progress;
	jpeg_stdio_src(jpeg, reader->input->file);
	jpeg_save_markers(jpeg, EXIF_MARKER, MAX_MARKER_SIZE);
	jpeg_read_header(jpeg, TRUE);
	if (input_check_size(reader->input, jpeg->image_width, jpeg->image_height))
		return STATUS_FAILED;

	jpeg->out_color_space = jpeg->num_components == 4 ? JCS_CMYK : JCS_RGB;
	jpeg->scale_num = 1;
	jpeg->scale_denom = reduction(jpeg, animation);
	jpeg_start_decompress(jpeg);
	reader->picture = picture_new(jpeg->output_width, jpeg->output_height);
	read_rows(jpeg, reader->picture->pixels);

	upright = exif_turn_upright(reader->picture, orientation_of(jpeg));
	animation_add(animation, upright, 0);
	free(upright);
	return STATUS_OK;
}

static enum status try_to_decode(struct reader *reader, struct animation *animation)
{
	if (setjmp(reader->give_up))
		return STATUS_FAILED;
	return decode(reader, animation);
}

enum status read_jpeg(const struct input *input, struct animation *animation)
{
	struct reader reader = { .input = input, .progress.progress_monitor = on_progress };
	enum status status;

	reader.jpeg.client_data = &reader;
	reader.jpeg.err = jpeg_std_error(&reader.errors);
	reader.errors.error_exit = on_error;
	reader.errors.emit_message = on_message;
	status = try_to_decode(&reader, animation);
	jpeg_destroy_decompress(&reader.jpeg);
	free(reader.picture);
	return status;
}
