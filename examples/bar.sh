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
row_bytes=$(cat "$info/stride")
lit=$((width * $2 / 100))
lit_bytes=$((lit * $(cat "$info/bits_per_pixel") / 8))

# Rows have no padding, and a pixel of all ones is white at every depth. Every page gets the bar.
row=$(printf "%${lit_bytes}s" '' | tr ' ' W)$(printf "%$((row_bytes - lit_bytes))s" '' | tr ' ' B)
# dd gathers the picture into one write, which the panel never shows unfinished.
yes "$row" | head -n "$height" | tr -d '\n' | tr WB '\377\000' |
	dd of="$1" bs=$((row_bytes * height)) iflag=fullblock status=none
