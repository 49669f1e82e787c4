// SPDX-License-Identifier: GPL-2.0-only
/* oledctl setup: where the panel is, what it is, and whether to keep that. */
#include "commands/command.h"
#include "commands/setup/setup.h"
#include "panel/boot/boot.h"

#define FAST_MODE_HZ	400000
#define NEEDS_SPIDEV \
	"there is no /dev/spidevB.C. Enable the SPI bus, with spidev on the panel's chip\n" \
	"select; drm-oled's Documentation/using/other-boards.md says more"
#define IN_A_TERMINAL	"In a terminal, setup asks what the glass shows and finds the rest."

static struct {
	int bus;
} options = { .bus = -1 };

static enum status fail_to_find(void)
{
	fail("no panel was found at 0x3c or 0x3d on I2C. Check the four wires: some boards\n"
	     "have VCC and GND the other way round. A board made for SPI never acknowledges on\n"
	     "I2C until its D1 and D2 (SDAIN and SDAOUT) are joined.");
	return STATUS_NO_PANEL;
}

static void print_bus_user(const char *finding, const char *advice)
{
	printf("%s;\n%s.\n", finding, advice);
}

static void tell_of_unsearched(void)
{
	char *numbers __free(free) = text("%s", "");

	for (const struct adapter *adapter = adapters(); adapter; adapter = adapter->next)
		if (!adapter_is_for_users(adapter))
			append(&numbers, " %d", adapter->number);
	if (*numbers)
		printf("These I2C buses are the machine's own, and were not searched:%s.\n"
		       "If you have wired the panel to one, name it with --bus.\n", numbers);
}

/* With no terminal there is nobody to ask, so nothing is written. */
static enum status tell_of_found(const struct adapter *named)
{
	const struct found_device *devices = search_i2c(named);

	if (!named && boot_takes_panels() && !header_adapter())
		puts("I2C is off on the pins 3 and 5 of this Raspberry Pi.");
	if (!named && !devices)
		tell_of_unsearched();
	for (const struct found_device *found = devices; found; found = found->next) {
		char *where __free(free) = describe_found(found);
		char *location __free(free) = place_words(&found->place);
		char *words __free(free) = NULL;
		struct description description;

		description_at(&description, &found->place, true);
		if (looks_like_sh1106(found->status_byte))
			description_add_line(&description, "sh1106");
		words = description_words(&description, location);
		printf("A device answers at %s. If it is a panel, start from:\n\n"
		       "    sudo oledctl try %s\n\n", where, words);
		tell_of_bus_users(&found->place, true, print_bus_user);
	}
	if (!named && !devices && spi_places())
		puts("A panel on SPI cannot be searched for; see `oledctl try --help`.");
	puts(IN_A_TERMINAL);
	return devices ? STATUS_OK : fail_to_find();
}

static enum status tell_of_panel(const struct panel *panel)
{
	char *words __free(free) = NULL;
	struct place place = place_of(panel->path);
	struct description description;

	description_at(&description, &place, true);
	words = description_words(&description, "");
	printf("For the panel at %s, start from:\n\n    sudo oledctl --panel %s try %s\n\n",
	       panel->device, panel->name, words);
	tell_of_bus_users(&place, true, print_bus_user);
	puts(IN_A_TERMINAL);
	return panel_check_bus(panel);
}

static void offer_speed(struct entry *entry)
{
	const struct adapter *adapter = entry->place.adapter;
	unsigned int hz = adapter ? adapter_hz(adapter) : 0;

	if (!hz || hz >= FAST_MODE_HZ)
		return;
	printf("\nThis bus runs at %u kHz. The panel can take 400 kHz, and draws faster with it.\n"
	       "That is for the whole bus, so every other device on it has to take 400 kHz too.\n",
	       hz / 1000);
	if (!is_for_config_txt(&entry->place))
		printf("For that, give %s clock-frequency = <400000> in the devicetree.\n",
		       node_name(adapter->node));
	else if (ask_yes("Use 400 kHz from the next boot?"))
		entry->wiring = ",speed=400000";
}

/*
 * Offers to replace a saved panel at the other address, where nothing answers. Most often the user
 * has copied the manual's first example, and the board has the other address.
 */
static void ask_about_other_address(struct entry *entry)
{
	static struct place other;

	if (!entry->place.adapter)
		return;
	other = place_beside(&entry->place);
	if (is_for_config_txt(&other) != is_for_config_txt(&entry->place) || !has_entry(&other) ||
	    place_answers(&other) ||
	    !ask_yes("\nA panel is configured at %#x on this bus, and nothing answers there.\n"
		     "Was that meant to be this panel?", other.address))
		return;
	if (place_check_free(&other))
		stop();
	undo_later(&other);
	entry->replaces = &other;
}

static void save_or_stop(const struct entry *entry)
{
	putchar('\n');
	entry_print(entry);
	if (!ask_yes("Save it?"))
		stop();
	if (entry_save(entry))
		exit(STATUS_FAILED);
	keep_changes(&entry->place);
}

/* @new_on_spi is the panel that the user has named, if its pins are still to be asked for. */
static enum status set_up(const struct place *place, int status_byte,
			  const struct model *new_on_spi)
{
	struct entry entry = { .place = *place };
	const struct snapshot *before;
	struct panel *panel;

	if (place_check_free(place))
		return STATUS_FAILED;
	description_at(&entry.description, place, true);
	before = undo_later(place);
	tell_of_bus_users(place, true, print_bus_user);
	if (new_on_spi)
		ask_spi_wiring(&entry, new_on_spi);
	identify(&entry, status_byte, new_on_spi);
	/* The user has said that the pins are right, so a product's name leaves them alone. */
	if (!place->adapter)
		entry.description.is_product = false;
	offer_speed(&entry);
	ask_about_other_address(&entry);
	save_or_stop(&entry);

	/* Binding once more brings back the saved settings, which the questions went without. */
	description_in_force(&entry.description, place->path);
	if (place_start(place, &entry.description, &panel))
		return STATUS_FAILED;
	snapshot_restore_settings(before);
	if (pattern_show(panel))
		return STATUS_FAILED;
	printf("The panel is ready, as %s and %s. It needs no reboot.\n", panel->fb, panel->card);
	if (entry.wiring)
		puts("The bus becomes faster at the next boot.");
	return STATUS_OK;
}

static enum status set_up_spi(void)
{
	const struct place *wired = choose_wired_panel();
	const struct model *model;
	struct place place;

	if (wired)
		return set_up(wired, NO_ANSWER, NULL);
	offer_to_switch_spi_on();
	if (!has_spi_device())
		return fail_no_panel(NEEDS_SPIDEV);
	model = ask_model(SPI_ONLY);
	place = ask_spi_place(model);
	return set_up(&place, NO_ANSWER, model);
}

static enum status find_and_set_up(const struct adapter *named)
{
	static const char * const buses[] = {
		"I2C: it has four pins, with SDA and SCL among them",
		"SPI: it has six pins or more, with CS among them",
	};
	const struct found_device *devices = search_i2c(named);
	const struct found_device *found = choose_found(devices);

	if (!devices)
		puts("Nothing answers at 0x3c or 0x3d on I2C.");
	if (!found && !named && ask_choice("How is the panel wired?", buses, ARRAY_SIZE(buses)))
		return set_up_spi();
	found = found ?: search_further(named);
	return found ? set_up(&found->place, found->status_byte, NULL) : fail_to_find();
}

static enum status setup_main(const struct panel *panel, char **words)
{
	const struct adapter *named = adapter_numbered(options.bus);
	struct place place;

	if (panel && options.bus >= 0)
		return fail_usage("give either --panel or --bus");
	if (geteuid())
		return fail("only root can set up a panel; use sudo");
	if (options.bus >= 0 && !named)
		return fail_no_panel("there is no I2C bus %d", options.bus);
	hold_signals();
	if (!isatty(STDIN_FILENO))
		return panel ? tell_of_panel(panel) : tell_of_found(named);
	if (!panel)
		return find_and_set_up(named);
	place = place_of(panel->path);
	return set_up(&place, NO_ANSWER, NULL);
}

const struct command setup_command = {
	.name = "setup",
	.usage = "[--bus N]",
	.summary = "Find a panel, ask what it shows, and save its description.",
	.help = "It looks at the I2C addresses 0x3c and 0x3d, on USB bridges and on a board's\n"
		"buses other than those of its displays. For a panel on SPI it asks for the\n"
		"board, its chip select and its pins. With --panel it skips the search.\n\n"
		"It asks before it writes to a device or to a file, and stopping at any question\n"
		"leaves the system as it was. It saves in config.txt on a Raspberry Pi, and\n"
		"otherwise in /etc/oledctl.conf. With no terminal it only prints what it found.\n"
		"It needs root.\n",
	.options = {
		{ "bus", "N", "Search only /dev/i2c-N, whatever kind of bus that is.",
		  .number = &options.bus, .most = LAST_I2C_BUS },
	},
	.panel = PANEL_IF_NAMED,
	.run = setup_main,
};
