/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLED_PROPERTIES_H
#define OLED_PROPERTIES_H

#include "description.h"

#define OLED_REFUSAL_SIZE	160

int oled_config_read(struct oled_config *config, const struct oled_description *description,
		     char *refusal);
int oled_config_load(struct oled_config *config, struct device *dev,
		     const struct oled_description *description);
void oled_config_warn(struct device *dev, const struct oled_config *config,
		      const struct fwnode_handle *node);
int oled_read_range(struct device *dev, const struct fwnode_handle *node, const char *name,
		    u32 *value, u32 min, u32 max);
bool oled_chip_has_pump(const struct oled_chip *chip);

/* mistakes.c */
void oled_list_mistakes(struct device *dev, const struct oled_chip *chip, const char *trial,
			struct seq_buf *text);

#endif
