# SPDX-License-Identifier: GPL-2.0-only
"""Panels that share a bus, lines or regulators do not disturb each other."""
import pytest

from rig.board import Site
from rig.stage import Stage
from scenes import scenes

PAIRS = {
    "i2c-bus": ("mi12864lo", "mi12864lo", "i2c", ("bus",)),
    "i2c-reset": ("mi12864lo", "ssd1315-panel", "i2c", ("bus", "reset", "vdd")),
    "spi-everything": ("ssd1306-panel", "ssd1309-panel", "spi", ("bus", "reset", "dc", "vdd", "vcc")),
    "dc-across-buses": ("mi12864no", "mi9664co", "spi", ("dc", "vdd")),
    "vci": ("mcot256064c1y", "ssd1351-panel", "spi", ("bus", "reset", "dc", "vci", "vddio")),
}


def stage_for(pair):
    first, second, bus, sharing = PAIRS[pair]
    return Stage(Site("a", first, bus, "vcc"), Site("b", second, bus, "vcc", beside="a", sharing=sharing))


def test_the_second_panel_to_light_leaves_the_shared_reset_alone(kernel):
    stage = stage_for("i2c-reset")
    stage.boot(kernel, [f"{stage.play(name, 'fb-write', [stage.noise(name)])}\nmark lit" for name in "ab"])
    for _ in stage.at("lit", 2):
        assert stage.panel("a").resets == 1, "the lit neighbour was reset"


@pytest.mark.parametrize("pair", PAIRS)
@pytest.mark.parametrize("steady, busy", ["ab", "ba"])
def test_neighbours(kernel, pair, steady, busy):
    stage = stage_for(pair)
    board = stage.board
    films = {name: [*scenes(*stage.size(name))["spectrum"][:8], stage.noise(name)] for name in "ab"}
    redraw = stage.write(busy, films[busy][-1])
    upsets = [f"blank {busy} 1", f"blank {busy} 0", f"{board.fault(busy, 3)}\nrecord _ put {busy} reset 1\nsleep 2",
              f"put {busy} reset 1", board.unbind(busy), f"{board.bind(busy)}\n{redraw}"]
    recording = stage.boot(kernel, [
        board.unbind("a"), board.unbind("b"), board.bind(busy), board.bind(steady),
        *(f"job {stage.play(name, 'fb-write', film)}" for name, film in films.items()), "join", "mark look",
        *(f"{upset}\nmark look" for upset in upsets), "suspend_devices", "mark resumed"])
    resets = set()
    for mark in stage.replay():
        if mark.text == "look":
            assert stage.shows(steady, films[steady][-1]), "the neighbour lost its picture"
            resets.add(stage.panel(steady).resets)
        elif mark.text == "resumed":
            assert all(stage.shows(name, film[-1]) for name, film in films.items())
    assert len(resets) == 1 and resets != {0}
    assert not recording.lines_high()
