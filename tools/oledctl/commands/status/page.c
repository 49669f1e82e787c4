// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drawing the status screen. To spare the glass it lights little: there are no frames
 * and no filled headings, and nothing is at full brightness where there are greys.
 */
#include <sys/param.h>

#include "commands/status/status.h"

#define WIDEST_VALUE	L"100%"
#define VALUE_LENGTH	16

struct palette {
	uint32_t name, figure, label, track;
	uint32_t bar, high_bar, full_bar;
};

static const struct palette mono = { WHITE, WHITE, WHITE, WHITE, WHITE, WHITE, WHITE };
static const struct palette greys = {
	0xdddddd, 0xbbbbbb, 0x777777, 0x222222, 0x666666, 0x999999, 0xcccccc
};

static const struct palette colours = {
	0x30b0d0, 0xb0b0b0, 0x707070, 0x101010, 0x10a030, 0xc09000, 0xe01008
};

static const struct {
	const wchar_t *label, *short_label;
	/* A Pi slows down from 80 degrees. */
	int high, full;
} kinds[GAUGE_COUNT] = {
	[GAUGE_CPU] = { L"CPU", L"CPU", 70, 90 },
	[GAUGE_TEMPERATURE] = { L"TEMP", L"TMP", 70, 80 },
	[GAUGE_MEMORY] = { L"MEM", L"MEM", 80, 90 },
	[GAUGE_DISK] = { L"DISK", L"DSK", 80, 90 },
};

struct pen {
	struct picture *picture;
	struct font *font;
	const struct palette *palette;
	/* All gauges have boxes of one size, and these follow from it. */
	int size;
	bool bar_below;
	bool short_labels;
	int label_width;
	int value_width;
	int gap;
};

static const wchar_t *label_of(const struct pen *pen, enum gauge_kind gauge)
{
	return pen->short_labels ? kinds[gauge].short_label : kinds[gauge].label;
}

/* Returns the width of the label and the value together. */
static int try_size(struct pen *pen, int size)
{
	font_set_size(pen->font, size);
	pen->size = size;
	pen->label_width = 0;
	for (enum gauge_kind gauge = 0; gauge < GAUGE_COUNT; gauge++)
		pen->label_width = MAX(pen->label_width,
				       line_width(pen->font, line_of(label_of(pen, gauge))));
	pen->value_width = line_width(pen->font, line_of(WIDEST_VALUE));
	pen->gap = MAX(font_height(pen->font) / 4, 1);
	return pen->label_width + pen->gap + pen->value_width;
}

/* A bar beside the text gets about a third of the width at least. */
static void choose_size(struct pen *pen, struct box box)
{
	int room, size;

	pen->bar_below = box.width < 4 * box.height;
	room = pen->bar_below ? box.width : box.width * 7 / 10;
	size = pen->bar_below ? box.height * 2 / 3 : box.height;
	pen->short_labels = try_size(pen, MIN_TEXT_SIZE) > room;
	while (size > MIN_TEXT_SIZE && try_size(pen, size) > room)
		size--;
	try_size(pen, MAX(size, MIN_TEXT_SIZE));
}

static void draw_bar(const struct pen *pen, struct box box, enum gauge_kind gauge, int value)
{
	const struct palette *palette = pen->palette;
	uint32_t colour = value >= kinds[gauge].full ? palette->full_bar :
			  value >= kinds[gauge].high ? palette->high_bar : palette->bar;

	if (palette != &mono)
		picture_fill(pen->picture, box, palette->track);
	else
		for (int x = box.x + box.width - 1; x >= box.x; x -= 2)
			picture_fill(pen->picture, (struct box){ x, box.y + box.height / 2, 1, 1 },
				     palette->track);

	box.width = howmany(box.width * MIN(MAX(value, 0), 100), 100);
	picture_fill(pen->picture, box, colour);
}

static void draw_gauge(const struct pen *pen, struct box box, enum gauge_kind gauge, int value)
{
	int capital = -line_ink(pen->font, line_of(L"M")).y;
	int thickness = MAX(capital * 2 / 3, 2);
	int height = pen->bar_below ? capital + pen->gap + thickness : capital;
	int baseline = box.y + (box.height - height) / 2 + capital;
	struct box bar = { box.x, baseline + pen->gap, box.width, thickness };
	wchar_t figure[VALUE_LENGTH] = L"--";
	const wchar_t *unit = L"%";

	if (gauge == GAUGE_TEMPERATURE)
		unit = value > -10 && value < 100 ? L"\u00b0C" : L"\u00b0";
	if (value != UNKNOWN)
		swprintf(figure, VALUE_LENGTH, L"%d%ls", value, unit);
	if (!pen->bar_below) {
		bar.x += pen->label_width + pen->gap;
		bar.width -= pen->label_width + pen->value_width + 2 * pen->gap;
		bar.y = baseline - (capital + thickness) / 2;
	}

	line_draw(pen->picture, pen->font, line_of(label_of(pen, gauge)), box.x, baseline,
		  pen->palette->label);
	if (pen->label_width + pen->value_width < box.width)
		line_draw(pen->picture, pen->font, line_of(figure),
			  line_place(pen->font, line_of(figure), box, ALIGN_END), baseline,
			  pen->palette->figure);
	draw_bar(pen, bar, gauge, value);
}

/* No larger than the gauges. On one line if a readable size allows it, and otherwise wrapped. */
static void draw_heading(const struct pen *pen, struct box box, const char *words, uint32_t colour,
			 enum alignment across)
{
	wchar_t *string __free(free) = decode_text(words, strlen(words), NULL);
	struct style style = { .across = across, .colour = colour };
	int smallest = box.height >= 2 * SMALLEST_READABLE ? SMALLEST_READABLE : MIN_TEXT_SIZE;

	for (int size = pen->size ?: box.height; size >= smallest && !style.size; size--) {
		font_set_size(pen->font, size);
		if (line_width(pen->font, line_of(string)) <= box.width)
			style.size = size;
	}
	block_draw(pen->picture, box, pen->font, string, &style, smallest);
}

/* @page and @shift count up for ever. */
void status_draw(struct screen *screen, struct font *font, const struct readings *readings,
		 unsigned int page, unsigned int shift)
{
	struct picture *picture = screen->picture;
	struct layout layout = status_layout(picture->width, picture->height, page, shift);
	struct box name = layout.headings[0], address = layout.headings[1];
	struct pen pen = {
		.picture = picture,
		.font = font,
		.palette = screen->bits == 1 ? &mono : screen->bits == 4 ? &greys : &colours,
	};

	picture_clear(picture);
	for (enum gauge_kind gauge = 0; gauge < GAUGE_COUNT; gauge++) {
		if (!layout.gauges[gauge].width)
			continue;
		if (!pen.size)
			choose_size(&pen, layout.gauges[gauge]);
		draw_gauge(&pen, layout.gauges[gauge], gauge, readings->gauges[gauge]);
	}
	if (name.width) {
		draw_heading(&pen, name, readings->name, pen.palette->name, ALIGN_START);
		draw_heading(&pen, address, readings->address, pen.palette->figure,
			     address.y == name.y ? ALIGN_END : ALIGN_START);
	}
}
