/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures, and the two ways onto a panel. */
#ifndef OLEDCTL_PICTURE_H
#define OLEDCTL_PICTURE_H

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

/* The mirrors come after the transposition. */
struct turn {
	bool transpose, mirror_x, mirror_y;
};

/* picture.c and pattern.c */
struct box box_around(struct box one, struct box other);
struct picture *picture_new(unsigned int width, unsigned int height);
struct picture *picture_for(const struct panel *panel);
struct box picture_box(const struct picture *picture);
bool picture_is_black(const struct picture *picture);
void picture_fit(struct picture *to, const struct picture *from);
void picture_paste(struct picture *to, const struct picture *from, unsigned int scale);
struct picture *picture_turned(const struct picture *from, struct turn turn);
void picture_clear(struct picture *picture);
void picture_fill(struct picture *picture, struct box box, uint32_t colour);
void pattern_draw(struct picture *picture, unsigned int bits);
void pattern_describe(const struct panel *panel);
enum status pattern_show(const struct panel *panel);

/* fb.c */
const char *fb_why_missing(void);
int fb_open(const struct panel *panel, int access);
unsigned int fb_depth(int fd);
enum status fb_write(const struct panel *panel, int fd, const struct picture *picture);
enum status fb_draw(const struct panel *panel, const struct picture *picture);

/* screen.c */
struct screen {
	const struct panel *panel;
	int fd;
	struct picture *picture;	/* of the panel's size, to draw in; black at first */
	unsigned int bits;		/* that reach the glass through the node's present depth */
	int64_t shown_ms;		/* when the latest picture was in the controller, or 0 */
};

enum status screen_open(struct screen *screen, const struct panel *panel);
enum status screen_show(struct screen *screen, const struct picture *picture);
void say_picture_waits(const struct panel *panel);

/* card.c */
struct card {
	int fd;
	uint32_t fb_id;
	uint32_t pitch;
	size_t size;
	unsigned char *memory;
};

bool card_is_taken(const struct panel *panel);
char *program_using(const char *node);
char *card_user(const struct panel *panel);
enum status card_fail_taken(const struct panel *panel);
enum status card_open(struct card *card, const struct panel *panel, const struct picture *first);
enum status card_draw(struct card *card, const struct picture *picture);
void card_close(struct card *card);

#endif
