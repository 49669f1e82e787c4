/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of `oledctl setup` share. */
#ifndef OLEDCTL_SETUP_H
#define OLEDCTL_SETUP_H

#include "panel/bind/bind.h"
#include "picture/picture.h"

/* ask.c; each asks until it has an answer, and ends the program if there will be none */
struct menu {
	const void **things;
	char **choices;
	size_t count;
};

__attribute__((__noreturn__)) void stop(void);
__attribute__((FORMAT(1, 2))) bool ask_yes(const char *format, ...);
const char *ask_line(const char *question);
int number_in(const char *answer);
size_t ask_choice(const char *question, const char * const *choices, size_t count);
void menu_add(struct menu *menu, const void *thing, char *words);
const void *menu_ask(struct menu *menu, const char *question);
const struct model *ask_model(enum buses bus);

/* undo.c; whatever these record is undone when the program ends, unless it is kept */
const struct snapshot *undo_later(const struct place *place);
void switch_bus_on(const char *name, bool (*is_there)(void));
void keep_changes(const struct place *place);

/* search.c */
struct found_device {
	struct found_device *next;
	struct place place;
	int status_byte;	/* negative if there is none */
};

struct found_device *search_i2c(const struct adapter *only);
struct found_device *search_by_reading(const struct adapter *adapter);
struct found_device *search_by_writing(const struct adapter *adapter);
bool place_answers(const struct place *place);
char *describe_found(const struct found_device *found);
bool looks_like_sh1106(int status_byte);
bool looks_like_ssd1306(int status_byte);

/* letters.c */
void letters_draw(struct picture *picture);

/* show.c; each binds the entry's description, and is false after a message */
bool show_letters(const struct entry *known);
bool show_pattern(struct entry *entry);

/* adjust.c */
void turn_round(struct description *description);
bool adjust(struct entry *entry);

/* identify.c */
void identify(struct entry *entry, int status_byte, const struct model *first_guess);

/* on-i2c.c */
const struct found_device *choose_found(const struct found_device *devices);
const struct found_device *search_further(const struct adapter *named);

/* on-spi.c */
const struct place *choose_wired_panel(void);
void offer_to_switch_spi_on(void);
bool has_spi_device(void);
struct place ask_spi_place(const struct model *model);
void ask_pins(struct entry *entry);
void ask_spi_wiring(struct entry *entry, const struct model *model);

#endif
