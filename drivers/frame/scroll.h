/* SPDX-License-Identifier: GPL-2.0-only */
/* Noticing that a frame is the RAM's picture, moved up or down */
#ifndef OLED_SCROLL_H
#define OLED_SCROLL_H

#include "image.h"

unsigned int oled_find_scroll(const struct oled_image *frame, const struct oled_image *ram,
			      unsigned int start);

#endif
