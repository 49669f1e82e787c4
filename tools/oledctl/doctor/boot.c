// SPDX-License-Identifier: GPL-2.0-only
/* The doctor's look at a Raspberry Pi's config.txt and overlays. */
#include <stdlib.h>
#include <string.h>

#include "boot/boot.h"
#include "doctor/doctor.h"

#define SETUP	"sudo oledctl setup"

static void examine_overlay(const struct boot_line *line, bool has_panel)
{
	char *name __free(free) = text("%s", boot_value(line, OVERLAY_KEY));
	const char *file = last_part(line->file->path);

	name[strcspn(name, ",: \t#")] = '\0';
	if (!boot_has_overlay(name)) {
		report(FAULT, "%s line %u asks for %s/overlays/%s.dtbo, which is missing", file,
		       line->number, boot_folder(), name);
		report(NEXT, "correct the overlay's name, or install drm-oled again");
	} else if (strlen(line->text) > BOOT_MAX_LINE) {
		report(FAULT, "%s line %u has %zu characters; the firmware reads only %d", file,
		       line->number, strlen(line->text), BOOT_MAX_LINE);
		report(NEXT, "move the last parameters to a dtparam= line below it");
	} else if (!has_panel) {
		report(NOTE, "%s line %u is not in effect: %s", file, line->number, line->text);
		report(NEXT, "reboot; if you have, check the line and put it under [all]");
	}
}

/* @has_panel: the running system has a panel, or its devicetree describes one. */
void examine_boot_files(bool has_panel)
{
	struct boot_config config;
	bool has_line = false;
	const char *problem;

	if (!boot_folder()) {
		if (!has_panel)
			report(NEXT, SETUP ", or add the panel to the board's devicetree");
		return;
	}
	problem = boot_read(&config);
	for (const struct boot_line *line = config.lines; line; line = line->next) {
		if (line->reach == NEVER || !boot_value(line, OVERLAY_KEY "oled-"))
			continue;
		examine_overlay(line, has_panel);
		has_line = true;
	}
	if (problem)
		report(NOTE, "cannot read %s", problem);
	else if (!has_line && !has_panel)
		report(NEXT, SETUP ", or add dtoverlay=oled-i2c or dtoverlay=oled-spi to %s",
		       config.main->path);
}
