// SPDX-License-Identifier: GPL-2.0-only
/* Brightness, as a device of the backlight class */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/mutex.h>

#include "../compat.h"
#include "device.h"

static int oled_backlight_update_status(struct backlight_device *backlight)
{
	struct oled_device *oled = bl_get_data(backlight);

	oled_panel_set_backlight(oled->panel, backlight->props.brightness,
				 backlight->props.power == BACKLIGHT_POWER_ON);

	return 0;
}

static const struct backlight_ops oled_backlight_ops = {
	.update_status = oled_backlight_update_status,
	/* Others' blanking is not ours, and ours arrives through the CRTC. */
	OLED_BACKLIGHT_FOLLOWS_NO_DISPLAY,
};

int oled_backlight_init(struct oled_device *oled)
{
	/* Panels probe in parallel, and two may have been given one label. */
	static DEFINE_MUTEX(names_lock);
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = U8_MAX,
		.max_brightness = U8_MAX,
		.power = BACKLIGHT_POWER_ON,
	};
	struct device *dev = oled->drm.dev;
	struct backlight_device *backlight;
	const char *name;

	name = devm_kasprintf(dev, GFP_KERNEL, "oled-%s", oled->name);
	if (!name)
		return -ENOMEM;

	guard(mutex)(&names_lock);

	backlight = backlight_device_get_by_name(name);
	if (backlight) {
		put_device(&backlight->dev);
		return oled_refuse(dev, -EEXIST, "label = \"%s\" is taken by another panel\n",
				   oled->name);
	}

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, name, dev, oled,
							      &oled_backlight_ops, &properties));
}
