/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of `oledctl text` share. */
#ifndef OLEDCTL_TEXT_H
#define OLEDCTL_TEXT_H

#include "picture/text/font.h"

/* style.c */
extern struct style asked_style;	/* by the options */

enum status take_alignment(const char *words);
enum status take_colour(const char *word);
void suggest_alignments(void);
void suggest_colours(void);

/* scroll.c and follow.c */
enum status text_scroll(struct screen *screen, struct font *font, wchar_t *string,
			struct style style, bool once);
enum status text_follow(struct screen *screen, struct font *font, struct style style);

#endif
