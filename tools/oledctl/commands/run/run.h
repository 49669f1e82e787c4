/* SPDX-License-Identifier: GPL-2.0-only */
/* oledctl run. The library that it preloads is in imitation/preload/. */
#ifndef OLEDCTL_RUN_H
#define OLEDCTL_RUN_H

#include "imitation/session.h"
#include "picture/picture.h"

/* executable.c */
char *executable_path(const char *name);
enum status executable_check(const char *path);

/* output.c; the output is the real panel, as the renderer draws the imitated chip on it */
struct output {
	const struct panel *panel;
	int fd;
	struct picture *picture;
	bool is_sideways;
	unsigned int width;		/* of the panel's glass, before any rotation */
	unsigned int height;
	enum chip_kind kind;
	/* With a width of 0, the program is for another chip than the panel's. */
	struct glass glass;
	unsigned int full_contrast;

	/* What the program has changed, to be undone at its end. */
	bool has_unblanked;
	bool has_blanked;
	int contrast;			/* the last one that was followed, or -1 */
	int users_level;		/* the brightness that the user has set */
	int own_level;			/* the brightness for @contrast, or -1 */
	bool cannot_dim;
};

enum chip_kind chip_named(const char *name);
enum status output_open(struct output *output, const struct panel *panel, enum chip_kind wanted);
enum status output_show(struct output *output, const struct scene *scene);
void output_blank(struct output *output);
void output_restore(struct output *output);

/* renderer.c */
pid_t renderer_start(struct session *session, struct output *output, const struct session_key *key,
		     int held);

#endif
