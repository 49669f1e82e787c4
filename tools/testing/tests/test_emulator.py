# SPDX-License-Identifier: GPL-2.0-only
"""The parts of `make run` that need no boot: the lines that it takes, its readings and its GIF."""
import dataclasses
import io
import tracemalloc

import numpy as np
import pytest
from PIL import Image, ImageSequence

from emulator import Refusal, plan, system
from emulator.bench import MOST_RULES, Bench
from emulator.film import LONGEST_DELAY, GifWriter
from models import GLASSES, I2cMessage, Mark, Pin, Wiring
from models.chips import CHIPS
from models.scan import common_lines, segment_lines
from rig import pictures, presets

SECOND = 10 ** 9


def wirings(panel="", glass=""):
    return [attachment.wiring for attachment in plan.make(panel, glass).attachments]


def bonding(glass, flip_horizontal=False, flip_vertical=False):
    """The chip's lines from the left and from the top, as the viewer has them, and what else shapes the picture."""
    segments, commons = list(segment_lines(glass, CHIPS[glass.chip].WIDTH)), list(common_lines(glass))
    across, down = (commons, segments) if glass.sideways else (segments, commons)
    return (across[::-1 if flip_horizontal else 1], down[::-1 if flip_vertical else 1], glass.chip, glass.com_pins,
            glass.colour_order, glass.converter, glass.max_contrast)


@pytest.mark.parametrize("name", [*presets.BOARDS, *presets.PRODUCTS])
def test_a_presets_parameters_describe_its_glass(name):
    [attachment] = plan.make(name, "").attachments
    real = dataclasses.replace(GLASSES[presets.model_of(name)], **presets.glass_of(name))
    mounting = attachment.mounting
    assert bonding(attachment.glass, mounting.flip_horizontal, mounting.flip_vertical) == bonding(real)


@pytest.mark.parametrize("text", [
    "oled-i2c,sh1106,address=0x3d,label=Desk oled-spi,ssd1322",
    "sh1106,address=0x3d,label=Desk;ssd1322",
    "OLED-I2C, SH1106, Address = 0X3D, label=Desk  oled-spi,ssd1322,",
    "\ufeff# Two panels\r\ndtoverlay=oled-i2c,sh1106\r\ndtparam=address=0x3d,label=Desk\r\n\r\n"
    "dtoverlay=oled-spi,ssd1322\r\n",
    "dtparam=i2c_arm=on\ndtoverlay=vc4-kms-v3d\ndtparam=cma-128\narm_boost=1\n[all]\n"
    "dtoverlay=oled-i2c,sh1106,address=0x3d,label=Desk\ndtparam=spi=on\ndtoverlay=oled-spi,ssd1322",
])
def test_lines_as_users_type_them(text):
    assert {device: str(line) for device, line in plan.make(text, "").lines.items()} == {
        "1-003d": "oled-i2c,sh1106,address=0x3d,label=Desk", "spi0.0": "oled-spi,ssd1322"}


def test_the_wires_are_those_of_the_line():
    assert wirings() == [Wiring("i2c", 1, 0x3c)]
    assert wirings("oled-i2c,i2c_csi_dsi,vcc_pin=23") == [Wiring("i2c", 10, 0x3c, rails={"vcc": 23}, external_vcc=True)]
    assert wirings("oled-spi,spi1-2,three-wire,no-reset") == [Wiring("spi-3wire", 1, 2)]
    assert wirings("oled-parallel,enable_pin=26") == [
        Wiring("6800", reset=25, dc=24, enable=26, data=(5, 6, 12, 13, 16, 19, 20, 21))]
    assert [wiring.shared for wiring in wirings("oled-spi oled-spi,spi0-1,reset_pin=4")] == [{24}, {24}]


def test_glass_takes_the_wires_of_its_line_unless_it_names_others():
    [other] = plan.make("oled-spi,dc_pin=5", "sh1106").attachments
    assert (other.glass.chip, other.wiring) == ("SH1106", Wiring("spi", dc=5, reset=25))
    assert wirings("oled-i2c,i2c3", "sh1106,address=0x3d") == [Wiring("i2c", 3, 0x3d)]
    assert wirings("oled-spi,reset_pin=4", "ssd1306,dc_pin=5") == [Wiring("spi", dc=5, reset=4)]
    assert wirings("oled-spi", "oled-i2c") == [Wiring("i2c", 1, 0x3c)]
    assert plan.make("", "sh1106").lines == {}


@pytest.mark.parametrize("panel, glass, cause", [
    ("oled-spi,rotaet=180", "", 'PANEL: oled-spi has no parameter "rotaet"; did you mean rotate'),
    ("", "sh1160", 'GLASS: .* no parameter "sh1160"; did you mean .*sh1106'),
    ("oled-i2c,ssd1322", "", "ssd1322 is not for I2C; it goes with oled-spi"),
    ("oled-i2c", "ssd1351", "GLASS: ssd1351 is not for I2C"),
    ("oled-spi", "ssd1306,address=0x3d", "GLASS: address is not for SPI"),
    ("[pi4]\ndtoverlay=oled-i2c", "", r"PANEL: .* leave out \[pi4\]"),
    ("dtoverlay=ssd1306", "", "PANEL: no line has one of the overlays"),
    ("oled-usb", "", 'no overlay "oled-usb"'),
    ("oled-i2c,width=wide", "", 'width takes a number .* not "wide"'),
    ("oled-i2c,width=0x100000000", "", "width takes a number"),
    ("oled-i2c,init-sequence=a", "", "pairs of hexadecimal digits"),
    ("oled-i2c,label", "", "label needs a value"),
    ("oled-i2c,speed=0", "", "slowest is 1000"),
    ("oled-i2c,rotate=45", "", "rotate is 0, 90, 180 or 270"),
    ("oled-i2c,width=200", "", "does not fit the 128x64 lines of the SSD1306"),
    ("oled-i2c,height=0", "", "no glass has that"),
    ("oled-i2c,address=0x78", "", "0x78 is no I2C address"),
    ("oled-i2c,i2c-path=/soc", "", "no bus /soc"),
    ("oled-i2c,i2c-path=spi0", "", "does not lead to an I2C bus"),
    ("oled-i2c,vci_pin=4", "", "has no rail vci"),
    ("oled-spi,dc_pin=25", "", "GPIO 25 has two jobs"),
    ("oled-spi,dc_pin=600", "", "and no 600"),
    ("oled-i2c sh1106", "", "PANEL: two panels are at 1-003c"),
    ("", "ssd1306 sh1106", "GLASS: two panels are at 1-003c"),
    ("oled-i2c " * 17, "", "more than the 16"),
])
def test_a_bad_line_is_refused_with_its_cause(panel, glass, cause):
    with pytest.raises(Refusal, match=cause) as refusal:
        plan.make(panel, glass)
    assert "\n" not in str(refusal.value)


def test_only_names_reach_apt():
    assert system.package_names("Mpv, g++  mpv") == ["g++", "mpv"]
    for text in ("-oDir=/", "mpv-", "$(id)"):
        with pytest.raises(Refusal, match="not the name of a Debian package"):
            system.package_names(text)


def message(data, address=0x3c):
    return I2cMessage(0, 0, 1, address, 100_000, data)


def test_the_readings():
    bench = Bench(plan.make("oled-i2c", "").attachments)
    [probe] = bench.probes
    # 9 clocks for each of 100 bytes and 11 around them, at 10 µs, and 20 µs for the message.
    traffic = [message(b"\x40" + bytes(99)), message(bytes(100), address=0x3d)] * 20
    bench.feed([Mark(SECOND, "frames 1-003c=5"), *traffic, Mark(3 * SECOND, "frames 1-003c=45 spi0.0=7")])
    reading = probe.reading
    assert (reading.frames_per_second, reading.bus_hz, reading.pixel_bytes_per_second) == (20, 100_000, 990)
    assert reading.bus_load == pytest.approx(20 * 0.00913 / 2)
    bench.feed([Mark(4 * SECOND, "frames")])
    assert (probe.reading.frames_per_second, probe.reading.bus_load) == (None, 0)


def test_a_supply_that_is_active_low():
    bench = Bench(plan.make("oled-i2c,vcc_pin=23,vcc-active-low", "").attachments)
    for level in (False, True):
        bench.feed([Pin(0, 23, level)])
        assert bench.probes[0].panel.rail_on("vcc") != level


def test_a_long_run_of_broken_rules_takes_no_more_memory():
    def run_for(rounds):
        for number in range(rounds):
            bench.feed([message(bytes([0, 0x81, number % 256, 0xa8, number % 14, 0xdb, number % 256]))])
        return tracemalloc.get_traced_memory()[0]

    bench = Bench(plan.make("oled-i2c", "").attachments)
    tracemalloc.start()
    try:
        early, late = run_for(500), run_for(5000)
    finally:
        tracemalloc.stop()
    assert late - early < 10_000 and len(bench.rules()[0]) == MOST_RULES


def test_the_gif_has_each_frame_for_its_time():
    frames = [pictures.noise(40, 30).convert("1").convert("RGB") for _ in range(3)]
    frames[1].paste("red", (5, 6, 20, 9))
    frames[2].paste("blue", (30, 20, 40, 30))
    writer = GifWriter(file := io.BytesIO())
    for frame, delay in zip(frames, (4, LONGEST_DELAY + 7, 100)):
        writer.add(frame, delay)
    writer.finish()
    read = [(np.asarray(frame.convert("RGB")), frame.info["duration"])
            for frame in ImageSequence.Iterator(Image.open(file))]
    assert [duration for _, duration in read] == [40, 10 * LONGEST_DELAY, 70, 1000]
    assert all(np.array_equal(seen, frames[number]) for (seen, _), number in zip(read, (0, 1, 1, 2)))
