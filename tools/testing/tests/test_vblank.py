# SPDX-License-Identifier: GPL-2.0-only
"""Vblanks, and the times and numbers in flip events."""
import numpy as np
import pytest

from rig.board import Site
from rig.stage import Stage
from scenes import scenes

pytestmark = pytest.mark.kernel_api

PERIOD_NS = 1e9 / 25
COUNT = 5


def numbers(marks, word):
    return np.array([[int(part) for part in mark.text.split() if part.isdigit()]
                     for mark in marks if mark.text.startswith(word)])


def on_the_grid(vblanks):
    """Whether rows that start with a number and a time are as many periods apart as their numbers say."""
    steps = np.diff(vblanks[:, :2], axis=0)
    return np.allclose(steps[:, 1], steps[:, 0] * PERIOD_NS, rtol=0, atol=2000)


def test_vblanks_come_at_the_mode_s_rate_and_only_for_a_listener(kernel):
    stage = Stage(Site("a", "mi12864lo", "spi", properties={"solomon,fps": 25}))
    timers = "grep -c oled_vblank_tick /proc/timer_list"
    recording = stage.verify(kernel, [
        f"job client a vblank XR24 script count={COUNT} hold=1000", "sleep 0.3", f"record listening {timers}",
        "sleep 1.7", f"record resting {timers}", "join"])
    assert (recording.values["listening"], recording.values["resting"]) == ("1", "0")
    vblanks = numbers(recording.marks, "vblank ")
    *steps, rest = np.diff(vblanks[:, 0])
    # The count goes on through the second's rest.
    assert steps == [1] * (2 * COUNT - 1) and rest >= 25 and on_the_grid(vblanks)


@pytest.mark.timed
def test_a_flip_s_event_is_a_vblank_between_its_request_and_its_delivery(kernel):
    stage = Stage(Site("quick", "mi12864lo", "spi", properties={"solomon,fps": 25}),
                  Site("slow", "mi12864lo", "i2c", hz=100_000, properties={"solomon,fps": 25}))
    film = scenes(128, 64)["noise"][:COUNT + 3]
    listener = "job sh -c 'sleep 0.05; client quick vblank XR24 script count=20'"
    runs = {
        # A client's own timings change nothing.
        "steady": stage.play("quick", "flip", film, events=1, htotal=288, vtotal=83, clock=1434),
        "late": stage.play("quick", "flip", film, events=1, pause=47, then="off"),
        "waiting": stage.play("quick", "flip", film, events=1, pause=47, vblanks=1),
        "overheard": f"{listener}; {stage.play('quick', 'flip', film, events=1, pause=47)}; join",
        "slow": stage.play("slow", "flip", film, events=1),
        "dirty": stage.play("quick", "dirty", [film[0]] * COUNT, vblanks=1)}
    recording = stage.verify(kernel, [f"mark begin {name}; {line}; mark end {name}" for name, line in runs.items()])
    flips, vblanks = {}, {}
    for name in runs:
        marks = [mark for mark in recording.marks
                 if recording.time(f"begin {name}") < mark.time < recording.time(f"end {name}")]
        flips[name], vblanks[name] = numbers(marks, "flip "), numbers(marks, "vblank ")

    for name in runs.keys() - {"dirty"}:
        sequence, requested, happened, delivered = flips[name].T
        # An event counts whole microseconds.
        assert len(sequence) >= len(film) - 1 and (requested < happened + 1000).all(), name
        assert (happened <= delivered).all(), name
        assert (np.diff(sequence) >= 1).all(), name
        # Without the commits that switch the CRTC, which has no vblanks to count while it is off.
        drift = np.diff(happened - sequence * PERIOD_NS)[:len(film) - 2]
        assert abs(drift).max() <= PERIOD_NS / 2, name

    events = {name: flips[name][:, [0, 2]] for name in runs.keys() - {"dirty"}}
    assert on_the_grid(events["steady"]) and set(np.diff(events["steady"][:, 0])) == {1} and on_the_grid(events["slow"])
    # A program that takes longer than a period is not held up to the next multiple.
    _, requested, _, delivered = flips["late"][:len(film) - 1].T
    assert (delivered - requested).max() < PERIOD_NS / 4
    # Each wait agrees with the flip before it, and a flip never shifts the vblanks under a listener.
    assert all(on_the_grid(np.array(pair)) for pair in zip(events["waiting"], vblanks["waiting"][1:], strict=True))
    assert on_the_grid(np.concatenate([vblanks["overheard"], events["overheard"][1:]]))
    # A commit with no event does not use up the vblank that its program waits for next.
    assert set(np.diff(vblanks["dirty"][1:, 0])) == {1}
