/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_GLYPHS_H
#define OLEDCTL_GLYPHS_H

void complete_default_font(unsigned int vt);

#endif
