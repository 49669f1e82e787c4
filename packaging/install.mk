# SPDX-License-Identifier: GPL-2.0-only
# Building, installing and packaging. Documentation/using/install.md describes the targets and variables.

VERSION_NUMBER := $(shell cat VERSION)

BUILD ?= build
PREFIX ?= /usr/local
DTC ?= dtc
KERNEL_RELEASE ?= $(shell uname -r)
KERNEL_SRC ?= /lib/modules/$(KERNEL_RELEASE)/build
INSTALL_MOD_PATH ?= $(DESTDIR)
ifeq ($(origin CC),default)
CC = $(CROSS_COMPILE)gcc
endif

# udev, modprobe, systemd and Python do not look under an arbitrary prefix.
SYSTEM_DIR = $(if $(filter /usr,$(PREFIX)),/usr/lib,/etc)
PYTHON_DIR ?= $(patsubst /usr/local,/usr,$(PREFIX))/lib/python3/dist-packages
HELPER_DIR = $(PREFIX)/libexec/drm-oled
OVERLAY_DIR = $(PREFIX)/share/drm-oled/overlays
DKMS_DIR = /usr/src/drm-oled-$(VERSION_NUMBER)
WAITING_DIR = /var/lib/drm-oled-waiting

HELPERS := activate advise build-modules build-waiting check-kernel copy-overlays deactivate headers-package \
	refresh-initramfs show-progress
OVERLAYS := $(patsubst dts-overlays/%.dts,$(BUILD)/overlays/%.dtbo,$(wildcard dts-overlays/*.dts))
# These warnings are false: dtc mistakes the overlays' parameters for the properties that they are named after,
# and the nodes that hold the supplies for real buses.
DTC_FLAGS := $(addprefix -Wno-,gpios_property label_is_string simple_bus_reg unit_address_vs_reg)

# $(call place,MODE,SOURCE,TARGET) installs a file with its @NAME@ marks filled in.
place = install -D -m $(1) $(2) "$(DESTDIR)$(3)" && sed -i -e 's|@PREFIX@|$(PREFIX)|g' \
	-e 's|@HELPER_DIR@|$(HELPER_DIR)|g' -e 's|@OVERLAY_DIR@|$(OVERLAY_DIR)|g' \
	-e 's|@WAITING_DIR@|$(WAITING_DIR)|g' -e 's|@VERSION@|$(VERSION_NUMBER)|g' "$(DESTDIR)$(3)"

.PHONY: overlays oledctl modules modules_install install-runtime install-files install uninstall deb

overlays: $(OVERLAYS)

$(BUILD)/overlays/%.dtbo: dts-overlays/%.dts $(wildcard dts-overlays/*.dtsi) dts-overlays/parameters.def
	@mkdir -p $(@D)
	$(CC) -E -nostdinc -undef -x assembler-with-cpp -o $(@:.dtbo=.dts) $<
	$(DTC) $(DTC_FLAGS) -O dtb -o $@ $(@:.dtbo=.dts)

oledctl:
	$(MAKE) -C tools/oledctl O="$(abspath $(BUILD))/oledctl" CC="$(CC)"

modules:
	$(MAKE) -C "$(KERNEL_SRC)" M="$(CURDIR)" modules

modules_install:
	$(MAKE) -C "$(KERNEL_SRC)" M="$(CURDIR)" INSTALL_MOD_PATH="$(INSTALL_MOD_PATH)" modules_install

# What an image needs beside the modules and its devicetree.
install-runtime: oledctl
	$(MAKE) -C tools/oledctl install O="$(abspath $(BUILD))/oledctl" CC="$(CC)" \
		DESTDIR="$(if $(DESTDIR),$(shell realpath -m "$(DESTDIR)"))" PREFIX="$(PREFIX)"
	$(call place,644,packaging/72-drm-oled.rules,$(SYSTEM_DIR)/udev/rules.d/72-drm-oled.rules)
	$(call place,755,packaging/helpers/grant-access,$(HELPER_DIR)/grant-access)
	$(call place,644,packaging/modprobe.conf,$(SYSTEM_DIR)/modprobe.d/drm-oled.conf)
	$(call place,644,packaging/modules-load.conf,$(SYSTEM_DIR)/modules-load.d/drm-oled.conf)
	install -D -m 644 -t "$(DESTDIR)$(PYTHON_DIR)" tools/python/oled_luma.py

# Every file of both install routes, with none of the steps that touch a running system.
install-files: install-runtime overlays
	install -D -m 644 -t "$(DESTDIR)$(OVERLAY_DIR)" $(OVERLAYS)
	find VERSION dkms.conf Kbuild drivers -type f ! -name '*.mod.c' \
		\( -name '*.[ch]' -o -name '*.mk' -o -name 'K*' -o -name Makefile -o -name VERSION -o -name dkms.conf \) | \
		while read -r file; do install -D -m 644 "$$file" "$(DESTDIR)$(DKMS_DIR)/$$file" || exit; done
	$(call place,755,packaging/helpers/count-jobs,$(DKMS_DIR)/packaging/helpers/count-jobs)
	$(foreach helper,$(HELPERS),\
		$(call place,755,packaging/helpers/$(helper),$(HELPER_DIR)/$(helper)) &&) true
	$(call place,755,packaging/kernel-hook,/etc/kernel/postinst.d/zzz-drm-oled)
	$(call place,755,packaging/kernel-hook,/etc/kernel/header_postinst.d/zzz-drm-oled)
	$(call place,644,packaging/apt.conf,/etc/apt/apt.conf.d/80drm-oled)
	$(call place,644,packaging/dpkg.cfg,/etc/dpkg/dpkg.cfg.d/drm-oled)

install uninstall:
	@DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" KERNEL_RELEASE="$(KERNEL_RELEASE)" packaging/$@.sh

deb:
	@packaging/build-deb.sh "$(BUILD)/deb"
