// SPDX-License-Identifier: GPL-2.0-only
/* The names of a chip's properties, and their values once properties.c has resolved them */

#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/seq_buf.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "../compat.h"
#include "description.h"

#define OLED_COMMON(property, member) \
	{ .name = (property), .field = offsetof(struct oled_config, member) }

/* The numbers that every chip has. Their ranges depend on each other, so they are not here. */
static const struct oled_option oled_common_numbers[] = {
	OLED_COMMON("rotation", rotation),
	OLED_COMMON("flip-horizontal", flip_horizontal),
	OLED_COMMON("flip-vertical", flip_vertical),
	OLED_COMMON("width-mm", width_mm),
	OLED_COMMON("height-mm", height_mm),
	OLED_COMMON("solomon,width", width),
	OLED_COMMON("solomon,height", height),
	OLED_COMMON("solomon,col-offset", col_offset),
	OLED_COMMON("solomon,row-offset", row_offset),
	OLED_COMMON("solomon,scan-rows", scan_rows),
	OLED_COMMON("solomon,segments-per-pixel", segments_per_pixel),
	OLED_COMMON("solomon,fb-depth", fb_depth),
	OLED_COMMON("solomon,fps", fps),
	OLED_COMMON("solomon,conservative", conservative),
	OLED_COMMON("solomon,scroll", scroll),
	OLED_COMMON("solomon,refresh-period-ms", repair_period_ms),
	OLED_COMMON("solomon,power-off-delay-ms", power_off_delay_ms),
};

/* The common numbers, then the chip's own, then NULL */
static const struct oled_option *oled_number_at(const struct oled_chip *chip, size_t index)
{
	if (index < ARRAY_SIZE(oled_common_numbers))
		return &oled_common_numbers[index];
	index -= ARRAY_SIZE(oled_common_numbers);

	return index < chip->num_options ? &chip->options[index] : NULL;
}

/* The properties that depend on the kind of bus, and then NULL */
static const char *const *oled_bus_properties(const struct bus_type *type)
{
	static const char *const i2c[] = { OLED_I2C_PROPERTY, OLED_RESET_PROPERTY, NULL };
	static const char *const spi[] = {
		OLED_SPI_PROPERTY, OLED_SPI_HZ_PROPERTY, OLED_DC_PROPERTY, OLED_RESET_PROPERTY, NULL
	};
	static const char *const none[] = { NULL };

	if (IS_ENABLED(CONFIG_I2C) && type == &i2c_bus_type)
		return i2c;
	if (IS_ENABLED(CONFIG_SPI_MASTER) && type == &spi_bus_type)
		return spi;

	return none;
}

/* The two that are no numbers, the numbers, the bus's own, and then NULL */
static const char *oled_name_at(const struct oled_chip *chip, const struct bus_type *type,
				size_t index)
{
	static const char *const others[] = { "label", OLED_INIT_PROPERTY };
	size_t numbers = ARRAY_SIZE(oled_common_numbers) + chip->num_options;

	if (index < ARRAY_SIZE(others))
		return others[index];
	index -= ARRAY_SIZE(others);
	if (index < numbers)
		return oled_number_at(chip, index)->name;

	return oled_bus_properties(type)[index - numbers];
}

bool oled_is_property(const struct oled_chip *chip, const struct bus_type *type, const char *name)
{
	const char *known;
	size_t i;

	for (i = 0; (known = oled_name_at(chip, type, i)); i++)
		if (!strcmp(name, known))
			return true;

	return false;
}
EXPORT_SYMBOL_IF_KUNIT(oled_is_property);

/* Adds a line for each name. */
void oled_list_properties(const struct oled_chip *chip, const struct bus_type *type,
			  struct seq_buf *text)
{
	const char *name;
	size_t i;

	for (i = 0; (name = oled_name_at(chip, type, i)); i++)
		seq_buf_printf(text, "%s\n", name);
}

static void oled_print_pin(struct seq_buf *text, const char *name, const struct oled_pin *pin)
{
	if (pin->chip[0])
		seq_buf_printf(text, " %s=%s:%u", name, pin->chip, pin->offset);
	else if (pin->stated)
		seq_buf_printf(text, " %s=none", name);
}

/*
 * Adds " NAME=VALUE" for each. A label or an init sequence is absent unless one was given, and
 * a pin or the SPI clock unless a trial gave it.
 */
void oled_print_properties(const struct oled_config *config, const struct oled_bus *bus,
			   struct seq_buf *text)
{
	const struct oled_init_sequence *sequence = &config->init_sequence;
	const char *of_bus = oled_bus_properties(bus->dev->bus)[0];
	const struct oled_option *number;
	size_t i;

	if (config->label[0])
		seq_buf_printf(text, " label=%s", config->label);
	if (sequence->len)
		seq_buf_printf(text, " " OLED_INIT_PROPERTY "=%*phN", (int)sequence->len,
			       sequence->bytes);
	for (i = 0; (number = oled_number_at(config->model->chip, i)); i++)
		seq_buf_printf(text, " %s=%u", number->name, oled_option_value(number, config));
	if (of_bus)
		seq_buf_printf(text, " %s=%u", of_bus,
			       bus->address ? bus->rules.i2c.max_data : bus->rules.spi.overclock);
	if (bus->rules.spi.hz)
		seq_buf_printf(text, " " OLED_SPI_HZ_PROPERTY "=%u", bus->rules.spi.hz);
	oled_print_pin(text, OLED_DC_PROPERTY, &bus->rules.dc);
	oled_print_pin(text, OLED_RESET_PROPERTY, &bus->rules.reset);
}
