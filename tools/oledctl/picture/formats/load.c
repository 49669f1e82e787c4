// SPDX-License-Identifier: GPL-2.0-only
/* Telling the formats apart. */
#include "picture/formats/formats.h"

/*
 * The first byte chooses the reader, because ungetc() can only put one back and a pipe cannot
 * seek. Each reader checks the rest of its signature.
 */
static enum status read_any(const struct input *input, struct animation *animation)
{
	switch (ungetc(getc(input->file), input->file)) {
	case EOF:
		return ferror(input->file) ? input_fail(input, "") :
					     fail("%s is empty", input->name);
	case 0x89:
		return read_png(input, animation);
	case 0xff:
		return WITH_JPEG ? read_jpeg(input, animation) :
				   fail_without("a JPEG file", "libjpeg");
	case 'G':
		return WITH_GIF ? read_gif(input, animation) : fail_without("a GIF file", "giflib");
	default:
		return input_fail_unknown(input);
	}
}

/* The name "-" is standard input. */
enum status animation_load(struct animation *animation, const char *name)
{
	struct input input = { .name = "standard input", .file = stdin };
	enum status status;

	if (strcmp(name, "-")) {
		input.name = name;
		input.file = fopen(name, "re");
		if (!input.file)
			return fail("cannot open %s: %s", name, strerror(errno));
	}
	animation->plays = 1;
	status = read_any(&input, animation);
	fclose(input.file);
	return status;
}
