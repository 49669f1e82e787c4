// SPDX-License-Identifier: GPL-2.0-only
/* The doctor's look at a Raspberry Pi's config.txt and overlays. */
#include "commands/doctor/doctor.h"
#include "panel/boot/boot.h"

#define SETUP	"sudo oledctl setup"

static bool is_ours(const struct boot_line *line)
{
	return line->kind == BOOT_OVERLAY && !strncasecmp(line->name, "oled-", strlen("oled-"));
}

/* An included file may be named after its machine. The caller frees it. */
static char *where_is(const struct boot_line *line, bool is_public)
{
	const char *file = last_part(line->file->path);

	if (is_public && strcmp(file, "config.txt"))
		file = "an included file's";
	return text("%s line %u", file, line->number);
}

/* Why this system's config.txt is no place for a panel, or NULL. */
static const char *why_unsuitable(void)
{
	if (boot_is_generated())
		return "this system writes config.txt anew at each kernel upgrade";
	if (is_raspberry_pi() && !has_pi_devicetree())
		return "this system's devicetree lacks the labels that the overlay needs";
	return NULL;
}

static void examine_overlay(const struct boot_line *line, bool has_panel, bool is_public)
{
	char *where __free(free) = where_is(line, is_public);
	const struct boot_line *moving = boot_moving_line(line);

	if (why_unsuitable()) {
		report(NOTE, "%s asks for %s, but %s", where, line->name, why_unsuitable());
		report(NEXT, "remove it; " SETUP " saves a panel in oledctl.conf");
	} else if (!boot_has_overlay(line->name)) {
		report(FAULT, "%s asks for %s/overlays/%s.dtbo, which is missing", where,
		       boot_folder(), line->name);
		report(NEXT, "correct the overlay's name, or install drm-oled again");
	} else if (strlen(line->text) > BOOT_MAX_LINE) {
		report(FAULT, "%s has %zu characters; the firmware reads only %d", where,
		       strlen(line->text), BOOT_MAX_LINE);
		report(NEXT, "move the last parameters to a dtparam= line below it");
	} else if (moving) {
		char *other __free(free) = where_is(moving, is_public);

		report(NOTE, "%s goes to the overlay of %s, and moves that panel to another bus",
		       other, where);
		report(NEXT, "put an empty dtoverlay= line after the panel's, and reboot");
	} else if (!has_panel) {
		report(NOTE, "%s is not in effect: %.*s", where, (int)(line->comment - line->text),
		       line->text);
		report(NEXT, "reboot; if you have, check the line and the filter above it");
	}
}

static void advise_first_panel(const struct boot_config *config)
{
	if (!boot_folder() || why_unsuitable()) {
		report(NEXT, SETUP ", or add the panel to the board's devicetree");
		return;
	}
	report(NEXT, SETUP ", or add dtoverlay=oled-i2c or dtoverlay=oled-spi to %s,",
	       config->main->path);
	report(NEXT, "with an empty dtoverlay= on the line after it");
}

/*
 * @has_panel: the running system has a panel, or its devicetree describes one.
 * @is_public: the findings are for a bug report.
 */
void examine_boot_files(bool has_panel, bool is_public)
{
	struct boot_config config = { };
	const char *problem = boot_folder() ? boot_read(&config) : NULL;
	bool has_line = false;

	for (const struct boot_line *line = config.lines; line; line = line->next) {
		char *where __free(free) = NULL;

		if (is_ours(line) && line->match != MATCH_NO) {
			examine_overlay(line, has_panel, is_public);
			has_line = true;
		} else if (is_ours(line) && !has_panel && filters_overlap(line->filters, "")) {
			where = where_is(line, is_public);
			report(NOTE, "%s is under a filter for another Raspberry Pi", where);
		}
	}
	if (problem)
		report(NOTE, "cannot read %s", is_public ? "all of config.txt" : problem);
	else if (!has_line && !has_panel)
		advise_first_panel(&config);
}
