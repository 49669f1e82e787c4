// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which of config.txt's filters hold on this machine, by "Conditional filters" and "Raspberry Pi
 * revision codes" in the Pi's documentation.
 *
 * Only the model and the serial number are facts of the machine. A GPIO's level, a monitor or the
 * way of booting may be different at the next boot, so such a filter is never known to hold.
 */
#include <fnmatch.h>
#include <sys/param.h>

#include "panel/boot/boot.h"

#define SERIAL_DIGITS		8
#define REVISION_IS_NEW_STYLE	0x800000
#define REVISION_TYPE(code)	((code) >> 4 & 0xff)

static const struct pi_model {
	const char *compatible;
	const char *filters;	/* all that hold on it, with that of its family first */
} pi_models[] = {
	{ "raspberrypi,model-[ab]*", "[pi1]" },
	{ "raspberrypi,compute-module", "[pi1][cm1]" },
	{ "raspberrypi,2-model-b", "[pi2]" },
	{ "raspberrypi,3-model-b", "[pi3]" },
	{ "raspberrypi,3-model-?-plus", "[pi3][pi3+]" },
	{ "raspberrypi,3-compute-module", "[pi3][cm3]" },
	{ "raspberrypi,3-plus-compute-module", "[pi3][pi3+][cm3+]" },
	{ "raspberrypi,4-model-b", "[pi4]" },
	{ "raspberrypi,400", "[pi4][pi400]" },
	{ "raspberrypi,4-compute-module", "[pi4][cm4]" },
	{ "raspberrypi,4s-compute-module", "[pi4][cm4s]" },
	{ "raspberrypi,5-model-b", "[pi5]" },
	{ "raspberrypi,500", "[pi5][pi500]" },
	{ "raspberrypi,5-compute-module", "[pi5][cm5]" },
	{ "raspberrypi,model-zero", "[pi0]" },
	{ "raspberrypi,model-zero-w", "[pi0][pi0w]" },
	{ "raspberrypi,model-zero-2-w", "[pi0][pi0w][pi02]" },
};

/* A model or a serial number takes the place of an earlier one. Other filters add up. */
enum filter_kind {
	MODEL_FILTER,
	SERIAL_FILTER,
	OTHER_FILTER,
};

static enum filter_kind kind_of(const char *filter)
{
	if (!fnmatch("\\[@(pi|cm|board-type=)*", filter, FNM_CASEFOLD | FNM_EXTMATCH))
		return MODEL_FILTER;
	return strncasecmp(filter, "[0x", strlen("[0x")) ? OTHER_FILTER : SERIAL_FILTER;
}

/* The caller frees it. */
static char *first_filter(const char *filters)
{
	return text("%.*s]", (int)strcspn(filters, "]"), filters);
}

static const char *other_filters(const char *filters)
{
	return strchr(filters, ']') + 1;
}

/* The filters that are in force after the line @filter. The caller frees them. */
char *filters_after(const char *filters, const char *filter)
{
	char *result = text("%s", "");

	if (!strcmp(filter, "[all]"))
		return result;
	/* Sources differ on whether case counts. So [ALL] may end the others, or may not hold. */
	for (; *filters && strcasecmp(filter, "[all]"); filters = other_filters(filters)) {
		char *earlier __free(free) = first_filter(filters);

		if (kind_of(filter) == OTHER_FILTER ? strcmp(earlier, filter) :
						      kind_of(earlier) != kind_of(filter))
			append(&result, "%s", earlier);
	}
	append(&result, "%s", filter);
	return result;
}

/* NULL for a model that is newer than the table. */
static const struct pi_model *own_model(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(pi_models); i++)
		if (node_is_compatible(TREE, pi_models[i].compatible))
			return &pi_models[i];
	return NULL;
}

/* The next two return NULL if the devicetree does not tell. The caller frees the filter. */
char *own_model_filter(void)
{
	return own_model() ? first_filter(own_model()->filters) : NULL;
}

char *own_serial_filter(void)
{
	char serial[VALUE_SIZE];

	read_value(TREE, "serial-number", serial);
	if (strlen(serial) < SERIAL_DIGITS || serial[strspn(serial, "0123456789abcdefABCDEF")])
		return NULL;
	return text("[0x%s]", serial + strlen(serial) - SERIAL_DIGITS);
}

/* On any board of that model. @model may be NULL. */
static enum match match_on_model(const char *filter, const struct pi_model *model)
{
	if (!strcmp(filter, "[none]"))
		return MATCH_NO;
	for (size_t i = 0; model && i < ARRAY_SIZE(pi_models); i++)
		if (strstr(pi_models[i].filters, filter))
			return strstr(model->filters, filter) ? MATCH_YES : MATCH_NO;
	return MATCH_MAYBE;
}

/* Of a filter that ends with @number, and holds if that is @fact. */
static enum match match_by_number(const char *number, unsigned long long fact)
{
	char *end;
	unsigned long long wanted = strtoull(number, &end, 0);

	if (end == number || strcmp(end, "]") || wanted > UINT32_MAX)
		return MATCH_MAYBE;
	return wanted == fact ? MATCH_YES : MATCH_NO;
}

static enum match match_here(const char *filter)
{
	char *serial __free(free) = own_serial_filter();
	uint32_t revision = read_cell(TREE "/system", "linux,revision");

	if (kind_of(filter) == SERIAL_FILTER && serial)
		return match_by_number(filter + 1, strtoull(serial + 1, NULL, 0));
	if (matches("\\[board-type=*", filter) && revision & REVISION_IS_NEW_STYLE)
		return match_by_number(strchr(filter, '=') + 1, REVISION_TYPE(revision));
	return match_on_model(filter, own_model());
}

enum match filters_match(const char *filters)
{
	enum match match = MATCH_YES;

	for (; *filters; filters = other_filters(filters)) {
		char *filter __free(free) = first_filter(filters);
		enum match its = match_here(filter);

		match = MIN(match, its);
	}
	return match;
}

static bool may_hold_on(const char *filters, const struct pi_model *model)
{
	for (; *filters; filters = other_filters(filters)) {
		char *filter __free(free) = first_filter(filters);

		if (match_on_model(filter, model) == MATCH_NO)
			return false;
	}
	return true;
}

/* Whether both may hold on one model of Raspberry Pi. */
bool filters_overlap(const char *one, const char *other)
{
	for (size_t i = 0; i < ARRAY_SIZE(pi_models); i++)
		if (may_hold_on(one, &pi_models[i]) && may_hold_on(other, &pi_models[i]))
			return true;
	return false;
}

/* Whether it could tell whose machine this is, as a serial number or a monitor's name could. */
bool filter_is_personal(const char *filter)
{
	return fnmatch("\\[@(all|none|tryboot|@(pi|cm|gpio|board-type=)+([0-9a-fswx+=]))]", filter,
		       FNM_CASEFOLD | FNM_EXTMATCH);
}
