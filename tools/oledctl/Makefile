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
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions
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
LEFT_OUT := imitation/preload/% $(call with,JPEG,,%/jpeg.c %/exif.c) $(call with,GIF,,%/gif.c) \
	$(call with,FREETYPE,%/no-freetype.c,%/font.c)
OBJECTS := $(patsubst %.c,$(O)/%.o,$(filter-out $(LEFT_OUT),$(sort $(wildcard *.c */*.c */*/*.c))))
PRELOAD_SOURCES := base/clock.c $(filter-out %/glass.c,$(sort $(wildcard imitation/*.c imitation/*/*.c)))
PRELOAD := $(call with,PRELOAD,$(O)/oledctl-run.so)
HEADERS := $(wildcard */*.h */*/*.h) $(TOP)/drivers/drm/uapi.h $(TOP)/dts-overlays/parameters.def

# Commands and callbacks share signatures, and not each needs every parameter.
OWN_CFLAGS = -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes -pthread \
	-I. -I$(TOP)/dts-overlays -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"'

all: $(O)/oledctl $(O)/oledctl.1 $(PRELOAD)

$(O)/oledctl.1: make-man-page oledctl.1.in $(O)/oledctl
	sh make-man-page $(O)/oledctl $(VERSION) >$@

$(O)/oledctl: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) \
		$(call with,GIF,-lgif) $(LDLIBS)

# imitation/preload/lookup.c needs a tail call, whatever CFLAGS say.
$(O)/oledctl-run.so: $(PRELOAD_SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(OWN_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -shared -fPIC -fvisibility=hidden -Wl,-z,defs \
		-O2 -foptimize-sibling-calls -o $@ $(PRELOAD_SOURCES) -ldl

$(O)/%.o: %.c $(HEADERS) $(TOP)/VERSION $(O)/parts
	@mkdir -p $(@D)
	$(CC) $(OWN_CFLAGS) $(foreach part,FREETYPE JPEG GIF,-DWITH_$(part)=$(call with,$(part),1,0)) \
		$(shell $(PKG_CONFIG) --cflags $(LIBRARIES)) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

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
	install -D -m 644 -t "$(DESTDIR)$(MANDIR)/man1" $(O)/oledctl.1
	install -D -m 644 completion.bash "$(DESTDIR)$(COMPLETIONDIR)/oledctl"
	install -d "$(DESTDIR)$(BACKLIGHT_DROP_INS)"
	for unit in $(UNITS); do \
		sed 's|@BINDIR@|$(BINDIR)|' $$unit.in > "$(DESTDIR)$(UNITDIR)/$$unit" || exit; done
	sed 's|@BINDIR@|$(BINDIR)|' backlight-condition.conf.in > "$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"
	chmod 644 $(UNITS:%="$(DESTDIR)$(UNITDIR)/%") "$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/oledctl" "$(DESTDIR)$(PRELOAD_DIR)/oledctl-run.so" \
		"$(DESTDIR)$(MANDIR)/man1/oledctl.1" $(UNITS:%="$(DESTDIR)$(UNITDIR)/%") \
		"$(DESTDIR)$(COMPLETIONDIR)/oledctl" "$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"
	rmdir "$(DESTDIR)$(BACKLIGHT_DROP_INS)" "$(DESTDIR)$(PRELOAD_DIR)" 2>/dev/null || true

clean:
	rm -f $(O)/oledctl $(O)/oledctl.1 $(O)/oledctl-run.so $(O)/parts $(OBJECTS)

.DELETE_ON_ERROR:
.PHONY: all libraries install uninstall clean
