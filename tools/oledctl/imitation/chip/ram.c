// SPDX-License-Identifier: GPL-2.0-only
/* Writing the RAM in the three addressing modes: SSD1306 section 10.1.3. */
#include "imitation/chip/chip.h"

bool chip_takes_data(const struct chip *chip)
{
	return !chip->locked && chip->column < chip_facts[chip->kind].columns;
}

/* True if the counter has wrapped. One that is past its range runs on to the end of the RAM. */
static bool count_up(uint8_t *counter, struct range range, unsigned int count)
{
	bool wraps = *counter == range.last || *counter == count - 1;

	*counter = wraps ? range.first : *counter + 1;
	return wraps;
}

static void advance(struct chip *chip)
{
	unsigned int columns = chip_facts[chip->kind].columns;
	unsigned int pages = chip_facts[chip->kind].pages;

	switch (chip->mode) {
	case HORIZONTAL_MODE:
		if (count_up(&chip->column, chip->columns, columns))
			count_up(&chip->page, chip->pages, pages);
		break;
	case VERTICAL_MODE:
		/* The SH1107 stays in its column (p. 26). */
		if (count_up(&chip->page, chip->pages, pages) && chip->kind != SH1107)
			count_up(&chip->column, chip->columns, columns);
		break;
	case PAGE_MODE:
		/* Figure 10-1 has it wrap to column 0. The SH1106's counter stops (p. 19). */
		if (++chip->column == columns && chip->kind != SH1106)
			chip->column = 0;
		break;
	}
}

/* Only for a chip that takes data. The remap does not move what is there already (10.1.8). */
void chip_take_data(struct chip *chip, uint8_t byte)
{
	unsigned int last = chip_facts[chip->kind].columns - 1;

	chip->scene.ram[chip->page][chip->remap ? last - chip->column : chip->column] = byte;
	advance(chip);
}
