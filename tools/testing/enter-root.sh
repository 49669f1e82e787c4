#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs a command in another Debian root, where the named folders keep their paths.
# Usage: enter-root.sh ROOT [FOLDER...] -- COMMAND...
set -eu

if [ "$1" != --unshared ]; then
	[ "$(id -u)" != 0 ] || exec unshare --mount "$0" --unshared "$@"
	exec unshare --map-root-user --mount "$0" --unshared "$@"
fi
root=$2
shift 2

share() {
	mkdir -p "$root$1"
	mount --rbind "$1" "$root$1"
}

for folder in /dev /proc /sys; do
	share $folder
done
while [ "$1" != -- ]; do
	share "$1"
	shift
done
shift

[ -d "$root$PWD" ] || cd /
export PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin LC_ALL=C.UTF-8
exec chroot "$root" env --chdir="$PWD" "$@"
