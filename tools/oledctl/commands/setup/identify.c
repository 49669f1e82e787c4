// SPDX-License-Identifier: GPL-2.0-only
/* Finding out what a panel is from what the user sees on it. */
#include "commands/setup/setup.h"

#define MOST_CANDIDATES	3

/* An answer, and the panels that would give it, the most common first. */
struct choice {
	const char *answer;
	const char *candidates[MOST_CANDIDATES + 1];
};

#define ALL_LETTERS	0

/* An answer with no candidates leaves the choice to the size of the glass. */
static const struct choice letter_sets[] = {
	[ALL_LETTERS] = { .answer = "All seven, A to G" },
	{ "A, B, C and D", { "ssd1306-64x48" } },
	{ "A, B and C", { "ssd1315-72x40" } },
	{ "A, B and E", { "ssd1305-128x32" } },
	{ "A, E and F", { "ssd1306-128x32" } },
	{ "A and B", { "ssd1306-64x32" } },
	{ "Only A", { "ssd1306-96x16" } },
	{ "C and D, between parts of others", { "sh1106-72x40", "sh1106-128x32" } },
	{ "A and F", { "sh1107-128x128", "sh1107" } },
	{ "Only F", { "sh1107", "sh1107-96x96", "sh1107-128x128" } },
	{ .answer = "None: there are only specks or stripes" },
	{ .answer = "None: the glass is dark" },
	{ "Others than these, or only parts of letters", { "sh1107", "sh1107-128x128" } },
};

/*
 * For panels that show no letters: those with a grey chip, those that stay dark until their preset
 * has chosen the current reference (IREF) or started the converter, and an SH1107 whose glass is on
 * other common lines than the letters.
 */
static const struct choice sizes[] = {
	{ "About 27 by 27 mm, sold as 1.5-inch", { "ssd1327", "ssd1327-zjy" } },
	{ "About 27 by 20 mm, sold as 1.32-inch", { "ssd1327-128x96" } },
	{ "About 20 by 20 mm, sold as 1.12-inch", { "ssd1327-96x96", "sh1107-128x128" } },
	{ "About 9 by 5 mm, sold as 0.42-inch", { "ssd1315-72x40" } },
	{ "About 45 by 9 mm, and flexible", { "ssd1320" } },
	{ "About 51 by 13 mm, or a longer strip", { "sh1122", "ssd1362" } },
	{ "About 29 by 15 mm, sold as 1.3-inch", { "sh1107" } },
};

/* An SSD1306 and an SSD1309 show the same picture, but only the first has a charge pump. */
static const struct choice widths[] = {
	{ "About 22 mm, sold as 0.96-inch", { "ssd1306", "sh1106" } },
	{ "About 29 mm, sold as 1.3-inch", { "sh1106", "ssd1306" } },
	{ "35 mm or more, sold as 1.54-inch or larger", { "ssd1309", "ssd1305", "sh1106" } },
};

static const struct choice *ask_among(const char *question, const struct choice *choices,
				      size_t count)
{
	const char *answers[count];

	for (size_t i = 0; i < count; i++)
		answers[i] = choices[i].answer;
	return &choices[ask_choice(question, answers, count)];
}

enum verdict { UPRIGHT, UPSIDE_DOWN, WRONG, NEARLY };

/* Makes @candidate the entry as the panel @name, or as it is if that is NULL, and shows it. */
static bool show_candidate(struct entry *candidate, const struct entry *entry, const char *name,
			   const char *doing)
{
	*candidate = *entry;
	if (name)
		description_add_line(&candidate->description, name);
	printf("\n%s %s.", doing, name ?: candidate->description.model->name);
	fflush(stdout);
	return show_pattern(candidate);
}

/* After UPRIGHT, the entry describes the panel the right way up. It is never UPSIDE_DOWN. */
static enum verdict try_model(struct entry *entry, const char *name)
{
	static const char * const answers[] = {
		[UPRIGHT] = "A thin frame along all four edges, and an upright F in it",
		[UPSIDE_DOWN] = "The same, but upside down",
		[WRONG] = "Something else: noise, stripes, a scrambled picture, or nothing",
		[NEARLY] = "Nearly that, but mirrored, or shifted so that an edge is missing",
	};
	struct entry candidate;
	enum verdict answer;

	if (!show_candidate(&candidate, entry, name, "Trying"))
		return WRONG;
	answer = ask_choice("What does the glass show?", answers, ARRAY_SIZE(answers));
	if (answer == UPSIDE_DOWN) {
		turn_round(&candidate.description);
		answer = show_pattern(&candidate) ? UPRIGHT : WRONG;
	}
	if (answer == UPRIGHT)
		*entry = candidate;
	return answer;
}

static bool correct_model(struct entry *entry, const char *name)
{
	struct entry candidate;

	if (!show_candidate(&candidate, entry, name, "Correcting") || !adjust(&candidate))
		return false;
	*entry = candidate;
	return true;
}

static bool try_one(struct entry *entry, const char *name)
{
	enum verdict verdict = try_model(entry, name);

	return verdict == UPRIGHT || (verdict == NEARLY && correct_model(entry, name));
}

/*
 * All are tried before any is corrected. A chip that is driven as another can look nearly right
 * too, and correcting the picture would hide that it gets the wrong commands.
 */
static bool try_models(struct entry *entry, const char * const *names)
{
	enum verdict verdicts[MOST_CANDIDATES];

	for (size_t i = 0; names[i]; i++) {
		verdicts[i] = try_model(entry, names[i]);
		if (verdicts[i] == UPRIGHT)
			return true;
		if (verdicts[i] == NEARLY && names[i + 1])
			puts("Another chip may fit better. If not, you can correct this one.");
	}
	for (size_t i = 0; names[i]; i++)
		if (verdicts[i] == NEARLY && correct_model(entry, names[i]))
			return true;
	return false;
}

/*
 * Either of the two smaller sizes may have an SSD1306 or an SH1106. If the status byte points to
 * one of them, the choice that lists that chip first is returned.
 */
static const struct choice *ask_width(int status_byte)
{
	const struct choice *width;

	width = ask_among("How wide is the part of the glass that can light up?", widths,
			  ARRAY_SIZE(widths));
	if (width == &widths[0] && looks_like_sh1106(status_byte))
		return &widths[1];
	if (width == &widths[1] && looks_like_ssd1306(status_byte))
		return &widths[0];
	return width;
}

static bool identify_by_letters(struct entry *entry, int status_byte)
{
	const struct choice *choice;

	if (!show_letters(entry))
		return false;
	choice = ask_among("Which letters can you read on the glass? They may be mirrored, upside\n"
			   "down or on their side, and specks beside them do not count.",
			   letter_sets, ARRAY_SIZE(letter_sets));
	if (choice == &letter_sets[ALL_LETTERS])
		choice = ask_width(status_byte);
	else if (!choice->candidates[0])
		choice = ask_among("How large is the part of the glass that can light up?", sizes,
				   ARRAY_SIZE(sizes));
	return try_models(entry, choice->candidates);
}

enum way { BY_NAME, GIVE_UP, BY_LETTERS, OTHER_PINS };

static enum way ask_way(enum buses bus)
{
	const char * const ways[] = {
		"Choose the panel by its name",
		"Stop, and leave everything as it was",
		bus == I2C_ONLY ? "Start again with the letters" : "Try it again with other pins",
	};
	enum way way = ask_choice("That did not give the picture. What now?", ways,
				  ARRAY_SIZE(ways) - (bus == PARALLEL_ONLY));

	return way == BY_LETTERS && bus == SPI_ONLY ? OTHER_PINS : way;
}

/*
 * Returns only once the user has seen the right picture. The entry starts as what is known.
 * @first_guess is the panel that the user has named, or NULL.
 */
void identify(struct entry *entry, int status_byte, const struct model *first_guess)
{
	enum way way = entry->place.adapter ? BY_LETTERS : BY_NAME;
	const char *name = first_guess ? first_guess->name : NULL;

	/* A module has its maker's limits, which a guess would lose. */
	if ((name || entry->description.model->is_module) && try_one(entry, name))
		return;
	if (name)
		way = ask_way(entry->place.bus);
	while (way != GIVE_UP) {
		if (way == BY_NAME)
			name = ask_model(entry->place.bus)->name;
		else if (way == OTHER_PINS)
			ask_pins(entry);
		if (way == BY_LETTERS ? identify_by_letters(entry, status_byte) :
					try_one(entry, name))
			return;
		way = ask_way(entry->place.bus);
	}
	stop();
}
