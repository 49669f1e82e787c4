// SPDX-License-Identifier: GPL-2.0-only
/* oledctl try */
#include "commands/command.h"
#include "panel/bind/bind.h"
#include "panel/boot/boot.h"
#include "picture/picture.h"

#define USAGE		"[PARAMETERS] [--save] | --revert"
#define MAX_LINE	1024
#define LIST_WIDTH	70

static struct {
	bool save;
	bool revert;
} options;

static void print_names(void)
{
	int column = LIST_WIDTH;

	puts("\nPanels:");
	for (const struct model *model = models; model->name; model++)
		printf("  %-19s %s\n", model->name, model->about);
	fputs("\nPlaces:\n  i2cN  address=0x3d  spiN-N\n\n"
	      "Wires, of which I2C has only reset:\n"
	      "  dc_pin=PIN  three-wire  reset_pin=PIN  no-reset  speed=HZ\n\n"
	      "Parameters:", stdout);
	for (const struct parameter *parameter = parameters; parameter->name; parameter++) {
		if (column + (int)strlen(parameter->name) >= LIST_WIDTH) {
			putchar('\n');
			column = 0;
		}
		column += printf("  %s", parameter->name);
	}
	putchar('\n');
}

/* The words for the SPI devices that a panel can be on, each after a blank. Free them. */
static char *spi_words(void)
{
	char *list = text("%s", "");

	for (const struct place *place = spi_places(); place; place = place->next) {
		char *word __free(free) = place_words(place);

		if (*word && !place_is_for_others(place))
			append(&list, " %s", word + strlen(","));
	}
	return list;
}

static void suggest(int count)
{
	char *list __free(free) = spi_words();
	char **selects __free(free) = words_of(list);

	for (const struct model *model = models; model->name; model++)
		puts(model->name);
	for (const struct parameter *parameter = parameters; parameter->name; parameter++)
		printf("%s=\n", parameter->name);
	for (const struct adapter *adapter = adapters(); adapter; adapter = adapter->next)
		printf("i2c%d\n", adapter->number);
	for (char **select = selects; *select; select++)
		puts(*select);
	puts("address=\ndc_pin=\nthree-wire\nreset_pin=\nno-reset\nspeed=");
}

/*
 * Joins the arguments with commas, since people also separate words with blanks. They paste whole
 * lines of config.txt too, so a leading "dtoverlay=oled-i2c" is dropped. @bus then receives that
 * overlay's bus. The empty "dtoverlay=" that ends such a line is dropped too.
 */
static char *join(char * const *arguments, enum buses *bus)
{
	static const enum buses single_buses[] = { I2C_ONLY, SPI_ONLY, PARALLEL_ONLY };
	const char *first = arguments[0] ?: "";
	char *line, *end;

	first = after_prefix(first, OVERLAY_KEY) ?: after_prefix(first, LONG_OVERLAY_KEY) ?: first;
	for (size_t i = 0; i < ARRAY_SIZE(single_buses); i++) {
		const char *rest = after_prefix(first, overlay_for(single_buses[i]));

		if (rest) {
			*bus = single_buses[i];
			first = rest;
		}
	}
	line = text("%s", first + (*first == ':'));
	while (*arguments && *++arguments && strlen(line) <= MAX_LINE)
		append(&line, ",%s", *arguments);
	end = strcasestr(line, OVERLAY_KEY);
	if (end && !end[strlen(OVERLAY_KEY)])
		*end = '\0';
	return line;
}

/*
 * Among our places on @bus with @address, or with any if that is 0, returns the only one, or else
 * the only one that is on trial, or else NULL. @count receives how many there are.
 */
static const struct place *only_place(enum buses bus, unsigned int address, unsigned int *count)
{
	const struct place *any = NULL, *tried = NULL;
	unsigned int trials = 0;

	*count = 0;
	for (const struct place *place = our_places(); place; place = place->next) {
		if (!(place->bus & bus) || (address && place->address != address))
			continue;
		any = place;
		++*count;
		if (place_is_on_trial(place)) {
			tried = place;
			trials++;
		}
	}
	return *count == 1 ? any : trials == 1 ? tried : NULL;
}

/*
 * The adapter to use when none is named, or NULL if that would be a guess. On a PC, a wrong guess
 * could write to a chip on the mainboard.
 */
static const struct adapter *usual_adapter(void)
{
	const struct adapter *adapter = NULL;

	for (const struct place *place = our_places(); place; place = place->next) {
		if (adapter && place->adapter && place->adapter != adapter)
			return NULL;
		adapter = place->adapter ?: adapter;
	}
	if (adapter)
		return adapter;
	if (has_pi_devicetree())
		return header_adapter();
	adapter = adapters();
	return adapter && !adapter->next && adapter->node && adapter_is_for_users(adapter) ?
	       adapter : NULL;
}

static enum status fail_for_bus(const char *problem, enum status status)
{
	fail("%s; `sudo oledctl setup` finds the panel", problem);
	for (const struct adapter *adapter = adapters(); adapter; adapter = adapter->next)
		fprintf(stderr, "  i2c%-3d %s\n", adapter->number, adapter->name);
	return status;
}

static enum status fail_for_spi(const char *device)
{
	char *others __free(free) = spi_words();
	bool is_off = boot_takes_panels() && !has_spi0();

	return fail_no_panel("there is no SPI device %s%s%s;\n%s", device,
			     *others ? ", only" : "", others,
			     is_off ? "`sudo oledctl setup` can turn SPI on" :
				      "enable its bus, with spidev on the chip select");
}

static enum status find_on_spi(const struct location *location, struct place *place)
{
	*place = location_on_spi(location);
	if (location->address_word)
		return fail_usage("address is not for a panel on SPI");
	/* The overlay's default is a Raspberry Pi's. */
	if (!location->bus_word && !header_gpio_chip())
		return fail_usage("name the SPI device, as in spi0-0 for /dev/spidev0.0");
	place_offer_to_spidev(place);
	return exists(place->path, ".") ? STATUS_OK : fail_for_spi(place->device);
}

/* Whether the words have pins that only a panel on SPI can have. */
static bool has_spi_pins(char * const *words)
{
	for (; *words; words++)
		if (word_kind(*words, I2C_ONLY) == WORD_UNKNOWN &&
		    (word_can_be_tried(*words, SPI_ONLY) ||
		     (word_model(*words) && word_model(*words)->is_product)))
			return true;
	return false;
}

static enum status find_place(const struct location *location, char * const *words,
			      enum buses bus, struct place *place)
{
	const struct adapter *adapter = location->bus_word ? location_adapter(location) : NULL;
	unsigned int address, count;
	const struct place *known;
	const char *problem;

	if (location_is_spi(location))
		return find_on_spi(location, place);
	problem = location_address(location, &address);
	if (problem)
		return fail("%s", problem);
	if (location->bus_word && !adapter)
		return fail_for_bus("there is no such I2C bus", STATUS_NO_PANEL);

	/* As in the overlay's line, a bus with no address means the usual address. */
	if (adapter) {
		*place = place_on_i2c(adapter, address);
		return STATUS_OK;
	}
	known = only_place(bus, location->address_word ? address : 0, &count);
	if (known) {
		*place = *known;
		return STATUS_OK;
	}
	if (count)
		return fail_usage("there are several panels; choose one with --panel,\n"
				  "or say where it is, as in i2c1,address=0x3d or spi0-1");
	if (bus == SPI_ONLY || has_spi_pins(words))
		return find_on_spi(location, place);
	if (bus == PARALLEL_ONLY)
		return fail_no_panel("the devicetree has no panel on a parallel bus");
	adapter = usual_adapter();
	if (!adapter)
		return adapters() ? fail_for_bus("name the bus, as in i2c1", STATUS_USAGE) :
				    fail_for_bus("there is no I2C bus", STATUS_NO_PANEL);
	*place = place_on_i2c(adapter, address);
	return STATUS_OK;
}

/* @panel is the one of --panel, or NULL. */
static enum status choose_place(const struct panel *panel, char * const *words, enum buses bus,
				struct place *place)
{
	struct location location = location_of(words);

	if (!panel)
		return find_place(&location, words, bus, place);
	if (location.bus_word || location.address_word)
		return fail_usage("name the panel only once: with --panel, or by bus and address");
	*place = place_of(panel->path);
	if (!(place->bus & bus))
		return fail_usage("%s is not the overlay for %s, which needs %s", overlay_for(bus),
				  panel->name, overlay_for(place->bus));
	return STATUS_OK;
}

static enum status show_as_before(const struct panel *panel, const struct snapshot *before)
{
	snapshot_restore_settings(before);
	return pattern_show(panel);
}

static enum status try_entry(struct entry *entry)
{
	struct snapshot *before = snapshot_take(&entry->place);
	struct panel *panel;

	if (place_check_parameters(&entry->place, &entry->description) ||
	    place_start(&entry->place, &entry->description, &panel) ||
	    show_as_before(panel, before) ||
	    (is_interrupted() && fail("interrupted; the trial is undone"))) {
		snapshot_restore(before);
		return STATUS_FAILED;
	}
	pattern_describe(panel);
	entry_print(entry);
	if (!options.save) {
		/* A later command would not know that it is a product, and inherits no pin. */
		printf("%s keeps it, and `--revert` or a reboot undoes it.\n",
		       entry->description.is_product ? "The same command with `--save`" :
						       "`sudo oledctl try --save`");
		return STATUS_OK;
	}
	if (entry_save(entry))
		return fail("the panel is driven that way for now, but was not saved");
	wait_for_udev();
	panel = place_panel(&entry->place);
	return panel ? show_as_before(panel, before) : STATUS_OK;
}

/* For a first panel that was taken to be on I2C. */
static void tell_of_spi(void)
{
	char *words __free(free) = spi_words();

	if (*words)
		notice("if the panel is on SPI, add its chip select:%s", words);
}

static enum status try_words(const struct panel *panel, char * const *arguments)
{
	char *line __free(free) = NULL;
	char **words __free(free) = NULL;
	enum buses bus = ANY_BUS;
	struct entry entry = { };
	enum status status;

	line = join(arguments, &bus);
	words = typed_words_of(line);
	if (strlen(line) > MAX_LINE)
		return fail_usage("the parameters are longer than %d characters", MAX_LINE);
	status = words_check(words, bus, "");
	if (!status && geteuid())
		return fail("only root can try a panel; use sudo");
	status = status ?: choose_place(panel, words, bus, &entry.place);
	if (status)
		return status;

	if (!words[0] && !place_panel(&entry.place))
		return fail_no_panel("there is no panel to save; try one first");
	description_at(&entry.description, &entry.place, true);
	status = description_change(&entry.description, words, entry.place.bus, "") ?:
		 place_check_free(&entry.place) ?:
		 wires_take_product(&entry.description.wires, words, entry.place.bus) ?:
		 wires_change(&entry.description.wires, words, &entry.place, "") ?:
		 try_entry(&entry);
	if (status && entry.place.adapter && !location_of(words).bus_word && !our_places())
		tell_of_spi();
	return status;
}

static enum status try_main(const struct panel *panel, char **words)
{
	if (options.revert && (words[0] || options.save))
		return fail_usage("usage: oledctl try " USAGE);
	if (!options.revert && !options.save && !words[0]) {
		puts("Usage: sudo oledctl try PANEL,PARAMETER=VALUE,...");
		print_names();
		return STATUS_OK;
	}

	hold_signals();
	if (!options.revert)
		return try_words(panel, words);
	return geteuid() ? fail("only root can end a trial; use sudo") : revert_trials(panel);
}

const struct command try_command = {
	.name = "try",
	.usage = USAGE,
	.summary = "Drive a panel with an overlay's parameters, at once.",
	.help = "It needs root. It shows the test pattern, and prints the lines to keep it:\n\n"
		"  sudo oledctl try sh1106,address=0x3d,rotate=180\n"
		"  sudo oledctl try ssd1322,spi0-0,dc_pin=24,reset_pin=25\n\n"
		"If the parameters name a panel, the description starts from that panel's\n"
		"defaults. Otherwise they are added to the description that is in force. The\n"
		"panel keeps its settings, and if a value is refused it stays as it was.\n\n"
		"spiB-C takes /dev/spidevB.C from spidev. A pin is a GPIO number on a Raspberry\n"
		"Pi, and anywhere a line's name or CHIP:OFFSET, as gpioinfo prints them.\n"
		"Supplies, a parallel bus's pins and I2C's speed come from the devicetree.\n"
		"The manual's page reference/overlays.md describes each parameter.\n",
	.options = {
		{ "save", NULL, "Save the result; alone, save what is being tried.",
		  .flag = &options.save },
		{ "revert", NULL, "Go back to what was booted, or last saved.",
		  .flag = &options.revert },
	},
	.print_more_help = print_names,
	.max_words = ANY_NUMBER,
	.panel = PANEL_IF_NAMED,
	.suggest = suggest,
	.run = try_main,
};
