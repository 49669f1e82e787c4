#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# "make deb". It works on a copy, where it writes the changelog that Debian's tools take the version from.
# Usage: build-deb.sh OUTPUT-FOLDER
set -eu
umask 022

output=$1
version=$(cat VERSION)

if ! dpkg-checkbuilddeps debian/control; then
	echo "drm-oled: install what the packages are built with first: sudo apt build-dep ./" >&2
	exit 1
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
source=$work/drm-oled-$version
mkdir "$source"
cp -R --parents CHANGELOG.md Documentation Kbuild Makefile VERSION debian dkms.conf drivers dts-overlays \
	packaging tools/oledctl tools/python "$source"

time=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
cat >"$source/debian/changelog" <<END
drm-oled ($version) unstable; urgency=medium

  * Version $version. CHANGELOG.md lists the changes.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -u -R -d "@$time")
END

# The calling make's variables, such as PREFIX, are not the packages'.
(cd "$source" && env -u MAKEFLAGS -u MAKELEVEL -u BUILD -u DESTDIR dpkg-buildpackage --build=binary --no-sign)

mkdir -p "$output"
rm -f "$output"/*.deb
cp "$work"/*.deb "$output"
echo "Install them with: sudo apt install $(realpath "$output")/*.deb"
