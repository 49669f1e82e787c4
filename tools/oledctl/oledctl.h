/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands, and what they get from the command line. */
#ifndef OLEDCTL_OLEDCTL_H
#define OLEDCTL_OLEDCTL_H

#include "system/system.h"

struct request {
	char **words;		/* after the command; ends with NULL */
	const char *panel;
	const char *font;
	unsigned int vt;	/* 0: the one in the foreground */
	bool json;
	bool save;
	bool saved;
	bool revert;
	bool report;
};

/* Those that look at all panels are given NULL. */
enum status command_setup(const struct panel *panel, const struct request *request);
enum status command_try(const struct panel *panel, const struct request *request);
enum status command_attach(const struct panel *panel, const struct request *request);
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
