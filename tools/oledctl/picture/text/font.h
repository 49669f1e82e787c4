/* SPDX-License-Identifier: GPL-2.0-only */
/* Fonts, and setting text in them. A size is the height of a line, in pixels. */
#ifndef OLEDCTL_FONT_H
#define OLEDCTL_FONT_H

#include <wchar.h>

#include "picture/picture.h"

#define MIN_TEXT_SIZE	6
#define MAX_TEXT_SIZE	256

enum alignment {
	ALIGN_UNSAID,
	ALIGN_START,
	ALIGN_MIDDLE,
	ALIGN_END,
};

struct style {
	int size;		/* 0: as large as fits */
	enum alignment across;
	enum alignment down;
	uint32_t colour;
};

/* unicode.c */
wchar_t *decode_text(const char *bytes, size_t size, size_t *first_bad);

/* font.c */
struct font;

struct glyph {
	bool exists;
	int advance;
	struct box box;		/* from the pen on the baseline, so y is mostly negative */
	struct box ink;		/* the part of the box that is lit */
	uint8_t *coverage;	/* 0 to 255 for each pixel of the box */
};

char *fixed_font_file(const char *cell);
struct font *font_open(const char *file, bool smooth);
void font_set_size(struct font *font, int size);
int font_height(const struct font *font);
int font_ascent(const struct font *font);
const struct glyph *font_glyph(struct font *font, wchar_t character);
void font_warn_of_missing(const struct font *font, const wchar_t *string);

/* line.c */
struct line {
	const wchar_t *start;
	size_t length;
};

int aligned(int room, int length, enum alignment alignment);
struct box line_ink(struct font *font, struct line line);
int line_width(struct font *font, struct line line);
int line_place(struct font *font, struct line line, struct box box, enum alignment alignment);
void line_draw(struct picture *picture, struct font *font, struct line line, int x, int baseline,
	       uint32_t colour);

static inline struct line line_of(const wchar_t *string)
{
	return (struct line){ string, wcslen(string) };
}

/* block.c; a word is cut in two rather than set smaller than this */
#define SMALLEST_READABLE	8

bool block_draw(struct picture *picture, struct box box, struct font *font, const wchar_t *string,
		const struct style *style, int largest);
void block_draw_tail(struct picture *picture, struct font *font, const wchar_t *string,
		     const struct style *style);

#endif
