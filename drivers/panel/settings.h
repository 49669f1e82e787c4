/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_SETTINGS_H
#define OLED_SETTINGS_H

/* What users set at run time. Each is a u32, and the sysfs attribute of the same name. */
enum oled_setting {
	OLED_THRESHOLD,
	OLED_DITHER,
	OLED_INVERT,
	OLED_GAMMA,		/* in tenths */
	OLED_NIGHT,
	OLED_IDLE_DIM_SECONDS,
	OLED_IDLE_OFF_SECONDS,
	OLED_IDLE_BRIGHTNESS,
	OLED_IDLE_FROM,		/* an &enum oled_idle_origin */
	OLED_SHIFT_SECONDS,
	OLED_SHIFT_PIXELS,
	OLED_SETTING_COUNT
};

/* What counts as activity */
enum oled_idle_origin {
	OLED_FROM_CHANGE,
	OLED_FROM_WAKE,
};

#endif
