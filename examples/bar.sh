#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Fills a panel from the left, like a progress bar: bar.sh /dev/oled/1-003c/fb 40
set -eu

fail() {
	echo "bar.sh: $1" >&2
	exit 2
}

[ $# = 2 ] || fail "usage: bar.sh FB_NODE PERCENT"
[ -c "$1" ] || fail "$1 is not a framebuffer"
case $2 in [0-9] | [1-9][0-9] | 100) ;; *) fail "PERCENT is 0 to 100, not $2" ;; esac

info=/sys/class/graphics/$(basename "$(readlink -f "$1")")
size=$(cat "$info/virtual_size")
width=${size%,*}
height=${size#*,}
depth=$(($(cat "$info/bits_per_pixel") / 8))
lit=$((width * $2 / 100))

# Rows have no padding, and a pixel of all ones is white at either depth.
row=$(printf "%$((lit * depth))s" '' | tr ' ' W)$(printf "%$(((width - lit) * depth))s" '' | tr ' ' B)
yes "$row" | head -n "$height" | tr -d '\n' | tr WB '\377\000' >"$1"
