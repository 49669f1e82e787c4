// SPDX-License-Identifier: GPL-2.0-only
/* Asking where an SPI panel is. Nothing answers on that bus, and pins are the devicetree's. */
#include "commands/setup/setup.h"
#include "panel/boot/boot.h"

/* Of a Raspberry Pi's header. GPIO 0 and 1 are for a HAT's EEPROM, and SPI0 has 7 to 11. */
#define FIRST_GPIO	2
#define LAST_GPIO	27
#define FIRST_SPI_GPIO	7
#define LAST_SPI_GPIO	11

static int dc_gpio = -1;

static bool check_gpio(int gpio)
{
	if (gpio < FIRST_GPIO || gpio > LAST_GPIO)
		printf("Type the GPIO's number, %d to %d, and not its place on the header.\n",
		       FIRST_GPIO, LAST_GPIO);
	else if (gpio >= FIRST_SPI_GPIO && gpio <= LAST_SPI_GPIO)
		printf("GPIO %d belongs to the SPI bus itself; move the wire.\n", gpio);
	else if (gpio == dc_gpio)
		printf("GPIO %d is D/C already.\n", gpio);
	else
		return true;
	return false;
}

/* A panel that the devicetree has already, and that can so be tried at once, or NULL. */
const struct place *choose_wired_panel(void)
{
	for (const struct place *place = our_places(); place; place = place->next)
		if (!place->adapter &&
		    ask_yes("The devicetree has a panel at %s. Is it that one, with the same pins?",
			    place->device))
			return place;
	return NULL;
}

static void ask_about_other_select(struct entry *entry, size_t select)
{
	static struct place other;

	other = place_on(SPI_ONLY, select ? "spi0.0" : "spi0.1");
	if (boot_has_panel(&other) &&
	    ask_yes("config.txt has a panel on CE%d. Was that meant to be this panel?", !select))
		entry->replaces = &other;
}

/* Returns the chip select. */
static size_t ask_wires(struct entry *entry)
{
	static const char * const selects[] = {
		"CE0: GPIO 8, pin 24 of the header",
		"CE1: GPIO 7, pin 26 of the header",
	};
	size_t select = ask_choice("Where does the board's CS go?", selects, ARRAY_SIZE(selects));
	char *wiring;
	int reset;

	dc_gpio = ask_gpio("Which GPIO does D/C go to?", USUAL_DC, check_gpio);
	reset = ask_gpio("Which GPIO does RES go to?", USUAL_RESET, check_gpio);

	wiring = dc_gpio < 0 ? text(",three-wire") : text(",dc_pin=%d", dc_gpio);
	if (reset < 0)
		append(&wiring, ",no-reset");
	else
		append(&wiring, ",reset_pin=%d", reset);
	entry->wiring = wiring;
	return select;
}

/* For a Raspberry Pi, whose overlay can give the pins at the next boot. */
void ask_spi_wiring(struct entry *entry)
{
	const struct model *model = ask_model(SPI_ONLY);
	size_t select = 0;

	if (model->is_product)
		entry->wiring = word_pins(model->name, SPI_ONLY);
	else
		select = ask_wires(entry);

	entry->place = place_on(SPI_ONLY, select ? "spi0.1" : "spi0.0");
	ask_about_other_select(entry, select);
	description_at(&entry->description, &entry->place, false);
	description_add_line(&entry->description, model->name);
	/* These would be inherited, and there is no trial to tell whether the new chip has them. */
	description_set(&entry->description, "charge-pump", "");
	description_set(&entry->description, "external-vdd", "");
}
