// SPDX-License-Identifier: GPL-2.0-only
/* Glyphs, from FreeType. */
#include <sys/param.h>

#include <ft2build.h>
#include FT_BITMAP_H
#include FT_FREETYPE_H

#include "picture/text/font.h"

#define FONT_FOLDER		"/usr/share/fonts"
#define DEFAULT_FONT		"DejaVuSans.ttf"
/* Below this an outline loses its shape, and letters that were drawn pixel by pixel take over. */
#define SMALLEST_OUTLINE	13
#define FIRST_ACCENT		0x0300
#define LAST_ACCENT		0x036f
#define CACHED_GLYPHS		256
/* FreeType measures in 64ths of a pixel. */
#define SUBPIXELS		64

/* The X Window System's "fixed" family, without 6x10 and 5x8, which draw a dot as a cross. */
static const struct {
	const char *cell;
	int smallest_size;
} small_fonts[] = { { "6x12", 10 }, { "5x7", 7 }, { "4x6", MIN_TEXT_SIZE } };

struct cached_glyph {
	wchar_t character;
	struct glyph glyph;
};

struct font {
	FT_Library library;
	FT_Face main_face;
	FT_Face small_faces[ARRAY_SIZE(small_fonts)];
	bool smooth;
	/* These follow from the size. */
	FT_Face face;
	int height;
	int ascent;
	struct cached_glyph cache[CACHED_GLYPHS];
};

/* Distributions keep a font one or two folders down. */
static char *find_font(const char *name)
{
	char *pattern __free(free) = text("{*/*,*}/%s", name);

	return first_match(FONT_FOLDER, pattern);
}

/* The "fixed" font with a cell such as "5x8": a path that the caller frees, or NULL. */
char *fixed_font_file(const char *cell)
{
	char *name __free(free) = text("%s.pcf*", cell);

	return find_font(name);
}

/* NULL unless the file is a font that can be used. */
static FT_Face load_face(struct font *font, const char *file)
{
	FT_Face face;

	if (!file || FT_New_Face(font->library, file, 0, &face))
		return NULL;
	if (FT_Select_Charmap(face, FT_ENCODING_UNICODE))
		return NULL;
	return FT_IS_SCALABLE(face) || face->num_fixed_sizes ? face : NULL;
}

static enum status load_named(struct font *font, const char *file)
{
	if (access(file, R_OK))
		return fail("cannot read the font %s: %s", file, strerror(errno));
	font->main_face = load_face(font, file);
	if (!font->main_face)
		return fail("%s is not a TrueType, OpenType, BDF or PCF font for Unicode", file);
	return STATUS_OK;
}

static enum status load_defaults(struct font *font)
{
	char *outline __free(free) = find_font(DEFAULT_FONT);

	font->main_face = load_face(font, outline);
	for (size_t i = 0; i < ARRAY_SIZE(small_fonts); i++) {
		char *file __free(free) = fixed_font_file(small_fonts[i].cell);

		font->small_faces[i] = load_face(font, file);
		font->main_face = font->main_face ?: font->small_faces[i];
	}
	if (!font->main_face)
		return fail("no font: install fonts-dejavu-core and xfonts-base, or use --font");
	return STATUS_OK;
}

/* The default fonts if there is no @file. It is never freed. NULL after a message. */
struct font *font_open(const char *file, bool smooth)
{
	struct font *font = allocated(calloc(1, sizeof(*font)));

	font->smooth = smooth;
	if (FT_Init_FreeType(&font->library))
		exit(fail("FreeType does not start"));
	if (file ? load_named(font, file) : load_defaults(font))
		return NULL;
	return font;
}

static void forget_glyphs(struct font *font)
{
	for (size_t i = 0; i < CACHED_GLYPHS; i++)
		free(font->cache[i].glyph.coverage);
	memset(font->cache, 0, sizeof(font->cache));
}

static FT_Face face_for(const struct font *font, int size)
{
	FT_Face face = font->main_face;

	for (size_t i = 0; size < SMALLEST_OUTLINE && i < ARRAY_SIZE(small_fonts); i++) {
		face = font->small_faces[i] ?: face;
		if (face == font->small_faces[i] && size >= small_fonts[i].smallest_size)
			break;
	}
	return face;
}

/* A font of bitmaps has only some sizes: the largest that fits, or else the smallest. */
static void choose_bitmaps(struct font *font, int size)
{
	const FT_Bitmap_Size *sizes = font->face->available_sizes;
	int best = 0;

	for (int i = 1; i < font->face->num_fixed_sizes; i++) {
		bool is_larger = sizes[i].height > sizes[best].height;

		if (sizes[best].height > size ? !is_larger : is_larger && sizes[i].height <= size)
			best = i;
	}
	FT_Select_Size(font->face, best);
	font->height = MAX(sizes[best].height, 1);
	font->ascent = font->face->size->metrics.ascender / SUBPIXELS;
}

/* Hints are made for whole pixels to the em. */
static void scale_outlines(struct font *font, int size)
{
	FT_Face face = font->face;
	int line_units = MAX(face->ascender - face->descender, face->units_per_EM);

	FT_Set_Pixel_Sizes(face, 0, FT_MulDiv(size, face->units_per_EM, line_units));
	font->height = size;
	font->ascent = FT_MulDiv(size, face->ascender, line_units);
}

void font_set_size(struct font *font, int size)
{
	forget_glyphs(font);
	font->face = face_for(font, size);
	if (FT_IS_SCALABLE(font->face))
		scale_outlines(font, size);
	else
		choose_bitmaps(font, size);

	/*
	 * The small default fonts are made to fit any size, by adding or dropping blank rows on
	 * top.
	 */
	if (font->face != font->main_face) {
		font->ascent += size - font->height;
		font->height = size;
	}
}

int font_height(const struct font *font)
{
	return font->height;
}

int font_ascent(const struct font *font)
{
	return font->ascent;
}

/* The box of a bitmap font's glyph is its whole cell. */
static void find_ink(struct glyph *glyph)
{
	const uint8_t *coverage = glyph->coverage;
	struct box box = glyph->box;

	for (int y = box.y; y < box.y + box.height; y++)
		for (int x = box.x; x < box.x + box.width; x++)
			if (*coverage++)
				glyph->ink = box_around(glyph->ink, (struct box){ x, y, 1, 1 });
}

/* A glyph that does not load stays empty. */
static void render(struct font *font, wchar_t character, struct glyph *glyph)
{
	FT_UInt index = FT_Get_Char_Index(font->face, character);
	FT_Int32 target = font->smooth ? FT_LOAD_TARGET_NORMAL : FT_LOAD_TARGET_MONO;
	FT_GlyphSlot slot = font->face->glyph;
	FT_Bitmap bytes;

	FT_Bitmap_Init(&bytes);
	if (FT_Load_Glyph(font->face, index, FT_LOAD_RENDER | target) ||
	    FT_Bitmap_Convert(font->library, &slot->bitmap, &bytes, 1))
		return;

	glyph->exists = index;
	glyph->advance = (slot->advance.x + SUBPIXELS / 2) / SUBPIXELS;
	glyph->box = (struct box){ slot->bitmap_left, -slot->bitmap_top, bytes.width, bytes.rows };
	/* An accent may follow its letter. In a font of equal cells it has a cell too. */
	if (character >= FIRST_ACCENT && character <= LAST_ACCENT) {
		glyph->box.x -= glyph->advance;
		glyph->advance = 0;
	}
	glyph->coverage = allocated(calloc(bytes.rows + 1, bytes.width + 1));
	for (size_t i = 0; i < (size_t)bytes.width * bytes.rows; i++)
		glyph->coverage[i] = bytes.buffer[i] * 255 / (bytes.num_grays - 1);
	FT_Bitmap_Done(font->library, &bytes);
	find_ink(glyph);
}

/* It lasts until the next call for this font. */
const struct glyph *font_glyph(struct font *font, wchar_t character)
{
	struct cached_glyph *cached = &font->cache[character % CACHED_GLYPHS];

	if (cached->character != character) {
		free(cached->glyph.coverage);
		*cached = (struct cached_glyph){ .character = character };
		render(font, character, &cached->glyph);
	}
	return &cached->glyph;
}

/* Tells the user of the first character that is drawn as a box at the present size. */
void font_warn_of_missing(const struct font *font, const wchar_t *string)
{
	while (*string == '\n' || (*string && FT_Get_Char_Index(font->face, *string)))
		string++;
	if (*string)
		notice("the font lacks U+%04X at this size; see --font", (unsigned int)*string);
}
