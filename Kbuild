# SPDX-License-Identifier: GPL-2.0-only
# Out of tree there is no Kconfig run, so every controller becomes a module.
export CONFIG_DRM_OLED := m
$(foreach symbol,$(shell sed -n 's/^config DRM_OLED_/DRM_OLED_/p' $(src)/drivers/Kconfig), \
	$(eval export CONFIG_$(symbol) := m))

obj-m += drivers/

# Packages carry no tests.
ifneq ($(and $(CONFIG_KUNIT),$(wildcard $(src)/kunit/Makefile)),)
obj-m += kunit/
endif

ifeq ($(OLED_TEST_BOARD),y)
obj-m += tools/testing/board/
endif
