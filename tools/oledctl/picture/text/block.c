// SPDX-License-Identifier: GPL-2.0-only
/* Text in a box: wrapping it, and finding the largest size that fits. */
#include <sys/param.h>

#include "picture/text/font.h"

/* Lines stay as they were typed unless wrapping makes them this much larger. */
#define WRAP_GAIN_PERCENT	25

enum breaks {
	AT_NEWLINES,
	AT_SPACES,
	ANYWHERE,
};

struct block {
	struct font *font;
	const wchar_t *string;
	struct box box;
	/* What wrap() makes of those */
	struct line *lines;
	size_t count;
	enum breaks needs;
	struct box ink;		/* of all lines, from the first baseline */
};

/* How many characters of a paragraph fit @width. */
static size_t count_fitting(struct font *font, const wchar_t *start, int width)
{
	size_t count = 0;
	int pen = 0;

	for (; start[count] && start[count] != '\n'; count++) {
		const struct glyph *glyph = font_glyph(font, start[count]);

		if (!count)
			pen = -MIN(glyph->ink.x, 0);
		if (glyph->ink.width && pen + glyph->ink.x + glyph->ink.width > width)
			break;
		pen += glyph->advance;
	}
	return count;
}

/* Adds the line that begins at @start, and returns where the next one does. */
static const wchar_t *add_line(struct block *block, const wchar_t *start)
{
	size_t fitting = count_fitting(block->font, start, block->box.width);
	struct line line = { start, fitting };
	struct box ink;

	if (start[fitting] && start[fitting] != '\n') {
		while (line.length && start[line.length - 1] != ' ')
			line.length--;
		block->needs = MAX(block->needs, line.length ? AT_SPACES : ANYWHERE);
		line.length = line.length ?: MAX(fitting, 1);
	}

	ink = line_ink(block->font, line);
	ink.y += block->count * font_height(block->font);
	block->ink = box_around(block->ink, ink);
	block->lines[block->count++] = line;
	return start + line.length + (start[line.length] == '\n');
}

/* Stops after the line that makes the text higher than @height. */
static void wrap(struct block *block, int size, int height)
{
	font_set_size(block->font, size);
	block->count = 0;
	block->needs = AT_NEWLINES;
	block->ink = (struct box){ };
	for (const wchar_t *next = block->string; *next && block->ink.height <= height; )
		next = add_line(block, next);
}

static bool fits(struct block *block, int size, enum breaks allowed)
{
	wrap(block, size, block->box.height);
	return block->needs <= allowed && block->ink.height <= block->box.height &&
	       block->ink.width <= block->box.width;
}

/* 0 if even @smallest does not fit. */
static int largest_size(struct block *block, int smallest, int largest, enum breaks allowed)
{
	int best = 0;

	while (smallest <= largest) {
		int size = (smallest + largest) / 2;

		if (fits(block, size, allowed)) {
			best = size;
			smallest = size + 1;
		} else {
			largest = size - 1;
		}
	}
	return best;
}

static int best_size(struct block *block, int largest)
{
	int as_typed = largest_size(block, SMALLEST_READABLE, largest, AT_NEWLINES);
	int wrapped = largest_size(block, SMALLEST_READABLE, largest, AT_SPACES);

	if (wrapped * 100 > as_typed * (100 + WRAP_GAIN_PERCENT))
		return wrapped;
	return as_typed ?: largest_size(block, MIN_TEXT_SIZE, largest, ANYWHERE) ?: MIN_TEXT_SIZE;
}

static void draw_lines(struct picture *picture, const struct block *block, size_t first,
		       int baseline, const struct style *style)
{
	for (size_t i = first; i < block->count; i++, baseline += font_height(block->font))
		line_draw(picture, block->font, block->lines[i],
			  line_place(block->font, block->lines[i], block->box, style->across),
			  baseline, style->colour);
}

/* At a given size the baseline does not depend on the letters, where there is room for that. */
static int first_baseline(const struct block *block, const struct style *style)
{
	int height = block->count * font_height(block->font), room = block->box.height;

	if (style->size && height <= room)
		return aligned(room, height, style->down) + font_ascent(block->font);
	return MAX(aligned(room, block->ink.height, style->down), 0) - block->ink.y;
}

static struct line *room_for_lines(const wchar_t *string)
{
	return allocated(calloc(wcslen(string) + 1, sizeof(struct line)));
}

/* @largest applies if the style has no size. Returns false if only the start was drawn. */
bool block_draw(struct picture *picture, struct box box, struct font *font, const wchar_t *string,
		const struct style *style, int largest)
{
	struct line *lines __free(free) = room_for_lines(string);
	struct block block = { .font = font, .string = string, .box = box, .lines = lines };
	bool is_whole = fits(&block, style->size ?: best_size(&block, largest), ANYWHERE);

	/* The line that was too much would be cut, or run into what is below the box. */
	if (block.ink.height > box.height && block.count > 1)
		block.count--;
	draw_lines(picture, &block, 0, box.y + first_baseline(&block, style), style);
	return is_whole;
}

/* As a terminal does, this shows the last lines of what does not fit. The style has a size. */
void block_draw_tail(struct picture *picture, struct font *font, const wchar_t *string,
		     const struct style *style)
{
	struct line *lines __free(free) = room_for_lines(string);
	struct box all = picture_box(picture);
	struct block block = { .font = font, .string = string, .box = all, .lines = lines };
	size_t shown;
	int top;

	wrap(&block, style->size, INT_MAX);
	shown = MIN(block.count, (size_t)MAX(all.height / font_height(font), 1));
	top = aligned(all.height, shown * font_height(font), style->down);
	draw_lines(picture, &block, block.count - shown, top + font_ascent(font), style);
}
