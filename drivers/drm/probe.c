// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life: probe, suspend, removal and shutdown */

#include <linux/device.h>
#include <linux/dma-mapping.h>
#include <linux/moduleparam.h>
#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "../panel/wiring.h"
#include "device.h"

static bool oled_default_console = true;
module_param_named(console, oled_default_console, bool, 0644);
MODULE_PARM_DESC(console, "Let the framebuffer console draw on panels that appear from now on (default: Y)");

static void oled_halt_panel(void *panel)
{
	oled_panel_halt(panel);
}

static void oled_free_panel(struct drm_device *drm, void *panel)
{
	oled_panel_free(panel);
}

static int oled_device_init(struct oled_device *oled, struct oled_bus *bus,
			    const struct oled_description *description)
{
	struct device *dev = bus->dev;
	int ret;

	ret = oled_config_load(&oled->config, dev, description);
	if (ret)
		return ret;

	oled_list_mistakes(dev, description->model->chip, description->trial, NULL);
	oled_config_warn(dev, &oled->config, description->properties);

	oled->trial = devm_kstrdup(dev, description->trial, GFP_KERNEL);
	if (description->trial && !oled->trial)
		return -ENOMEM;

	dev_set_drvdata(dev, oled);
	oled->name = oled->config.label[0] ? oled->config.label : dev_name(dev);
	oled->bus = bus;
	oled->console = oled_default_console;

	/*
	 * Shared buffers are mapped for this device, though only the CPU reads them. With a
	 * narrower mask, they could be copied through bounce buffers.
	 */
	dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));

	return 0;
}

static int oled_add_panel(struct oled_device *oled, struct oled_bus *bus)
{
	oled->panel = oled_panel_create(bus, &oled->config);
	if (IS_ERR(oled->panel))
		return PTR_ERR(oled->panel);

	/* Open files keep the panel, but it halts while the bus and the supplies still exist. */
	return drmm_add_action_or_reset(&oled->drm, oled_free_panel, oled->panel) ?:
	       devm_add_action_or_reset(bus->dev, oled_halt_panel, oled->panel);
}

static void oled_log_probe(const struct oled_device *oled)
{
	const struct oled_config *config = &oled->config;
	const char *pump = config->charge_pump ? "charge pump on" : "charge pump off";

	dev_info(oled->drm.dev, "%s, %ux%u, %s, %s\n", config->model->name, config->width,
		 config->height, oled->bus->summary,
		 oled_chip_has_pump(config->model->chip) ? pump : "external VCC");
}

int oled_probe(struct device *dev, int connector_type)
{
	struct oled_description description = oled_description_of(dev);
	struct oled_device *oled;
	struct oled_bus *bus;
	int ret;

	if (!description.model)
		return -ENODEV;

	bus = devm_oled_wire(dev, &description);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	oled = devm_drm_dev_alloc(dev, &oled_drm_driver, struct oled_device, drm);
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	/* Whatever can be refused is refused before a rail goes on. */
	ret = oled_device_init(oled, bus, &description) ?:
	      oled_add_panel(oled, bus) ?:
	      oled_kms_init(oled, connector_type) ?:
	      oled_backlight_init(oled) ?:
	      oled_sysfs_init(oled) ?:
	      oled_panel_start(oled->panel) ?:
	      drm_dev_register(&oled->drm, 0);
	if (ret)
		return ret;

	oled_log_probe(oled);

	/* The card is of use without the fb node. */
	ret = oled_fbdev_create(oled);
	if (ret)
		dev_err(dev, "cannot make the fb node (%pe)\n", ERR_PTR(ret));

	return 0;
}

/* oled_halt_panel() follows as a devm action. */
void oled_remove(struct device *dev)
{
	struct oled_device *oled = dev_get_drvdata(dev);

	drm_dev_unplug(&oled->drm);
	drm_atomic_helper_shutdown(&oled->drm);
}

void oled_shutdown(struct device *dev)
{
	struct oled_device *oled = dev_get_drvdata(dev);

	oled_panel_halt(oled->panel);
}

int oled_suspend(struct device *dev)
{
	struct oled_device *oled = dev_get_drvdata(dev);
	int ret;

	oled_fbdev_set_suspended(oled, true);
	ret = drm_mode_config_helper_suspend(&oled->drm);
	if (ret)
		oled_fbdev_set_suspended(oled, false);
	else
		oled_panel_halt(oled->panel);

	return ret;
}

int oled_resume(struct device *dev)
{
	struct oled_device *oled = dev_get_drvdata(dev);
	int ret;

	oled_panel_resume(oled->panel);
	ret = drm_mode_config_helper_resume(&oled->drm);
	oled_fbdev_set_suspended(oled, false);

	return ret;
}
