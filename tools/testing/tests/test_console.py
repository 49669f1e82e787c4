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
