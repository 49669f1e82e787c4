// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading GIF files. DGifSlurp() would decode a file of any size into memory, so the
 * records are walked here: once to judge the size, with nothing decoded, and then again.
 */
#include <gif_lib.h>
#include <sys/param.h>

#include "picture/formats/formats.h"

#define MAX_FILE_MB		50
/* The limit for all frames at the file's size. At the panel's size it is MAX_MEGAPIXELS. */
#define MAX_ALL_MEGAPIXELS	200
/* Browsers use this in place of a delay of 0 or 10 ms, and files rely on it. */
#define DEFAULT_DELAY_MS	100
#define LOOP_APPLICATION	"NETSCAPE2.0"

struct reader {
	struct input input;
	struct animation *animation;
	GifFileType *gif;
	/* For the next image only */
	GraphicsControlBlock control;
	/* NULL while the size is being judged */
	struct picture *canvas;
	uint64_t frames;
	uint64_t pixels;
};

/* One pass over an image's rows. An interlaced image has four. */
struct pass {
	int first, step;
};

static const GraphicsControlBlock no_control = { .TransparentColor = NO_TRANSPARENT_COLOR };

static int read_for_giflib(GifFileType *gif, GifByteType *bytes, int count)
{
	return fread(bytes, 1, count, gif->UserData);
}

static enum status fail_to_decode(const struct reader *reader, int error)
{
	if (error == D_GIF_ERR_NOT_GIF_FILE)
		return input_fail_unknown(&reader->input);
	return input_fail(&reader->input, GifErrorString(error) ?: "it does not decode");
}

/* A block's first byte is its length. */
static bool read_extension(struct reader *reader)
{
	GifByteType *block;
	bool is_loop;
	int code;

	if (!DGifGetExtension(reader->gif, &code, &block))
		return false;
	if (block && code == GRAPHICS_EXT_FUNC_CODE)
		DGifExtensionToGCB(block[0], block + 1, &reader->control);
	is_loop = block && code == APPLICATION_EXT_FUNC_CODE &&
		  block[0] == strlen(LOOP_APPLICATION) &&
		  !memcmp(block + 1, LOOP_APPLICATION, block[0]);

	while (block) {
		if (!DGifGetExtensionNext(reader->gif, &block))
			return false;
		if (is_loop && block && block[0] >= 3 && block[1] == 1) {
			unsigned int repeats = block[2] | block[3] << 8;

			reader->animation->plays = repeats ? 1 + repeats : FOR_EVER;
		}
	}
	return true;
}

static enum status judge_image(struct reader *reader)
{
	GifFileType *gif = reader->gif;
	const struct animation *animation = reader->animation;
	GifByteType *block;
	int code_size;

	if (input_check_size(&reader->input, gif->Image.Width, gif->Image.Height))
		return STATUS_FAILED;
	reader->frames++;
	reader->pixels += MAX(gif->SWidth * gif->SHeight, gif->Image.Width * gif->Image.Height);
	if (reader->pixels > MAX_ALL_MEGAPIXELS * MEGAPIXEL)
		return fail("%s is too large: its frames have more than %d megapixels in all",
			    reader->input.name, MAX_ALL_MEGAPIXELS);
	if (reader->frames * animation->width * animation->height > MAX_MEGAPIXELS * MEGAPIXEL)
		return fail("%s is too large: this panel takes %u frames", reader->input.name,
			    (unsigned int)reader->frames - 1);

	if (!DGifGetCode(gif, &code_size, &block))
		return fail_to_decode(reader, gif->Error);
	while (block)
		if (!DGifGetCodeNext(gif, &block))
			return fail_to_decode(reader, gif->Error);
	return STATUS_OK;
}

static void paint_row(struct reader *reader, const GifPixelType *row, int y)
{
	const GifImageDesc *image = &reader->gif->Image;
	const ColorMapObject *map = image->ColorMap ?: reader->gif->SColorMap;
	struct picture *canvas = reader->canvas;

	if (y >= (int)canvas->height)
		return;
	for (int x = 0; x < MIN(image->Width, (int)canvas->width - image->Left); x++) {
		GifColorType colour = { };

		if (row[x] == reader->control.TransparentColor)
			continue;
		if (row[x] < map->ColorCount)
			colour = map->Colors[row[x]];
		canvas->pixels[y * canvas->width + image->Left + x] =
			colour.Red << 16 | colour.Green << 8 | colour.Blue;
	}
}

static bool paint_image(struct reader *reader)
{
	static const struct pass plain[] = { { 0, 1 }, { } };
	static const struct pass interlaced[] = { { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 }, { } };
	const GifImageDesc *image = &reader->gif->Image;
	GifPixelType row[UINT16_MAX];

	for (const struct pass *pass = image->Interlace ? interlaced : plain; pass->step; pass++) {
		for (int y = pass->first; y < image->Height; y += pass->step) {
			if (!DGifGetLine(reader->gif, row, image->Width))
				return false;
			paint_row(reader, row, image->Top + y);
		}
	}
	return true;
}

static enum status add_image(struct reader *reader)
{
	struct picture *before __free(free) = NULL;
	const GifImageDesc *image = &reader->gif->Image;
	const GraphicsControlBlock *control = &reader->control;
	struct box box = { image->Left, image->Top, image->Width, image->Height };

	if (!image->ColorMap && !reader->gif->SColorMap)
		return fail_to_decode(reader, D_GIF_ERR_NO_COLOR_MAP);
	if (!box.width || !box.height)
		return fail_to_decode(reader, D_GIF_ERR_IMAGE_DEFECT);
	/* With no turn, this makes a copy. */
	if (control->DisposalMode == DISPOSE_PREVIOUS)
		before = picture_turned(reader->canvas, (struct turn){ });
	if (!paint_image(reader))
		return fail_to_decode(reader, reader->gif->Error);

	animation_add(reader->animation, reader->canvas,
		      control->DelayTime > 1 ? 10 * control->DelayTime : DEFAULT_DELAY_MS);

	/* As in browsers, the background is transparent, and that is black here. */
	if (control->DisposalMode == DISPOSE_BACKGROUND)
		picture_fill(reader->canvas, box, 0);
	if (before)
		picture_paste(reader->canvas, before, 1);
	return STATUS_OK;
}

/* Some encoders pad with zeros or forget the last byte, and browsers forgive both. */
static bool lacks_only_trailer(const struct reader *reader)
{
	FILE *file = reader->input.file;
	int byte;

	do
		byte = getc(file);
	while (!byte);
	return ungetc(byte, file) == EOF && reader->frames;
}

static enum status walk_records(struct reader *reader)
{
	GifRecordType type;

	reader->control = no_control;
	for (;;) {
		if (lacks_only_trailer(reader))
			return STATUS_OK;
		if (!DGifGetRecordType(reader->gif, &type))
			break;
		if (type == TERMINATE_RECORD_TYPE)
			return STATUS_OK;
		if (type == EXTENSION_RECORD_TYPE) {
			if (!read_extension(reader))
				break;
			continue;
		}
		if (!DGifGetImageDesc(reader->gif))
			break;
		if (reader->canvas ? add_image(reader) : judge_image(reader))
			return STATUS_FAILED;
		reader->control = no_control;
	}
	return fail_to_decode(reader, reader->gif->Error);
}

static enum status walk(struct reader *reader, bool decode)
{
	enum status status;
	GifFileType *gif;
	int error;

	rewind(reader->input.file);
	gif = DGifOpen(reader->input.file, read_for_giflib, &error);
	if (!gif)
		return fail_to_decode(reader, error);
	reader->gif = gif;

	status = input_check_size(&reader->input, gif->SWidth, gif->SHeight);
	if (!status && decode) {
		if (reader->frames && gif->SWidth && gif->SHeight)
			reader->canvas = picture_new(gif->SWidth, gif->SHeight);
		else
			status = fail("%s is damaged: it has no picture", reader->input.name);
	}
	status = status ?: walk_records(reader);
	free(reader->canvas);
	DGifCloseFile(gif, &error);
	return status;
}

enum status read_gif(const struct input *input, struct animation *animation)
{
	/* A pipe cannot be read twice. Memory that the file does not fill is never touched. */
	char *bytes __free(free) = allocated(malloc(MAX_FILE_MB * 1000000 + 1));
	size_t size = fread(bytes, 1, MAX_FILE_MB * 1000000 + 1, input->file);
	struct reader reader = { .input.name = input->name, .animation = animation };
	enum status status;

	if (ferror(input->file))
		return input_fail(input, "");
	if (size < GIF_VERSION_POS || memcmp(bytes, GIF_STAMP, GIF_VERSION_POS))
		return input_fail_unknown(input);
	if (size > MAX_FILE_MB * 1000000)
		return fail("%s is too large: a GIF file may have %d MB", input->name, MAX_FILE_MB);

	reader.input.file = allocated(fmemopen(bytes, size, "r"));
	status = walk(&reader, false) ?: walk(&reader, true);
	fclose(reader.input.file);
	return status;
}
