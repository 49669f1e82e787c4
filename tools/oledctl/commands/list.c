// SPDX-License-Identifier: GPL-2.0-only
/* oledctl list */
#include "commands/command.h"

static struct {
	bool json;
} options;

static const char * const headings[] = {
	"NAME", "MODULE", "SIZE", "BITS", "BUS", "DEVICE", "STATE", "CARD", "FB"
};

#define COLUMNS ARRAY_SIZE(headings)

struct row {
	char cells[COLUMNS][VALUE_SIZE];
};

static void fill_row(struct row *row, const struct panel *panel)
{
	panel_read(panel, "name", row->cells[0]);
	panel_read(panel, "module", row->cells[1]);
	panel_read(panel, "size", row->cells[2]);
	panel_read(panel, "bits", row->cells[3]);
	panel_read(panel, "bus", row->cells[4]);
	snprintf(row->cells[5], VALUE_SIZE, "%s", panel->device);
	panel_read(panel, "state", row->cells[6]);
	snprintf(row->cells[7], VALUE_SIZE, "%s", panel->card ?: "-");
	snprintf(row->cells[8], VALUE_SIZE, "%s", panel->fb ?: "-");
}

static void print_table(const struct panel *first, size_t count)
{
	struct row *rows __free(free) = allocated(calloc(count + 1, sizeof(*rows)));
	size_t widths[COLUMNS] = { };
	size_t row, column;

	for (column = 0; column < COLUMNS; column++)
		snprintf(rows[0].cells[column], VALUE_SIZE, "%s", headings[column]);
	for (row = 1; row <= count; row++, first = first->next)
		fill_row(&rows[row], first);

	for (row = 0; row <= count; row++)
		for (column = 0; column < COLUMNS; column++)
			if (strlen(rows[row].cells[column]) > widths[column])
				widths[column] = strlen(rows[row].cells[column]);
	for (row = 0; row <= count; row++) {
		for (column = 0; column < COLUMNS - 1; column++)
			printf("%-*s  ", (int)widths[column], rows[row].cells[column]);
		puts(rows[row].cells[column]);
	}
}

/* Nothing needs escaping: labels and devicetree node names hold no quote or backslash. */
static void print_member(const char *key, const char *value)
{
	if (value)
		printf("\"%s\": \"%s\", ", key, value);
	else
		printf("\"%s\": null, ", key);
}

static void print_object(const struct panel *panel)
{
	static const char * const attributes[] = { "name", "module", "controller", "bus", "state" };
	char value[VALUE_SIZE];
	const char *height;

	fputs("  {", stdout);
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		print_member(attributes[i], panel_read(panel, attributes[i], value) ? NULL : value);
	print_member("device", panel->device);
	print_member("card", panel->card);
	print_member("fb", panel->fb);
	print_member("backlight", panel->backlight ? last_part(panel->backlight) : NULL);
	panel_read(panel, "size", value);
	height = strchr(value, 'x');
	printf("\"width\": %d, \"height\": %d, \"bits\": %u}", atoi(value),
	       height ? atoi(height + 1) : 0, panel_number(panel, "bits"));
}

static void print_json(const struct panel *panel, size_t count)
{
	puts("[");
	for (; count--; panel = panel->next) {
		print_object(panel);
		puts(count ? "," : "");
	}
	puts("]");
}

static enum status list_main(const struct panel *only, char **words)
{
	const struct panel *first = only ?: panels();
	size_t count = 0;

	for (const struct panel *panel = first; panel; panel = only ? NULL : panel->next)
		count++;
	if (options.json)
		print_json(first, count);
	else if (count)
		print_table(first, count);
	else
		fputs("There is no panel. `oledctl doctor` looks for the reason.\n", stderr);
	return STATUS_OK;
}

const struct command list_command = {
	.name = "list",
	.usage = "[--json]",
	.summary = "List the panels, with their sizes, buses, states and nodes.",
	.help = "If there are none, the exit code is still 0.\n",
	.options = {
		{ "json", NULL, "Print an array with an object for each.", .flag = &options.json },
	},
	.panel = PANEL_IF_NAMED,
	.run = list_main,
};
