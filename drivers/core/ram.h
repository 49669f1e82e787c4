/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_RAM_H
#define OLED_RAM_H

#include "controller.h"
#include "diff.h"
#include "pixels.h"
#include "plan.h"

struct drm_device;

/* Working memory for one frame */
struct oled_ram_scratch {
	struct oled_grid grid;
	struct oled_planner planner;
	struct oled_plan in_place;
	struct oled_plan scrolled;
	u8 cells[OLED_MAX_CELLS];
};

/**
 * struct oled_ram - the controller's RAM, as the driver knows it
 * @bus: the way there
 * @config: the panel
 * @cells: the columns that the glass shows
 * @first_column: the address of the first of them
 * @copy: those columns of every row
 * @start: the start line
 * @open: the controller's window, in columns from @first_column
 * @narrow: the controller takes a byte for a 16-bit pixel
 * @costs: the bus's prices
 * @scroll_cost: the price of a new start line
 * @scrolls: frames that moved the start line
 * @scratch: working memory
 *
 * After a bus error none of this holds until the next oled_ram_load().
 */
struct oled_ram {
	struct oled_bus *bus;
	const struct oled_config *config;
	struct oled_cells cells;
	unsigned int first_column;
	struct oled_image copy;
	unsigned int start;
	struct oled_window open;
	bool narrow;
	struct oled_costs costs;
	u32 scroll_cost;
	u64 scrolls;
	struct oled_ram_scratch *scratch;
};

void *oled_alloc(struct drm_device *drm, size_t size);
int oled_image_alloc(struct drm_device *drm, struct oled_image *image, unsigned int rows,
		     unsigned int pitch);
int oled_ram_init(struct oled_ram *ram, struct drm_device *drm, struct oled_bus *bus,
		  const struct oled_config *config);

/* These queue their commands and pixels, and the caller flushes the bus. */
void oled_ram_address(struct oled_ram *ram);
void oled_ram_load(struct oled_ram *ram, const struct oled_image *frame);
void oled_ram_update(struct oled_ram *ram, const struct oled_image *frame);
void oled_ram_repeat(struct oled_ram *ram, unsigned int slice, unsigned int slices);

#endif
