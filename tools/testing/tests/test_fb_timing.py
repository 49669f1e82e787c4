# SPDX-License-Identifier: GPL-2.0-only
"""When the fb node's drawing reaches the glass, and when its waits return."""
import numpy as np
import pytest

from rig.board import Site
from rig.stage import Stage
from scenes import scenes

pytestmark = [pytest.mark.kernel_api, pytest.mark.timed]

SPI = Site("a", "mi12864lo", "spi", "vcc")
PERIOD_MS = 1000 / 88
# A frame is compared with the glass this long after it was drawn.
TWO_REFRESHES = int(2 * PERIOD_MS)
FILM = scenes(128, 64)["sprite"][:6]


def pictures_between_frames(stage):
    """Each panel's glass whenever its bus falls quiet for a millisecond. The recording must have been replayed."""
    ends = {}
    for name, transfers in stage.recording.traffic.items():
        ends |= {id(this): name for this, then in zip(transfers, transfers[1:]) if then.time - this.end > 1e6}
        ends[id(transfers[-1])] = name
    seen = {name: [] for name in stage.names}
    for event in stage.recording.steps():
        name = ends.get(id(event))
        if name and stage.panel(name).lit:
            seen[name].append(stage.panel(name).picture().tobytes())
    return seen


def test_mmap_drawing_runs_at_the_panels_pace(kernel):
    stage = Stage(SPI)
    film = scenes(128, 64)["sprite"]
    stage.verify(kernel, [stage.write("a", stage.noise("a")),
                          stage.play("a", "fb-mmap", film, sync="none", rate=100, count=300, quiet=1, hold=100)])
    seen = pictures_between_frames(stage)["a"]
    whole = {stage.expected("a", frame).tobytes() for frame in film}
    assert sum(picture in whole for picture in seen) >= 240


def test_the_newest_frame_wins_on_a_slow_bus(kernel):
    stage = Stage(Site("a", "mi12864lo", "i2c", hz=100_000))
    film = scenes(128, 64)["noise"]
    recording = stage.boot(kernel, [stage.write("a", film[-1]), "mark start",
                                    stage.play("a", "fb-write", film, sync="none", rate=100, quiet=1), "mark end"])
    for _ in stage.at("end", 1):
        assert stage.shows("a", film[-1])
    # A third of a second of drawing, the frame under way, and the newest: not 33 frames of 93 ms.
    assert recording.time("end") - recording.time("start") < 0.6e9


def test_a_frame_that_is_panned_to_or_drawn_within_a_period_is_seen_only_whole(kernel):
    quickly, slowly = dict(slow=int(PERIOD_MS) - 3), dict(slow=30)
    ways = {"vsync": ("fb-mmap", dict(sync="vsync", **quickly)),
            "fsync": ("fb-mmap", dict(sync="fsync", pause=7, **quickly)),
            "pan": ("fb-pan", dict(sync="none", **slowly)), "pan-vsync": ("fb-pan", dict(sync="vsync", **slowly))}
    stage = Stage(*(Site(name, "mi12864lo", "spi") for name in ways))
    stage.verify(kernel, [f"{stage.write(name, FILM[-1])}; {stage.play(name, method, FILM, **options)}"
                          for name, (method, options) in ways.items()])
    for name, seen in pictures_between_frames(stage).items():
        assert set(seen) == {stage.expected(name, frame).tobytes() for frame in FILM}, name


def test_a_frame_in_one_write_is_seen_only_whole(kernel):
    """One CPU does nothing but write(), so the other mostly comes for the page in the middle of that."""
    # Each frame is then one transfer, so that a pause of the host cannot look like the end of one.
    stage = Stage(Site("a", "mi12864lo", "spi", properties={"solomon,conservative": 1}))
    film = [stage.noise("a", seed) for seed in range(3)]
    writer = stage.play("a", "fb-write", film, sync="none", count=10 ** 9, quiet=1)
    recording = stage.boot(kernel, [
        stage.write("a", film[0]), f"{writer} & writer=$!",
        "until [ $(stats a | sed -n 's/^frames //p') -gt 50 ]; do sleep 0.2; done", "kill $writer", "mark end"], cpus=2)
    seen = {stage.panel("a").picture().tobytes() for event in recording.steps()
            if stage.panel("a").lit and event.time < recording.time("end")}
    assert seen == {stage.expected("a", frame).tobytes() for frame in film}


def test_drawing_is_seen_within_two_refreshes_whatever_came_before(kernel):
    stage = Stage(SPI)
    unwaited = dict(sync="none", pause=TWO_REFRESHES)
    timers = "grep -c oled_fbdev_tick /proc/timer_list"
    script = [stage.write("a", stage.noise("a")), "exec 3<$(fb a)"]
    for method in ("fb-mmap", "fb-write"):
        script += [stage.play("a", method, FILM, **unwaited), stage.play("a", method, FILM, before=1, **unwaited),
                   *(f"{stage.play('a', method, FILM, sync=sync)}; {stage.play('a', method, FILM, **unwaited)}"
                     for sync in ("fsync", "vsync"))]
    recording = stage.verify(kernel, [
        *script, f"job {stage.play('a', 'fb-write', FILM, sync='none', rate=200, count=100, quiet=1)}", "sleep 0.3",
        f"record drawing {timers}", "join", stage.play("a", "fb-write", FILM), f"record synced {timers}"])
    assert (recording.values["drawing"], recording.values["synced"]) == ("1", "0")


def test_a_loop_of_waits_keeps_the_panel_s_pace(kernel):
    stage = Stage(SPI)
    count = 20
    loops = [("fb-write", "fsync"), ("fb-write", "vsync"), ("fb-idle", "vsync"), ("fb-pan", "none"),
             ("fb-pan", "vsync")]
    states = {"lit": stage.write("a", FILM[0]), "blanked": "blank a 1",
              "taken": f"job {stage.play('a', 'flip', FILM, quiet=1, hold=5000)}; sleep 0.5"}
    script = []
    for state, entry in states.items():
        script += [entry]
        for method, sync in loops:
            script += [f"mark edge {state} {method} {sync}",
                       stage.play("a", method, FILM, sync=sync, count=count, quiet=1)]
        script += ["mark edge", f"record {state} get a state"]
    recording = stage.verify(kernel, [*script, "join"])
    assert [recording.values[state] for state in states] == ["on", "off", "on"]
    edges = [mark for mark in recording.marks if mark.text.startswith("edge")]
    for edge, ms in zip(edges, np.diff([mark.time for mark in edges]) / 1e6):
        # Setting the mode and closing the node may each take a refresh too.
        assert edge.text == "edge" or count - 1 <= ms / PERIOD_MS <= count + 3.5, edge.text
