# SPDX-License-Identifier: GPL-2.0-only
# make [O=folder] [CC=...] [CFLAGS=...] [LDFLAGS=...] [PKG_CONFIG=...]
#      [WITH_FREETYPE=0|1] [WITH_JPEG=0|1] [WITH_GIF=0|1] [WITH_PRELOAD=0|1]
# make install|uninstall [DESTDIR=...] [PREFIX=...]

TOP := ../..
O ?= $(TOP)/build/oledctl
VERSION := $(shell cat $(TOP)/VERSION)

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
UNITDIR ?= $(PREFIX)/lib/systemd/system
BACKLIGHT_DROP_INS = $(UNITDIR)/systemd-backlight@.service.d
# oledctl looks for the library from its own place.
PRELOAD_DIR = $(dir $(BINDIR:/=))lib/drm-oled
UNITS := oled-console@.service oled-status@.service

PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

# $(call links,HEADER,FLAGS) is 1 if a program builds with them. An optional part is built if so.
links = $(shell echo 'int main(void) { return 0; }' | $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
	-include stdio.h -include $(1) -x c - -o /dev/null $(2) 2>/dev/null && echo 1)
flags_of = $(shell $(PKG_CONFIG) --cflags --libs $(1) 2>/dev/null)
has_package = $(if $(call flags_of,$(2)),$(call links,$(1),$(call flags_of,$(2))))
WITH_FREETYPE ?= $(call has_package,ft2build.h,freetype2)
WITH_JPEG ?= $(call has_package,jpeglib.h,libjpeg)
# giflib has no file for pkg-config.
WITH_GIF ?= $(call links,gif_lib.h,-lgif)
WITH_PRELOAD ?= $(if $(filter -static,$(CFLAGS) $(LDFLAGS)),0,1)
PARTS := $(strip $(foreach part,FREETYPE JPEG GIF PRELOAD,$(if $(filter 1,$(WITH_$(part))),$(part))))
with = $(if $(filter $(1),$(PARTS)),$(2),$(3))

LIBRARIES := libdrm libpng $(call with,FREETYPE,freetype2) $(call with,JPEG,libjpeg)
LEFT_OUT := preload/% $(call with,JPEG,,formats/jpeg.c formats/exif.c) $(call with,GIF,,formats/gif.c) \
	$(call with,FREETYPE,,$(filter-out text/style.c,$(wildcard text/*.c)) status/% console/glyphs.c)
OBJECTS := $(patsubst %.c,$(O)/%.o,$(filter-out $(LEFT_OUT),$(sort $(wildcard *.c */*.c))))
PRELOAD_SOURCES := $(sort $(wildcard preload/*.c)) base/clock.c run/session.c \
	chip/commands.c chip/ram.c chip/receiver.c
PRELOAD := $(call with,PRELOAD,$(O)/oledctl-run.so)
HEADERS := $(wildcard *.h */*.h) $(TOP)/drivers/drm/uapi.h $(TOP)/dts-overlays/parameters.def

# Commands and callbacks share signatures, and not each needs every parameter.
OWN_CFLAGS = -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes -pthread \
	-I. -I$(TOP)/dts-overlays -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"'

all: $(O)/oledctl $(PRELOAD)

$(O)/oledctl: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) \
		$(call with,GIF,-lgif) $(LDLIBS)

# preload/lookup.c needs a tail call, whatever CFLAGS say.
$(O)/oledctl-run.so: $(PRELOAD_SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(OWN_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -shared -fPIC -fvisibility=hidden -Wl,-z,defs \
		-O2 -foptimize-sibling-calls -o $@ $(PRELOAD_SOURCES) -ldl

$(O)/%.o: %.c $(HEADERS) $(TOP)/VERSION $(O)/parts
	@mkdir -p $(@D)
	$(CC) $(OWN_CFLAGS) $(addprefix -DWITH_,$(PARTS)) $(shell $(PKG_CONFIG) --cflags $(LIBRARIES)) \
		$(CPPFLAGS) $(CFLAGS) -c -o $@ $<

# The file changes only with the choice of parts, and then all is built again.
$(O)/parts: libraries
	@mkdir -p $(@D)
	@[ -f $@ ] && [ "$$(cat $@)" = "$(PARTS)" ] || echo "$(PARTS)" >$@

libraries:
	@$(PKG_CONFIG) --exists libdrm libpng || { \
		echo "oledctl needs pkg-config and the headers of libdrm and libpng" \
			"(Debian: pkgconf libdrm-dev libpng-dev)" >&2; exit 1; }
	@$(PKG_CONFIG) --print-errors --exists $(LIBRARIES)

install: all
	install -D -m 755 $(O)/oledctl "$(DESTDIR)$(BINDIR)/oledctl"
	$(if $(PRELOAD),install -D -m 644 -t "$(DESTDIR)$(PRELOAD_DIR)" $(PRELOAD))
	install -d "$(DESTDIR)$(MANDIR)/man1" "$(DESTDIR)$(BACKLIGHT_DROP_INS)"
	sed 's|@VERSION@|$(VERSION)|' oledctl.1.in > "$(DESTDIR)$(MANDIR)/man1/oledctl.1"
	for unit in $(UNITS); do \
		sed 's|@BINDIR@|$(BINDIR)|' $$unit.in > "$(DESTDIR)$(UNITDIR)/$$unit" || exit; done
	sed 's|@BINDIR@|$(BINDIR)|' backlight-condition.conf.in > "$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"
	chmod 644 "$(DESTDIR)$(MANDIR)/man1/oledctl.1" $(UNITS:%="$(DESTDIR)$(UNITDIR)/%") \
		"$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/oledctl" "$(DESTDIR)$(PRELOAD_DIR)/oledctl-run.so" \
		"$(DESTDIR)$(MANDIR)/man1/oledctl.1" $(UNITS:%="$(DESTDIR)$(UNITDIR)/%") \
		"$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"
	rmdir "$(DESTDIR)$(BACKLIGHT_DROP_INS)" "$(DESTDIR)$(PRELOAD_DIR)" 2>/dev/null || true

clean:
	rm -f $(O)/oledctl $(O)/oledctl-run.so $(O)/parts $(OBJECTS)

.PHONY: all libraries install uninstall clean
