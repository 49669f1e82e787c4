/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts that find and change a panel's lines in config.txt share. */
#ifndef OLEDCTL_OVERLAY_H
#define OLEDCTL_OVERLAY_H

#include "panel/boot/boot.h"

/* overlay.c */

/* A walk over the dtparam lines that go to one overlay on some machine. Start with @first alone. */
struct scope {
	const struct boot_line *first;
	struct boot_line *line;		/* after the walk: the line that ends the scope, or NULL */
	bool is_own;			/* its words could as well stand in @first */
	bool is_past_others;		/* a line that is not its own had words of ours */
	enum match match;		/* whether it goes to @first on this machine */
	const struct boot_line *other;	/* the latest overlay that only some machines load */
	enum match other_match;		/* whether this machine loads any such overlay */
};

bool scope_next(struct scope *scope);
bool same_filters(const struct boot_line *one, const struct boot_line *other);
bool has_word(const struct boot_line *line, bool (*is_wanted)(const char *word));
bool is_bus_switch(const char *word);
bool is_panel_word(const char *word, enum buses bus);
bool describes(const struct boot_line *line, const struct place *place);
bool is_line_of(const struct boot_line *line, const struct entry *entry);

/* format.c */
bool sets_wiring(const struct entry *entry, const char *word);
char *format_lines(const struct boot_config *config, const struct entry *entry,
		   const char *filters);

#endif
