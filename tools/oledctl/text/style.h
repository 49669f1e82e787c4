/* SPDX-License-Identifier: GPL-2.0-only */
/* How text looks, as the command line says it. */
#ifndef OLEDCTL_STYLE_H
#define OLEDCTL_STYLE_H

#include "base/base.h"

#define MIN_TEXT_SIZE	6
#define MAX_TEXT_SIZE	256

enum alignment {
	ALIGN_UNSAID,
	ALIGN_START,
	ALIGN_MIDDLE,
	ALIGN_END,
};

struct style {
	int size;		/* 0: as large as fits */
	enum alignment across;
	enum alignment down;
	uint32_t colour;
};

/* style.c; each is false after a message */
bool style_set_alignment(struct style *style, const char *words);
bool style_set_colour(struct style *style, const char *word);

int aligned(int room, int length, enum alignment alignment);

#endif
