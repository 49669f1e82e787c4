/* SPDX-License-Identifier: GPL-2.0-only */
/* What the running system has. A panel is a device that one of our drivers has bound. */
#ifndef OLEDCTL_SYSTEM_H
#define OLEDCTL_SYSTEM_H

#include "base/base.h"

/* tree.c */
#define TREE	"/sys/firmware/devicetree/base"

struct node {
	struct node *next;
	const struct node *parent;
	char *path;
	uint32_t phandle;
	bool enabled;			/* whatever its parents are */
	char compatible[VALUE_SIZE];	/* the first one, or empty */
};

const struct node *nodes(void);
void nodes_forget(void);
const struct node *node_with_phandle(uint32_t phandle);
bool node_has_alias(const struct node *node, const char *alias);
const char *node_name(const char *node);
char *tree_path_of(const char *name);
char *node_device(const char *node);
char **bus_devices(void);
bool node_is_compatible(const char *node, const char *pattern);
bool is_raspberry_pi(void);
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

/* panels.c */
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
void panels_forget(void);
bool panel_is_called(const struct panel *panel, const char *name);
int panel_read(const struct panel *panel, const char *attribute, char value[VALUE_SIZE]);
unsigned int panel_number(const struct panel *panel, const char *attribute);
bool panel_state_is(const struct panel *panel, const char *state);
bool panel_is_switched_off(const struct panel *panel);
enum status panel_switch(const struct panel *panel, bool on);
enum status panel_write(const struct panel *panel, const char *attribute, const char *value);
enum status panel_check_bus(const struct panel *panel);
enum status fail_for_old_driver(void);

/* numbered.c */
struct numbered {
	struct numbered *next;
	int number;
	char *path;	/* in sysfs */
	char *node;	/* NULL unless it is from the devicetree */
	char *id;	/* unlike the number, the same at every boot */
};

char *usb_identity(const char *folder);
const struct numbered *numbered_devices(const char *folder, const char *prefix);

/* gpio.c */
struct gpio_chip {
	struct gpio_chip *next;
	const struct numbered *device;
	char *id;	/* the device's, with no commas */
	char *label;
	unsigned int lines;
	int fd;
};

struct gpio_line {
	const struct gpio_chip *chip;
	unsigned int offset;
};

const struct gpio_chip *gpio_chips(void);
bool is_pi_gpio_controller(const char *node);
const struct gpio_chip *header_gpio_chip(void);
char *gpio_line_name(struct gpio_line line);
char *gpio_line_user(struct gpio_line line);

/* adapters.c */
/* The last minor number of i2c-dev */
#define LAST_I2C_BUS	((1 << 20) - 1)

struct adapter {
	struct adapter *next;
	int number;
	char name[VALUE_SIZE];
	char *path;	/* these three are as in struct numbered */
	char *node;
	char *id;
};

const struct adapter *adapters(void);
void adapters_forget(void);
const struct adapter *adapter_numbered(int number);
const struct adapter *adapter_with_id(const char *id);
const struct adapter *adapter_in_tree(const char *name);
unsigned int adapter_hz(const struct adapter *adapter);
bool adapter_is_for_users(const struct adapter *adapter);

/* addresses.c */
#define USUAL_ADDRESS		0x3c
#define OTHER_ADDRESS		0x3d
/* The I2C specification reserves the addresses outside these. */
#define FIRST_ADDRESS		0x08
#define LAST_ADDRESS		0x77
#define NO_ANSWER		(-ENXIO)

int address_read_byte(const struct adapter *adapter, unsigned int address);
bool address_takes_nop(const struct adapter *adapter, unsigned int address);

/* processes.c */
struct process {
	struct process *next;
	int pid;
	char name[VALUE_SIZE];
};

const struct process *processes_using(const char *node);
char *process_unit(const struct process *process);
bool process_has_loaded(const struct process *process, const char *library);

/* terminals.c; @fd is any fb node, and @fb the number of one */
#define NO_FB	(-1)

void lock_terminals(void);
bool console_is_on(const struct panel *panel);
bool fbcon_has_bind(const char *bound);
int fb_number(const char *path);
int first_monitor(void);
bool has_terminal(int fd, int fb);
int bind_fbcon(int fd, int fb);
int put_terminal(int fd, unsigned int vt, int fb);
int evict_terminals(int fd, int fb);
int terminal_ioctl(unsigned int vt, unsigned long command, void *argument);

#endif
