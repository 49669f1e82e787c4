#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Installs those of the named Debian packages that are missing.
set -eu

missing=
for package; do
	status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) || true
	[ "$status" = installed ] || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

apt_get() {
	set -- env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600 "$@"
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Tests run in parallel, and apt does not wait for its lists' lock.
exec 9<"$0"
flock 9

echo "== Installing$missing" >&2
# An unrelated source that is down must not stop the installation.
apt_get update >&2 || true
# shellcheck disable=SC2086 # one word for each package
apt_get install -y --no-install-recommends $missing >&2
