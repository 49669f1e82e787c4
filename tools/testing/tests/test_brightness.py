# SPDX-License-Identifier: GPL-2.0-only
"""The backlight device, the night range and gamma."""
import numpy as np
import pytest
from PIL import Image

from matrix import every_chip
from models import render
from rig.board import Site
from rig.stage import Stage

# The lowest pre-charge and VCOMH, by opcode: for a chip, or else by bits in a pixel.
NIGHT = {1: {0xd9: 0x11, 0xdb: 0}, 4: {0xbe: 0}, 16: {0xbb: 0, 0xbe: 0},
         "SH1122": {0xd9: 0x11, 0xdb: 0, 0xdc: 0}, "SSD1320": {0xd9: 0x11, 0xdb: 0, 0xbc: 0}}


def white(stage):
    return [stage.write(name, Image.new("RGB", stage.size(name), "white")) for name in stage.names]


def each(stage, command):
    return "\n".join(command.format(name) for name in stage.names)


def lights(stage):
    return {name: np.atleast_1d(stage.panel(name).light()[0, 0]) for name in stage.names}


def test_the_scale_and_the_colour_balance(kernel):
    stage = Stage(*every_chip())
    levels = (255, 128, 16, 0)
    recording = stage.boot(kernel, [
        "(cd /sys/class/backlight/oled-mi12864lo; record scale cat max_brightness brightness)",
        *white(stage), "mark level", *(each(stage, f"backlight {{}} brightness {n}") + "\nmark level" for n in levels)])
    default, *seen = [lights(stage) for _ in stage.at("level", 1 + len(levels))]
    assert recording.values["scale"] == "255\n255"
    for name in stage.names:
        shares = np.array([light[name] / default[name] for light in seen])
        assert (shares[0] == 1).all() and (np.diff(shares, axis=0) < 0).all(), name
        assert 0 < shares[-1].min() and shares[-1].max() < 0.11, name
        assert (shares.max(axis=1) / shares.min(axis=1) < 1.07).all(), name
        if len(default[name]) == 3:
            drawn = render(default[name][None, None], stage.panel(name).glass).getpixel((9, 9))
            assert min(drawn) > 100 and max(drawn) - min(drawn) <= 3, f"white has a tint on the {name}"


@pytest.mark.kernel_api
def test_the_level_survives(kernel):
    stage = Stage(*every_chip())
    upsets = ["", each(stage, "blank {0} 1; blank {0} 0"), "suspend_devices", "sleep 60",
              each(stage, "backlight {0} bl_power 4; backlight {0} bl_power 0"),
              "\n".join(f"{stage.board.fault(name, 1)}; record _ put {name} reset 1" for name in stage.names)
              + "\nsleep 3"]
    stage.boot(kernel, [each(stage, "backlight {} brightness 40"), *white(stage),
                        *(f"{upset}\nmark level" for upset in upsets)])
    first, *later = [np.concatenate(list(lights(stage).values())) for _ in stage.at("level", len(upsets))]
    assert 0 < first.min() and first.max() < 0.25
    assert all(np.array_equal(first, light) for light in later)


@pytest.mark.kernel_api
def test_a_backlight_belongs_to_its_panel(kernel):
    stage = Stage(Site("a", "mi12864lo", "i2c", "vcc"), Site("b", "mi12864lo", "spi", "vcc"))
    stage.boot(kernel, [*white(stage), "blank a 1", "mark lit b", "blank a 0", "backlight b bl_power 4", "mark lit a"])
    for [lit] in stage.at("lit", 2):
        for name in stage.names:
            assert (lights(stage)[name][0], stage.panel(name).rail_on("vcc")) == (name == lit, name == lit)


def lowest(panel):
    return NIGHT.get(panel.glass.chip, NIGHT[panel.bits])


def test_night_lowers_the_voltages_and_gives_them_back(kernel):
    stage = Stage(*every_chip())
    stage.boot(kernel, [*white(stage), "mark look", each(stage, "put {} night 1"), "mark look",
                        each(stage, "put {} night 0"), "mark look"])
    day, night, again = [{name: {opcode: panel.register(opcode)[0] for opcode in lowest(panel)}
                          for name, panel in stage.recording.panels.items()} for _ in stage.at("look", 3)]
    assert day == again
    for name in stage.names:
        assert night[name] == lowest(stage.panel(name)) != day[name]


def test_gamma_loads_a_table_within_the_brightest_pulse(kernel):
    with_tables = ("SSD1320", "SSD1322", "SSD1325", "SSD1327", "SSD1331", "SSD1332", "SSD1351", "SSD1362")
    stage = Stage(*(site for site in every_chip() if site.bonded_glass().chip in with_tables))
    gammas = ("0", "1.0", "2.2", "3", "0")
    stage.boot(kernel, [*white(stage), *(each(stage, f"put {{}} gamma {gamma}") + "\nmark look" for gamma in gammas)])
    tables = [{name: stage.panel(name).grey_table for name in stage.names} for _ in stage.at("look", len(gammas))]
    assert tables[0] == tables[-1] and tables[0]["mcot256064c1y"][:3] == (0, 0, 8)
    assert tables[2]["mcot256064c1y"] == (0, 1, 2, 3, 6, 10, 15, 21, 28, 36, 46, 57, 69, 82, 96, 112)
    # No step of the SSD1325's may be above 8, which lifts the top of a steep curve.
    assert tables[0]["ssd1325"] == tuple(range(0, 61, 4)) and tables[3]["ssd1325"][-5:] == (28, 36, 44, 52, 60)
    for name, built_in in tables[0].items():
        for table in (loaded[name] for loaded in tables[1:-1]):
            assert table[-1] == built_in[-1] and (np.diff(table) > 0).all(), name
        assert sum(tables[1][name]) > sum(tables[2][name]) >= sum(tables[3][name])
