/* SPDX-License-Identifier: GPL-2.0-only */
/* A Raspberry Pi's config.txt. */
#ifndef OLEDCTL_BOOT_H
#define OLEDCTL_BOOT_H

#include "panel/panel.h"

/* The firmware drops the rest of a longer line without a word. */
#define BOOT_MAX_LINE	98

#define OVERLAY_KEY		"dtoverlay="
#define LONG_OVERLAY_KEY	"device_tree_overlay="
#define PARAMETER_KEY		"dtparam="
#define LONG_PARAMETER_KEY	"device_tree_param="

/* folder.c */
const char *boot_folder(void);
bool has_pi_devicetree(void);
bool boot_is_generated(void);
bool boot_takes_panels(void);
bool boot_has_overlay(const char *name);

/* filters.c; @filters are all that are in force at a line, as in "[pi4][gpio4=1]" */
enum match {
	MATCH_NO,
	MATCH_MAYBE,
	MATCH_YES,
};

char *filters_after(const char *filters, const char *filter);
enum match filters_match(const char *filters);
bool filters_overlap(const char *one, const char *other);
bool filter_is_personal(const char *filter);
char *own_model_filter(void);
char *own_serial_filter(void);

/* lines.c */
struct boot_file {
	char *path;
	char *contents;
};

enum boot_kind {
	BOOT_OTHER,
	BOOT_FILTER,
	BOOT_OVERLAY,
	BOOT_PARAMETERS,
};

struct boot_line {
	struct boot_line *next;
	const struct boot_file *file;
	unsigned int number;
	const char *start;	/* in the file's contents; it ends at line_after() */
	char *text;		/* without the indent and the line end */
	const char *comment;	/* in @text, from the blanks before it; empty if there is none */
	enum boot_kind kind;
	char *name;		/* of the overlay, where it may be empty, or the whole filter */
	char *parameters;	/* of an overlay too */
	const char *filters;	/* empty under [all] */
	enum match match;	/* of those filters, on this machine */
	char *replacement;	/* with indent and line end; NULL while the line stays as it is */
};

/* It lives until the program ends. */
struct boot_config {
	const struct boot_file *main;
	struct boot_line *lines;	/* those of an included file follow the include */
	bool ends_under_all;
};

const char *boot_read(struct boot_config *config);

/* write.c */
enum status boot_write(const struct boot_config *config, const char *addition);
enum status boot_switch_on(const char *name);

/* overlay.c */
const char *overlay_for(enum buses bus);
bool boot_has_panel(const struct place *place);
const struct boot_line *boot_moving_line(const struct boot_line *first);

/* format.c and panel.c */
bool boot_fits(const struct entry *entry);
void boot_print_panel(const struct entry *entry);
enum status boot_save_panel(const struct entry *entry);

#endif
