// SPDX-License-Identifier: GPL-2.0-only
/* What the formats share: the frames, the limits and the refusals. */
#include "picture/formats/formats.h"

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

void animation_add(struct animation *animation, const struct picture *picture, unsigned int ms)
{
	struct frame frame = { picture_new(animation->width, animation->height), ms };

	picture_fit(frame.picture, picture);
	animation->frames = allocated(reallocarray(animation->frames, animation->count + 1,
						   sizeof(frame)));
	animation->frames[animation->count++] = frame;
}
