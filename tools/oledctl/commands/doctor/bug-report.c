// SPDX-License-Identifier: GPL-2.0-only
/* oledctl doctor --report: the facts that a bug report needs, and none that tell whose it is. */
#include <ctype.h>
#include <sys/utsname.h>

#include "commands/doctor/doctor.h"
#include "panel/boot/boot.h"

#define FILE_SIZE	4096
/* Enough for a pin or a clock, and too few for a serial number or an address on a network */
#define MOST_DIGITS	7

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

static bool is_plain_value(const char *value)
{
	unsigned int number;

	return !value || switch_value(value) >= 0 ||
	       (parse_number(value, &number) && strlen(value) <= MOST_DIGITS);
}

/* @separator goes before the first of them. */
static void print_parameters(const struct boot_line *line, const char *separator, bool are_ours)
{
	char *list __free(free) = text("%s", line->parameters);

	/* A value may have blanks in it. */
	for (char *word = strtok(list, ","); word; word = strtok(NULL, ","), separator = ",") {
		char *name __free(free) = word_name(word);

		if ((are_ours && word_kind(word, ANY_BUS) != WORD_UNKNOWN) ||
		    is_plain_value(word_value(word)))
			printf("%s%s", separator, word);
		else
			printf("%s%s=...", separator, name);
	}
	putchar('\n');
}

static void print_filter(const char *filter)
{
	static const char * const verdicts[] = {
		[MATCH_NO] = "does not hold", [MATCH_MAYBE] = "may hold", [MATCH_YES] = "holds",
	};

	if (filter_is_personal(filter))
		printf("boot     [a filter that %s here]\n", verdicts[filters_match(filter)]);
	else
		printf("boot     %s\n", filter);
}

/* Without their comments, and with only such values of other overlays as pins and clocks have. */
static void print_boot_lines(void)
{
	struct boot_config config = { };
	bool is_in_ours = false;

	if (boot_folder())
		boot_read(&config);
	for (const struct boot_line *line = config.lines; line; line = line->next) {
		if (line->kind == BOOT_FILTER) {
			print_filter(line->name);
		} else if (line->kind == BOOT_OVERLAY) {
			is_in_ours = word_matches(line->name, "oled-*");
			printf("boot     " OVERLAY_KEY "%s", line->name);
			print_parameters(line, ",", is_in_ours);
		} else if (line->kind == BOOT_PARAMETERS) {
			fputs("boot     " PARAMETER_KEY, stdout);
			print_parameters(line, "", is_in_ours);
		}
	}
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
	char *value __free(free) = file_text("", path);

	for (char *line = strtok(value, "\n"); line; line = strtok(NULL, "\n"))
		printf("  %s = %s\n", last_part(path), line);
}

static void print_each(const char *folder, const char *files, void (*print)(const char *path))
{
	char **paths __free(free) = all_matches(folder, files);

	for (char **path = paths; *path; path++)
		print(*path);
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
	print_latest_log(place->device);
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
