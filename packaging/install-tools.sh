#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Checks the kernel, then installs what the build lacks. A refusal comes before any package is installed.
# Usage: install-tools.sh RELEASE
set -eu

release=$1

fail() {
	echo "$*" >&2
	exit 1
}

is_installed() {
	[ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

is_available() {
	apt-get install --simulate --no-install-recommends "$1" >/dev/null 2>&1
}

missing_tools() {
	command -v dkms >/dev/null || echo dkms
	command -v gcc >/dev/null || echo gcc
	command -v dtc >/dev/null || echo device-tree-compiler
	command -v pkg-config >/dev/null || echo pkg-config
	pkg-config --exists libdrm 2>/dev/null || echo libdrm-dev
	pkg-config --exists libpng 2>/dev/null || echo libpng-dev
	[ -f /usr/include/stdio.h ] || echo libc6-dev
}

# oledctl builds without these, and then lacks text, status, JPEG or GIF.
missing_extras() {
	pkg-config --exists freetype2 2>/dev/null || echo libfreetype-dev
	pkg-config --exists libjpeg 2>/dev/null || echo libjpeg-dev
	[ -f /usr/include/gif_lib.h ] || echo libgif-dev
	has_font DejaVuSans.ttf || echo fonts-dejavu-core
	has_font '5x8.pcf*' || echo xfonts-base
}

has_font() {
	[ -n "$(find /usr/share/fonts -name "$1" 2>/dev/null)" ]
}

warn_of_extras() {
	[ -z "$extras" ] || echo "drm-oled: going on without $extras, so oledctl may lack text, status, JPEG or GIF." >&2
}

install_packages() {
	DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=120 "$@"
}

# A tracker is a package such as linux-image-rpi-v8, which always brings the newest kernel. This prints the
# matching linux-headers trackers that are missing, without which the next kernel would have no headers.
missing_header_trackers() {
	dpkg-query -W -f '${db:Status-Status} ${Architecture} ${Package} ${Version}\n' 'linux-image-*' 2>/dev/null |
		sed -n "s/^installed $(dpkg --print-architecture) linux-image-\([a-z]\|[0-9.]*-[a-z]\)/linux-headers-\1/p" |
		while read -r package version; do
			is_installed "$package" || echo "$package=$version"
		done
}

verdict=0
reason=$(packaging/helpers/check-kernel dkms.conf "$release") || verdict=$?
[ $verdict != 1 ] || fail "$reason"
packages=$(missing_tools | xargs)
extras=$(missing_extras | xargs)

if ! command -v apt-get >/dev/null; then
	[ $verdict = 0 ] || fail "$reason"
	[ -z "$packages" ] || fail "drm-oled: install this system's equivalents of $packages first."
	warn_of_extras
	exit 0
fi

trackers=$(missing_header_trackers)
[ $verdict != 0 ] || [ -n "$packages$extras$trackers" ] || exit 0

# An unrelated source that is down must not stop the installation.
apt-get update -qq >/dev/null 2>&1 || true
downgrade=
if [ $verdict != 0 ]; then
	headers=$(packaging/helpers/headers-package "$release")
	is_available "$headers" || fail "$reason"
	packages="$packages $headers"
	# A later version of this package may be installed already, for a kernel that is not.
	case $headers in
	*=*) downgrade=--allow-downgrades ;;
	esac
fi
for tracker in $trackers; do
	# The installed kernel's version if the archive still has it, because a newer one may bring a kernel along.
	for choice in "$tracker" "${tracker%%=*}"; do
		if is_available "$choice"; then
			packages="$packages $choice"
			break
		fi
	done
done

if [ -n "$packages" ]; then
	echo "drm-oled: installing $packages"
	# shellcheck disable=SC2086 # one word for each package
	install_packages $downgrade $packages
	reason=$(packaging/helpers/check-kernel dkms.conf "$release") || fail "$reason"
fi
# The extras are optional, so that an upgrade also works with no network.
if [ -n "$extras" ]; then
	echo "drm-oled: installing $extras"
	# shellcheck disable=SC2086
	install_packages $extras || warn_of_extras
fi
