# SPDX-License-Identifier: GPL-2.0-only
"""The installed udev rules and modprobe option, under Debian's systemd-udevd, modprobe and getty."""
import numpy as np
import pytest

from rig import pictures
from rig.board import Site
from rig.userland_boot import run_script

FRAME = pictures.noise(128, 64)
FILES = {"frame": pictures.encode([FRAME])}
PICTURE = pictures.expected(FRAME, 1)
# Two on one I2C bus, which /dev/dri/by-path cannot tell apart, and one with a label.
SITES = [Site("first", "ssd1306-panel", "i2c", properties={"label": None}),
         Site("second", "ssd1306-panel", "i2c", properties={"label": None}, beside="first", sharing=("bus",)),
         Site("desk", "ssd1306-panel", "spi")]
# Everything that a panel adds below its bus device.
PARTS = {"card": "drm/card*", "connector": "drm/card*/card*-*", "fb": "graphics/fb*", "backlight": "backlight/*"}
NAMES = {"first": "1-003c", "second": "1-003d", "desk": "desk"}
# As at a real boot: udev loads the driver with the options in modprobe.d, and sees the panels appear.
LOAD_BY_UDEV = "export SYSTEMD_IGNORE_CHROOT=1; start_udev; udevadm trigger --action=add -s i2c -s spi"
# With idle time skipped, a wait for the host's files can use up a timeout.
OPTIONS = dict(coldplug=False, count_instructions=False)
# Given udevd's processes, prints the path of its first socket, and whether that asks for the senders' credentials.
CONTROL_SOCKET = b"""
import ctypes, os, socket, sys
PIDFD_GETFD = 438
pid = min(map(int, sys.argv[1:]))
control = socket.socket(fileno=ctypes.CDLL(None).syscall(PIDFD_GETFD, os.pidfd_open(pid), 3, 0))
print(control.getsockname(), control.getsockopt(socket.SOL_SOCKET, socket.SO_PASSCRED))
"""


@pytest.fixture(scope="module")
def outcome():
    return run_script(SITES, f"""
        mkdir -p /etc/drm-oled/desktop
        touch /etc/drm-oled/desktop/desk
        {LOAD_BY_UDEV}
        for name in {' '.join(NAMES.values())}; do
            for node in card fb; do await test -e /dev/oled/$name/$node; done
        done
        udevadm settle

        for name in {' '.join(NAMES.values())}; do
            for node in card fb; do record $name-$node udevadm info /dev/oled/$name/$node; done
        done
        parts() {{ cd "$(device $1)"; udevadm info {' '.join(f'$PWD/{part}' for part in PARTS.values())}; }}
        for name in 1-003c desk; do record add-$name parts $name; done
        step draw as_video_user dd if=frame of=/dev/oled/1-003d/fb bs=1M conv=fsync
        record modes stat -L -c '%G %a' /dev/oled/desk/card /dev/oled/desk/fb

        settings=$(device desk)/oled backlight=/sys/class/backlight/oled-desk
        record files stat -c '%n %G %a' $settings/* $backlight/brightness $backlight/bl_power
        record member as_video_user sh -ec "echo 9 >$settings/threshold; echo 9 >$backlight/brightness"
        record stranger as_user sh -c "echo 10 >$settings/threshold"

        oledctl --panel 1-003d set --save threshold 77
        put 1-003d threshold 5
        mv /etc/drm-oled/desktop/desk /etc/drm-oled/desktop/1-003c
        udevadm trigger --settle --action=change -s drm -s graphics -s backlight
        for name in 1-003c desk; do record change-$name parts $name; done
        record after-change get 1-003d threshold
        echo 1-003d >/sys/bus/i2c/drivers/oled-ssd1306/unbind
        udevadm settle
        record gone sh -c 'echo /dev/oled/*/*'
        echo 1-003d >/sys/bus/i2c/drivers/oled-ssd1306/bind
        udevadm settle
        record after-return get 1-003d threshold
        record neighbour get 1-003c threshold
        record control python3 control.py $(pidof systemd-udevd)
        """, FILES | {"control.py": CONTROL_SOCKET}, **OPTIONS)


def test_udevd_listens_as_at_a_real_boot(outcome):
    """Otherwise any `udevadm settle` may fail; see guest/with-udev-socket.c."""
    assert outcome.output("control") == "/run/udev/control 1"


def properties(text):
    return dict(line.removeprefix("E: ").split("=", 1) for line in text.splitlines() if line.startswith("E: "))


def seats(outcome, key):
    """Each part's seat, and whether it founds that seat. logind goes by CURRENT_TAGS, since TAGS never loses one."""
    devices = map(properties, outcome.output(key).split("P: ")[1:])
    return {part: (found.get("ID_SEAT", "seat0"), ":master-of-seat:" in found["CURRENT_TAGS"])
            for part, found in zip(PARTS, devices, strict=True)}


@pytest.mark.parametrize("site", NAMES)
@pytest.mark.parametrize("node, kernel_name", [("card", "drm/card"), ("fb", "graphics/fb")])
def test_each_link_leads_to_its_own_panel_and_has_a_unit(outcome, site, node, kernel_name):
    found = properties(outcome.output(f"{NAMES[site]}-{node}"))
    assert f"/{outcome.recording.board.device(site)}/{kernel_name}" in found["DEVPATH"]
    assert ":systemd:" in found["CURRENT_TAGS"]


def test_the_video_group_draws_through_a_link(outcome):
    outcome.output("draw")
    assert np.array_equal(outcome.view("draw", "second").picture, PICTURE)
    assert not outcome.view("draw", "first").picture.any()
    assert outcome.output("modes").splitlines() == ["video 660"] * 2


def test_the_video_group_changes_settings_and_nobody_else(outcome):
    outcome.output("member")
    status, said = outcome.result("stranger")
    assert status and "Permission denied" in said
    modes = dict(line.rsplit("/", 1)[1].split(" ", 1) for line in outcome.output("files").splitlines())
    assert [modes[name] for name in ("invert", "idle_off_seconds", "brightness", "bl_power")] == ["video 664"] * 4
    assert (modes["wake"], modes["name"]) == ("video 220", "video 444")


def test_saved_settings_apply_when_the_panel_appears_and_only_then(outcome):
    assert [outcome.output(key) for key in ("after-change", "after-return", "neighbour")] == ["5", "77", "128"]


def test_links_go_with_their_panel(outcome):
    assert "1-003d" not in outcome.output("gone") and "/dev/oled/1-003c/fb" in outcome.output("gone")


@pytest.mark.parametrize("event, kept, given", [("add", "1-003c", "desk"), ("change", "desk", "1-003c")])
def test_a_desktop_gets_only_the_panel_that_was_given_to_it(outcome, event, kept, given):
    assert seats(outcome, f"{event}-{kept}") == {part: ("seat-oled", False) for part in PARTS}
    assert seats(outcome, f"{event}-{given}") == {part: ("seat0", part in ("card", "connector")) for part in PARTS}


def test_gnome_is_told_to_leave_a_panel_alone(outcome):
    kept, given = (properties(outcome.output(f"{name}-card"))["CURRENT_TAGS"] for name in ("1-003c", "desk"))
    assert ":mutter-device-ignore:" in kept and ":mutter-device-ignore:" not in given


@pytest.mark.parametrize("installed", [True, False])
def test_only_the_installed_option_keeps_the_login_prompt_off(installed):
    outcome = run_script([Site("panel", "ssd1306-panel", "spi")], f"""
        # This root is only unpacked, so its /lib is not the link to /usr/lib that a real one has.
        mkdir -p /etc/modprobe.d
        {'cp /usr/lib/modprobe.d/drm-oled.conf /etc/modprobe.d' if installed else 'rm -r /usr/lib/modprobe.d'}
        # The rig's own choice is on the kernel's command line, which outranks modprobe.d.
        touch empty; mount --bind empty /proc/cmdline
        {LOAD_BY_UDEV}
        await test -e /dev/oled/panel/fb
        dd if=frame of=/dev/fb0 bs=1M conv=fsync
        setsid /sbin/agetty --noclear tty1 linux &
        await grep -q login: /dev/vcs1
        printf '\\033[2J\\033[?25hlogin: ' >/dev/tty1
        chvt 2; chvt 1
        sleep 3
        record console cat /sys/class/vtconsole/vtcon1/name /sys/class/vtconsole/vtcon1/bind
        mark end
        """, FILES, **OPTIONS)
    assert outcome.output("console").split() == ["(M)", "frame", "buffer", "device", "0" if installed else "1"]
    assert outcome.view("end", "panel").picture.any()
    assert np.array_equal(outcome.view("end", "panel").picture, PICTURE) == installed
