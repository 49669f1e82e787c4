# SPDX-License-Identifier: GPL-2.0-only
"""Odd buffers and useless clips give the exact picture, or EINVAL."""
import pytest

from rig.board import Site
from rig.stage import Stage
from scenes import scenes

pytestmark = pytest.mark.kernel_api

SITES = (Site("mono", "mi12864lo", "spi"), Site("grey", "mcot256064c1y", "spi", properties={"rotation": 180}),
         Site("colour", "mi9664co", "spi", properties={"rotation": 90}))


def play_all(kernel, *ways):
    stage = Stage(*SITES)
    films = {name: [stage.noise(name), *scenes(*stage.size(name))["sprite"][:3]] for name in stage.names}
    stage.verify(kernel, [stage.play(name, method, film, fourcc, **options)
                          for name, film in films.items() for method, fourcc, options in ways])


def test_odd_pitches_offsets_and_source_rectangles(kernel):
    play_all(kernel, ("flip", "XR24", {"pad": 3, "offset": 1}), ("atomic", "RG16", {"pad": 1, "offset": 4097, "x": 7}),
             ("dirty", "AR24", {"x": 33, "y": 5}), ("atomic", "XR24", {"y": 100, "pad": 4000}))


def test_thousands_of_useless_clips(kernel):
    play_all(kernel, ("atomic", "XR24", {"clips": "wild"}), ("atomic", "RG16", {"clips": "wild", "x": 3, "y": 9}))


def test_a_flood_of_commits(kernel):
    play_all(kernel, ("flood", "XR24", {}))


def test_what_cannot_be_shown_is_refused(kernel):
    stage = Stage(SITES[0])
    film = [stage.noise("mono", seed) for seed in (1, 2)]
    # Empty and inverted.
    clips = [(method, rows) for method in ("atomic", "dirty") for rows in ("9-8", "9-2")]
    values = stage.verify(kernel, [
        f"record pitch {stage.play('mono', 'flip', film, pad=-4, quiet=1)}",
        f"record format client mono flip XB24 {stage.film(film)}",
        *(f"record {method}{rows} {stage.play('mono', method, film, clips=rows, quiet=1)}" for method, rows in clips),
        stage.play("mono", "flip", film)]).values
    assert values["pitch"].endswith("ADDFB2: Invalid argument")
    assert values["format"].endswith("Invalid argument")
    assert all(values[method + rows].endswith("Invalid argument") for method, rows in clips)


def test_a_clip_beyond_the_buffer_is_refused_or_cut_to_size(kernel):
    stage = Stage(SITES[0])
    film = [stage.noise("mono", seed) for seed in (1, 2)]
    play = stage.play("mono", "atomic", film, clips="0-5000", quiet=1, then="dpms")
    values = stage.boot(kernel, f"record client {play}").values
    shown = [stage.shows("mono", film[1]) for mark in stage.replay() if mark.text == "after mono"]
    assert shown == [True] or values["client"].endswith("Invalid argument")
