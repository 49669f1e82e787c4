/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the chips keep their options in &oled_config.option */
#ifndef OLED_OPTIONS_H
#define OLED_OPTIONS_H

/* Shared code reads these. A chip's file numbers its other options from OPT_FIRST_OWN. */
enum {
	OPT_CONTRAST,
	OPT_CONTRAST_RED,
	OPT_CONTRAST_GREEN,
	OPT_CONTRAST_BLUE,
	OPT_MASTER_CURRENT,
	OPT_CLOCK,
	OPT_PRECHARGE,
	OPT_PRECHARGE_VOLTAGE,
	OPT_VCOMH,
	OPT_COM_PINS,
	OPT_FIRST_OWN
};

#endif
