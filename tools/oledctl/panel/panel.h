/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a panel is said to be, where it is, and its settings. These are the words for that:
 *
 *	place		where on a bus a panel is or could be, such as 1-003c or spi0.0
 *	model		a controller, module, board or product that parameters.def names
 *	parameter	a value of the overlays, such as rotate; it is fixed while bound
 *	property	the driver's name for a parameter, such as rotation
 *	wires		the D/C and reset pins and the SPI clock, where they are not the node's
 *	description	a model with the parameters and wires that were stated, for the driver
 *	trial		a binding with a description from sysfs, which overrules the devicetree
 *	borrowed	an SPI device that is spidev's by the devicetree, and ours only by a trial
 *	entry		a place with a description, to be saved in config.txt or oledctl.conf
 *	setting		a value that changes while the panel runs, such as brightness
 */
#ifndef OLEDCTL_PANEL_H
#define OLEDCTL_PANEL_H

#include "system/system.h"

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
	const char *preset;		/* a board's parameters, as in ",width=64,height=32" */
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
const char *node_driver(const struct node *node);
const char *model_device(const struct model *model);
const struct pin_set *pin_set_named(const char *name);
const struct parameter *parameter_named(const char *name);
const struct parameter *parameter_for_property(const char *property);

/* description.c; @device is a folder in sysfs */
#define MAX_PARAMETERS	64
/* The longest value is an init sequence of 64 bytes, in hexadecimal. */
#define PARAMETER_SIZE	129

/* A pin is "LABEL:OFFSET", with its chip's label, as the driver takes it. */
#define PIN_SIZE	48
#define NO_PIN		"none"

/* Each is empty, or 0, if it is not stated. */
struct wires {
	char dc[PIN_SIZE];
	char reset[PIN_SIZE];
	unsigned int speed;
};

/* The arrays are in the order of parameters[]. */
struct description {
	const struct model *model;	/* a controller or a module, never a board */
	bool is_product;		/* it was named as one, so it has no pins but its own */
	char values[MAX_PARAMETERS][PARAMETER_SIZE];
	bool is_asked_for[MAX_PARAMETERS];	/* and not left over from an earlier description */
	struct wires wires;
};

const char *description_get(const struct description *description, const char *name);
unsigned int description_number(const struct description *description, const char *name);
void description_set(struct description *description, const char *name, const char *value);
void description_of_device(struct description *description, const char *device);
void description_resolved(struct description *description, const char *device);
unsigned int panel_parameter(const struct panel *panel, const char *name);
void description_in_force(struct description *description, const char *device);
char *description_as_trial(const struct description *description);

/* places.c */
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
struct place place_on_spi(unsigned int bus, unsigned int select);
struct place place_of(const char *path);
bool place_is_one_of_two(const struct place *place);
struct place place_beside(const struct place *place);
char *place_driver(const struct place *place);
bool place_is_made(const struct place *place);
bool place_has_own_model(const struct place *place);
bool place_is_ours(const struct place *place);
bool place_is_for_spidev(const struct place *place);
bool place_is_borrowed(const struct place *place);
bool place_is_empty(const struct place *place);
bool place_is_for_others(const struct place *place);
bool place_is_on_trial(const struct place *place);
struct panel *place_panel(const struct place *place);
struct place *our_places(void);

/* spi.c; the list lives until the program ends */
struct place *spi_places(void);
char *spi_lasting_name(const struct place *place);
bool has_spi0(void);
bool spi_is_on_header(const struct place *place);

/* choose.c */
struct name_match {
	const char *name;	/* as the panel spells it, or NULL */
	const char *rival;	/* another panel's name that fits as well, or NULL */
};

struct name_match name_match(const char *word);
enum status panel_choose(const char *name, struct panel **chosen);
void suggest_panels(void);

/* words.c; a word is one of an overlay's parameters, NAME or NAME=VALUE */
enum word_kind {
	WORD_MODEL,
	WORD_PARAMETER,
	WORD_LOCATION,
	WORD_WIRING,	/* pins, supplies and the bus's clock */
	WORD_UNKNOWN,
};

char **words_of(const char *line);
char **typed_words_of(const char *line);
char *word_name(const char *word);
const char *word_value(const char *word);
bool word_matches(const char *word, const char *pattern);
enum word_kind word_kind(const char *word, enum buses bus);
bool word_can_be_tried(const char *word, enum buses bus);
const struct model *word_model(const char *word);
char *word_pins(const char *word, enum buses bus);
bool parse_number(const char *value, unsigned int *number);

/* location.c: what the words of a line say of the panel's place */
/* The overlays' default pins */
#define USUAL_DC	24
#define USUAL_RESET	25

struct location {
	const char *bus_word;		/* NULL if none was given */
	const char *address_word;	/* the same */
};

struct location location_of(char * const *words);
const struct adapter *header_adapter(void);
const struct adapter *location_adapter(const struct location *location);
const char *location_address(const struct location *location, unsigned int *address);
bool location_is_spi(const struct location *location);
struct place location_on_spi(const struct location *location);
struct place place_on_parallel(char * const *words);
char *address_words(const struct place *place);
char *place_words(const struct place *place);
char *overlay_place_words(const struct place *place);

/* pins.c; @context starts each message, and STATUS_NO_PANEL is for what may still appear */
enum status pin_find(const char *context, const char *name, char pin[PIN_SIZE]);
enum status pin_check_free(const char *context, const char *pin);
int pin_on_header(const char *pin);
char *pin_lasting_name(const char *pin);

/* wires.c; the same holds */
enum status wires_change(struct wires *wires, char * const *words, const struct place *place,
			 const char *context);
enum status wires_take_product(struct wires *wires, char * const *words, enum buses bus);
bool wires_are_on_header(const struct wires *wires);
char *wires_words(const struct wires *wires, const struct place *place, bool for_overlay);

/* parameters.c; @context starts each message */
enum status words_check(char * const *words, enum buses bus, const char *context);
void description_at(struct description *description, const struct place *place, bool in_force);
enum status description_change(struct description *description, char * const *words,
			       enum buses bus, const char *context);
void description_add_line(struct description *description, const char *line);
char *description_words(const struct description *description, const char *location);

struct entry {
	struct place place;
	struct description description;
	const char *wiring;		/* what no trial can have, as ",speed=400000", or NULL */
	const struct place *replaces;	/* where a file has the same panel by mistake, or NULL */
};

/* settings.c; the table ends with a row that has no name, and @context starts each message */
#define MAX_SETTINGS	32

enum setting_kind {
	READ_ONLY_SETTING,
	NUMBER_SETTING,
	SWITCH_SETTING,
	WORD_SETTING,
};

struct setting {
	const char *name;
	enum setting_kind kind;
	const char *values;	/* for messages only: the driver is the judge of a value */
	const char *about;
};

extern const struct setting settings[];

const struct setting *setting_named(const char *context, const char *name);
int setting_read(const struct panel *panel, const struct setting *setting, char value[VALUE_SIZE]);
int setting_write(const struct panel *panel, const struct setting *setting, const char *value);
bool panel_has(const struct panel *panel, const struct setting *setting);
enum status setting_check(const char *context, const struct panel *panel,
			  const struct setting *setting);
char *setting_spell(const struct setting *setting, const char *value);
enum status setting_change(const char *context, const struct panel *panel,
			   const struct setting *setting, const char *value);

#endif
