# SPDX-License-Identifier: GPL-2.0-only
"""Vblanks, and the numbers in flip events."""
import numpy as np
import pytest

from rig.board import Site
from rig.stage import Stage
from scenes import scenes

pytestmark = pytest.mark.kernel_api

PERIOD_NS = 1e9 / 25
COUNT = 5


def test_vblanks_come_at_the_mode_s_rate_and_only_for_a_listener(kernel):
    stage = Stage(Site("a", "mi12864lo", "spi", properties={"solomon,fps": 25}))
    timers = "grep -c oled_vblank_tick /proc/timer_list"
    recording = stage.verify(kernel, [
        f"job client a vblank XR24 script count={COUNT} hold=1000", "sleep 0.3", f"record listening {timers}",
        "sleep 1.7", f"record resting {timers}", "join",
        # A client's own timings change nothing.
        stage.play("a", "flip", scenes(128, 64)["sprite"][:COUNT + 1], events=1, htotal=288, vtotal=83, clock=1434)])
    assert (recording.values["listening"], recording.values["resting"]) == ("1", "0")

    seen = [(int(sequence), int(ns), way) for _, way, sequence, ns in
            (mark.text.split() for mark in recording.marks if mark.text.startswith("vblank "))]
    listened, flips = (np.diff([(sequence, ns) for sequence, ns, way in seen if (way == "flip") == wanted], axis=0)
                       for wanted in (False, True))
    # The count goes on through the second's rest.
    assert listened[:-1, 0].tolist() == [1] * (2 * COUNT - 1) and listened[-1, 0] >= 25
    assert len(flips) == COUNT - 1 and (flips[:, 0] >= 1).all() and flips[:, 0].sum() <= COUNT
    for steps in (listened, flips):
        assert np.allclose(steps[:, 1], steps[:, 0] * PERIOD_NS, rtol=0, atol=2000)
