/* SPDX-License-Identifier: GPL-2.0-only */
/* A Raspberry Pi's config.txt. */
#ifndef OLEDCTL_BOOT_H
#define OLEDCTL_BOOT_H

#include "system/system.h"

/* The firmware drops the rest of a longer line without a word. */
#define BOOT_MAX_LINE	98

#define OVERLAY_KEY	"dtoverlay="
#define PARAMETER_KEY	"dtparam="

/* lines.c */
struct boot_file {
	char *path;
	char *contents;
};

/* Whether the firmware heeds a line, by the filters such as [pi4] that come before it. */
enum reach {
	ALWAYS,
	SOMETIMES,
	NEVER,
};

struct boot_line {
	struct boot_line *next;
	const struct boot_file *file;
	unsigned int number;
	enum reach reach;
	const char *start;	/* in the file's contents; it ends at line_after() */
	char *text;		/* without the indent and the line end */
	char *replacement;	/* with both; NULL while the line stays as it is */
};

/* It lives until the program ends. */
struct boot_config {
	const struct boot_file *main;
	struct boot_line *lines;	/* those of an included file follow the include */
	bool ends_under_all;
};

const char *boot_folder(void);
bool is_raspberry_pi(void);
bool boot_has_overlay(const char *name);
const char *boot_read(struct boot_config *config);
const char *boot_value(const struct boot_line *line, const char *key);

/* write.c */
enum status boot_write(const struct boot_config *config, const char *addition);
enum status boot_append(const char *line);

/* overlay.c */
const char *overlay_for(enum buses bus);
bool boot_has_panel(const struct place *place);

/* panel.c */
struct entry;

void boot_print_panel(const struct entry *entry);
enum status boot_save_panel(const struct entry *entry);

#endif
