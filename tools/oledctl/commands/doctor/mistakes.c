// SPDX-License-Identifier: GPL-2.0-only
/* What the driver has found wrong with a node, and how to rewrite other drivers' properties. */
#include "commands/doctor/doctor.h"

/* @name has no prefix. A table ends with an empty row. */
struct advice {
	const char *name;
	const char *text;
};

/* Those of the kernel's own drivers, ssd130x and ssd1307fb */
static const struct advice ssd130x_properties[] = {
	{ "com-offset",
	  "write solomon,row-offset: the same if 0 or with com-invdir, or else 64 less it" },
	{ "com-seq", "write solomon,com-pins = <0>, or <2> with com-lrremap" },
	{ "com-lrremap", "write solomon,com-pins = <3>, or <2> with com-seq" },
	{ "com-invdir", "remove it: it is the default, and flip-vertical = <1> undoes it" },
	{ "segment-no-remap",
	  "write flip-horizontal = <1>, and count col-offset from the other side" },
	{ "page-offset",
	  "remove it: the picture starts at page 0, and solomon,row-offset moves it" },
	{ "prechargep1", "write it as the low nibble of solomon,precharge" },
	{ "prechargep2", "write it as the high nibble of solomon,precharge" },
	{ "dclk-div", "write it, less one, as the low nibble of solomon,clock" },
	{ "dclk-frq", "write it as the high nibble of solomon,clock" },
	{ "lookup-table", "write solomon,init-sequence = [05 91] and its four bytes" },
	{ "area-color-enable", "write solomon,init-sequence = [02 d8 30]" },
	{ "low-power", "write solomon,init-sequence = [02 d8 05]" },
	{ "reset-active-low", "remove it: GPIO_ACTIVE_LOW in reset-gpios says that" },
	{ }
};

/* Those of fbtft, and words of our overlays that differ from their properties */
static const struct advice other_properties[] = {
	{ "rotate", "write rotation, with 90 and 270 exchanged" },
	{ "reset-gpio", "write reset-gpios" },
	{ "dc-gpio", "write dc-gpios" },
	{ "converter-gpio", "write solomon,converter" },
	{ }
};

/* @property may have any vendor's prefix. NULL if the table lacks it. */
static const char *advice_for(const struct advice *table, const char *property)
{
	const char *comma = strchr(property, ',');

	while (table->name && strcmp(table->name, comma ? comma + 1 : property))
		table++;
	return table->text;
}

/* Each line of the driver's starts with a property. The caller frees its name. */
static char *property_in(const char *line)
{
	return text("%.*s", (int)strcspn(line, " "), line);
}

/* A node for ssd130x also speaks by what it leaves out, since that driver has other defaults. */
static void examine_ssd130x_defaults(const struct panel *panel, char * const *lines)
{
	bool is_for_ssd130x = false;

	for (; *lines; lines++) {
		char *property __free(free) = property_in(*lines);

		is_for_ssd130x |= !!advice_for(ssd130x_properties, property);
	}
	/* It reads those properties on one-bit chips only. */
	if (!is_for_ssd130x || panel_number(panel, "bits") != 1)
		return;
	if (!has_match(panel->path, "of_node/{*com-invdir,flip-vertical}"))
		report(FAULT, "%s: a node for ssd130x without com-invdir needs flip-vertical = <1>",
		       panel->name);
	if (!has_match(panel->path, "of_node/*com-{seq,lrremap,pins}"))
		report(FAULT, "%s: a node for ssd130x without com-seq needs solomon,com-pins = <1>",
		       panel->name);
}

void examine_mistakes(const struct panel *panel)
{
	char *mistakes __free(free) = file_text(panel->path, "oled/mistakes");
	char **lines __free(free) = split(mistakes, "\n");

	examine_ssd130x_defaults(panel, lines);
	for (char **line = lines; *line; line++) {
		char *property __free(free) = property_in(*line);
		const char *advice = advice_for(ssd130x_properties, property) ?:
				     advice_for(other_properties, property);
		const struct parameter *parameter = parameter_for_property(property);

		if (advice)
			report(FAULT, "%s: %s is ignored: %s", panel->name, property, advice);
		else if (parameter)
			report(FAULT, "%s: %s is ignored: this panel has no parameter %s",
			       panel->name, property, parameter->name);
		else
			report(FAULT, "%s: %s", panel->name, *line);
	}
	if (lines[0])
		report(NEXT, "correct the panel's devicetree node or its saved line, and reboot");
}
