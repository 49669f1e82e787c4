// SPDX-License-Identifier: GPL-2.0-only
/* For a pattern that is nearly right: the user moves it into place, and then flips it. */
#include "commands/setup/setup.h"

#define HOW_TO_MOVE \
	"Move the pattern until its frame shows along all four edges. Type left, right, up\n" \
	"or down, or just the first letter, for one pixel. For more, add a number: d 32.\n" \
	"These are the F's own directions: right is where its arms point, even if it is\n" \
	"mirrored or upside down. You can flip it afterwards.\n"
#define WHERE_TO	"Where to? Type ok if it fits, or no to drop this guess. [l/r/u/d/ok/no]"

/* In pixels, to the right and down */
struct step {
	int x, y;
};

static void set_number(struct description *description, const char *name, long number)
{
	char value[VALUE_SIZE];

	snprintf(value, sizeof(value), "%ld", number);
	description_set(description, name, value);
}

void turn_round(struct description *description)
{
	long degrees = (description_number(description, "rotate") + 180) % 360;

	if (degrees)
		set_number(description, "rotate", degrees);
	else
		description_set(description, "rotate", "");
}

/* The flips are the glass's, so a quarter turn exchanges them. */
static void mirror(struct description *description, bool left_to_right)
{
	bool is_on_side = description_number(description, "rotate") % 180;
	const char *name = left_to_right != is_on_side ? "flip-horizontal" : "flip-vertical";

	set_number(description, name, !description_number(description, name));
}

/* Turns a step in the picture into one along the columns and rows of the chip's memory. */
static struct step in_memory(struct step step, const struct description *description,
			     const struct panel *panel)
{
	for (long degrees = description_number(description, "rotate"); degrees > 0; degrees -= 90)
		step = (struct step){ -step.y, step.x };
	if (description_number(description, "flip-horizontal"))
		step.x = -step.x;
	if (description_number(description, "flip-vertical"))
		step.y = -step.y;
	if (panel_number(panel, "bottom_up"))
		step.y = -step.y;
	return panel_number(panel, "transposed") ? (struct step){ step.y, step.x } : step;
}

/* False if the picture would leave the memory's first column. The rows go round. */
static bool move(struct description *description, const struct panel *panel, struct step seen)
{
	struct step step = in_memory(seen, description, panel);
	int column = (int)panel_parameter(panel, "col-offset") + step.x;
	/* A display offset moves the picture towards the first row: SSD1306 table 10-1 */
	int row = (int)panel_parameter(panel, "row-offset") - step.y;
	int rows = panel_number(panel, "ram_rows");

	if (column < 0)
		return false;
	if (step.x)
		set_number(description, "col-offset", column);
	if (step.y)
		set_number(description, "row-offset", (row % rows + rows) % rows);
	return true;
}

/* Takes an answer such as "left" or "d 32". */
static bool parse_step(const char *answer, struct step *step)
{
	static const struct {
		const char *name;
		struct step step;
	} ways[] = {
		{ "left", { -1, 0 } }, { "right", { 1, 0 } }, { "up", { 0, -1 } },
		{ "down", { 0, 1 } },
	};
	size_t length = strcspn(answer, " \t0123456789");
	const char *rest = answer + length + strspn(answer + length, " \t");
	int count = *rest ? number_in(rest) : 1;

	for (size_t i = 0; length && count > 0 && i < ARRAY_SIZE(ways); i++) {
		if (!strncasecmp(answer, ways[i].name, length)) {
			*step = (struct step){ count * ways[i].step.x, count * ways[i].step.y };
			return true;
		}
	}
	return false;
}

/* The driver knows the last column, and a panel keeps its picture when a trial is refused. */
static void take_step(struct entry *entry, struct step step)
{
	const struct panel *panel = place_panel(&entry->place);
	struct entry moved = *entry;

	if (!panel)
		stop();
	if (move(&moved.description, panel, step) && show_pattern(&moved))
		*entry = moved;
	else
		puts("It cannot move that far.");
}

static bool ask_for_place(struct entry *entry)
{
	fputs("\n" HOW_TO_MOVE, stdout);
	for (;;) {
		const char *answer = ask_line(WHERE_TO);
		struct step step;

		if (!strcasecmp(answer, "ok"))
			return true;
		if (!strcasecmp(answer, "no"))
			return false;
		if (parse_step(answer, &step))
			take_step(entry, step);
		else
			puts("Please type a direction, such as l or d 32, or else ok or no.");
	}
}

static bool ask_for_way_up(struct entry *entry)
{
	enum { UPRIGHT, UPSIDE_DOWN, MIRRORED, MIRRORED_UPSIDE_DOWN, WRONG };
	static const char * const answers[] = {
		[UPRIGHT] = "At the top left, with its arms to the right, as in this line: F",
		[UPSIDE_DOWN] = "At the bottom right, with its arms to the left",
		[MIRRORED] = "At the top right, with its arms to the left",
		[MIRRORED_UPSIDE_DOWN] = "At the bottom left, with its arms to the right",
		[WRONG] = "None of these: there is no whole F",
	};

	do {
		size_t answer = ask_choice("Where is the F's corner, at which its long arm starts?",
					   answers, ARRAY_SIZE(answers));

		if (answer == UPRIGHT || answer == WRONG)
			return answer == UPRIGHT;
		if (answer == UPSIDE_DOWN)
			turn_round(&entry->description);
		else
			mirror(&entry->description, answer == MIRRORED);
		puts("That is corrected now. Look at the glass again.");
	} while (show_pattern(entry));
	return false;
}

/* The entry's pattern must be showing. On a yes, the entry describes the right picture. */
bool adjust(struct entry *entry)
{
	return ask_for_place(entry) && ask_for_way_up(entry);
}
