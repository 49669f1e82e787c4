/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_PROPERTIES_H
#define OLED_PROPERTIES_H

#include "controller.h"

struct device;
struct fwnode_handle;
struct seq_buf;

#define OLED_REFUSAL_SIZE	160

/**
 * struct oled_description - a panel's description, which lasts only as long as the probe
 * @model: the compatible's presets
 * @settings: the node with the label, the numbers and the init sequence; may be NULL
 * @wiring: the device's own node, which names the supplies; may be NULL
 * @trial: the line that @model and @settings were made from, or NULL if they are the device's
 */
struct oled_description {
	const struct oled_model *model;
	const struct fwnode_handle *settings;
	const struct fwnode_handle *wiring;
	const char *trial;
};

int oled_config_read(struct oled_config *config, const struct oled_description *description, char *refusal);
int oled_config_load(struct oled_config *config, struct device *dev,
		     const struct oled_description *description);
void oled_config_warn(struct device *dev, const struct oled_config *config,
		      const struct fwnode_handle *node);
int oled_read_range(struct device *dev, const struct fwnode_handle *node, const char *name,
		    u32 *value, u32 min, u32 max);
bool oled_is_setting(const struct oled_chip *chip, const char *name);
bool oled_chip_has_pump(const struct oled_chip *chip);
bool oled_property_is_read(const struct oled_bus *bus, const struct oled_chip *chip,
			   const char *name);

/* mistakes.c */
void oled_list_mistakes(const struct oled_bus *bus, const struct oled_chip *chip,
			struct seq_buf *text);

#endif
