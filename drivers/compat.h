/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The differences between the kernels from 6.1 on. Stable series gain APIs and vendors'
 * trees lag behind, so each is told by a feature and never by a version. The flags
 * OLED_HAVE_* come from compat.mk. Every floor may include this file.
 */
#ifndef OLED_COMPAT_H
#define OLED_COMPAT_H

#include <linux/fb.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/kernel.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/seq_buf.h>
#include <linux/slab.h>
#include <linux/string_helpers.h>

/*
 * Headers that not every kernel has. Those above bring cleanup.h, array_size.h, sprintf.h
 * and wordpart.h where they exist.
 */

#ifdef OLED_HAVE_HEX_H
#include <linux/hex.h>
#endif

#ifdef OLED_HAVE_STRING_CHOICES_H
#include <linux/string_choices.h>
#endif

#ifdef OLED_HAVE_UNALIGNED_H
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#ifdef OLED_HAVE_VISIBILITY_H
#include <kunit/visibility.h>
#elif IS_ENABLED(CONFIG_KUNIT)
#define EXPORT_SYMBOL_IF_KUNIT(name) EXPORT_SYMBOL_GPL(name)
#else
#define EXPORT_SYMBOL_IF_KUNIT(...)
#endif

/* Of linux/cleanup.h, this much: guards for a mutex, and __free() for kfree and kvfree. */
#ifndef guard
static inline struct mutex *oled_hold_mutex(struct mutex *lock)
{
	mutex_lock(lock);

	return lock;
}

static inline void oled_release_mutex(void **held)
{
	mutex_unlock(*held);
}

static inline void oled_free_with_kfree(void *variable)
{
	void *memory = *(void **)variable;

	if (!IS_ERR(memory))
		kfree(memory);
}

#define oled_at_scope_end(function) __attribute__((__cleanup__(function)))
#define oled_released(kind) oled_at_scope_end(oled_release_##kind)

#define guard(kind) void *__UNIQUE_ID(held) __maybe_unused oled_released(kind) = oled_hold_##kind
#define scoped_guard(kind, lock) \
	for (void *oled_held __maybe_unused oled_released(kind) = oled_hold_##kind(lock), \
	     *oled_left = NULL; !oled_left; oled_left = ZERO_SIZE_PTR)
#define __free(function) oled_at_scope_end(oled_free_with_##function)

static inline void oled_free_with_kvfree(void *variable)
{
	kvfree(*(void **)variable);
}
#elif !defined(OLED_HAVE_FREE_KVFREE)
DEFINE_FREE(kvfree, void *, kvfree(_T))
#endif

/* Small helpers */

/* The plain form takes a pointer to const too, and only drops the qualifier. */
#ifndef container_of_const
#define container_of_const container_of
#endif

#ifndef abs_diff
#define abs_diff(a, b) ({				\
	typeof(a) oled_a = (a), oled_b = (b);		\
							\
	max(oled_a, oled_b) - min(oled_a, oled_b);	\
})
#endif

#ifndef OLED_HAVE_STR_HIGH_LOW
#define str_high_low(high) ((high) ? "high" : "low")
#endif

#ifndef OLED_HAVE_SEQ_BUF_STR
static inline const char *seq_buf_str(struct seq_buf *text)
{
	text->buffer[min(text->len, text->size - 1)] = '\0';

	return text->buffer;
}
#endif

/* Older kernels have this only with CONFIG_OF, without which there is no node. */
#ifndef for_each_property_of_node
#define for_each_property_of_node(...) for (; false;)
#endif

#ifndef OLED_HAVE_VM_FLAGS_SET
#define vm_flags_set(area, flags) ((area)->vm_flags |= (flags))
#endif

static inline void oled_hrtimer_setup(struct hrtimer *timer,
				      enum hrtimer_restart (*function)(struct hrtimer *))
{
#ifdef OLED_HAVE_HRTIMER_SETUP
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->function = function;
#endif
}

/* Buses and lines */

/*
 * Sets an output, which can fail on an expander. Where gpiod_set_value_cansleep() returns
 * void, only the slower call that also sets the direction tells of that.
 */
static inline int oled_gpio_set(struct gpio_desc *gpio, int value)
{
	return __builtin_choose_expr(__same_type(gpiod_set_value_cansleep(gpio, value), int),
				     gpiod_set_value_cansleep(gpio, value),
				     gpiod_cansleep(gpio) ? gpiod_direction_output(gpio, value) :
				     (gpiod_set_value_cansleep(gpio, value), 0));
}

struct oled_gpio_chip {
	const char *label;
	int base;
	struct device *parent;
	struct fwnode_handle *fwnode;
};

/* For a requested line. Only a struct gpio_device is safe to ask while its chip goes away. */
static inline struct oled_gpio_chip oled_chip_of_gpio(struct gpio_desc *gpio)
{
#ifdef OLED_HAVE_GPIO_DEVICE
	struct gpio_device *chip = gpiod_to_gpio_device(gpio);
	struct device *dev = gpio_device_to_device(chip);

	return (struct oled_gpio_chip) {
		gpio_device_get_label(chip), gpio_device_get_base(chip), dev->parent,
		dev_fwnode(dev)
	};
#else
	struct gpio_chip *chip = gpiod_to_chip(gpio);

	if (!chip)
		return (struct oled_gpio_chip) {};

	return (struct oled_gpio_chip) {
		chip->label, chip->base, chip->parent,
		chip->fwnode ?: chip->parent ? dev_fwnode(chip->parent) : NULL
	};
#endif
}

/* The member of struct i2c_driver for a probe that takes only the client */
#ifdef OLED_HAVE_I2C_PROBE_NEW
#define oled_i2c_probe_hook probe_new
#else
#define oled_i2c_probe_hook probe
#endif

/* The function gained an optional module name. Its type tells which of the two forms exists. */
static inline int oled_platform_driver_register(struct platform_driver *driver,
						struct module *owner)
{
	int (*plain)(struct platform_driver *driver, struct module *owner);
	int (*named)(struct platform_driver *driver, struct module *owner, const char *name);

	plain = __builtin_choose_expr(__same_type(*plain, __platform_driver_register),
				      __platform_driver_register, NULL);
	named = __builtin_choose_expr(__same_type(*named, __platform_driver_register),
				      __platform_driver_register, NULL);

	return plain ? plain(driver, owner) : named(driver, owner, NULL);
}

/* The backlight and the fb node */

#ifndef OLED_HAVE_BACKLIGHT_POWER
#define BACKLIGHT_POWER_ON FB_BLANK_UNBLANK
#endif

struct backlight_device;

/* For struct backlight_ops. The core once asked about an fb node, and now about its device. */
#ifdef OLED_HAVE_CONTROLS_DEVICE
#define OLED_BACKLIGHT_FOLLOWS_NO_DISPLAY .controls_device = oled_never_follow
static inline bool oled_never_follow(struct backlight_device *backlight, struct device *display)
#else
#define OLED_BACKLIGHT_FOLLOWS_NO_DISPLAY .check_fb = oled_never_follow
static inline int oled_never_follow(struct backlight_device *backlight, struct fb_info *display)
#endif
{
	return false;
}

/* The node's device in sysfs, or NULL. Kernels that lack the option always make one. */
static inline struct device *oled_fb_device(const struct fb_info *info)
{
#if defined(CONFIG_FB_DEVICE) || !defined(OLED_HAVE_FB_DEVICE_OPTION)
	return info->dev;
#else
	return NULL;
#endif
}

/*
 * On Raspberry Pi's kernels an alias drm-fbN, as from dtparam=drm_fb0_vc4, keeps
 * that number and all below it for the devices that aliases name.
 */
static inline void oled_fb_respect_aliases(struct fb_info *info)
{
#ifdef OLED_HAVE_FB_ALIASES
	int highest = of_alias_get_highest_id("drm-fb");

	if (highest < 0)
		return;

	fb_set_lowest_dynamic_fb(highest + 1);
	info->node = of_alias_get_id(dev_of_node(info->device), "drm-fb");
	info->custom_fb_num = info->node >= 0;
#endif
}

/* DRM. These are all macros, so that the lower floors need none of its headers. */

/* struct drm_atomic_state became struct drm_atomic_commit. */
#define oled_commit typeof(*((struct drm_plane_state *)0)->state)

/* After 7.3 there is no reset hook. Planes get the right one from DRM_GEM_SHADOW_PLANE_FUNCS. */
#ifdef OLED_HAVE_CREATE_STATE
#define OLED_INITIAL_STATE(object) .atomic_create_state = drm_atomic_helper_##object##_create_state
#else
#define OLED_INITIAL_STATE(object) .reset = drm_atomic_helper_##object##_reset
#endif

/* Where a driver has a date, the version ioctl may warn of a missing one, and libdrm crashes. */
#ifdef OLED_HAVE_DRIVER_DATE
#define OLED_DRIVER_VERSION(number) .major = (number), .date = "0"
#else
#define OLED_DRIVER_VERSION(number) .major = (number)
#endif

/* Without these hooks, a shadow plane's buffer is mapped for as long as it is on the plane. */
#ifndef OLED_HAVE_BEGIN_FB_ACCESS
#define begin_fb_access			prepare_fb
#define end_fb_access			cleanup_fb
#define drm_gem_begin_shadow_fb_access	drm_gem_prepare_shadow_fb
#define drm_gem_end_shadow_fb_access	drm_gem_cleanup_shadow_fb
#endif

/* A DRM client's buffers were renamed. */
#ifndef OLED_HAVE_CLIENT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#define drm_client_buffer_flush		drm_client_framebuffer_flush
#endif

#endif
