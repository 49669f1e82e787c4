# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's console, beyond its pixels."""
import random
import string

import pytest

from models.wire import Mark
from rig.board import Site
from rig.stage import Stage

pytestmark = pytest.mark.kernel_api

COLUMNS, ROWS, FONT_HEIGHT = 16, 8, 8
SCROLLS = 12
REST = 20


def test_a_scroll_is_sent_whole_even_if_its_writer_is_preempted(kernel):
    """fbcon redraws a scroll piece by piece, and offers the CPU in between."""
    stage = Stage(Site("a", "mi12864lo", "spi", properties={"solomon,refresh-period-ms": 0}))
    rng = random.Random(0)
    lines = [f"idly printf '\\n{''.join(rng.choices(string.ascii_letters, k=COLUMNS - 1))}' >/dev/tty1"
             for _ in range(ROWS + SCROLLS)]
    recording = stage.boot(kernel, ["printf '\\033[?25l' >/dev/tty1", *lines[:ROWS], "sleep 1; mark settled",
                                    *(f"{line}; sleep 1; mark settled" for line in lines[ROWS:])],
                           console=True, arguments="fbcon=font:VGA8x8")
    settled = []
    for event in recording.steps():
        panel = stage.panel("a")
        if settled and panel.data_bytes > settled[-1][1]:
            # No pixel goes before the start line has moved. Then the oldest line is wiped and the new one written.
            assert (panel.start_line - settled[-1][0]) % 64 == FONT_HEIGHT, "pixels went before the scroll"
            assert panel.data_bytes - settled[-1][1] <= 2 * 128
        if isinstance(event, Mark) and event.text == "settled":
            settled.append((panel.start_line, panel.data_bytes))
    recording.check_rules()
    assert len(set(settled)) == SCROLLS + 1


def test_the_console_draws_only_while_it_is_wanted(kernel):
    stage = Stage(Site("a", "mi12864lo", "spi"))
    frame = stage.noise("a")
    write = "seq 20 >/dev/tty1; sleep 1"
    stage.boot(kernel, [stage.write("a", frame), write, "mark look kept", "console_on a", write,
                        "mark look overwritten", "put a console 0", stage.write("a", frame), write, "mark look kept"])
    for [fate] in stage.at("look", 3):
        assert stage.shows("a", frame) == (fate == "kept")


@pytest.mark.parametrize("was_on", [False, pytest.param(True, marks=pytest.mark.variant)], ids=["from-boot", "later"])
def test_a_console_that_is_off_has_no_cursor_and_no_say_in_blanking(kernel, was_on):
    stage = Stage(*(Site(name, "mi12864lo", "spi", properties={"solomon,refresh-period-ms": 0}) for name in "ab"))
    frame = stage.noise("a")
    both = "; ".join
    switch_off = [both(f"put {name} console 0" for name in "ab")] * was_on
    count_switches = ("switches() { set -- $(grep ctxt /proc/stat); echo $2; }; "
                      f"rest() {{ sleep 1; from=$(switches); sleep {REST}; echo $(($(switches) - from)); }}")
    recording = stage.boot(kernel, [
        count_switches, *switch_off, both(stage.write(name, frame) for name in "ab"), "echo >/dev/tty1",
        # This also lets the kernel's own timers calm down after the boot.
        "sleep 90", "mark look lit", both(f"blank {name} 1" for name in "ab"),
        "chvt 2", "echo >/dev/tty2", "sleep 1", "mark look dark", "suspend_devices", "sleep 1", "mark look dark",
        both(f"blank {name} 0" for name in "ab"), "mark look lit", "record with rest",
        # fbcon holds the module for as long as it holds a node.
        "record users cat /sys/module/oled_core/refcnt", *map(stage.board.unbind, "ab"), "record without rest"],
        console=was_on, arguments="consoleblank=5")
    # The cursor's timer would add ten switches of task a second.
    assert int(recording.values["with"]) - int(recording.values["without"]) < 3 * REST
    assert recording.values["users"] == "1"
    for [state] in stage.at("look", 4):
        for name in "ab":
            assert stage.shows(name, frame) if state == "lit" else not stage.panel(name).lit
