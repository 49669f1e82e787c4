// SPDX-License-Identifier: GPL-2.0-only
/* From the words for pins and for the SPI clock to a description's wires, and back. */
#include <sys/param.h>

#include "panel/panel.h"

/* That of the overlay oled-spi */
#define USUAL_SPEED	10000000U
#define LOWEST_SPEED	1000

static enum status take_pin(char pin[PIN_SIZE], const char *word, const char *context)
{
	char *name __free(free) = word_name(word);
	char *start __free(free) = text("%s%s: ", context, name);
	const char *value = word_value(word);

	if (!value || !*value)
		return fail("%s%s needs a value", context, name);
	return pin_find(start, value, pin);
}

/* For three-wire and no-reset */
static enum status take_absence(char pin[PIN_SIZE], const char *word, const char *context)
{
	const char *value = word_value(word) ?: "on";
	unsigned int number = switch_value(value);

	if (switch_value(value) < 0 && !parse_number(value, &number))
		return fail("%s\"%.40s\" is neither on nor off", context, word);
	if (number)
		snprintf(pin, PIN_SIZE, NO_PIN);
	return STATUS_OK;
}

static enum status take_word(struct wires *wires, const char *word, const char *context)
{
	if (word_matches(word, "dc?*"))
		return take_pin(wires->dc, word, context);
	if (word_matches(word, "reset?*"))
		return take_pin(wires->reset, word, context);
	if (word_matches(word, "three-wire"))
		return take_absence(wires->dc, word, context);
	if (word_matches(word, "no-reset"))
		return take_absence(wires->reset, word, context);
	if (!parse_number(word_value(word), &wires->speed) || wires->speed < LOWEST_SPEED)
		return fail("%sspeed takes a number of Hz from %d, such as 4000000", context,
			    LOWEST_SPEED);
	return STATUS_OK;
}

/* @pins are words with the numbers of a Raspberry Pi. */
static enum status take_fixed(struct wires *wires, const char *pins, const char *context)
{
	char **words __free(free) = words_of(pins);
	enum status status = STATUS_OK;

	for (char **word = words; *word && !status; word++)
		status = take_word(wires, *word, context);
	return status;
}

/* For a HAT or a case among @words. It has its pins only on a Raspberry Pi, and there no others. */
enum status wires_take_product(struct wires *wires, char * const *words, enum buses bus)
{
	char *pins __free(free) = NULL;
	const char *product = NULL;

	for (; *words; words++)
		if (word_model(*words) && word_model(*words)->is_product)
			product = *words;
	if (!product || !header_gpio_chip())
		return STATUS_OK;
	pins = word_pins(product, bus);
	*wires->reset = '\0';
	return take_fixed(wires, pins, "");
}

static enum status take_wiring(struct wires *wires, const char *word, const char *context)
{
	char *pins __free(free) = word_pins(word, SPI_ONLY);

	if (!*pins)
		return take_word(wires, word, context);
	if (!header_gpio_chip())
		return fail("%s%s are pins of a Raspberry Pi; give dc_pin and reset_pin", context,
			    word);
	return take_fixed(wires, pins, context);
}

/* spidev's node often allows far more than loose wires can carry. */
static unsigned int usual_speed(const struct place *place)
{
	return MIN(read_cell(place->path, "of_node/spi-max-frequency") ?: USUAL_SPEED, USUAL_SPEED);
}

/* spidev's node says nothing of a panel. On a Pi's header, the overlay's defaults hold. */
static enum status complete(struct wires *wires, const struct place *place, const char *context)
{
	char *defaults __free(free) = text("%s", "");

	wires->speed = wires->speed ?: usual_speed(place);
	if (!*wires->dc)
		append(&defaults, ",dc_pin=%d", USUAL_DC);
	if (!*wires->reset)
		append(&defaults, ",reset_pin=%d", USUAL_RESET);
	if (header_gpio_chip() && spi_is_on_header(place))
		return take_fixed(wires, defaults, context);
	if (!*wires->dc)
		return fail_usage("%s%s needs dc_pin=PIN, or three-wire if the panel has no D/C",
				  context, place->device);
	return STATUS_OK;
}

/* Takes the wiring among @words, which words_check() has passed, and checks that it is free. */
enum status wires_change(struct wires *wires, char * const *words, const struct place *place,
			 const char *context)
{
	char *dc __free(free) = text("%sdc_pin: ", context);
	char *reset __free(free) = text("%sreset_pin: ", context);
	enum status status = STATUS_OK;

	for (; *words && !status; words++)
		if (word_kind(*words, place->bus) == WORD_WIRING)
			status = take_wiring(wires, *words, context);
	if (!status && place_is_borrowed(place))
		status = complete(wires, place, context);
	if (status)
		return status;
	if (strchr(wires->dc, ':') && !strcmp(wires->dc, wires->reset))
		return fail("%sD/C and reset cannot both be on %s. Give both pins, since one\n"
			    "that is left out stays as it was, or is the default", context,
			    wires->dc);
	return pin_check_free(dc, wires->dc) ?: pin_check_free(reset, wires->reset);
}

/* Whether an overlay's line can give the pins. */
bool wires_are_on_header(const struct wires *wires)
{
	return (!strchr(wires->dc, ':') || pin_on_header(wires->dc) >= 0) &&
	       (!strchr(wires->reset, ':') || pin_on_header(wires->reset) >= 0);
}

static void add_pin(char **words, const char *pin, const char *name, const char *absence,
		    bool for_overlay)
{
	char *lasting __free(free) = pin_lasting_name(pin);

	if (!strcmp(pin, NO_PIN))
		append(words, ",%s", absence);
	else if (*pin && for_overlay)
		append(words, ",%s=%d", name, pin_on_header(pin));
	else if (*pin)
		append(words, ",%s=%s", name, lasting);
}

/* With a comma before each, and without a speed that goes without saying. The caller frees them. */
char *wires_words(const struct wires *wires, const struct place *place, bool for_overlay)
{
	unsigned int usual = for_overlay ? USUAL_SPEED :
			     place_is_borrowed(place) ? usual_speed(place) : 0;
	char *words = text("%s", "");

	add_pin(&words, wires->dc, "dc_pin", "three-wire", for_overlay);
	add_pin(&words, wires->reset, "reset_pin", "no-reset", for_overlay);
	if (wires->speed && wires->speed != usual)
		append(&words, ",speed=%u", wires->speed);
	return words;
}
