# SPDX-License-Identifier: GPL-2.0-only
"""Every name and wiring that the overlays offer lights its glass on the emulated board."""
import itertools
import re

import pytest

from models import GLASSES, Wiring
from rig import kernels, overlays
from rig.board import PUMP_CHIPS, Board, Site
from rig.host import PROJECT, run
from rig.overlay_board import OverlayBoard, draw_on_all
from rig.presets import BOARDS, PRODUCTS, glass_of, model_of

DATA = (5, 6, 12, 13, 16, 19, 20, 21)


def panel(line, name, model, bus, glass=None, external_vcc=False, **wires):
    external_vcc = external_vcc or GLASSES[model].chip not in PUMP_CHIPS
    return line, Site(name, model, bus, glass=glass or {}, wiring=Wiring(bus, external_vcc=external_vcc, **wires))


def named_panels(names):
    """On I2C where the panel has it, otherwise on SPI. The board answers at any address."""
    selects = ((bus, select) for bus in range(7) for select in range(2))
    for number, name in enumerate(names):
        model = name if name in GLASSES else model_of(name)
        if name in overlays.parameters("oled-i2c"):
            yield panel(f"oled-i2c,{name},address={0x10 + number},speed=400000", name, model, "i2c", BOARDS.get(name),
                        bus_number=1, address=0x10 + number)
        else:
            bus, select = next(selects)
            yield panel(f"oled-spi,{name},spi{bus}-{select},dc_pin={100 + number},reset-gpio={200 + number}", name,
                        model, "spi", BOARDS.get(name), bus_number=bus, address=select, dc=100 + number,
                        reset=200 + number)


def assert_all_lit(panels):
    board = OverlayBoard(list(panels))
    assert draw_on_all(kernels.stock(), board) == dict.fromkeys(board.sites, True)


@pytest.mark.parametrize("names", [
    pytest.param(BOARDS, id="boards"),
    pytest.param([name.removesuffix("-panel") for name in GLASSES], id="modules-and-controllers"),
])
def test_panels_by_name(names):
    assert_all_lit(named_panels(names))


def test_products_by_name():
    """Only the address or the chip select is added to the word, so those with the same pins share them."""
    selects, panels = itertools.product(range(7), range(2)), []
    for number, (name, product) in enumerate(PRODUCTS.items()):
        model, glass = model_of(name), glass_of(name)
        assert product.buses == tuple(bus for bus in ("spi", "i2c", "parallel")
                                      if name in overlays.parameters(f"oled-{bus}"))
        if "i2c" in product.buses:
            panels.append(panel(f"oled-i2c,{name},address={0x10 + number}", f"{name}-i2c", model, "i2c", glass,
                                bus_number=1, address=0x10 + number, reset=product.reset))
        if "spi" in product.buses:
            bus, select = next(selects)
            panels.append(panel(f"oled-spi,{name},spi{bus}-{select}", f"{name}-spi", model, "spi", glass,
                                bus_number=bus, address=select, dc=product.dc, reset=product.reset))
    assert_all_lit(panels)


def test_no_name_is_left_out():
    named = {name for overlay in overlays.NAMES for name, data in overlays.parameters(overlay).items()
             if b"compatible=" in data}
    assert named == {*BOARDS, *PRODUCTS, *(name.removesuffix("-panel") for name in GLASSES)}


def test_the_defaults():
    assert_all_lit([panel("oled-i2c", "i2c", "ssd1306-panel", "i2c", bus_number=1, address=0x3c),
                    panel("oled-spi", "spi", "ssd1306-panel", "spi", dc=24, reset=25)])


def test_other_wirings():
    data = ",".join(f"d{bit}_pin={40 + bit}" for bit in range(8))
    assert_all_lit([
        panel("oled-parallel,mi9664co,vcc_pin=23,vdd_pin=22", "8080", "mi9664co", "8080", data=DATA, dc=24, wr=26,
              reset=25, rails={"vcc": 23, "vdd": 22}),
        panel(f"oled-parallel,mi12864no,{data},dc_pin=48,enable_pin=49,cs_pin=50,no-reset", "6800", "mi12864no", "6800",
              data=tuple(range(40, 48)), dc=48, enable=49, cs=50),
        panel("oled-spi,mcot256064c1y,spi0-1,three-wire,reset_pin=51,vci_pin=52,vddio_pin=53,vcc_pin=54", "3-wire",
              "mcot256064c1y", "spi-3wire", address=1, reset=51, rails={"vci": 52, "vddio": 53, "vcc": 54}),
        panel("oled-spi,ssd1327,spi1-0,waveshare-pins,dc_pin=59", "pins", "ssd1327-panel", "spi", bus_number=1, dc=59,
              reset=27),
        # Two panels on one logic supply and one reset line.
        panel("oled-i2c,i2c3,vdd_pin=55,vbat_pin=56,reset_pin=58", "left", "ssd1306-panel", "i2c", bus_number=3,
              address=0x3c, reset=58, rails={"vdd": 55, "vbat": 56}),
        panel("oled-i2c,i2c3,address=0x3d,vdd_pin=55,vcc_pin=57,reset_pin=58", "right", "ssd1306-panel", "i2c",
              bus_number=3, address=0x3d, reset=58, rails={"vdd": 55, "vcc": 57}, external_vcc=True),
    ])


def test_the_manuals_plain_example(tmp_path):
    """The I2C and the SPI example, in one boot. The board's spi0 has a spidev node on each chip select."""
    sources = re.findall(r"```dts\n(.*?)```", (PROJECT / "Documentation/using/other-boards.md").read_text(), re.S)
    blobs = [tmp_path / "i2c.dtbo", tmp_path / "spi.dtbo"]
    for source, blob in zip(sources, blobs, strict=True):
        run("dtc", "-@", "-O", "dtb", "-o", blob, "-", input=source)
    _, on_i2c = panel("", "status", "ssd1306-panel", "i2c", dict(height=32, com_pins=0, column_remap=False,
                      reverse_scan=False), bus_number=1, address=0x3c, reset=25)
    _, on_spi = panel("", "front", "sh1106-panel", "spi", dc=24, reset=27)
    assert draw_on_all(kernels.stock(), Board([on_i2c, on_spi]), overlays=blobs) == {"status": True, "front": True}
