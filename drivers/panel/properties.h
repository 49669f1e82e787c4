/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_PROPERTIES_H
#define OLED_PROPERTIES_H

#include "controller.h"

struct device;
struct fwnode_handle;
struct seq_buf;

#define OLED_REFUSAL_SIZE	160

int oled_config_read(struct oled_config *config, const struct oled_panel_desc *desc,
		     const struct fwnode_handle *node, char *refusal);
void oled_config_warn(struct device *dev, const struct oled_config *config);
int oled_read_range(struct device *dev, const char *name, u32 *value, u32 min, u32 max);
bool oled_chip_has_pump(const struct oled_chip *chip);
bool oled_property_is_read(const struct oled_bus *bus, const struct oled_chip *chip,
			   const char *name);

/* mistakes.c */
void oled_list_mistakes(const struct oled_bus *bus, const struct oled_chip *chip,
			struct seq_buf *text);

#endif
