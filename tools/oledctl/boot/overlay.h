/* SPDX-License-Identifier: GPL-2.0-only */
/* What overlay.c finds in config.txt, for panel.c to change. */
#ifndef OLEDCTL_OVERLAY_H
#define OLEDCTL_OVERLAY_H

#include "boot/boot.h"

const char *comment_of(const struct boot_line *line);
char **parameters_of(const struct boot_line *line);
struct boot_line *continuation(const struct boot_line *after);
char **own_words(const struct boot_line *first, enum buses bus);
bool describes(const struct boot_line *line, const struct place *place);
bool has_words(const struct boot_line *line, enum buses bus, unsigned int kinds);
const struct boot_line *doubtful_continuation(const struct boot_line *first, enum buses bus);

#endif
