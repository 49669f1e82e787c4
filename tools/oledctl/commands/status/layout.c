// SPDX-License-Identifier: GPL-2.0-only
/* Where the parts of the status screen go, on glass of any size. */
#include "commands/status/status.h"

/* The least widths at which a row has room for two gauges, and for both headings. */
#define TWO_GAUGES_WIDTH	120
#define TWO_HEADINGS_WIDTH	200

/*
 * Against burn-in, the picture moves through these offsets in turn. Fonts leave their top row
 * blank, so moving up by one loses nothing.
 */
#define SHIFT_COLUMNS	2
static const struct box shifts[] = {
	{ .x = 1, .y = 0 }, { .x = 2, .y = 0 }, { .x = 2, .y = -1 },
	{ .x = 1, .y = -1 }, { .x = 0, .y = -1 }, { .x = 0, .y = 0 },
};

struct grid {
	struct box area;
	int rows;
	int next_row;
};

/* Fills the grid's next rows with @count boxes, @columns to a row. */
static void take_rows(struct grid *grid, struct box *boxes, int count, int columns)
{
	int height = grid->area.height / grid->rows;
	int top = grid->area.y + grid->area.height % grid->rows / 2;
	int gap = columns > 1 ? height / 2 : 0;
	int width = (grid->area.width - gap) / columns;

	for (int i = 0; i < count; i++)
		boxes[i] = (struct box){
			grid->area.x + i % columns * (grid->area.width - width),
			top + (grid->next_row + i / columns) * height, width, height
		};
	grid->next_row += count / columns;
}

/* What is not on this @page has an empty box. */
struct layout status_layout(int width, int height, unsigned int page, unsigned int shift)
{
	struct box offset = shifts[shift % ARRAY_SIZE(shifts)];
	struct grid grid = { .area = { offset.x, offset.y, width - SHIFT_COLUMNS, height } };
	int room = height / SMALLEST_READABLE, gauges = GAUGE_COUNT, first_gauge = 0;
	int heading_columns = width >= TWO_HEADINGS_WIDTH ? 2 : 1;
	int gauge_columns = heading_columns;
	struct layout layout = { };
	int headings = HEADINGS;

	if (room < HEADINGS + GAUGE_COUNT && width >= TWO_GAUGES_WIDTH)
		gauge_columns = 2;

	/* If not everything fits, the gauges take turns in pairs, on two pages. */
	if (headings / heading_columns + gauges / gauge_columns > room) {
		gauges = 2;
		first_gauge = page % 2 * gauges;
	}
	/* If that is still too much, the headings get a third page to themselves. */
	if (headings / heading_columns + gauges / gauge_columns > room) {
		headings = page % 3 ? 0 : HEADINGS;
		gauges = page % 3 ? 2 : 0;
		first_gauge = page % 3 / 2 * gauges;
		gauge_columns = 1;
	}

	grid.rows = headings / heading_columns + gauges / gauge_columns;
	take_rows(&grid, layout.headings, headings, heading_columns);
	take_rows(&grid, &layout.gauges[first_gauge], gauges, gauge_columns);
	return layout;
}
