/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the running system has: panels, buses, the devicetree and the kernel's log.
 *
 * The words that oledctl uses for them:
 *
 *	panel		a device that one of our drivers has bound
 *	place		where on a bus a panel is or could be, such as 1-003c or spi0.0
 *	model		a controller, module, board or product that parameters.def names
 *	parameter	a setting of the overlays, such as rotate; it is fixed while bound
 *	description	a model with values for its parameters: what the driver is told
 *	trial		a binding with a description from sysfs, which overrules the devicetree
 */
#ifndef OLEDCTL_SYSTEM_H
#define OLEDCTL_SYSTEM_H

#include <errno.h>

#include "base/base.h"

/* catalogue.c; both tables end with a row that has no name */
enum buses {
	I2C_ONLY = 1,
	SPI_ONLY = 2,
	PARALLEL_ONLY = 4,
	I2C_OR_SPI = I2C_ONLY | SPI_ONLY,
	NOT_I2C = SPI_ONLY | PARALLEL_ONLY,
	ANY_BUS = I2C_ONLY | NOT_I2C,
};

/* GPIO numbers, or 0 for none */
struct pins {
	unsigned int dc;
	unsigned int reset;
};

struct pin_set {
	const char *name;
	struct pins pins;
};

struct model {
	const char *name;
	const char *compatible;
	const char *driver;		/* also the name of its module */
	enum buses buses;
	const char *about;
	bool is_module;
	bool is_product;
	const char *preset;		/* a board's settings, as in ",width=64,height=32" */
	struct pins pins;		/* those that a product fixes */
};

enum value_kind {
	NUMBER_VALUE,
	TEXT_VALUE,
	BYTES_VALUE,
};

struct parameter {
	const char *name;
	const char *property;
	enum value_kind kind;
	enum buses buses;
};

extern const struct model models[];
extern const struct parameter parameters[];

const struct model *model_named(const char *name);
const struct model *model_for(const char *compatible);
const char *model_device(const struct model *model);
const struct pin_set *pin_set_named(const char *name);
const struct parameter *parameter_named(const char *name);

/* tree.c */
#define TREE	"/sys/firmware/devicetree/base"

struct node {
	struct node *next;
	const struct node *parent;
	char *path;
	uint32_t phandle;
	bool enabled;			/* whatever its parents are */
	char compatible[VALUE_SIZE];	/* the first one, or empty */
	const char *driver;		/* NULL unless it is an enabled panel of ours */
};

const struct node *nodes(void);
const struct node *node_with_phandle(uint32_t phandle);
bool node_has_alias(const struct node *node, const char *alias);
const char *node_name(const char *node);
char *tree_path_of(const char *name);
char *node_device(const char *node);
bool node_is_compatible(const char *node, const char *pattern);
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
void panels_forget(void);
bool panel_is_called(const struct panel *panel, const char *name);
enum status panel_choose(const char *name, struct panel **chosen);
int panel_read(const struct panel *panel, const char *attribute, char value[VALUE_SIZE]);
unsigned int panel_number(const struct panel *panel, const char *attribute);
unsigned int panel_property(const struct panel *panel, const char *name);
bool panel_state_is(const struct panel *panel, const char *state);
bool panel_is_switched_off(const struct panel *panel);
enum status panel_write(const struct panel *panel, const char *attribute, const char *value);
enum status panel_check_bus(const struct panel *panel);
enum status fail_for_old_driver(void);

/* description.c; @device is a folder in sysfs */
#define MAX_PARAMETERS	64
/* The longest value is an init sequence of 64 bytes, in hexadecimal. */
#define PARAMETER_SIZE	129

/* The arrays are in the order of parameters[]. */
struct description {
	const struct model *model;	/* a controller or a module, never a board */
	bool is_product;		/* it was named as one, so it has no pins but its own */
	char values[MAX_PARAMETERS][PARAMETER_SIZE];
	bool is_asked_for[MAX_PARAMETERS];	/* and not left over from an earlier description */
};

const char *description_get(const struct description *description, const char *name);
void description_set(struct description *description, const char *name, const char *value);
void description_of_device(struct description *description, const char *device);
void description_in_force(struct description *description, const char *device);
char *description_as_trial(const struct description *description);

/* adapters.c */
struct adapter {
	struct adapter *next;
	int number;
	char name[VALUE_SIZE];
	char *path;	/* in sysfs */
	char *node;	/* NULL unless it is one of the devicetree's buses */
	char *id;	/* unlike the number, the same at every boot */
};

const struct adapter *adapters(void);
void adapters_forget(void);
const struct adapter *adapter_numbered(int number);
const struct adapter *adapter_with_id(const char *id);
const struct adapter *adapter_in_tree(const char *name);
unsigned int adapter_hz(const struct adapter *adapter);
bool adapter_is_for_users(const struct adapter *adapter);

/* knock.c */
#define NO_ANSWER	(-ENXIO)

int knock_by_reading(const struct adapter *adapter, unsigned int address);
bool knock_by_writing(const struct adapter *adapter, unsigned int address);

/* places.c */
#define USUAL_ADDRESS		0x3c
#define OTHER_ADDRESS		0x3d
/* The I2C specification reserves the addresses outside these. */
#define FIRST_ADDRESS		0x08
#define LAST_ADDRESS		0x77
/* No driver matches this, so nothing binds such a device but a trial. */
#define MADE_DEVICE_NAME	"oled-trial"

struct place {
	struct place *next;
	enum buses bus;			/* just one */
	char device[VALUE_SIZE];	/* such as 1-003c or spi0.0 */
	char bus_path[VALUE_SIZE];	/* these two are in sysfs */
	char path[2 * VALUE_SIZE];
	const struct adapter *adapter;	/* NULL unless on I2C */
	unsigned int address;
};

struct place place_on(enum buses bus, const char *device);
struct place place_on_i2c(const struct adapter *adapter, unsigned int address);
struct place place_of(const char *path);
struct place place_beside(const struct place *place);
char *place_driver(const struct place *place);
bool place_is_made(const struct place *place);
bool place_is_ours(const struct place *place);
bool place_is_empty(const struct place *place);
bool place_is_for_others(const struct place *place);
bool place_is_on_trial(const struct place *place);
struct panel *place_panel(const struct place *place);
struct place *our_places(void);

/* names.c */
struct name_match {
	const char *name;	/* as the panel spells it, or NULL */
	const char *rival;	/* another panel's name that fits as well, or NULL */
};

struct name_match name_match(const char *word);

/* processes.c */
struct process {
	struct process *next;
	int pid;
	char name[VALUE_SIZE];
};

const struct process *processes_using(const char *node);
char *process_unit(const struct process *process);
bool process_has_loaded(const struct process *process, const char *library);

/* klog.c */
enum device_state {
	DEVICE_UNBOUND,
	DEVICE_WORKING,
	DEVICE_FAILING,
};

int klog_print(const char *device, enum device_state state);
int klog_print_latest(const char *device);

#endif
