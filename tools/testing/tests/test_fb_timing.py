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


def test_a_program_that_draws_and_then_waits_shows_only_whole_frames(kernel):
    # A habit shows only at the first wait, so the last value says if the first frame may be unfinished.
    ways = {"vsync": ("fb-mmap", dict(sync="vsync"), 1), "fsync": ("fb-mmap", dict(sync="fsync"), 1),
            "primed": ("fb-mmap", dict(sync="vsync", prime=1), 1),
            "stumbling": ("fb-mmap", dict(sync="vsync", slow_from=1), 0),
            "resting": ("fb-mmap", dict(sync="vsync", prime=1, slow_from=2, pause=100), 0),
            "preempted": ("fb-mmap", dict(sync="vsync", late=1, slow_from=3), 0),
            "watched": ("fb-mmap", dict(sync="vsync", slow_from=1), 0),
            "pan": ("fb-pan", dict(sync="none"), 0), "pan-vsync": ("fb-pan", dict(sync="vsync"), 0)}
    stage = Stage(*(Site(name, "mi12864lo", "spi") for name in ways))
    stage.verify(kernel, ["exec 3<$(fb watched)", *(
        f"{stage.write(name, FILM[-1])}; {stage.play(name, method, FILM, slow=30, **options)}"
        for name, (method, options, _) in ways.items())])
    films = pictures_between_frames(stage)
    for name, (_, _, unfinished) in ways.items():
        whole = [stage.expected(name, frame).tobytes() for frame in FILM]
        seen = films[name]
        first = seen.index(whole[0]) if unfinished else 0
        assert len(seen) >= len(FILM) and set(seen[first:]) <= set(whole), name


def test_a_program_that_waits_and_then_draws_is_shown_within_two_refreshes(kernel):
    stage = Stage(SPI)
    options = dict(before=1, sync="none")
    stage.boot(kernel, [
        stage.write("a", stage.noise("a")),
        *(stage.play("a", method, FILM, **options, pause=TWO_REFRESHES) for method in ("fb-mmap", "fb-write")),
        stage.play("a", "fb-mmap", FILM, **options, clear=1, rate=5, pause=TWO_REFRESHES),
        # No wait follows the last frame of a loop that never rests.
        f"job {stage.play('a', 'fb-mmap', FILM, **options, clear=1, quiet=1, hold=2000)}",
        f"usleep {int((len(FILM) + 4) * PERIOD_MS * 1000)}", "mark stopped", "join"])
    for _ in stage.at("stopped", 1):
        assert stage.shows("a", FILM[-1])


def test_one_program_s_waits_never_delay_another_s_frame(kernel):
    stage = Stage(SPI)
    noise = [stage.noise("a", seed) for seed in range(3)]
    script = [stage.write("a", noise[0])]
    for sync in ("fsync", "vsync"):
        for method in ("fb-mmap", "fb-write"):
            # The second program opens the node first, and draws once the other has waited and is resting.
            script += [f"job {stage.play('a', method, FILM, sync='none', start=300, pause=TWO_REFRESHES)}", "sleep 0.1",
                       stage.play("a", "fb-mmap", noise, sync=sync, hold=600), "join"]
    # Nor does an fsync() that follows the other's drawing.
    script += [f"job {stage.play('a', 'fb-mmap', FILM, sync='none', rate=10, pause=TWO_REFRESHES)}", "sleep 0.1",
               stage.play("a", "fb-idle", noise, quiet=1, count=20), "join"]
    stage.verify(kernel, script)


def test_a_loop_of_waits_keeps_the_panel_s_pace(kernel):
    stage = Stage(SPI)
    count = 20
    loops = [(method, sync) for method in ("fb-write", "fb-idle") for sync in ("fsync", "vsync")]
    loops += [("fb-pan", "none"), ("fb-pan", "vsync")]
    states = {"lit": stage.write("a", FILM[0]), "blanked": "blank a 1",
              "taken": f"job {stage.play('a', 'flip', FILM, quiet=1, hold=5000)}; sleep 0.5"}
    script = []
    for state, entry in states.items():
        script += [entry]
        for method, sync in loops:
            script += [f"mark edge {state} {method} {sync}",
                       stage.play("a", method, FILM, sync=sync, count=count, quiet=1)]
        script += ["mark edge", f"record {state} get a state"]
    # Another program's loop takes none of the turns.
    script += ["join", f"job {stage.play('a', 'fb-idle', FILM, count=3 * count, quiet=1)}", "mark edge shared",
               stage.play("a", "fb-pan", FILM, sync="none", count=count, quiet=1), "mark edge"]
    recording = stage.verify(kernel, [*script, "join"])
    assert [recording.values[state] for state in states] == ["on", "off", "on"]
    edges = [mark for mark in recording.marks if mark.text.startswith("edge")]
    for edge, ms in zip(edges, np.diff([mark.time for mark in edges]) / 1e6):
        # Setting the mode and closing the node may each take a refresh too.
        assert edge.text == "edge" or count - 1 <= ms / PERIOD_MS <= count + 3.5, edge.text
