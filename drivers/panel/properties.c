// SPDX-License-Identifier: GPL-2.0-only
/* Reading and checking a panel's properties, from its devicetree node or from a trial */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/property.h>
#include <linux/seq_buf.h>
#include <linux/string.h>

#include "../compat.h"
#include "properties.h"

/* Damage should be gone within a minute, which must hold a whole pass and one more slice. */
#define OLED_REPAIR_PERIOD_MS	50000

/* Few rows are scanned faster than this, but no client gains from the difference. */
#define OLED_MAX_FPS		125U

/**
 * struct oled_reader - a run of reads from one node
 * @node: has the properties
 * @config: gets their values; NULL when a property of the bus is read
 * @refusal: says what is wrong with the first bad one
 * @refused: there has been one, so further numbers keep their presets
 */
struct oled_reader {
	const struct fwnode_handle *node;
	struct oled_config *config;
	struct seq_buf refusal;
	bool refused;
};

static const struct oled_option oled_any_byte = { .max = U8_MAX };
static const struct oled_option oled_rotations = { OLED_CHOICE(0, 90, 180, 270) };
static const struct oled_option oled_depths = { OLED_CHOICE(1, 16, 32) };

/* Only the first refusal is kept, so that a run of reads is checked once. */
static __printf(2, 3) void oled_node_err(struct oled_reader *reader, const char *format, ...)
{
	struct va_format text = { .fmt = format };
	va_list arguments;

	if (reader->refused)
		return;

	va_start(arguments, format);
	text.va = &arguments;
	seq_buf_printf(&reader->refusal, "%pV", &text);
	va_end(arguments);
	reader->refused = true;
}

/* Returns the property, or @preset if it is absent. Either must be a value of @option. */
static u32 oled_read(struct oled_reader *reader, const char *name, u32 preset,
		     const struct oled_option *option)
{
	bool present = fwnode_property_present(reader->node, name);
	u32 value = preset;

	if (reader->refused)
		return preset;

	if (present && (fwnode_property_count_u32(reader->node, name) != 1 ||
			fwnode_property_read_u32(reader->node, name, &value)))
		oled_node_err(reader, "%s must be one 32-bit number: ", name);
	else if (!oled_option_allows(option, value))
		oled_node_err(reader, "%s = %u%s is out of range: ", name, value,
			      present ? "" : " (the preset)");
	else
		return value;

	oled_option_describe(option, &reader->refusal);

	return preset;
}

static u32 oled_read_between(struct oled_reader *reader, const char *name, u32 preset, u32 min,
			     u32 max)
{
	return oled_read(reader, name, preset, &(struct oled_option) { .min = min, .max = max });
}

/* The size of the glass, and its place in the RAM */
static void oled_read_geometry(struct oled_reader *reader)
{
	struct oled_config *config = reader->config;
	const struct oled_glass *glass = config->model->glass;
	const struct oled_chip *chip = config->model->chip;
	u32 segments, rows;

	segments = oled_read_between(reader, "solomon,segments-per-pixel", 1, 1,
				     chip->bits == 4 ? 2 : 1);
	config->segments_per_pixel = segments;
	config->width = oled_read_between(reader, "solomon,width", glass->width / segments, 1,
					  chip->ram_width / segments);
	if (segments == 2 && reader->refused)
		seq_buf_printf(&reader->refusal, " with solomon,segments-per-pixel = 2");
	config->height = oled_read_between(reader, "solomon,height", glass->height,
					   chip->min_height, chip->ram_height);

	if (chip->orient)
		chip->orient(config);
	config->columns = config->transposed ? config->height : config->width;
	config->rows = config->transposed ? config->width : config->height;

	/* The two segments of a pixel share a byte. */
	config->col_offset = oled_read(reader, "solomon,col-offset", glass->col_offset,
				       &(struct oled_option) {
						.max = chip->ram_width - config->columns * segments,
						.even = segments == 2,
				       });
	rows = chip->scans_all_rows ? chip->ram_height : config->rows;
	config->scan_rows = oled_read_between(reader, "solomon,scan-rows", rows, config->rows,
					      chip->ram_height);
}

static void oled_read_mounting(struct oled_reader *reader)
{
	struct oled_config *config = reader->config;
	const struct oled_glass *glass = config->model->glass;
	u32 width_mm, height_mm;

	/* Other glass on the same chip is taken to have the same pitch. */
	width_mm = DIV_ROUND_CLOSEST(glass->width_um * config->width / glass->width, 1000);
	height_mm = DIV_ROUND_CLOSEST(glass->height_um * config->height / glass->height, 1000);
	config->width_mm = oled_read_between(reader, "width-mm", width_mm, 0, 1000);
	config->height_mm = oled_read_between(reader, "height-mm", height_mm, 0, 1000);

	config->rotation = oled_read(reader, "rotation", 0, &oled_rotations);
	config->flip_horizontal = oled_read_between(reader, "flip-horizontal", 0, 0, 1);
	config->flip_vertical = oled_read_between(reader, "flip-vertical", 0, 0, 1);
}

static void oled_read_behaviour(struct oled_reader *reader)
{
	struct oled_config *config = reader->config;
	const struct oled_glass *glass = config->model->glass;
	const struct oled_chip *chip = config->model->chip;
	bool scrolls = config->scan_rows == chip->ram_height ? chip->scrolls :
							       chip->scrolls_short_glass;
	/* Shorter glass keeps the preset's rate, and taller glass is slower. */
	u32 refresh_hz = min3(glass->refresh_hz * glass->height / config->scan_rows,
			      (u32)glass->refresh_hz, OLED_MAX_FPS);

	config->fb_depth = oled_read(reader, "solomon,fb-depth", 32, &oled_depths);
	config->fps = oled_read_between(reader, "solomon,fps", refresh_hz, 1, refresh_hz);
	config->scroll = oled_read_between(reader, "solomon,scroll", scrolls, 0, 1);
	config->power_off_delay_ms = oled_read_between(reader, "solomon,power-off-delay-ms", 100,
						       0, 5000);
	config->repair_period_ms = oled_read_between(reader, "solomon,refresh-period-ms",
						     OLED_REPAIR_PERIOD_MS, 0, 3600000);
	if (config->repair_period_ms && config->repair_period_ms < 100)
		oled_node_err(reader, "solomon,refresh-period-ms = %u is out of range: 0, 100 to 3600000",
			      config->repair_period_ms);

	/* This overrides the two above, so that it can be added to a node that has either. */
	config->conservative = oled_read_between(reader, "solomon,conservative", 0, 0, 1);
	if (config->conservative) {
		config->scroll = 0;
		config->repair_period_ms = 0;
	}
}

bool oled_chip_has_pump(const struct oled_chip *chip)
{
	return oled_is_property(chip, NULL, "solomon,charge-pump");
}

static u32 *oled_config_field(struct oled_config *config, size_t field)
{
	return (void *)config + field;
}

static void oled_preset_options(struct oled_reader *reader, const struct fwnode_handle *wiring)
{
	struct oled_config *config = reader->config;
	const struct oled_chip *chip = config->model->chip;
	size_t i;

	for (i = 0; i < chip->num_options; i++) {
		const struct oled_option *option = &chip->options[i];
		bool implied = option->implied_by &&
			       fwnode_property_present(wiring, option->implied_by);

		*oled_config_field(config, option->field) = implied ? 1 : option->preset;
	}
	if (chip->adapt)
		chip->adapt(config);

	/* The chip does not make a voltage that the board supplies. */
	if (oled_chip_has_pump(chip) && fwnode_property_present(wiring, "vcc-supply")) {
		config->charge_pump = 0;
		if (fwnode_property_present(wiring, "vbat-supply") &&
		    !fwnode_property_present(reader->node, "solomon,charge-pump"))
			oled_node_err(reader, "solomon,charge-pump must be given, 0 or 1, when there are both vcc-supply and vbat-supply");
	}
}

static void oled_read_options(struct oled_reader *reader)
{
	const struct oled_chip *chip = reader->config->model->chip;
	u32 *row_offset = &reader->config->row_offset;
	size_t i;

	*row_offset = oled_read_between(reader, "solomon,row-offset", *row_offset, 0,
					chip->ram_height - 1);

	for (i = 0; i < chip->num_options; i++) {
		const struct oled_option *option = &chip->options[i];
		u32 *value = oled_config_field(reader->config, option->field);

		*value = oled_read(reader, option->name, *value,
				   option->any_byte ? &oled_any_byte : option);
	}
}

/* The label becomes part of paths in /dev and /sys. */
static void oled_read_label(struct oled_reader *reader)
{
	const char *label = "";
	size_t len;

	if (!fwnode_property_present(reader->node, "label"))
		return;

	fwnode_property_read_string(reader->node, "label", &label);
	for (len = 0; isascii(label[len]) && label[len]; len++)
		if (!isalnum(label[len]) && !(len && strchr("_.-", label[len])))
			break;

	if (!len || label[len] || len > OLED_MAX_LABEL)
		oled_node_err(reader, "label = \"%.40s\" is not allowed: a letter or digit, then up to %d of those or of _.-",
			      label, OLED_MAX_LABEL - 1);
	strscpy(reader->config->label, label, sizeof(reader->config->label));
}

/* Each command is a count of bytes, the opcode and the arguments: [02 d3 00  01 a6]. */
static void oled_read_init_sequence(struct oled_reader *reader)
{
	static const char name[] = OLED_INIT_PROPERTY;
	struct oled_init_sequence *sequence = &reader->config->init_sequence;
	u8 *bytes = sequence->bytes;
	int len, at;

	if (!fwnode_property_present(reader->node, name))
		return;

	len = fwnode_property_count_u8(reader->node, name);
	if (len < 2 || len > OLED_MAX_INIT_BYTES ||
	    fwnode_property_read_u8_array(reader->node, name, bytes, len)) {
		oled_node_err(reader, "%s has %d bytes, which is out of range: 2 to %d", name,
			      max(len, 0), OLED_MAX_INIT_BYTES);
		return;
	}

	for (at = 0; at < len; at += 1 + bytes[at]) {
		if (!bytes[at] || bytes[at] >= len - at) {
			oled_node_err(reader, "%s: the count %u at byte %d is out of range: 1 to the %d bytes that follow",
				      name, bytes[at], at, len - at - 1);
			return;
		}
	}
	sequence->len = len;
}

/**
 * oled_config_read - reads the properties that do not depend on the bus
 * @config: the result
 * @description: the presets and the nodes
 * @refusal: %OLED_REFUSAL_SIZE bytes, for a line that names what is wrong
 *
 * Return: 0, or -EINVAL with @refusal filled in.
 */
int oled_config_read(struct oled_config *config, const struct oled_description *description,
		     char *refusal)
{
	struct oled_reader reader = { .node = description->properties, .config = config };
	const struct oled_model *model = description->model;
	const char *conflict;

	*config = (struct oled_config) { .model = model };
	seq_buf_init(&reader.refusal, refusal, OLED_REFUSAL_SIZE);

	oled_read_geometry(&reader);
	oled_read_mounting(&reader);
	oled_read_behaviour(&reader);
	oled_preset_options(&reader, description->wiring);
	oled_read_options(&reader);
	oled_read_label(&reader);
	oled_read_init_sequence(&reader);

	conflict = model->chip->check ? model->chip->check(config) : NULL;
	if (conflict)
		oled_node_err(&reader, "%s", conflict);

	seq_buf_str(&reader.refusal);

	return reader.refused ? -EINVAL : 0;
}
EXPORT_SYMBOL_IF_KUNIT(oled_config_read);

/* The same, with a refusal in the log */
int oled_config_load(struct oled_config *config, struct device *dev,
		     const struct oled_description *description)
{
	char refusal[OLED_REFUSAL_SIZE];
	int ret = oled_config_read(config, description, refusal);

	return ret ? oled_refuse(dev, ret, "%s\n", refusal) : 0;
}

static void oled_warn_of_value(struct device *dev, const struct oled_config *config,
			       const struct oled_option *option)
{
	u32 value = oled_option_value(option, config);
	char text[OLED_REFUSAL_SIZE];
	struct seq_buf table;

	if (oled_option_allows(option, value))
		return;

	seq_buf_init(&table, text, sizeof(text));
	oled_option_describe(option, &table);
	oled_warn(dev, "%s = %u is used, but is not in the datasheet's table: %s\n", option->name,
		  value, seq_buf_str(&table));
}

/* Logs what oled_config_read() has accepted with doubts. */
void oled_config_warn(struct device *dev, const struct oled_config *config,
		      const struct fwnode_handle *node)
{
	const struct oled_chip *chip = config->model->chip;
	u32 scroll = 0, period_ms = 0;
	size_t i;

	for (i = 0; i < chip->num_options; i++)
		oled_warn_of_value(dev, config, &chip->options[i]);

	if (chip->warn)
		chip->warn(dev, config);

	fwnode_property_read_u32(node, "solomon,scroll", &scroll);
	fwnode_property_read_u32(node, "solomon,refresh-period-ms", &period_ms);
	if (config->conservative && (scroll || period_ms))
		oled_warn(dev, "solomon,conservative overrides solomon,scroll and solomon,refresh-period-ms\n");
}

/* Reads a property of the bus into @value, which holds the preset, and logs a refusal. */
int oled_read_range(struct device *dev, const struct fwnode_handle *node, const char *name,
		    u32 *value, u32 min, u32 max)
{
	struct oled_reader reader = { .node = node };
	char refusal[OLED_REFUSAL_SIZE];

	seq_buf_init(&reader.refusal, refusal, sizeof(refusal));
	*value = oled_read_between(&reader, name, *value, min, max);
	if (reader.refused)
		return oled_refuse(dev, -EINVAL, "%s\n", seq_buf_str(&reader.refusal));

	return 0;
}
