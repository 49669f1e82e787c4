/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A function that returns an enum status has already told the user what went
 * wrong. One that returns an int is silent and gives 0 or a negative errno.
 */
#ifndef OLEDCTL_H
#define OLEDCTL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define FORMAT(at, first)	__format__(__printf__, at, first)

#define CONFIG_FILE	"/etc/oledctl.conf"
#define DEFAULT_FONT	"/usr/share/consolefonts/spleen-5x8.psfu.gz"

/* Room for the value of any sysfs attribute that is read here. */
#define VALUE_SIZE	64

/* The exit codes. */
enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_NO_PANEL,
};

struct request {
	char **words;		/* after the command; ends with NULL */
	const char *panel;
	const char *font;
	unsigned int vt;	/* 0: the one in the foreground */
	bool json;
	bool save;
	bool saved;
};

struct panel {
	struct panel *next;
	char name[VALUE_SIZE];
	char *path;		/* the bus device in sysfs */
	const char *device;	/* the last part of the path */
	char *card;		/* these two are in /dev, and may be NULL */
	char *fb;
	char *backlight;	/* in sysfs */
};

/* XRGB8888, with unpadded rows. */
struct picture {
	unsigned int width;
	unsigned int height;
	uint32_t pixels[];
};

/* util.c */
__attribute__((FORMAT(1, 2))) enum status fail(const char *format, ...);
__attribute__((FORMAT(1, 2))) char *text(const char *format, ...);
void *allocated(void *memory);
const char *last_part(const char *path);
bool matches(const char *pattern, const char *word);
const char *access_hint(int error);
bool exists(const char *folder, const char *name);
char *link_target(const char *folder, const char *name);
int read_bytes(const char *folder, const char *name, void *buffer, size_t size);
int read_value(const char *folder, const char *name, char value[VALUE_SIZE]);
int write_value(const char *folder, const char *name, const char *value);
bool value_is(const char *folder, const char *name, const char *expected);
size_t read_cells(const char *folder, const char *name, uint32_t *cells, size_t most);
uint32_t read_cell(const char *folder, const char *name);
char *first_match(const char *folder, const char *pattern);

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

/* config.c and config-save.c */
struct config_line {
	unsigned int number;
	bool for_every_panel;
	char *name;
	char *value;
};

typedef enum status (*config_visitor)(const struct panel *panel, const struct config_line *line);

enum status config_visit(const struct panel *panel, config_visitor visit);
enum status config_find(const struct panel *panel, const char *name, char **value);
const char *config_tell_unused(void (*tell)(const char *message));
enum status config_save(const struct panel *panel, const char *name, const char *value);

/* picture.c, png.c and pattern.c */
struct picture *picture_new(unsigned int width, unsigned int height);
struct picture *picture_for(const struct panel *panel);
void picture_fit(struct picture *to, const struct picture *from);
enum status picture_load_png(const char *file, struct picture **picture);
void pattern_draw(struct picture *picture, unsigned int bits);

/* fb.c */
enum status fb_required(const struct panel *panel);
enum status fb_draw(const struct panel *panel, const struct picture *picture);

/* card.c */
struct card {
	int fd;
	uint32_t fb_id;
	uint32_t pitch;
	size_t size;
	unsigned char *memory;
};

bool card_is_taken(const struct panel *panel);
char *card_user(const struct panel *panel);
enum status card_fail_taken(const struct panel *panel);
enum status card_open(struct card *card, const struct panel *panel, const struct picture *first);
enum status card_draw(struct card *card, const struct picture *picture);
void card_close(struct card *card);

/* terminals.c; @fd is any fb node */
int fb_number(const char *path);
bool has_terminal(int fd, int fb);
int move_terminal(int fd, unsigned int vt, int fb);
int evict_terminals(int fd, int own);
int bind_fbcon(void);
int terminal_ioctl(unsigned int vt, unsigned long command, void *argument);

/* console.c */
bool console_is_on(const struct panel *panel);

/* klog.c */
enum device_state {
	DEVICE_UNBOUND,
	DEVICE_WORKING,
	DEVICE_FAILING,
};

int klog_print(const char *device, enum device_state state);

/* finding.c and doctor-*.c */
enum finding {
	GOOD,
	NOTE,
	FAULT,
	NEXT,		/* what to do about the line before */
};

__attribute__((FORMAT(2, 3))) void report(enum finding finding, const char *format, ...);
void report_log(const char *device, enum device_state state);
unsigned int fault_count(void);
void examine_boot_files(bool has_panel);
unsigned int examine_devices(void);
void examine_pins(const struct node *panel, const char *name, bool bound);

/* The commands. Those that look at all panels are given NULL. */
enum status command_list(const struct panel *panel, const struct request *request);
enum status command_test(const struct panel *panel, const struct request *request);
enum status command_show(const struct panel *panel, const struct request *request);
enum status command_clear(const struct panel *panel, const struct request *request);
enum status command_doctor(const struct panel *panel, const struct request *request);
enum status command_reset(const struct panel *panel, const struct request *request);
enum status command_wake(const struct panel *panel, const struct request *request);
enum status command_get(const struct panel *panel, const struct request *request);
enum status command_set(const struct panel *panel, const struct request *request);
enum status command_apply(const struct panel *panel, const struct request *request);
enum status command_console(const struct panel *panel, const struct request *request);
enum status command_handover(const struct panel *panel, const struct request *request);

#endif
