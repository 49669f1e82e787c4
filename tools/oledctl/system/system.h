/* SPDX-License-Identifier: GPL-2.0-only */
/* What the running system has: panels, the devicetree and the kernel's log. */
#ifndef OLEDCTL_SYSTEM_H
#define OLEDCTL_SYSTEM_H

#include "base/base.h"

/* tree.c */
struct node {
	struct node *next;
	const struct node *parent;
	char *path;
	uint32_t phandle;
	bool enabled;			/* whatever its parents are */
	char compatible[VALUE_SIZE];	/* the first one, or empty */
	char *driver;			/* NULL unless it is an enabled panel of ours */
};

const struct node *nodes(void);
const struct node *node_with_phandle(uint32_t phandle);
bool node_has_alias(const struct node *node, const char *alias);
const char *node_name(const char *node);
char *node_device(const char *node);
bool is_oled_chip(const char *compatible);

/* claims.c */
struct claim {
	struct claim *next;
	const struct node *node;
	const char *property;
	unsigned int index;		/* in a list of GPIOs */
	const struct node *controller;
	char *line;			/* such as "9" */
};

const struct claim *claims(void);

/* panel.c */
struct panel {
	struct panel *next;
	char name[VALUE_SIZE];
	char *path;		/* the bus device in sysfs */
	const char *device;	/* the last part of the path */
	char *card;		/* these two are in /dev, and may be NULL */
	char *fb;
	char *backlight;	/* in sysfs */
};

struct panel *panels(void);
bool panel_is_called(const struct panel *panel, const char *name);
enum status panel_choose(const char *name, struct panel **chosen);
int panel_read(const struct panel *panel, const char *attribute, char value[VALUE_SIZE]);
unsigned int panel_number(const struct panel *panel, const char *attribute);
bool panel_state_is(const struct panel *panel, const char *state);
enum status panel_write(const struct panel *panel, const char *attribute, const char *value);
enum status panel_check_bus(const struct panel *panel);

/* names.c */
struct name_match {
	const char *name;	/* as the panel spells it, or NULL */
	const char *rival;	/* another panel's name that fits as well, or NULL */
};

struct name_match name_match(const char *word);

/* klog.c */
enum device_state {
	DEVICE_UNBOUND,
	DEVICE_WORKING,
	DEVICE_FAILING,
};

int klog_print(const char *device, enum device_state state);

#endif
