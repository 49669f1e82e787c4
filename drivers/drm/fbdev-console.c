// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping fbcon off a panel whose console is off. fbcon takes the first fb node unasked,
 * and does not survive a refusal. Merely not drawing leaves its cursor's timer and its
 * blanking at work. So where it has no other screen, it is unbound.
 *
 * The driver never binds it again. fbcon lets go of a screen that is removed only if it
 * was bound by its own takeover, and only a program can ask for that or move a terminal.
 * "oledctl handover" does so when udev is told. The console's lock protects all here.
 */

#include <linux/console.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/vt_kern.h>

#include "../compat.h"
#include "fbdev.h"

static void oled_console_tell_udev(const struct oled_fbdev *fbdev)
{
	struct device *dev = oled_fb_device(fbdev->info);

	if (dev)
		kobject_uevent(&dev->kobj, KOBJ_CHANGE);
}

/* True for any monitor, and for a panel that shows terminals. fbcon's own device has no info. */
static int oled_screen_needs_fbcon(struct device *screen, void *own_info)
{
	const struct fb_info *info = dev_get_drvdata(screen), *own = own_info;
	const struct oled_fbdev *fbdev;

	if (!info)
		return false;
	if (info->fbops != own->fbops)
		return true;

	fbdev = info->par;

	return fbdev->has_terminals && fbdev->oled->console;
}

/* This is what writing 0 to fbcon's "bind" in sysfs does. */
static void oled_console_unbind_if_unwanted(struct oled_fbdev *fbdev)
{
	struct device *dev = oled_fb_device(fbdev->info);

	if (IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE) && dev && fbdev->has_terminals &&
	    !class_for_each_device(dev->class, NULL, fbdev->info, oled_screen_needs_fbcon))
		do_unbind_con_driver(vc_cons[fg_console].d->vc_sw, 0, MAX_NR_CONSOLES - 1, true);
}

/* The sysfs attribute "console" */
void oled_console_allow(struct oled_device *oled, bool allowed)
{
	bool changed;

	console_lock();
	changed = allowed != oled->console;
	WRITE_ONCE(oled->console, allowed);
	if (oled->fbdev)
		oled_console_unbind_if_unwanted(oled->fbdev);
	if (oled->fbdev && changed)
		oled_console_tell_udev(oled->fbdev);
	console_unlock();
}

/* fbcon opens or releases the node. With deferred takeover, that is long after it appeared. */
void oled_console_set_terminals(struct oled_fbdev *fbdev, bool has_terminals)
{
	/* If it is unbound just as another screen goes, fbcon puts a module that it never got. */
	if (!has_terminals && !fbdev->has_terminals)
		__module_get(THIS_MODULE);

	fbdev->has_terminals = has_terminals;
	if (has_terminals && fbdev->oled->fbdev)
		oled_console_tell_udev(fbdev);
}

/* The node has been registered. */
void oled_console_add(struct oled_fbdev *fbdev)
{
	console_lock();
	/* Pairs with oled_fbdev_master_drop(), which cannot take the console's lock. */
	smp_store_release(&fbdev->oled->fbdev, fbdev);
	oled_console_unbind_if_unwanted(fbdev);
	console_unlock();
}

/* The node is about to go, which fbcon would miss if it was bound through sysfs. */
void oled_console_remove(struct oled_fbdev *fbdev)
{
	console_lock();
	fbdev->oled->fbdev = NULL;
	WRITE_ONCE(fbdev->oled->console, false);
	oled_console_unbind_if_unwanted(fbdev);
	console_unlock();
}
