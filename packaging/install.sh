#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# "make install". With DESTDIR it only places files.
set -eu
umask 022

manifest=$PREFIX/share/drm-oled/manifest
helpers=$PREFIX/libexec/drm-oled

fail() {
	echo "drm-oled: $*" >&2
	exit 1
}

# Runs make, and shows what it said only if it fails.
build() {
	complaint=$1
	shift
	make "$@" >"$work/log" 2>&1 && return
	tail -n 30 "$work/log" >&2
	fail "$complaint Nothing of drm-oled was changed."
}

case $PREFIX in
*[!A-Za-z0-9/._+-]* | [!/]* | "") fail "PREFIX must be an absolute path of letters, digits and ._+-" ;;
esac

if [ -z "$DESTDIR" ]; then
	[ "$(id -u)" = 0 ] || fail "installing needs root: sudo make install"
	# The advice names only those that are installed: no archive has these packages, so apt would reject any
	# other.
	packages=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' drm-oled-dkms oledctl python3-oled-luma 2>/dev/null |
		sed -n 's/^installed //p' | xargs)
	case $packages in
	drm-oled-dkms*) fail "the packages are installed. Remove them first: sudo apt purge $packages" ;;
	esac
	packaging/install-tools.sh "$KERNEL_RELEASE"
fi

# Everything is built aside first: a failure then spares an earlier installation, and root owns nothing in the checkout.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
jobs=-j$(nproc)
build "oledctl or the overlays do not build." "$jobs" install-files BUILD="$work/build" DESTDIR="$work/root"
if [ -z "$DESTDIR" ]; then
	echo "drm-oled: checking that the modules build for kernel $KERNEL_RELEASE"
	cp -R "$work"/root/usr/src/drm-oled-* "$work/trial"
	build "the modules do not build for kernel $KERNEL_RELEASE." \
		"$jobs" -C "/lib/modules/$KERNEL_RELEASE/build" M="$work/trial" modules
fi

[ ! -f "$DESTDIR$manifest" ] || packaging/uninstall.sh --upgrade >/dev/null

# The manifest comes first, so that an interrupted installation can be removed. It lists the files, then
# the folders that are new, deepest first.
(
	cd "$work/root"
	find . -type f -printf '/%P\n' | sort
	echo "$manifest"
) >"$work/manifest"
find "$work/root" -mindepth 1 -depth -type d -printf '/%P/\n' | while read -r folder; do
	[ -d "$DESTDIR$folder" ] || echo "$folder"
done >>"$work/manifest"
install -D -m 644 "$work/manifest" "$DESTDIR$manifest"
find "$work/root" -type f -printf '%m /%P\n' | while read -r mode file; do
	install -D -m "$mode" "$work/root$file" "$DESTDIR$file"
done

if [ -z "$DESTDIR" ]; then
	"$helpers/activate" "$KERNEL_RELEASE"
else
	"$DESTDIR$helpers/copy-overlays" >/dev/null
fi
