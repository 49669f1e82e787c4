// SPDX-License-Identifier: GPL-2.0-only
/* Asking where an SPI panel is, and for its pins. Nothing answers on that bus. */
#include "commands/setup/setup.h"
#include "panel/boot/boot.h"

/* Of a Raspberry Pi's header. GPIO 0 and 1 are for a HAT's EEPROM, and SPI0 has 7 to 11. */
#define FIRST_GPIO	2
#define LAST_GPIO	27
#define FIRST_SPI_GPIO	7
#define LAST_SPI_GPIO	11

/* A panel that has its pins already, or NULL. */
const struct place *choose_wired_panel(void)
{
	for (const struct place *place = our_places(); place; place = place->next)
		if (!place->adapter &&
		    ask_yes("There is a panel at %s. Is it that one, with the same pins?",
			    place->device))
			return place;
	return NULL;
}

void offer_to_switch_spi_on(void)
{
	if (boot_takes_panels() && !has_spi0() &&
	    ask_yes("SPI is off on the pins 19 and 23 of this Raspberry Pi. Turn it on?"))
		switch_bus_on("spi", has_spi0);
}

/* A Raspberry Pi 5 has spidev on its boot loader's flash too. */
static bool may_be_panel(const struct place *place)
{
	place_offer_to_spidev(place);
	return !place_is_for_others(place) && (!has_pi_devicetree() || spi_is_on_header(place));
}

bool has_spi_device(void)
{
	const struct place *place = spi_places();

	while (place && !may_be_panel(place))
		place = place->next;
	return place;
}

/* The caller frees it. */
static char *describe_select(const struct place *place)
{
	char *lasting __free(free) = spi_lasting_name(place);

	if (has_pi_devicetree() && !strcmp(place->device, "spi0.0"))
		return text("CE0: GPIO 8, pin 24 of the header");
	if (has_pi_devicetree() && !strcmp(place->device, "spi0.1"))
		return text("CE1: GPIO 7, pin 26 of the header");
	return text("%s (%s)", place->device, lasting);
}

static bool fixes_wires(const struct model *model)
{
	return model->is_product && header_gpio_chip();
}

struct place ask_spi_place(const struct model *model)
{
	struct place first = place_on_spi(0, 0);
	const struct place *chosen;
	struct menu menu = { };

	if (fixes_wires(model) && exists(first.path, "."))
		return first;
	for (const struct place *place = spi_places(); place; place = place->next)
		if (may_be_panel(place))
			menu_add(&menu, place, describe_select(place));
	menu_add(&menu, NULL, text("None of these"));
	chosen = menu_ask(&menu, "Where does the board's CS go?");
	if (chosen)
		return *chosen;
	puts("Enable the panel's SPI bus first, with spidev on its chip select.");
	stop();
}

static bool check_pi_gpio(int gpio, const struct place *place)
{
	bool is_on_spi0 = matches("spi0.*", place->device);

	if (gpio < FIRST_GPIO || gpio > LAST_GPIO)
		printf("Type the GPIO's number, %d to %d, and not its place on the header.\n",
		       FIRST_GPIO, LAST_GPIO);
	else if (is_on_spi0 && gpio >= FIRST_SPI_GPIO && gpio <= LAST_SPI_GPIO)
		printf("GPIO %d belongs to the SPI bus itself; move the wire.\n", gpio);
	else
		return true;
	return false;
}

/* On a Raspberry Pi, an empty answer is @usual. False, after a message, if it is no free pin. */
static bool take_answer(const char *answer, int usual, const struct place *place, char *pin)
{
	const char *digits = after_prefix(answer, "gpio ") ?: after_prefix(answer, "gpio");
	int gpio = *answer ? number_in(digits ?: answer) : usual;
	char number[VALUE_SIZE];

	if (header_gpio_chip() && gpio >= 0) {
		if (!check_pi_gpio(gpio, place))
			return false;
		snprintf(number, sizeof(number), "%d", gpio);
		answer = number;
	}
	return *answer && !pin_find("", answer, pin) && !pin_check_free("", pin);
}

static void ask_pin(const char *role, int usual, const struct place *place, char *pin)
{
	char *hint __free(free) = header_gpio_chip() ? text("%d", usual) : text("NAME/CHIP:OFFSET");
	char *question __free(free) = text("Which GPIO does %s go to? Or type none. [%s]", role,
					   hint);

	while (!take_answer(ask_line(question), usual, place, pin))
		;
}

void ask_pins(struct entry *entry)
{
	struct wires *wires = &entry->description.wires;

	if (!header_gpio_chip())
		puts("\nA GPIO is a line's name as `gpioinfo` prints it, or as in gpiochip0:24.");
	ask_pin("D/C", USUAL_DC, &entry->place, wires->dc);
	for (;;) {
		ask_pin("RES", USUAL_RESET, &entry->place, wires->reset);
		if (strcmp(wires->reset, wires->dc) || !strcmp(wires->dc, NO_PIN))
			return;
		puts("That GPIO is D/C already.");
	}
}

static void ask_about_other_select(struct entry *entry)
{
	static struct place other;

	other = place_beside(&entry->place);
	if (!place_is_one_of_two(&entry->place) || !boot_takes_panels() ||
	    !boot_has_panel(&other) ||
	    !ask_yes("config.txt has a panel on CE%s. Was that meant to be this panel?",
		     other.device + strlen("spi0.")))
		return;
	entry->replaces = &other;
	/* It may hold the pins for other uses. But a supply of its own is this panel's too. */
	if (!place_is_ours(&other) || has_match(other.path, "of_node/*-supply"))
		return;
	if (place_check_free(&other))
		stop();
	undo_later(&other);
	place_unbind(&other);
	place_offer_to_spidev(&other);
}

/* For an entry whose place is known. */
void ask_spi_wiring(struct entry *entry, const struct model *model)
{
	char **words __free(free) = words_of(model->name);
	struct wires *wires = &entry->description.wires;

	if (!fixes_wires(model))
		ask_pins(entry);
	if (wires_take_product(wires, words, SPI_ONLY) ||
	    wires_change(wires, words, &entry->place, ""))
		stop();
	ask_about_other_select(entry);
}
