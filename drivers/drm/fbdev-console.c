// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping fbcon off a panel whose console is off. fbcon takes the first fb node
 * unasked, and refusing it would fail the registration. Merely not drawing leaves
 * its cursor's timer and its blanking at work. So fbcon is unbound, which
 * leaves the terminals as if there were no screen.
 *
 * That takes every terminal, and the kernel tells a driver neither where each one
 * is nor lets it move one. With another screen present it is left to "oledctl
 * handover", which udev runs. The console's lock protects all that is here.
 */

#include <linux/console.h>
#include <linux/device.h>
#include <linux/sched.h>
#include <linux/vt_kern.h>

#include "fbdev.h"

static LIST_HEAD(oled_consoles);

/* fbcon's driver, and the panel on which it would resume */
static const struct consw *oled_dismissed;
static const struct oled_console *oled_dismissed_from;

/* fbcon's own device is in the class too, but has no node. */
static int oled_count_fb(struct device *dev, void *count)
{
	*(size_t *)count += !!dev->devt;

	return 0;
}

static struct device *oled_fb_device(const struct oled_fbdev *fbdev)
{
#ifdef CONFIG_FB_DEVICE
	return fbdev->info->dev;
#else
	return NULL;
#endif
}

/* Unbinds fbcon if it holds a panel, and none of the panels that it holds wants it. */
static void oled_console_dismiss(void)
{
	struct oled_fbdev *fbdev, *unwilling = NULL;
	const struct consw *fbcon;
	struct device *dev;
	size_t screens = 0;

	list_for_each_entry(fbdev, &oled_consoles, console.node) {
		if (fbdev->console.held && (fbdev->oled->console || fbdev->console.invited))
			return;
		if (fbdev->console.held)
			unwilling = fbdev;
	}

	dev = unwilling ? oled_fb_device(unwilling) : NULL;
	if (!IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE) || !dev)
		return;

	/* If some screen is not a panel, have udev run "oledctl handover" instead. */
	class_for_each_device(dev->class, NULL, &screens, oled_count_fb);
	if (screens != list_count_nodes(&oled_consoles)) {
		kobject_uevent(&dev->kobj, KOBJ_CHANGE);
		return;
	}

	/* This is what writing 0 to fbcon's "bind" in sysfs does. */
	fbcon = vc_cons[fg_console].d->vc_sw;
	if (!do_unbind_con_driver(fbcon, 0, MAX_NR_CONSOLES - 1, true)) {
		oled_dismissed = fbcon;
		oled_dismissed_from = &unwilling->console;
	}
}

static void oled_console_recall(const struct oled_console *console)
{
	if (IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE) && oled_dismissed_from == console &&
	    !con_is_bound(oled_dismissed))
		do_take_over_console(oled_dismissed, 0, MAX_NR_CONSOLES - 1, true);
}

static void oled_console_dismiss_work(struct work_struct *work)
{
	console_lock();
	oled_console_dismiss();
	console_unlock();
}

/* The sysfs attribute "console" */
void oled_console_allow(struct oled_device *oled, bool allowed)
{
	console_lock();

	WRITE_ONCE(oled->console, allowed);
	if (oled->fbdev && allowed) {
		oled_console_recall(&oled->fbdev->console);
	} else if (oled->fbdev) {
		oled->fbdev->console.invited = false;
		oled_console_dismiss();
	}

	console_unlock();
}

/*
 * fbcon opens or releases the node. If a program has moved a terminal here, fbcon is
 * invited and stays even while the console is off: the program may want to load a font
 * before it lets the console draw. If a kernel thread opens the node, that is fbcon's
 * deferred takeover, which nobody asked for.
 */
void oled_console_set_held(struct oled_console *console, bool held)
{
	bool registered = !list_empty(&console->node);

	console->held = held;
	console->invited = held && registered && !(current->flags & PF_KTHREAD);
	if (held && registered && !console->invited)
		schedule_work(&console->work);
}

void oled_console_init(struct oled_console *console)
{
	INIT_LIST_HEAD(&console->node);
	INIT_WORK(&console->work, oled_console_dismiss_work);
}

/* The node has been registered. */
void oled_console_add(struct oled_fbdev *fbdev)
{
	console_lock();
	fbdev->oled->fbdev = fbdev;
	list_add(&fbdev->console.node, &oled_consoles);
	oled_console_dismiss();
	console_unlock();
}

/* The node is about to be unregistered. */
void oled_console_remove(struct oled_fbdev *fbdev)
{
	console_lock();
	fbdev->oled->fbdev = NULL;
	list_del_init(&fbdev->console.node);
	if (oled_dismissed_from == &fbdev->console)
		oled_dismissed_from = NULL;
	console_unlock();

	cancel_work_sync(&fbdev->console.work);
}
