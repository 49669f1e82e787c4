# SPDX-License-Identifier: GPL-2.0-only
"""Panels that share a bus, lines or regulators do not disturb each other."""
import pytest

from matrix import variant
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


def sites_of(pair, a, b):
    first, second, bus, sharing = PAIRS[pair]
    return Site(a, first, bus, "vcc"), Site(b, second, bus, "vcc", beside=a, sharing=sharing)


@pytest.mark.kernel_api
def test_the_second_panel_to_light_leaves_the_shared_reset_alone(kernel):
    stage = Stage(*sites_of("i2c-reset", "a", "b"))
    stage.boot(kernel, [f"{stage.play(name, 'fb-write', [stage.noise(name)])}\nmark lit" for name in "ab"])
    for _ in stage.at("lit", 2):
        assert stage.panel("a").resets == 1, "the lit neighbour was reset"


def disturbance(stage, films, steady, busy):
    """Lines of script that draw on a pair, and then do all they can to one of the two."""
    board = stage.board
    upsets = [f"blank {busy} 1", f"blank {busy} 0", f"{board.fault(busy, 3)}\nrecord _ put {busy} reset 1\nsleep 2",
              f"put {busy} reset 1", board.unbind(busy), f"{board.bind(busy)}\n{stage.write(busy, films[busy][-1])}"]
    return [board.unbind(steady), board.unbind(busy), board.bind(busy), board.bind(steady),
            *(f"job {stage.play(name, 'fb-write', films[name])}" for name in (steady, busy)), "join",
            f"mark look {steady}", *(f"{upset}\nmark look {steady}" for upset in upsets)]


@pytest.mark.kernel_api
@pytest.mark.parametrize("steady, busy", [("a", "b"), variant("b", "a")])
def test_neighbours(kernel, steady, busy):
    stage = Stage(*(site for pair in PAIRS for site in sites_of(pair, f"{pair}-a", f"{pair}-b")))
    films = {name: [*scenes(*stage.size(name))["spectrum"][:8], stage.noise(name)] for name in stage.names}
    script = [line for pair in PAIRS for line in disturbance(stage, films, f"{pair}-{steady}", f"{pair}-{busy}")]
    recording = stage.boot(kernel, [*script, "suspend_devices", "mark resumed"])
    resets = {f"{pair}-{steady}": set() for pair in PAIRS}
    for mark in stage.replay():
        word, _, name = mark.text.partition(" ")
        if word == "look":
            assert stage.shows(name, films[name][-1]), f"{name} lost its picture"
            resets[name].add(stage.panel(name).resets)
        elif word == "resumed":
            assert all(stage.shows(name, film[-1]) for name, film in films.items())
    assert all(len(counts) == 1 and counts != {0} for counts in resets.values()), resets
    assert not recording.lines_high()
