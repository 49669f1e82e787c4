/* SPDX-License-Identifier: GPL-2.0-only */
/* /etc/oledctl.conf. The Raspberry Pi's config.txt is in panel/boot/. */
#ifndef OLEDCTL_CONF_H
#define OLEDCTL_CONF_H

#include "panel/panel.h"

#define CONF_FILE	"/etc/oledctl.conf"

/* syntax.c; the lines live until the program ends, and blank ones are left out */
enum line_kind {
	LINE_SECTION,
	LINE_SETTING,
	LINE_BAD_SECTION,
	LINE_BAD,
};

enum line_target {
	FOR_EVERY_PANEL,
	FOR_THIS_PANEL,
	FOR_OTHER_PANEL,
};

struct conf_line {
	struct conf_line *next;
	unsigned int number;
	enum line_kind kind;
	enum line_target target;	/* set by conf_lines_for() */
	char *name;			/* of the section or the setting */
	char *value;
	/* Offsets in the file, of those two and of the next line */
	int name_at, value_at, end;
};

struct conf_line *conf_parse(const char *contents);
bool line_sets(const struct conf_line *line, const char *name);

/* sections.c */
struct conf_line *conf_lines_for(const struct panel *panel, const char *contents);
const char *conf_tell_unused(void (*tell)(const char *message));

/* save.c */
enum status conf_save(const struct panel *panel, const char *heading, const char *earlier,
		      const char * const *pairs);

/* panels.c */
#define PANEL_KEY	"panel"
#define ADAPTER_KEY	"adapter"
#define SPI_KEY		"spi"

struct saved_panel {
	struct saved_panel *next;
	char *heading;
	/* Either may be NULL. Without a connection, the heading names a panel of the devicetree. */
	char *parameters;
	char *connection;	/* the lasting name of an I2C adapter or of an SPI device */
	bool is_on_spi;
	unsigned int number;	/* of the later of those lines */
};

bool line_describes_panel(const struct conf_line *line);
enum status conf_saved_panels(struct saved_panel **list);

#endif
