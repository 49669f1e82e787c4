# SPDX-License-Identifier: GPL-2.0-only
"""Overrides reach the chip, and what is refused is refused by name."""
import re

import pytest

from matrix import MODULES, one_of
from models.wire import Pin
from rig import pictures
from rig.board import Site
from rig.host import PROJECT
from rig.stage import Stage

BRIGHT = {"max_contrast": (255,), "max_master_current": 15}
BRIGHT_COLOUR = {**BRIGHT, "max_contrast": (255, 255, 255)}

# Model, the properties without their vendor, the commands that must follow, and the glass that then looks right.
OVERRIDES = [
    ("ssd1306-panel", {"width": 128, "height": 32}, "a8 1f, da 02", {"height": 32, "com_pins": 0}),
    ("ssd1306-panel", {"width": 96, "height": 16}, "a8 0f, da 02", {"width": 96, "height": 16, "com_pins": 0}),
    ("ssd1306-panel", {"height": 32, "com-pins": 1}, "da 12", {"height": 32}),
    ("ssd1306-panel", {"width": 64, "height": 48, "col-offset": 32}, "a8 2f",
     {"width": 64, "height": 48, "col_offset": 32}),
    ("mi12864lo", {"com-pins": 3, "page-mode": 1, "contrast": 255, "clock": 0xf0, "precharge": 0x22, "vcomh": 0},
     "da 32, 20 02, 81 ff, d5 f0, d9 22, db 00", {"com_pins": 3, **BRIGHT}),
    ("mi12864lo", {"charge-pump": 0, "init-sequence": bytes.fromhex("02 d5 71 01 e3")}, "8d 10, d5 71", BRIGHT),
    ("mi12864no", {"col-offset": 0, "clock": 0}, "d5 00", {"col_offset": 0}),
    ("mi12864no", {"col-offset": 4, "page-mode": 1}, "20 02", {"col_offset": 4}),
    ("vgm096032a3w03", {"col-offset": 32, "pump-millivolt": 7500, "internal-iref": 1}, "8d 15, ad 10",
     {"col_offset": 32}),
    ("ssd1315-panel", {"pump-millivolt": 8500, "internal-iref": 1}, "8d 94, ad 30", {}),
    ("ssd1315-panel", {"pump-millivolt": 9000}, "8d 95", {}),
    ("sh1106-panel", {"pump-millivolt": 9000, "com-pins": 0, "vcomh": 0x40}, "33, da 02, db 40", {"com_pins": 0}),
    ("mcot256064c1y", {"swap-nibbles": 1, "internal-vsl": 1, "external-vdd": 1, "master-current": 15,
                       "precharge-voltage": 0x17, "contrast": 0x80, "vcomh": 7},
     "a0 10 11, b4 a2 fd, ab 00, c7 0f, bb 17, c1 80, be 07", {"swap_nibbles": True, **BRIGHT}),
    ("ssd1322-panel", {"width": 480, "height": 128, "col-offset": 0, "com-pins": 1}, "a0 34 01, ca 7f",
     {"width": 480, "height": 128, "col_offset": 0, "com_pins": 1}),
    ("ssd1327-panel", {"swap-nibbles": 1, "com-pins": 0}, "a0 13", {"swap_nibbles": True, "com_pins": 0}),
    ("mi9664co", {"contrast-red": 0xa0, "contrast-green": 0x60, "contrast-blue": 0xb0, "master-current": 0,
                  "precharge-red": 0x80, "precharge-green": 0x81, "precharge-blue": 0x82},
     "81 a0, 82 60, 83 b0, 87 00, bb 80, bc 81, bd 82", BRIGHT_COLOUR),
    ("mi9664co", {"swap-red-blue": 1, "contrast-red": 0x70}, "83 70, bd 50", {"colour_order": "BGR"}),
    ("ssd1351-panel", {"width": 3, "col-offset": 124}, "ca 7f", {"width": 3, "col_offset": 124}),
    ("ssd1331-panel", {"com-pins": 3, "contrast-red": 0x70}, "a0 7a, 83 70", {"com_pins": 3}),
    ("ssd1351-panel", {"swap-red-blue": 1, "contrast-red": 0x70}, "c1 70 51 8a", {"colour_order": "RGB"}),
    ("ssd1306-panel", {"height": 32, "com-pins": 1, "row-offset": 16}, "d3 10", {"height": 32, "com_offset": 16}),
    ("sh1106-panel", {"height": 32, "row-offset": 16}, "d3 10", {"height": 32, "com_offset": 16}),
    ("ssd1322-panel", {"height": 32, "row-offset": 16}, "a2 10", {"height": 32, "com_offset": 16}),
    ("ssd1331-panel", {"height": 32, "row-offset": 16}, "a2 10", {"height": 32, "com_offset": 16}),
    ("ssd1327-panel", {"height": 96}, "a8 5f, a2 20", {"height": 96, "com_offset": 32}),
    ("ssd1327-panel", {"height": 96, "row-offset": 0}, "a2 00", {"height": 96}),
]
# A boot has room for 32 framebuffers.
MORE_OVERRIDES = [
    ("ssd1322-panel", {"segments-per-pixel": 2, "width": 61, "col-offset": 114}, "ca 3f",
     {"width": 61, "col_offset": 114, "segments_per_pixel": 2}),
    ("sh1107-panel", {"contrast": 0x80, "clock": 0x50, "precharge": 0x1f, "vcomh": 0x27},
     "81 80, d5 50, d9 1f, db 27, ad 8a, a8 3f, d3 60", {}),
    ("sh1107-panel", {"charge-pump": 1, "height": 80}, "ad 8b, a8 4f, d3 68", {"height": 80, "com_offset": 24}),
    ("sh1122-panel", {"swap-nibbles": 1, "charge-pump": 0, "precharge-voltage": 0x20}, "ad 80, dc 20",
     {"swap_nibbles": True}),
    ("sh1122-panel", {"width": 101, "height": 33, "col-offset": 155}, "ad 81, a8 20",
     {"width": 101, "height": 33, "col_offset": 155}),
    ("ssd1320-panel", {"height": 160, "com-pins": 2, "internal-iref": 0}, "a8 9f, d3 00, da 22, ad 00",
     {"height": 160, "com_offset": 0, "com_pins": 2}),
    ("ssd1320-panel", {"width": 99, "col-offset": 5, "swap-nibbles": 1}, "a8 1f, d3 60, ad 10",
     {"width": 99, "col_offset": 5, "swap_nibbles": True}),
    ("ssd1325-panel", {"swap-nibbles": 1, "com-pins": 0, "internal-vsl": 1, "precharge": 0x22},
     "a0 10, bf 02, b1 22, b2 40, a2 4c, e3", {"swap_nibbles": True, "com_pins": 0}),
    ("ssd1325-panel", {"height": 80}, "a8 4f, a2 00, b2 46, bf 0e", {"height": 80, "com_offset": 0}),
    ("ssd1362-panel", {"com-pins": 2, "swap-nibbles": 1, "internal-iref": 0, "external-vdd": 1},
     "a0 83, ad 8e, ab 00", {"com_pins": 2, "swap_nibbles": True}),
    ("ssd1362-panel", {"height": 36, "row-offset": 50}, "a8 23, a3 00 24, ad 9e", {"height": 36, "com_offset": 14}),
]


def solomon(properties):
    return {key if key in ("rotation", "label") or key.endswith(("-gpios", "-supply")) else f"solomon,{key}": value
            for key, value in properties.items()}


def sent(panel):
    return [bytes([opcode, *arguments]).hex(" ") for _, opcode, arguments in panel.commands]


@pytest.mark.parametrize("overrides", [OVERRIDES, MORE_OVERRIDES], ids=["first", "more"])
def test_overrides(kernel, overrides):
    stage = Stage(*(Site(f"p{n}", model, "spi", properties=solomon(properties), glass=glass)
                    for n, (model, properties, _, glass) in enumerate(overrides)))
    stage.verify(kernel, [stage.play(name, "flip", pictures.cards(*stage.size(name))[1:]) for name in stage.names])
    for name, (model, _, commands, _) in zip(stage.names, overrides):
        assert set(commands.split(", ")) <= set(sent(stage.panel(name))), model


def test_the_power_off_delay(kernel):
    stage = Stage(Site("a", "vgm096032a3w03", "i2c", "pump", properties={"solomon,power-off-delay-ms": 500},
                       glass={"discharge_ms": 500}))
    stage.verify(kernel, stage.play("a", "flip", [stage.noise("a")]))


def test_the_manual_lists_the_bytes_that_are_sent(kernel):
    manual = (PROJECT / "Documentation/reference/controllers.md").read_text()
    stage = Stage(*map(one_of, MODULES))
    stage.boot(kernel, [f"mark edge {name}\n{stage.write(name, stage.noise(name))}\nmark edge {name}"
                        for name in stage.names])
    starts = {}
    for [name] in stage.at("edge", 2 * len(MODULES)):
        commands = sent(stage.panel(name))
        if starts.setdefault(name, len(commands)) < len(commands):
            listed = re.search(rf"### `[\w-]+,{name}`.*?```\n(.*?)```", manual, re.S)[1]
            assert ", ".join(commands[starts[name]:]).upper() == " ".join(listed.split())


def volts(millivolts):
    return {"regulator-min-microvolt": 1000 * millivolts, "regulator-max-microvolt": 1000 * millivolts}


def lo(**options):
    return {"model": "mi12864lo", "bus": "i2c", **options}


REFUSALS = [
    (lo(properties={"width": 200}), "solomon,width = 200 is out of range: 1 to 128"),
    (lo(properties={"height": 15}), "solomon,height = 15 is out of range: 16 to 64"),
    (lo(properties={"width": 100, "col-offset": 29}), "solomon,col-offset = 29 is out of range: 0 to 28"),
    (lo(model="mi12864no", properties={"width": 132}), "solomon,col-offset = 2 (the preset) is out of range: 0 to 0"),
    (lo(properties={"rotation": 45}), "rotation = 45 is out of range: 0, 90, 180, 270"),
    (lo(properties={"vcomh": 256}), "solomon,vcomh = 256 is out of range: 0 to 255"),
    (lo(properties={"row-offset": 64}), "solomon,row-offset = 64 is out of range: 0 to 63"),
    (lo(model="ssd1351-panel", bus="spi", hz=4_000_000, rails={"vcc": volts(20000)}),
     "vcc-supply = 20000 mV is above the absolute maximum of 19000 mV: it takes 10000 to 18000 mV"),
    (lo(properties={"scroll": ""}), "solomon,scroll must be one 32-bit number: 0 to 1"),
    (lo(properties={"i2c-max-data": 8}), "solomon,i2c-max-data = 8 is out of range: 16 to 4096"),
    (lo(properties={"init-sequence": b"\x03\xd3\x00"}),
     "solomon,init-sequence: the count 3 at byte 0 is out of range: 1 to the 2 bytes that follow"),
    (lo(properties={"label": '"a/b"'}),
     'label = "a/b" is not allowed: a letter or digit, then up to 30 of those or of _.-'),
    (lo(supplies=("vdd", "vbat", "vcc")),
     "solomon,charge-pump must be given, 0 or 1, when there are both vcc-supply and vbat-supply"),
    (lo(properties={"vci-supply": "<&gpio>"}), "vci-supply is not a supply of the SSD1306"),
    (lo(rails={"vdd": volts(5000)}),
     "vdd-supply = 5000 mV is above the absolute maximum of 4000 mV: it takes 1650 to 3300 mV"),
    (lo(rails={"vcc": volts(3300)}),
     "vcc-supply = 3300 mV is too low for the panel rail of 8500 to 9500 mV: a board's VCC pin is vdd-supply"),
    (lo(model="mcot256064c1y", bus="8080", rails={"vci": volts(2800), "vddio": volts(3300)}),
     "vddio-supply = 3300 mV is above the absolute maximum of 2800 mV: it takes 1650 to 2800 mV"),
    (lo(model="mcot256064c1y"), "the SSD1322 has no I2C interface: use SPI or a parallel bus"),
    (lo(model="mi9664co", bus="spi-3wire"), "dc-gpios is missing, and the SSD1332 has only 4-wire SPI"),
    (lo(properties={"segments-per-pixel": 2}), "solomon,segments-per-pixel = 2 is out of range: 1 to 1"),
    (lo(model="ssd1327-panel", properties={"segments-per-pixel": 2, "width": 128}),
     "solomon,width = 128 is out of range: 1 to 64 with solomon,segments-per-pixel = 2"),
    (lo(model="ssd1327-panel", properties={"segments-per-pixel": 2, "width": 60, "col-offset": 3}),
     "solomon,col-offset = 3 is out of range: even numbers from 0 to 8"),
    (lo(model="ssd1325-panel", bus="8080", properties={"contrast": 128}),
     "solomon,contrast = 128 is out of range: 1 to 127"),
    (lo(model="ssd1362-panel", properties={"height": 32, "scroll": 1}),
     "solomon,scroll needs solomon,scan-rows = 64 on the SSD1362"),
    (lo(bus="8080", properties={"data-gpios": "<&gpio 1 0>"}), "data-gpios has 1 lines: it needs 8"),
    (lo(bus="8080", properties={"wr-gpios": None}), "give either wr-gpios (8080) or enable-gpios (6800)"),
    (lo(bus="6800", properties={"dc-gpios": None}), "dc-gpios is missing: a parallel bus needs it"),
]


@pytest.mark.kernel_api
def test_refusals_name_the_cause_and_leave_every_rail_off(kernel):
    stage = Stage(*(Site(f"p{n}", **{"supplies": "vcc", **options,
                                     "properties": solomon(options.get("properties", {}))})
                    for n, (options, _) in enumerate(REFUSALS)))
    recording = stage.verify(kernel, "record cards find /sys/class/drm /sys/class/backlight -type l")
    assert [recording.messages(name) for name in stage.names] == [[f"error -EINVAL: {line}"] for _, line in REFUSALS]
    assert recording.values["cards"] == ""
    assert not any(recording.traffic.values())
    assert not any(isinstance(event, Pin) and event.level for event in recording.events)


@pytest.mark.kernel_api
def test_a_label_is_not_given_twice(kernel):
    stage = Stage(Site("a", "mi12864lo", "i2c", "vcc"),
                  Site("b", "mi12864lo", "i2c", "vcc", properties={"label": '"a"'}))
    recording = stage.verify(kernel, "")
    assert sorted(recording.messages("a") + recording.messages("b")) == [
        "MI12864LO-W, 128x64, I2C at 400 kHz, charge pump off", 'error -EEXIST: label = "a" is taken by another panel']


# A site, the clock of its transfers, and what is logged for it.
PROBES = [
    (Site("plain", "mi12864lo", "i2c"), 400_000, ["MI12864LO-W, 128x64, I2C at 400 kHz, charge pump on"]),
    (Site("warned", "mi12864no", "i2c", "vcc", hz=1_000_000, rails={"vcc": volts(12000)}), 1_000_000, [
        "I2C runs at 1000 kHz, above the SSD1305's 400 kHz",
        "vcc-supply = 12000 mV is outside the operating range of 12500 to 13500 mV",
        "MI12864NO-W, 128x64, I2C at 1000 kHz, external VCC"]),
    (Site("lowered", "mi9664co", "spi", hz=10_000_000), 4_000_000, [
        "SPI clock lowered from 10000 kHz to the SSD1332's 4000 kHz",
        "MI9664CO, 96x64, 4-wire SPI at 4000 kHz, external VCC"]),
    (Site("rev-1.5", "ssd1351-panel", "spi", ("vci", "vdd", "vcc"), rails={"vcc": volts(18500)}), 4_545_454, [
        "SPI clock lowered from 50000 kHz to the SSD1351's 4545 kHz",
        "an external VDD is used, but datasheet rev 1.5 has none: a board's logic pin is vci-supply",
        "vcc-supply = 18500 mV is outside the operating range of 10000 to 18000 mV",
        "SSD1351 panel, 128x128, 4-wire SPI at 4545 kHz, external VCC"]),
    (Site("lifted", "ssd1306-panel", "spi-3wire", hz=16_000_000, properties={"solomon,spi-overclock": 1}), 16_000_000,
     ["SSD1306 panel, 128x64, 3-wire SPI at 16000 kHz, charge pump on"]),
]


@pytest.mark.kernel_api
def test_what_probe_logs(kernel):
    recording = Stage(*(site for site, _, _ in PROBES)).verify(kernel, "")
    for site, hz, lines in PROBES:
        assert recording.messages(site.name) == lines
        assert {transfer.hz for transfer in recording.traffic[site.name]} == {hz}


# A model, a drive value that its datasheet lacks, the command, and how the warning ends.
DOUBTFUL = [
    ("ssd1306-panel", {"vcomh": 0x40}, "db 40", "vcomh = 64 is used, but is not in the datasheet's table: 0, 32, 48"),
    ("ssd1306-panel", {"precharge": 0x10}, "d9 10", "table: high nibble 1 to 15, low nibble 1 to 15"),
    ("ssd1331-panel", {"precharge-voltage": 61}, "bb 3d", "table: even numbers from 0 to 62"),
    ("ssd1327-panel", {"precharge": 0xff}, "b1 ff", "its nibbles should add up to 27 or less"),
    ("ssd1351-panel", {"internal-vsl": 1}, "b4 a2 b5 55", "datasheet rev 1.5 has no such setting"),
]


def test_a_value_outside_the_datasheets_table_is_used_with_a_warning(kernel):
    stage = Stage(*(Site(f"p{n}", model, "spi", hz=4_000_000, properties=solomon(properties))
                    for n, (model, properties, _, _) in enumerate(DOUBTFUL)))
    recording = stage.boot(kernel, [stage.write(name, stage.noise(name)) for name in stage.names])
    shown = {name for _ in recording.steps() for name in stage.names if stage.shows(name, stage.noise(name))}
    assert shown == set(stage.names)
    for name, (_, _, command, ending) in zip(stage.names, DOUBTFUL):
        warning, _ = recording.messages(name)
        assert warning.endswith(ending) and command in sent(stage.panel(name))
        # The models keep to the datasheets, so they object to this value, and to nothing else.
        assert len(stage.panel(name).violations) == 1
