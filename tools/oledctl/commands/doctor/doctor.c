// SPDX-License-Identifier: GPL-2.0-only
/* oledctl doctor. It only looks: no panel is switched on or drawn on. */
#include <sys/stat.h>

#include "commands/command.h"
#include "commands/doctor/doctor.h"
#include "panel/bind/bind.h"
#include "picture/picture.h"

static struct {
	bool report;
} options;

static bool may_write(const struct panel *panel, const char *path)
{
	struct stat file;

	if (!access(path, W_OK))
		return true;
	report(FAULT, "%s: cannot write to %s: %s", panel->name, path, strerror(errno));
	if (stat(path, &file))
		report(NEXT, "mount devtmpfs on /dev, or pass the node into the container");
	else if (file.st_mode & 0020 && file.st_gid)
		report(NEXT, "sudo usermod -aG video $USER, then log in again");
	else
		report(NEXT, "install drm-oled's udev rules and reboot, or use sudo");
	return false;
}

static void examine_permissions(const struct panel *panel)
{
	char *setting __free(free) = text("%s/oled/wake", panel->path);

	if (!panel->fb)
		report(NOTE, "%s has no fb node: %s", panel->name, fb_why_missing());
	if ((!panel->card || may_write(panel, panel->card)) &&
	    (!panel->fb || may_write(panel, panel->fb)) && may_write(panel, setting))
		report(GOOD, "%s: this user may draw and change settings", panel->name);
}

static void explain_off(const struct panel *panel)
{
	unsigned int idle = panel_number(panel, "idle_off_seconds");

	if (panel_is_switched_off(panel)) {
		report(FAULT, "%s is switched off by bl_power, as by `oledctl off`", panel->name);
		report(NEXT, "oledctl --panel %s on", panel->name);
	} else if (idle) {
		report(NOTE, "%s is off, as it is after %u idle seconds", panel->name, idle);
		report(NEXT, "oledctl --panel %s wake", panel->name);
	} else {
		report(NOTE, "%s is off: nothing has drawn on it, or it is blanked", panel->name);
		report(NEXT, "oledctl --panel %s test", panel->name);
	}
}

/* Tries the other I2C address. That is safe, because a read changes nothing in any device. */
static void explain_silence(const struct panel *panel)
{
	struct place place = place_of(panel->path), other;
	int answer = NO_ANSWER;

	if (place.adapter) {
		other = place_beside(&place);
		if (place_is_empty(&other))
			answer = address_read_byte(other.adapter, other.address);
	}
	if (answer >= 0) {
		report(NEXT, "a device answers at %#x instead: sudo oledctl setup", other.address);
		return;
	}
	report(NEXT, "check the supply, SDA and SCL; the address is 0x3c or 0x3d");
	report(NEXT, "a board made for SPI never acknowledges until its D1 and D2 are joined");
	if (answer == NO_ANSWER)
		report(NEXT, "sudo oledctl setup looks for the panel on the other buses");
	else
		report(NEXT, "%#x was not tried (%s); sudo oledctl setup tries it", other.address,
		       strerror(-answer));
}

static void examine_state(const struct panel *panel)
{
	bool i2c = value_is(panel->path, "oled/bus", "i2c");

	if (panel_state_is(panel, "error")) {
		report(FAULT, "%s does not answer", panel->name);
		if (i2c)
			explain_silence(panel);
		else
			report(NEXT, "see the kernel log for the bus or supply that fails");
	} else if (panel_state_is(panel, "off")) {
		explain_off(panel);
	} else if (panel_state_is(panel, "dim")) {
		report(NOTE, "%s is dimmed, because it is idle", panel->name);
		report(NEXT, "oledctl --panel %s wake", panel->name);
	} else {
		report(GOOD, "%s is on; if its picture is wrong: sudo oledctl setup", panel->name);
		if (!i2c)
			report(NOTE, "this bus gives no answers: if %s is dark, check its wires",
			       panel->name);
	}
}

/* A depth outlasts the program that set it, and the next may not ask for it. */
static void examine_depth(const struct panel *panel)
{
	char *node __free(free) = text("%s/graphics/%s", panel->path, last_part(panel->fb));
	unsigned int usual = panel_parameter(panel, "fb-depth");
	char depth[VALUE_SIZE];

	read_value(node, "bits_per_pixel", depth);
	if (!*depth || !usual || strtoul(depth, NULL, 10) == usual)
		return;
	report(NOTE, "%s: a program has set the fb node's depth to %s; the panel's default is %u",
	       panel->name, depth, usual);
	report(NEXT, "if a program draws a wrong picture: fbset -fb %s -depth %u", panel->fb,
	       usual);
}

static void note_bus_user(const char *finding, const char *advice)
{
	report(NOTE, "%s", finding);
	report(NEXT, "%s", advice);
}

/* A unit's name may have its user's in it, so a bug report goes without. */
static void examine_bus(const struct panel *panel)
{
	struct place place = place_of(panel->path);

	tell_of_bus_users(&place, !options.report, note_bus_user);
	if (place.adapter && geteuid() && exists("/sys/class", "i2c-dev"))
		report(NOTE, "%s: only with sudo are other users' programs on its bus seen",
		       panel->name);
}

static void examine_panel(const struct panel *panel)
{
	char *user __free(free) = card_is_taken(panel) ? card_user(panel) : NULL;

	examine_mistakes(panel);
	examine_permissions(panel);
	examine_state(panel);
	examine_bus(panel);
	if (panel_number(panel, "night")) {
		report(NOTE, "%s is in the night range, which leaves some glass black",
		       panel->name);
		report(NEXT, "oledctl --panel %s set night 0", panel->name);
	}
	if (panel->backlight && value_is(panel->backlight, "brightness", "0")) {
		report(NOTE, "%s is at its lowest brightness", panel->name);
		report(NEXT, "oledctl --panel %s set brightness 255", panel->name);
	}
	if (user)
		report(NOTE, "%s is drawing through %s, which hides the fb node's picture",
		       user, panel->card);
	if (console_is_on(panel)) {
		report(NOTE, "the console is on %s and draws over other pictures", panel->name);
		report(NEXT, "sudo oledctl --panel %s console off", panel->name);
	} else if (panel->fb) {
		/* The console may need another depth, and puts the default back itself. */
		examine_depth(panel);
	}
	report_log(panel->device, panel_state_is(panel, "error") ? DEVICE_FAILING : DEVICE_WORKING);
}

static void note_section(const char *message)
{
	report(NOTE, "%s", message);
}

static void examine_saved_panel(const struct saved_panel *saved)
{
	const char *kind = saved->is_on_spi ? "SPI device" : "I2C adapter";

	if (!saved->connection || name_match(saved->heading).name)
		return;
	if (!saved_panel_is_connected(saved)) {
		report(NOTE, "the %s of [%s] is not there", kind, saved->heading);
		report(NEXT, "plug it in or enable it; sudo oledctl attach names those that are");
	} else {
		report(FAULT, "[%s] is not attached, though its %s is there", saved->heading, kind);
		report(NEXT, "sudo oledctl attach binds it, or says why it cannot");
	}
}

static void examine_conf(void)
{
	const char *problem = conf_tell_unused(note_section);
	struct saved_panel *saved = NULL;

	if (problem)
		report(NOTE, "%s was not read: %s", CONF_FILE, problem);
	else
		conf_saved_panels(&saved);
	for (; saved; saved = saved->next)
		examine_saved_panel(saved);
}

/* examine_conf() tells why such a panel is not there. */
static bool has_saved_panel(void)
{
	char *contents __free(free) = file_text("", CONF_FILE);

	for (const struct conf_line *line = conf_parse(contents); line; line = line->next)
		if (line_sets(line, ADAPTER_KEY) || line_sets(line, SPI_KEY))
			return true;
	return false;
}

static void examine_all(void)
{
	bool described = examine_devices() || panels() || has_saved_panel();

	if (!described)
		report(FAULT, "the devicetree describes no panel for these drivers");
	examine_boot_files(described, options.report);
	for (const struct panel *panel = panels(); panel; panel = panel->next)
		examine_panel(panel);
}

static enum status doctor_main(const struct panel *panel, char **words)
{
	/* The fence keeps the lines as they are on a web page that takes Markdown. */
	if (options.report) {
		puts("```");
		print_facts(panel);
	}
	if (panel)
		examine_panel(panel);
	else
		examine_all();
	examine_conf();
	if (options.report)
		puts("```");
	return fault_count() ? STATUS_FAILED : STATUS_OK;
}

const struct command doctor_command = {
	.name = "doctor",
	.usage = "[--report]",
	.summary = "Find out why a panel is dark, and name the next step.",
	.help = "It checks every panel, unless --panel names one, and changes nothing. It names\n"
		"properties that the driver ignores, GPIOs that have the wrong polarity or\n"
		"another user, and programs that have the panel's I2C bus open. If an I2C panel\n"
		"does not answer, it reads from the other of the addresses 0x3c and 0x3d.\n\n"
		"It quotes the kernel's warnings from the panel's last probe, and from a failure\n"
		"that still lasts. The log, and other users' programs, may need root.\n",
	.options = {
		{ "report", NULL, "Print one block for a bug report, with all the facts.",
		  .flag = &options.report },
	},
	.panel = PANEL_IF_NAMED,
	.run = doctor_main,
};
