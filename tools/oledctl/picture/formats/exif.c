// SPDX-License-Identifier: GPL-2.0-only
/* A camera stores its sensor's rows, and notes in one Exif tag how it was held. */
#include "picture/formats/formats.h"

#define EXIF_HEADER		"Exif\0"	/* and the string's own zero */
#define TAG_ORIENTATION		0x0112
#define ENTRY_SIZE		12
#define ENTRY_VALUE		8

/* What follows the header is laid out as a TIFF file. */
struct tiff {
	const uint8_t *bytes;
	size_t size;
};

/* 0 past the end */
static uint32_t number_at(const struct tiff *tiff, uint64_t offset, unsigned int length)
{
	uint32_t number = 0;

	if (offset + length > tiff->size)
		return 0;
	for (unsigned int i = 0; i < length; i++) {
		bool big_endian = tiff->bytes[0] == 'M';

		number = number << 8 | tiff->bytes[offset + (big_endian ? i : length - 1 - i)];
	}
	return number;
}

/* 1 to 8 from the contents of an APP1 marker, or 0 if it does not say. */
unsigned int exif_orientation(const uint8_t *marker, size_t size)
{
	struct tiff tiff;
	uint64_t directory;

	if (size < sizeof(EXIF_HEADER) || memcmp(marker, EXIF_HEADER, sizeof(EXIF_HEADER)))
		return 0;
	tiff = (struct tiff){ marker + sizeof(EXIF_HEADER), size - sizeof(EXIF_HEADER) };
	directory = number_at(&tiff, 4, 4);
	for (uint32_t i = 0; i < number_at(&tiff, directory, 2); i++) {
		uint64_t entry = directory + 2 + i * ENTRY_SIZE;
		uint32_t value = number_at(&tiff, entry + ENTRY_VALUE, 2);

		if (number_at(&tiff, entry, 2) == TAG_ORIENTATION)
			return value <= 8 ? value : 0;
	}
	return 0;
}

/* A new picture, which the caller frees. */
struct picture *exif_turn_upright(const struct picture *stored, unsigned int orientation)
{
	static const struct turn turns[] = {
		[2] = { .mirror_x = true },
		[3] = { .mirror_x = true, .mirror_y = true },
		[4] = { .mirror_y = true },
		[5] = { .transpose = true },
		[6] = { .transpose = true, .mirror_x = true },
		[7] = { .transpose = true, .mirror_x = true, .mirror_y = true },
		[8] = { .transpose = true, .mirror_y = true },
	};

	return picture_turned(stored, turns[orientation]);
}
