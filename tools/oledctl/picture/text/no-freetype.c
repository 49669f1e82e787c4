// SPDX-License-Identifier: GPL-2.0-only
/* In place of font.c. No font ever opens, so the others have nothing to do. */
#include "picture/text/font.h"

struct font *font_open(const char *file, bool smooth)
{
	fail_without("drawing text", "FreeType");
	return NULL;
}

char *fixed_font_file(const char *cell) { return NULL; }
void font_set_size(struct font *font, int size) { }
int font_height(const struct font *font) { return 0; }
int font_ascent(const struct font *font) { return 0; }
const struct glyph *font_glyph(struct font *font, wchar_t character) { return NULL; }
void font_warn_of_missing(const struct font *font, const wchar_t *string) { }
