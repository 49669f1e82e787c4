/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures, and the two ways onto a panel. */
#ifndef OLEDCTL_DRAW_H
#define OLEDCTL_DRAW_H

#include "system/system.h"

#define WHITE	0xffffff

/* XRGB8888, with unpadded rows. */
struct picture {
	unsigned int width;
	unsigned int height;
	uint32_t pixels[];
};

struct box {
	int x, y, width, height;
};

/* picture.c, png.c and pattern.c */
struct picture *picture_new(unsigned int width, unsigned int height);
struct picture *picture_for(const struct panel *panel);
void picture_fit(struct picture *to, const struct picture *from);
enum status picture_load_png(const char *file, struct picture **picture);
void picture_fill(struct picture *picture, struct box box, uint32_t colour);
void pattern_draw(struct picture *picture, unsigned int bits);

/* test.c */
void pattern_describe(const struct panel *panel);
enum status pattern_show(const struct panel *panel);

/* fb.c */
enum status fb_required(const struct panel *panel);
enum status fb_draw(const struct panel *panel, const struct picture *picture);

/* card.c */
struct card {
	int fd;
	uint32_t fb_id;
	uint32_t pitch;
	size_t size;
	unsigned char *memory;
};

bool card_is_taken(const struct panel *panel);
char *node_user(const char *node);
char *card_user(const struct panel *panel);
enum status card_fail_taken(const struct panel *panel);
enum status card_open(struct card *card, const struct panel *panel, const struct picture *first);
enum status card_draw(struct card *card, const struct picture *picture);
void card_close(struct card *card);

#endif
