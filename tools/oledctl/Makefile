# SPDX-License-Identifier: GPL-2.0-only
# make [O=folder] [CC=...] [CFLAGS=...] [LDFLAGS=...] [PKG_CONFIG=...]
# make install|uninstall [DESTDIR=...] [PREFIX=...]

TOP := ../..
O ?= $(TOP)/build/oledctl
VERSION := $(shell cat $(TOP)/VERSION)

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
UNITDIR ?= $(PREFIX)/lib/systemd/system
BACKLIGHT_DROP_INS = $(UNITDIR)/systemd-backlight@.service.d

PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
LIBRARIES := libdrm libpng

# Commands and callbacks share signatures, and not each needs every parameter.
OWN_CFLAGS = -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes \
	-I. -I$(TOP)/dts-overlays -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
	$(shell $(PKG_CONFIG) --cflags $(LIBRARIES))
OBJECTS := $(patsubst %.c,$(O)/%.o,$(sort $(wildcard *.c */*.c)))

all: $(O)/oledctl

$(O)/oledctl: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) $(LDLIBS)

$(O)/%.o: %.c $(wildcard *.h */*.h) $(TOP)/dts-overlays/parameters.def $(TOP)/VERSION | libraries
	@mkdir -p $(@D)
	$(CC) $(OWN_CFLAGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

libraries:
	@$(PKG_CONFIG) --exists $(LIBRARIES) || { \
		echo "oledctl needs pkg-config and the headers of libdrm and libpng" \
			"(Debian: pkgconf libdrm-dev libpng-dev)" >&2; exit 1; }

install: all
	install -D -m 755 $(O)/oledctl "$(DESTDIR)$(BINDIR)/oledctl"
	install -d "$(DESTDIR)$(MANDIR)/man1" "$(DESTDIR)$(BACKLIGHT_DROP_INS)"
	sed 's|@VERSION@|$(VERSION)|' oledctl.1.in > "$(DESTDIR)$(MANDIR)/man1/oledctl.1"
	sed 's|@BINDIR@|$(BINDIR)|' oled-console@.service.in > "$(DESTDIR)$(UNITDIR)/oled-console@.service"
	sed 's|@BINDIR@|$(BINDIR)|' backlight-condition.conf.in > "$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"
	chmod 644 "$(DESTDIR)$(MANDIR)/man1/oledctl.1" "$(DESTDIR)$(UNITDIR)/oled-console@.service" \
		"$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/oledctl" "$(DESTDIR)$(MANDIR)/man1/oledctl.1" \
		"$(DESTDIR)$(UNITDIR)/oled-console@.service" "$(DESTDIR)$(BACKLIGHT_DROP_INS)/drm-oled.conf"
	rmdir "$(DESTDIR)$(BACKLIGHT_DROP_INS)" 2>/dev/null || true

clean:
	rm -f $(O)/oledctl $(OBJECTS)

.PHONY: all libraries install uninstall clean
