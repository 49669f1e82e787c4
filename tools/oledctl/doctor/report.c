// SPDX-License-Identifier: GPL-2.0-only
/* oledctl doctor --report: the facts that a bug report needs. It has no host name or serial. */
#include <ctype.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "boot/boot.h"
#include "doctor/doctor.h"

#define FILE_SIZE	4096

static void print_machine(void)
{
	char board[VALUE_SIZE];
	struct utsname kernel;

	uname(&kernel);
	if (read_value(TREE, "model", board))
		read_value("/sys/class/dmi/id", "product_name", board);
	printf("oledctl  %s\nkernel   %s %s\nboard    %s\n", VERSION, kernel.release,
	       kernel.machine, *board ? board : "unknown");
	for (const struct adapter *adapter = adapters(); adapter; adapter = adapter->next) {
		printf("bus      i2c%d: %s", adapter->number, adapter->name);
		if (adapter_hz(adapter))
			printf(", %u Hz", adapter_hz(adapter));
		putchar('\n');
	}
}

static void print_boot_lines(void)
{
	struct boot_config config = { };

	if (boot_folder())
		boot_read(&config);
	for (const struct boot_line *line = config.lines; line; line = line->next)
		if (*line->text == '[' || boot_value(line, OVERLAY_KEY) ||
		    boot_value(line, PARAMETER_KEY))
			printf("boot     %s\n", line->text);
}

static bool is_strings(const unsigned char *bytes, int count)
{
	for (int i = 0; i < count; i++)
		if (!isprint(bytes[i]) && (bytes[i] || !i || !bytes[i - 1]))
			return false;
	return count && !bytes[count - 1];
}

static void print_property(const char *path)
{
	unsigned char bytes[FILE_SIZE];
	int count = read_bytes("", path, bytes, sizeof(bytes));
	bool strings = is_strings(bytes, count);

	if (count < 0)
		return;
	printf("  %s =", last_part(path));
	for (int i = 0; i < count; i++) {
		if (strings)
			i += printf(" %s", bytes + i) - 1;
		else
			printf(i % 4 ? "%02x" : " %02x", bytes[i]);
	}
	putchar('\n');
}

static void print_attribute(const char *path)
{
	char value[FILE_SIZE + 1] = "";

	if (read_bytes("", path, value, FILE_SIZE) <= 0)
		return;
	for (char *line = strtok(value, "\n"); line; line = strtok(NULL, "\n"))
		printf("  %s = %s\n", last_part(path), line);
}

static void print_each(const char *folder, const char *files, void (*print)(const char *path))
{
	char *pattern __free(free) = text("%s/%s", folder, files);
	glob_t found;

	if (glob(pattern, GLOB_BRACE, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		print(found.gl_pathv[i]);
	globfree(&found);
}

static void print_counters(const struct panel *panel)
{
	char *folder __free(free) = text("/sys/kernel/debug/dri/%s",
					 last_part(panel->card) + strlen("card"));
	char lines[FILE_SIZE + 1] = "";
	int error = -read_bytes(folder, "stats", lines, FILE_SIZE);

	if (error > 0)
		printf("counters not read: %s\n", strerror(error));
	else
		puts("counters");
	for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n"))
		printf("  %s\n", line);
}

static void print_place(const struct place *place)
{
	char *node __free(free) = link_target(place->path, "of_node");
	char *driver __free(free) = place_driver(place);
	const struct panel *panel = place_panel(place);

	printf("\ndevice   %s, %s\nnode     %s\n", place->device, driver ?: "no driver",
	       node ? node_name(node) : "none");
	print_each(place->path, "of_node/*", print_property);
	if (panel) {
		puts("settings");
		print_each(place->path, "{oled/*,backlight/*/{brightness,bl_power}}",
			   print_attribute);
	}
	if (panel && panel->card)
		print_counters(panel);
	klog_print_latest(place->device);
}

/* Prints the machine, and then the panel @only, or all panels if that is NULL. */
void print_facts(const struct panel *only)
{
	print_machine();
	print_boot_lines();
	for (const struct place *place = our_places(); place; place = place->next)
		if (!only || !strcmp(only->path, place->path))
			print_place(place);
	putchar('\n');
}
