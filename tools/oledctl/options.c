// SPDX-License-Identifier: GPL-2.0-only
/* The options, and their values. */
#include <linux/vt.h>

#include "oledctl.h"

/* The last minor number of i2c-dev */
#define LAST_BUS	((1 << 20) - 1)

const struct option options[] = {
	{ "panel", required_argument, NULL, 'p' },
	{ "json", no_argument, NULL, 'j' },
	{ "save", no_argument, NULL, 's' },
	{ "saved", no_argument, NULL, 'S' },
	{ "revert", no_argument, NULL, 'R' },
	{ "report", no_argument, NULL, 'r' },
	{ "vt", required_argument, NULL, 't' },
	{ "font", required_argument, NULL, 'f' },
	{ "size", required_argument, NULL, 'z' },
	{ "align", required_argument, NULL, 'a' },
	{ "colour", required_argument, NULL, 'c' },
	{ "color", required_argument, NULL, 'c' },
	{ "scroll", no_argument, NULL, 'l' },
	{ "follow", no_argument, NULL, 'F' },
	{ "once", no_argument, NULL, 'o' },
	{ "chip", required_argument, NULL, 'C' },
	{ "bus", required_argument, NULL, 'b' },
	{ "address", required_argument, NULL, 'A' },
	/* Scripts may shorten --font to these, which getopt would confuse with --follow. */
	{ "f", required_argument, NULL, 'f' },
	{ "fo", required_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

static bool parse_within(const char *word, int base, long least, long most, int *number)
{
	char *end;
	long value = strtol(word, &end, base);

	*number = value;
	return end != word && !*end && value >= least && value <= most;
}

static bool set_decimal(int *number, const char *name, const char *word, int least, int most)
{
	if (parse_within(word, 10, least, most, number))
		return true;
	fail("--%s takes %d to %d, not \"%s\"", name, least, most, word);
	return false;
}

/* i2cdetect prints addresses in hexadecimal with no 0x. */
static bool set_address(int *address, const char *word)
{
	if (parse_within(word, 16, FIRST_ADDRESS, LAST_ADDRESS, address))
		return true;
	fail("--address takes a 7-bit address such as 0x3c, not \"%s\"", word);
	return false;
}

static bool *switch_for(struct request *request, int key)
{
	switch (key) {
	case 'j':
		return &request->json;
	case 's':
		return &request->save;
	case 'S':
		return &request->saved;
	case 'R':
		return &request->revert;
	case 'r':
		return &request->report;
	case 'l':
		return &request->scroll;
	case 'F':
		return &request->follow;
	case 'o':
		return &request->once;
	default:
		return NULL;
	}
}

/* Takes what getopt_long() gave. False after a message, which may be getopt's own. */
bool request_set_option(struct request *request, int key, const char *value)
{
	bool *option_switch = switch_for(request, key);

	if (option_switch) {
		*option_switch = true;
		return true;
	}
	switch (key) {
	case 'p':
		request->panel = value;
		return true;
	case 'f':
		request->font = value;
		return true;
	case 'C':
		request->chip = value;
		return true;
	case 't':
		return set_decimal(&request->vt, "vt", value, 1, MAX_NR_CONSOLES);
	case 'z':
		return set_decimal(&request->style.size, "size", value, MIN_TEXT_SIZE,
				   MAX_TEXT_SIZE);
	case 'b':
		return set_decimal(&request->bus, "bus", value, 0, LAST_BUS);
	case 'A':
		return set_address(&request->address, value);
	case 'a':
		return style_set_alignment(&request->style, value);
	case 'c':
		return style_set_colour(&request->style, value);
	default:
		return false;
	}
}
