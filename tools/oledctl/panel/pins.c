// SPDX-License-Identifier: GPL-2.0-only
/* From what a user calls a GPIO to the pin that the driver takes, and back. */
#include <ctype.h>

#include "panel/panel.h"

#define HOW_TO_NAME	"give a line's name or CHIP:OFFSET, as `gpioinfo` prints them"
/* The driver's lines have consumers such as oled-dc. It knows which of them can be shared. */
#define OUR_CONSUMERS	"oled-@(dc|reset)"

/* Counts what fits a name. Spellings that differ in case count only if none is exact. */
struct search {
	struct gpio_line line;
	unsigned int count;
	bool is_exact;
	char *list;	/* of them all, for a message */
};

/* A word can have no blanks or commas, so an underscore stands for them. */
static char *as_word(const char *name)
{
	char *word = text("%s", name + (*name == '"'));

	for (char *letter = word; *letter; letter++) {
		if (*letter == '"' && !letter[1]) {
			*letter = '\0';
			break;
		}
		if (isspace((unsigned char)*letter) || *letter == ',')
			*letter = '_';
	}
	return word;
}

static void consider(struct search *search, const char *wanted, const char *name,
		     struct gpio_line line)
{
	char *word __free(free) = as_word(name);
	bool is_exact = !strcmp(word, wanted);

	if (strcasecmp(word, wanted) || (search->is_exact && !is_exact))
		return;
	if (is_exact && !search->is_exact) {
		search->count = 0;
		*search->list = '\0';
	}
	search->is_exact = is_exact;
	search->line = line;
	search->count++;
	append(&search->list, " gpiochip%d:%u", line.chip->device->number, line.offset);
}

/* CHIP is the device's name or number, the label or the lasting name. */
static void search_chips(struct search *search, const char *wanted, unsigned int offset)
{
	for (const struct gpio_chip *chip = gpio_chips(); chip; chip = chip->next) {
		const char *device = last_part(chip->device->path);
		const char *number = device + strlen("gpiochip");
		const char * const names[] = { device, number, chip->id, chip->label };
		size_t i = 0;

		while (i < ARRAY_SIZE(names) - 1 && strcasecmp(names[i], wanted))
			i++;
		consider(search, wanted, names[i], (struct gpio_line){ chip, offset });
	}
}

static void search_lines(struct search *search, const char *wanted)
{
	for (const struct gpio_chip *chip = gpio_chips(); chip; chip = chip->next) {
		for (unsigned int i = 0; i < chip->lines; i++) {
			char *name __free(free) = gpio_line_name((struct gpio_line){ chip, i });

			consider(search, wanted, name, (struct gpio_line){ chip, i });
		}
	}
}

static enum status fail_to_find(const char *context, const char *name)
{
	char *known __free(free) = text("%s", gpio_chips() ? "" : " none");

	for (const struct gpio_chip *chip = gpio_chips(); chip; chip = chip->next)
		append(&known, "\n  gpiochip%d  %s  %s", chip->device->number, chip->label,
		       chip->id);
	return fail_no_panel("%sthere is no GPIO \"%.80s\"; " HOW_TO_NAME ".\nThe chips are:%s",
			     context, name, known);
}

static enum status line_named(const char *context, const char *name, struct gpio_line *line)
{
	char *list __free(free) = NULL;
	char *word __free(free) = as_word(name);
	struct search search = { .list = text("%s", "") };
	char *colon = strrchr(word, ':');
	unsigned int offset;

	if (colon && is_decimal(colon + 1) && sscanf(colon + 1, "%9u", &offset) == 1) {
		*colon = '\0';
		search_chips(&search, word, offset);
		*colon = ':';
	}
	if (!search.count && *word)
		search_lines(&search, word);
	list = search.list;
	*line = search.line;
	if (search.count > 1)
		return fail("%s\"%s\" is not unique; give one of:%s", context, name, list);
	return search.count ? STATUS_OK : fail_to_find(context, name);
}

static enum status line_numbered(const char *context, unsigned int number, struct gpio_line *line)
{
	const struct gpio_chip *only = gpio_chips() && !gpio_chips()->next ? gpio_chips() : NULL;

	*line = (struct gpio_line){ header_gpio_chip() ?: only, number };
	if (line->chip)
		return STATUS_OK;
	if (!gpio_chips())
		return fail_no_panel("%sthere is no GPIO chip in /dev", context);
	return fail("%s%u could be on any of this board's GPIO chips;\n" HOW_TO_NAME, context,
		    number);
}

/* The kernel finds a chip by its label, and takes the first. */
static bool has_own_label(const struct gpio_chip *chip)
{
	for (const struct gpio_chip *other = gpio_chips(); other; other = other->next)
		if (other != chip && !strcmp(other->label, chip->label))
			return false;
	return *chip->label && !strpbrk(chip->label, " \t");
}

/* @name is a number, a line's name, CHIP:OFFSET or none. */
enum status pin_find(const char *context, const char *name, char pin[PIN_SIZE])
{
	struct gpio_line line;
	unsigned int number;
	enum status status;

	if (!strcasecmp(name, NO_PIN)) {
		snprintf(pin, PIN_SIZE, NO_PIN);
		return STATUS_OK;
	}
	status = parse_number(name, &number) ? line_numbered(context, number, &line) :
					       line_named(context, name, &line);
	if (status)
		return status;
	if (line.offset >= line.chip->lines)
		return fail("%sgpiochip%d has the lines 0 to %u, and no %u", context,
			    line.chip->device->number, line.chip->lines - 1, line.offset);
	if (!has_own_label(line.chip))
		return fail("%sthe label \"%s\" of gpiochip%d is not one word of its own, so only\n"
			    "a devicetree node can give its lines to a panel", context,
			    line.chip->label, line.chip->device->number);
	snprintf(pin, PIN_SIZE, "%s:%u", line.chip->label, line.offset);
	return STATUS_OK;
}

/* It has no chip if @pin is empty or none. */
static struct gpio_line line_of(const char *pin)
{
	char *label __free(free) = text("%s", pin);
	char *colon = strrchr(label, ':');

	if (!colon)
		return (struct gpio_line){ };
	*colon = '\0';
	for (const struct gpio_chip *chip = gpio_chips(); chip; chip = chip->next)
		if (!strcmp(chip->label, label))
			return (struct gpio_line){ chip, atoi(colon + 1) };
	return (struct gpio_line){ };
}

enum status pin_check_free(const char *context, const char *pin)
{
	char *user __free(free) = NULL;
	struct gpio_line line = line_of(pin);

	user = line.chip ? gpio_line_user(line) : NULL;
	if (!user || word_matches(user, OUR_CONSUMERS))
		return STATUS_OK;
	return fail("%sline %u of gpiochip%d is in use by %s", context, line.offset,
		    line.chip->device->number, user);
}

/* Its GPIO number on a Raspberry Pi, or -1. */
int pin_on_header(const char *pin)
{
	struct gpio_line line = line_of(pin);

	return line.chip && line.chip == header_gpio_chip() ? (int)line.offset : -1;
}

/* As CHIP:OFFSET. The label will not do, since some are made of numbers. The caller frees it. */
char *pin_lasting_name(const char *pin)
{
	struct gpio_line line = line_of(pin);

	return line.chip ? text("%s:%u", line.chip->id, line.offset) : text("%s", pin);
}
