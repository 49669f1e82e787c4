# SPDX-License-Identifier: GPL-2.0-only
"""The units and the saved settings under Debian's systemd and udev, with panels that probe late."""
import numpy as np
import pytest

from rig import pictures
from rig.board import Board, Site
from rig.userland_boot import run_script

# With no label a panel's name has a dash, which a unit's name must escape.
SITES = [Site("terminal", "mi12864lo", "i2c", properties={"label": None}), Site("status", "mi12864lo", "spi")]
BOARD = Board(SITES, 'monitor { compatible = "gpio-backlight"; gpios = <&gpio 1 0>; };')

CHECK = """
. /functions
. ./prelude
console="oled-console@$(systemd-escape 1-003c)"
# Writing the last pixel, which is black already, and syncing waits for all that was drawn before.
flush() { dd if=/dev/zero of=/dev/oled/1-003c/fb bs=4 seek=8191 count=1 conv=notrunc,fsync status=none; }
systemctl start systemd-udevd
systemctl enable "$console" oled-status@status

modprobe gpio_backlight
coldplug
await systemctl -q is-active "$console"
record size stty -F /dev/tty1 size
record saved oledctl -p 1-003c get brightness
printf '\\033[?25llogin:' >/dev/tty1
await sh -c '[ "$(oledctl -p status get state)" = on ]'
flush
mark running
systemctl stop "$console"
printf more >/dev/tty1
flush
systemctl stop oled-status@status
mark stopped
oledctl -p status status --once
mark by-hand

# Stopping and starting is what a reboot does to the service. Here it comes after udev, the order in which it would win.
services="$(printf 'systemd-backlight@backlight:%s ' oled-1-003c oled-status monitor)"
levels() { cd /sys/class/backlight; cat oled-1-003c/brightness oled-status/brightness monitor/brightness; }
await systemctl -q is-active systemd-backlight@backlight:oled-status
mv /etc/oledctl.conf saved.conf
systemctl start $services
backlight 1-003c brightness 0
backlight status brightness 0
echo 1 >/sys/class/backlight/monitor/brightness
systemctl stop $services
echo 0 >/sys/class/backlight/monitor/brightness
backlight status brightness 255
mv saved.conf /etc/oledctl.conf
oledctl apply 1-003c
systemctl start $services
record restored levels
record failed systemctl --failed --no-legend
"""
UNIT = """
[Unit]
DefaultDependencies=no
SuccessAction=exit-force
FailureAction=exit-force

[Service]
Type=oneshot
WorkingDirectory=/test
Environment=PATH=/usr/sbin:/usr/bin:/sbin:/bin:/busybox
ExecStart=/bin/sh -e check
StandardOutput=append:/test/check.log
"""
# systemd gets a process namespace to be the first in, and none of a real boot's other work.
SCRIPT = """
install -m 644 check.service /etc/systemd/system
rm -r /lib/systemd/system/*.wants /lib/systemd/system-generators
printf '[1-003c]\\nbrightness = 128\\n' >/etc/oledctl.conf
hostname kitchen
status=0
container=test unshare --pid --fork --mount-proc /lib/systemd/systemd --unit=check.service --log-target=kmsg \\
    --show-status=no || status=$?
cat check.log
exit $status
"""


@pytest.fixture(scope="module")
def ran():
    return run_script(BOARD, SCRIPT, {"check": CHECK.encode(), "check.service": UNIT.encode()}, coldplug=False,
                      kernel_modules=["gpio_backlight"], count_instructions=False)


def test_the_console_unit_is_started_by_its_panel(ran):
    assert ran.output("size") == "8 25"
    picture = ran.view("running", "terminal").picture
    assert picture[:8, 25:30].any() and not picture[8:].any() and not picture[:, 30:].any()
    assert not ran.view("stopped", "terminal").picture.any()


def test_udev_applies_the_saved_settings(ran):
    assert ran.output("saved") == "128"
    assert ran.view("running", "terminal").light.max() == pytest.approx(
        ran.view("running", "status").light.max() / 2, abs=0.02)


def test_systemd_backlight_restores_only_what_the_file_leaves_open_and_does_not_raise_it(ran):
    assert ran.output("restored").split() == ["128", "0", "1"]
    assert "backlight" not in ran.output("failed")


def test_the_status_unit_draws_and_leaves_black(ran):
    """The headings are compared without their margins, since a slow machine may see them shifted."""
    running, by_hand = (pictures.cropped(ran.view(mark, "status").picture[:21]) for mark in ("running", "by-hand"))
    assert by_hand.any() and np.array_equal(running, by_hand)
    assert not ran.view("stopped", "status").picture.any()
