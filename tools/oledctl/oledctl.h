/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands, and what they get from the command line. */
#ifndef OLEDCTL_OLEDCTL_H
#define OLEDCTL_OLEDCTL_H

#include <getopt.h>

#include "system/system.h"
#include "text/style.h"

struct request {
	char **words;		/* after the command; ends with NULL */
	const char *panel;
	const char *font;
	const char *chip;
	struct style style;
	int vt;			/* 0: the one in the foreground */
	int bus;		/* -1: the panel's */
	int address;		/* 0: the panel's */
	bool json;
	bool save;
	bool saved;
	bool revert;
	bool report;
	bool scroll;
	bool follow;
	bool once;
};

/* options.c */
extern const struct option options[];

bool request_set_option(struct request *request, int key, const char *value);

/* Those that look at all panels are given NULL. */
enum status command_setup(const struct panel *panel, const struct request *request);
enum status command_try(const struct panel *panel, const struct request *request);
enum status command_attach(const struct panel *panel, const struct request *request);
enum status command_list(const struct panel *panel, const struct request *request);
enum status command_test(const struct panel *panel, const struct request *request);
enum status command_show(const struct panel *panel, const struct request *request);
enum status command_text(const struct panel *panel, const struct request *request);
enum status command_status(const struct panel *panel, const struct request *request);
enum status command_run(const struct panel *panel, const struct request *request);
enum status command_screenshot(const struct panel *panel, const struct request *request);
enum status command_on(const struct panel *panel, const struct request *request);
enum status command_off(const struct panel *panel, const struct request *request);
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
