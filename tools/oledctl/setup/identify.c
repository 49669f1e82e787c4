// SPDX-License-Identifier: GPL-2.0-only
/* Finding out what a panel is from what the user sees on it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "setup/setup.h"

/* The contrast is below every preset's, because the glass is not known yet. */
#define LETTERS_PANEL	"ssd1306,page-mode=1,conservative=1,contrast=0x48"

#define MOST_CANDIDATES	3

/* An answer, and the panels that would give it, the most common first. */
struct clue {
	const char *answer;
	const char *candidates[MOST_CANDIDATES + 1];
};

#define ALL_LETTERS	0

/* An answer with no candidates leaves the choice to the size of the glass. */
static const struct clue sights[] = {
	[ALL_LETTERS] = { .answer = "All seven, A to G" },
	{ "A, B, C and D", { "ssd1306-64x48" } },
	{ "A, B and C", { "ssd1315-72x40" } },
	{ "A, B and E", { "ssd1305-128x32" } },
	{ "A, E and F", { "ssd1306-128x32" } },
	{ "A and B", { "ssd1306-64x32" } },
	{ "Only A", { "ssd1306-96x16" } },
	{ "C and D, between parts of others", { "sh1106-72x40", "sh1106-128x32" } },
	{ "A and F", { "sh1107-128x128" } },
	{ "Only F", { "sh1107", "sh1107-96x96" } },
	{ .answer = "None: there are only specks or stripes" },
	{ .answer = "None: the glass is dark" },
};

/*
 * For panels that show no letters: those with a grey chip, and those that stay dark until their
 * preset has chosen the current reference (IREF) or started the converter.
 */
static const struct clue sizes[] = {
	{ "About 27 by 27 mm, sold as 1.5-inch", { "ssd1327", "ssd1327-zjy" } },
	{ "About 27 by 20 mm, sold as 1.32-inch", { "ssd1327-128x96" } },
	{ "About 20 by 20 mm, sold as 1.12-inch", { "ssd1327-96x96" } },
	{ "About 9 by 5 mm, sold as 0.42-inch", { "ssd1315-72x40" } },
	{ "About 45 by 9 mm, and flexible", { "ssd1320" } },
	{ "About 51 by 13 mm, or a longer strip", { "sh1122", "ssd1362" } },
};

/* An SSD1306 and an SSD1309 show the same picture, but only the first has a charge pump. */
static const struct clue widths[] = {
	{ "About 22 mm, sold as 0.96-inch", { "ssd1306", "sh1106" } },
	{ "About 29 mm, sold as 1.3-inch", { "sh1106", "ssd1306" } },
	{ "35 mm or more, sold as 1.54-inch or larger", { "ssd1309", "ssd1305", "sh1106" } },
};

static const struct clue *ask_clue(const char *question, const struct clue *clues, size_t count)
{
	const char *answers[count];

	for (size_t i = 0; i < count; i++)
		answers[i] = clues[i].answer;
	return &clues[ask_choice(question, answers, count)];
}

/* Switches off the saved settings that would hide or move what the user is asked about. */
static void make_plain(const struct panel *panel)
{
	static const char * const files[] = {
		"oled/invert", "oled/night", "oled/shift_seconds", "oled/idle_dim_seconds",
		"oled/idle_off_seconds",
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		write_value(panel->path, files[i], "0");
}

/* Binds the entry's description. NULL, after a message, if the driver or the panel refuses. */
static struct panel *start(struct entry *entry)
{
	struct panel *panel;

	if (place_start(&entry->place, &entry->description, &panel))
		return NULL;
	make_plain(panel);
	return panel;
}

static bool show_letters(const struct entry *known)
{
	struct picture *picture __free(free) = NULL;
	struct entry entry = *known;
	struct panel *panel;

	description_say(&entry.description, LETTERS_PANEL);
	panel = start(&entry);
	picture = panel ? picture_for(panel) : NULL;
	if (!picture)
		return false;
	letters_draw(picture);
	return !fb_draw(panel, picture);
}

static bool show_pattern(struct entry *entry)
{
	struct panel *panel = start(entry);

	return panel && !pattern_show(panel);
}

static void turn_round(struct description *description)
{
	unsigned long degrees = strtoul(description_get(description, "rotate"), NULL, 0) + 180;
	char value[VALUE_SIZE];

	snprintf(value, sizeof(value), "%lu", degrees % 360);
	description_set(description, "rotate", degrees % 360 ? value : "");
}

/* Tries @name, or the entry as it is. On a yes, the entry describes the panel the right way up. */
static bool try_panel(struct entry *entry, const char *name)
{
	enum { UPRIGHT, UPSIDE_DOWN, WRONG };
	static const char * const answers[] = {
		[UPRIGHT] = "A thin frame along all four edges, and an upright F in it",
		[UPSIDE_DOWN] = "The same, but upside down",
		[WRONG] = "Something else: a missing edge, stray dots or lines, noise, or nothing",
	};
	struct entry candidate = *entry;
	size_t answer;

	if (name)
		description_say(&candidate.description, name);
	printf("\nTrying %s.", name ?: candidate.description.model->name);
	fflush(stdout);
	if (!show_pattern(&candidate))
		return false;
	answer = ask_choice("What does the glass show?", answers, ARRAY_SIZE(answers));
	if (answer == UPSIDE_DOWN)
		turn_round(&candidate.description);
	if (answer == WRONG || (answer == UPSIDE_DOWN && !show_pattern(&candidate)))
		return false;
	*entry = candidate;
	return true;
}

/*
 * Either of the two smaller sizes may have an SSD1306 or an SH1106. If the status byte points to
 * one of them, the clue that lists that chip first is returned.
 */
static const struct clue *ask_width(int status_byte)
{
	const struct clue *width = ask_clue("How wide is the part of the glass that can light up?",
					    widths, ARRAY_SIZE(widths));

	if (width == &widths[0] && looks_like_sh1106(status_byte))
		return &widths[1];
	if (width == &widths[1] && looks_like_ssd1306(status_byte))
		return &widths[0];
	return width;
}

static bool identify_by_letters(struct entry *entry, int status_byte)
{
	const struct clue *clue;

	if (!show_letters(entry))
		return false;
	clue = ask_clue("Which letters can you read on the glass? They may be upside down or on\n"
			"their side, and specks beside them do not count.",
			sights, ARRAY_SIZE(sights));
	if (clue == &sights[ALL_LETTERS])
		clue = ask_width(status_byte);
	else if (!clue->candidates[0])
		clue = ask_clue("How large is the part of the glass that can light up?", sizes,
				ARRAY_SIZE(sizes));
	for (const char * const *name = clue->candidates; *name; name++)
		if (try_panel(entry, *name))
			return true;
	return false;
}

/* Returns only once the user has seen the right picture. The entry starts as what is known. */
void identify(struct entry *entry, int status_byte)
{
	enum { BY_NAME, GIVE_UP, BY_LETTERS };
	static const char * const ways[] = {
		[BY_NAME] = "Choose the panel by its name",
		[GIVE_UP] = "Stop, and leave everything as it was",
		[BY_LETTERS] = "Start again with the letters",
	};
	bool on_i2c = entry->place.adapter;
	size_t way = on_i2c ? BY_LETTERS : BY_NAME;

	/* A module has its maker's limits, which a guess would lose. */
	if (entry->description.model->is_module && try_panel(entry, NULL))
		return;
	while (way != GIVE_UP) {
		if (way == BY_LETTERS ? identify_by_letters(entry, status_byte) :
					try_panel(entry, ask_model(entry->place.bus)->name))
			return;
		way = ask_choice("That did not give the picture. What now?", ways,
				 ARRAY_SIZE(ways) - !on_i2c);
	}
	stop();
}
