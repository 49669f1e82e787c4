// SPDX-License-Identifier: GPL-2.0-only
/* The doctor's look at a Raspberry Pi's config.txt and overlays. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "doctor/doctor.h"

/* The firmware drops the rest of a longer line without a word. */
#define MAX_LINE	98
#define OVERLAY_KEY	"dtoverlay="

static const char *boot_folder(void)
{
	/* Where both exist, /boot/config.txt only says that the file has moved. */
	if (exists("/boot/firmware", "config.txt"))
		return "/boot/firmware";
	return exists("/boot", "config.txt") ? "/boot" : NULL;
}

static void examine_overlay(const char *folder, unsigned int number, const char *line,
			    bool has_panel)
{
	const char *name = line + strlen(OVERLAY_KEY);
	int length = strcspn(name, ",: \t");
	char *file = text("overlays/%.*s.dtbo", length, name);
	/* Ubuntu keeps its overlays one folder down, beside each kernel. */
	char *deeper = text("*/%s", file);
	char *found = first_match(folder, file) ?: first_match(folder, deeper);

	if (!found) {
		report(FAULT, "config.txt line %u asks for %s/%s, which is missing", number, folder,
		       file);
		report(NEXT, "correct the overlay's name, or install drm-oled again");
	} else if (strlen(line) > MAX_LINE) {
		report(FAULT, "config.txt line %u has %zu characters; the firmware reads only %d",
		       number, strlen(line), MAX_LINE);
		report(NEXT, "move the last parameters to a dtparam= line below it");
	} else if (!has_panel) {
		report(NOTE, "config.txt line %u is not in effect: %s", number, line);
		report(NEXT, "reboot; if you have, check the line and put it under [all]");
	}
	free(found);
	free(deeper);
	free(file);
}

/* Returns how many lines ask for one of our overlays. */
static unsigned int examine_lines(const char *folder, FILE *file, bool has_panel)
{
	unsigned int number = 0, count = 0;
	char *buffer = NULL;
	size_t size = 0;

	while (getline(&buffer, &size, file) >= 0) {
		char *line = buffer + strspn(buffer, " \t");

		number++;
		line[strcspn(line, "\r\n")] = '\0';
		if (strncmp(line, OVERLAY_KEY "oled-", strlen(OVERLAY_KEY "oled-")))
			continue;
		examine_overlay(folder, number, line, has_panel);
		count++;
	}
	free(buffer);
	return count;
}

/* @has_panel: the running devicetree describes a panel. */
void examine_boot_files(bool has_panel)
{
	const char *folder = boot_folder();
	char *path;
	FILE *file;

	if (!folder) {
		if (!has_panel)
			report(NEXT, "add the panel to the board's devicetree and reboot");
		return;
	}
	path = text("%s/config.txt", folder);
	file = fopen(path, "re");
	if (!file)
		report(NOTE, "%s was not read; with sudo it is", path);
	else if (!examine_lines(folder, file, has_panel) && !has_panel)
		report(NEXT, "add dtoverlay=oled-i2c or dtoverlay=oled-spi to %s and reboot", path);
	if (file)
		fclose(file);
	free(path);
}
