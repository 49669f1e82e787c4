// SPDX-License-Identifier: GPL-2.0-only
/* From the words that say what a panel is to its description, and back. */
#include <ctype.h>

#include "panel/panel.h"

#define DEFAULT_MODEL	"ssd1306"

/* The CP2112 takes 61 bytes in a message, and its driver does not tell the I2C core. */
#define CP2112_NAME	"CP2112 SMBus Bridge*"
#define CP2112_MAX_DATA	"60"

/*
 * These are kept when the model changes, because they follow from the wiring or from the user's
 * programs and not from the glass.
 */
static char * const lasting_parameters[] = {
	"label", "fb-depth", "i2c-max-data", "spi-overclock", "charge-pump", "external-vdd",
	"power-off-delay-ms", NULL
};

/*
 * The description that a change at @place starts from: the trial's if there is one and @in_force
 * is set, otherwise the device's own, and failing that the default model.
 */
void description_at(struct description *description, const struct place *place, bool in_force)
{
	if (in_force)
		description_in_force(description, place->path);
	else
		description_of_device(description, place->path);
	if (!description->model)
		description->model = model_named(DEFAULT_MODEL);
	if (place->adapter && matches(CP2112_NAME, place->adapter->name) &&
	    !*description_get(description, "i2c-max-data"))
		description_set(description, "i2c-max-data", CP2112_MAX_DATA);
}

/* One chip's contrast or offset means nothing to another. */
static void forget_glass(struct description *description)
{
	for (size_t i = 0; parameters[i].name; i++) {
		description->is_asked_for[i] = false;
		if (!is_among(parameters[i].name, lasting_parameters))
			description->values[i][0] = '\0';
	}
}

/* The next two return the value as the driver takes it, which the caller frees, or NULL. */
static char *spell_number(const char *value)
{
	unsigned int number;

	if (!value)
		return text("1");
	if (switch_value(value) >= 0)
		return text("%d", switch_value(value));
	if (!parse_number(value, &number))
		return NULL;
	return text(strpbrk(value, "xX") ? "0x%02x" : "%u", number);
}

static char *spell_bytes(const char *value)
{
	char *digits = text("%s", value ?: "");
	size_t count = 0;

	for (; value && *value; value++)
		if (*value != ':')
			digits[count++] = tolower((unsigned char)*value);
	digits[count] = '\0';
	return digits;
}

/* Only the form is judged here. The driver knows what each chip takes. */
static enum status take_parameter(struct description *description, const char *word,
				  const char *context)
{
	char *name __free(free) = word_name(word);
	char *value __free(free) = NULL;
	const struct parameter *parameter = parameter_named(name);
	const char *given = word_value(word);

	value = parameter->kind == NUMBER_VALUE ? spell_number(given) :
		parameter->kind == BYTES_VALUE ? spell_bytes(given) : text("%s", given ?: "");
	if (!value)
		return fail("%s%s takes a number, not \"%.40s\"", context, parameter->name, given);
	if (!*value)
		return fail("%s%s needs a value", context, parameter->name);
	if (strlen(value) >= PARAMETER_SIZE)
		return fail("%sthe value of %s is too long", context, parameter->name);
	for (const char *letter = value; *letter; letter++)
		if (!isgraph((unsigned char)*letter))
			return fail("%s%s takes only ASCII letters, digits and punctuation",
				    context, parameter->name);
	description_set(description, parameter->name, value);
	return STATUS_OK;
}

static void take_model(struct description *description, const struct model *model)
{
	char **preset __free(free) = words_of(model->preset ?: "");

	description->model = model_for(model->compatible);
	description->is_product = model->is_product;
	for (char **word = preset; *word; word++)
		take_parameter(description, *word, "");
}

static void refuse_word(const char *word, enum buses bus, const char *context)
{
	char *name __free(free) = word_name(word);

	if (word_kind(word, bus) == WORD_WIRING)
		fail("%s%.40s is the devicetree's to give: leave it out here, add it\n"
		     "to the overlay's line or to the node, and reboot", context, name);
	else if (word_matches(word, "*spi*[0-9].[0-9]"))
		fail("%s\"%.40s\" is written as in spi0-1, for /dev/spidev0.1", context, name);
	else if (word_kind(word, ANY_BUS) == WORD_UNKNOWN)
		fail("%sthere is no panel or parameter \"%.40s\"; see `oledctl try`", context,
		     name);
	else
		fail("%s%.40s is not for a panel on %s", context, name,
		     bus == I2C_ONLY ? "I2C" : bus == SPI_ONLY ? "SPI" : "a parallel bus");
}

/* Fails, as wrong usage, unless a trial on @bus can have each word. */
enum status words_check(char * const *words, enum buses bus, const char *context)
{
	for (; *words; words++) {
		enum word_kind kind = word_kind(*words, bus);

		if (kind == WORD_UNKNOWN ||
		    (kind == WORD_WIRING && !word_can_be_tried(*words, bus))) {
			refuse_word(*words, bus, context);
			return STATUS_USAGE;
		}
	}
	return STATUS_OK;
}

/* Words that name a panel describe it afresh. Others add to it. The wires stay as they are. */
enum status description_change(struct description *description, char * const *words,
			       enum buses bus, const char *context)
{
	enum status status = words_check(words, bus, context);

	for (char * const *word = words; *word; word++)
		if (word_model(*word))
			forget_glass(description);

	for (char * const *word = words; *word && !status; word++) {
		if (word_kind(*word, bus) == WORD_MODEL)
			take_model(description, word_model(*word));
		else if (word_kind(*word, bus) == WORD_PARAMETER)
			status = take_parameter(description, *word, context);
	}
	return status;
}

/* Like description_change(), for a line of words that oledctl itself has made. */
void description_add_line(struct description *description, const char *line)
{
	char **words __free(free) = words_of(line);

	description_change(description, words, ANY_BUS, "");
}

/* Whether @preset gives the parameter the value that it has, so that it need not be written. */
static bool is_implied(const struct description *preset, const struct description *description,
		       size_t index)
{
	return *preset->values[index] && *description->values[index] &&
	       strtoul(preset->values[index], NULL, 0) ==
	       strtoul(description->values[index], NULL, 0);
}

/* A board fits if the description has its size, and a value for all else that it would set. */
static bool fits(const struct description *preset, const struct description *description)
{
	for (size_t i = 0; parameters[i].name; i++) {
		bool is_size = !strcmp(parameters[i].name, "width") ||
			       !strcmp(parameters[i].name, "height");

		if (*preset->values[i] &&
		    (is_size ? !is_implied(preset, description, i) : !*description->values[i]))
			return false;
	}
	return preset->model == description->model;
}

static size_t count_implied(const struct description *preset, const struct description *description)
{
	size_t count = 0;

	for (size_t i = 0; parameters[i].name; i++)
		count += is_implied(preset, description, i);
	return count;
}

/*
 * The name that leaves the fewest parameters to write out: the board that fits best, or else the
 * controller or module. @preset receives the parameters that this name stands for.
 */
static const struct model *shortest_name(const struct description *description,
					 struct description *preset)
{
	const struct model *best = description->model;

	*preset = (struct description){ };
	for (const struct model *model = models; model->name; model++) {
		struct description board = { };

		take_model(&board, model);
		if (model->preset && !model->is_product && fits(&board, description) &&
		    count_implied(&board, description) > count_implied(preset, description)) {
			best = model;
			*preset = board;
		}
	}
	return best;
}

/* The panel's name, then @location, then the parameters. The caller frees it. */
char *description_words(const struct description *description, const char *location)
{
	struct description preset;
	char *words = text("%s%s", shortest_name(description, &preset)->name, location);

	for (size_t i = 0; parameters[i].name; i++)
		if (*description->values[i] && !is_implied(&preset, description, i))
			append(&words, ",%s=%s", parameters[i].name, description->values[i]);
	return words;
}
