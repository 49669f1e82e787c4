# SPDX-License-Identifier: GPL-2.0-only

# For compat.h, where no macro tells what the kernel has: a flag, a pattern and a header.
oled-probe = $(shell grep -qs '$(2)' $(srctree)/include/$(3) && echo -DOLED_HAVE_$(1))
oled-have := \
	$(call oled-probe,BACKLIGHT_POWER,BACKLIGHT_POWER_ON,linux/backlight.h) \
	$(call oled-probe,BEGIN_FB_ACCESS,begin_fb_access,drm/drm_modeset_helper_vtables.h) \
	$(call oled-probe,CLIENT_CREATE_DUMB,drm_client_buffer_create_dumb,drm/drm_client.h) \
	$(call oled-probe,CONTROLS_DEVICE,controls_device,linux/backlight.h) \
	$(call oled-probe,CREATE_STATE,helper_crtc_create_state,drm/drm_atomic_state_helper.h) \
	$(call oled-probe,DRIVER_DATE,char .date;,drm/drm_drv.h) \
	$(and $(call oled-probe,FB_ALIASES,custom_fb_num,linux/fb.h), \
	      $(call oled-probe,FB_ALIASES,fb_set_lowest_dynamic_fb,linux/fb.h)) \
	$(call oled-probe,FB_DEVICE_OPTION,CONFIG_FB_DEVICE,linux/fb.h) \
	$(call oled-probe,FREE_KVFREE,DEFINE_FREE.kvfree,linux/slab.h) \
	$(call oled-probe,GPIO_DEVICE,gpio_device_get_label,linux/gpio/driver.h) \
	$(call oled-probe,HRTIMER_SETUP,void hrtimer_setup,linux/hrtimer.h) \
	$(call oled-probe,I2C_PROBE_NEW,probe_new,linux/i2c.h) \
	$(call oled-probe,SEQ_BUF_STR,seq_buf_str,linux/seq_buf.h) \
	$(call oled-probe,STR_HIGH_LOW,str_high_low,linux/string_*.h) \
	$(call oled-probe,VM_FLAGS_SET,void vm_flags_set,linux/mm.h)

# Whole headers, since sparse has no __has_include().
oled-have += \
	$(call oled-probe,HEX_H,.,linux/hex.h) \
	$(call oled-probe,STRING_CHOICES_H,.,linux/string_choices.h) \
	$(call oled-probe,UNALIGNED_H,.,linux/unaligned.h) \
	$(call oled-probe,VISIBILITY_H,.,kunit/visibility.h)

# guard() is a declaration, and kernels that lack it want those before all statements.
ccflags-y += $(oled-have) -Wno-declaration-after-statement
