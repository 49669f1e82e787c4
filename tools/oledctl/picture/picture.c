// SPDX-License-Identifier: GPL-2.0-only
/* Pictures in memory, and scaling. */
#include <sys/param.h>

#include "picture/picture.h"

/* The smallest box that holds both. An empty box is ignored, wherever it is. */
struct box box_around(struct box one, struct box other)
{
	int left = MIN(one.x, other.x), top = MIN(one.y, other.y);

	if (!one.width || !other.width)
		return other.width ? other : one;
	return (struct box){
		left, top, MAX(one.x + one.width, other.x + other.width) - left,
		MAX(one.y + one.height, other.y + other.height) - top
	};
}

/* A black picture that the caller frees. */
struct picture *picture_new(unsigned int width, unsigned int height)
{
	size_t size = (size_t)width * height * sizeof(uint32_t);
	struct picture *picture = allocated(calloc(1, sizeof(*picture) + size));

	picture->width = width;
	picture->height = height;
	return picture;
}

/* One of the panel's size; NULL, with a message, if the panel has gone. */
struct picture *picture_for(const struct panel *panel)
{
	unsigned int width, height;
	char size[VALUE_SIZE];

	panel_read(panel, "size", size);
	if (sscanf(size, "%ux%u", &width, &height) == 2)
		return picture_new(width, height);
	fail("cannot read the size of %s", panel->name);
	return NULL;
}

bool picture_is_black(const struct picture *picture)
{
	for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
		if (picture->pixels[i] & WHITE)
			return false;
	return true;
}

void picture_fill(struct picture *picture, struct box box, uint32_t colour)
{
	for (int y = MAX(box.y, 0); y < MIN(box.y + box.height, (int)picture->height); y++)
		for (int x = MAX(box.x, 0); x < MIN(box.x + box.width, (int)picture->width); x++)
			picture->pixels[y * picture->width + x] = colour;
}

struct box picture_box(const struct picture *picture)
{
	return (struct box){ 0, 0, picture->width, picture->height };
}

void picture_clear(struct picture *picture)
{
	picture_fill(picture, picture_box(picture), 0);
}

static uint32_t *centred_corner(struct picture *picture, unsigned int width, unsigned int height)
{
	unsigned int left = (picture->width - width) / 2, top = (picture->height - height) / 2;

	return &picture->pixels[top * picture->width + left];
}

/* Draws @from in the middle of @to, which must have room, with @scale pixels a side for each. */
void picture_paste(struct picture *to, const struct picture *from, unsigned int scale)
{
	unsigned int width = scale * from->width, height = scale * from->height;
	uint32_t *row = centred_corner(to, width, height);

	for (unsigned int y = 0; y < height; y++, row += to->width) {
		const uint32_t *source = &from->pixels[y / scale * from->width];

		for (unsigned int x = 0; x < width; source++)
			for (unsigned int copy = 0; copy < scale; copy++)
				row[x++] = *source;
	}
}

/* A new picture, which the caller frees. */
struct picture *picture_turned(const struct picture *from, struct turn turn)
{
	struct picture *to = turn.transpose ? picture_new(from->height, from->width) :
					      picture_new(from->width, from->height);

	for (unsigned int y = 0; y < to->height; y++) {
		for (unsigned int x = 0; x < to->width; x++) {
			size_t u = turn.mirror_x ? to->width - 1 - x : x;
			size_t v = turn.mirror_y ? to->height - 1 - y : y;
			size_t source = turn.transpose ? u * from->width + v : v * from->width + u;

			to->pixels[y * to->width + x] = from->pixels[source];
		}
	}
	return to;
}

/*
 * How much of old pixel @from lies under new pixel @to, on an axis where
 * @from_count pixels become @to_count. A new pixel's shares add up to @from_count.
 */
static uint64_t share(unsigned int from, unsigned int from_count,
		      unsigned int to, unsigned int to_count)
{
	return MIN((from + 1) * to_count, (to + 1) * from_count) -
	       MAX(from * to_count, to * from_count);
}

/* The mean of the area that a pixel covers: thin lines fade and do not drop out. */
static uint32_t cover(const struct picture *from, unsigned int x, unsigned int y,
		      unsigned int width, unsigned int height)
{
	uint64_t area = (uint64_t)from->width * from->height;
	uint64_t sums[3] = { };
	uint32_t mean = 0;

	for (unsigned int v = y * from->height / height; v * height < (y + 1) * from->height; v++) {
		const uint32_t *row = &from->pixels[v * from->width];
		uint64_t rows = share(v, from->height, y, height);
		unsigned int u;

		for (u = x * from->width / width; u * width < (x + 1) * from->width; u++) {
			uint64_t weight = rows * share(u, from->width, x, width);

			for (int channel = 0; channel < 3; channel++)
				sums[channel] += weight * (row[u] >> 8 * channel & 0xff);
		}
	}
	for (int channel = 0; channel < 3; channel++)
		mean |= (sums[channel] + area / 2) / area << 8 * channel;
	return mean;
}

/* Draws @from in the middle of @to, as large as fits without changing its shape. */
void picture_fit(struct picture *to, const struct picture *from)
{
	unsigned int width = to->width, height = to->height;
	uint32_t *corner;

	if (from->width * height > from->height * width)
		height = MAX(1, (from->height * width + from->width / 2) / from->width);
	else
		width = MAX(1, (from->width * height + from->height / 2) / from->height);

	corner = centred_corner(to, width, height);
	for (unsigned int y = 0; y < height; y++)
		for (unsigned int x = 0; x < width; x++)
			corner[y * to->width + x] = cover(from, x, y, width, height);
}
