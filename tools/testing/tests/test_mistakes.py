# SPDX-License-Identifier: GPL-2.0-only
"""A node that is wrong but usable is named in the log, and an unusual one that is right works."""
import pytest

from rig import kernels
from rig.board import Site
from rig.stage import Stage

NO_SUCH = "is ignored: the driver has no such property on this bus"
# A property with its value, and what is said of it.
STRANGE = [
    ("solomon,swap-red-blue", 1, NO_SUCH),
    ("solomon,converter", 1, NO_SUCH),
    ("solomon,converter-gpio", 1, NO_SUCH),
    ("converter-gpio", 1, NO_SUCH),
    ("sinowealth,com-offset", 4, NO_SUCH),
    ("rotate", 90, NO_SUCH),
    ("solomon,hieght", 32, NO_SUCH),
    ("solomon,spi-overclock", 1, NO_SUCH),
    ("solomon,rotation", 180, "is ignored: write rotation"),
    ("height", 32, "is ignored: write solomon,height"),
    ("sinowealth,contrast", 9, "is ignored: write solomon,contrast"),
]
# All that the kernel's bindings for ssd130x have and ours lack.
SSD130X = ("page-offset", "segment-no-remap", "com-seq", "com-lrremap", "com-invdir", "com-offset", "prechargep1",
           "prechargep2", "dclk-div", "dclk-frq", "lookup-table", "area-color-enable", "low-power")


def mistakes(stage, recording, name):
    """The lines of the sysfs file, which the log must have too."""
    lines = recording.values[name].splitlines()
    assert recording.messages(name)[:len(lines)] == lines and len(recording.messages(name)) == len(lines) + 1
    return lines


@pytest.mark.kernel_api
def test_a_property_that_is_ignored_is_named(kernel):
    stage = Stage(Site("strange", "ssd1306-panel", "i2c", properties={name: value for name, value, _ in STRANGE}),
                  Site("ssd130x", "ssd1306-panel", "i2c", properties={f"solomon,{name}": 1 for name in SSD130X}),
                  Site("right", "ssd1306-panel", "8080", "vcc",
                       properties={"solomon,row-offset": 0, "status": '"okay"'}))
    recording = stage.verify(kernel, [f"record {name} get {name} mistakes" for name in stage.names])
    assert sorted(mistakes(stage, recording, "strange")) == sorted(f"{name} {words}" for name, _, words in STRANGE)
    assert sorted(mistakes(stage, recording, "ssd130x")) == sorted(f"solomon,{name} {NO_SUCH}" for name in SSD130X)
    assert mistakes(stage, recording, "right") == []


@pytest.mark.kernel_api
def test_a_line_of_the_wrong_polarity_is_named(kernel):
    stage = Stage(Site("reset", "ssd1306-panel", "i2c", properties={"reset-gpios": "<&gpio 1 0>"}),
                  Site("dc", "ssd1306-panel", "spi", hz=4_000_000, properties={"dc-gpios": "<&gpio 2 1>"}))
    recording = stage.boot(kernel, [f"record {name} get {name} mistakes" for name in stage.names])
    assert [mistakes(stage, recording, name) for name in stage.names] == [
        ["reset-gpios is active high, which holds the panel in reset unless the board inverts it"],
        ["dc-gpios is active low, which exchanges commands and pixels unless the board inverts it"]]


def test_gpios_of_three_cells(kernel):
    """All these lines lie in one bank, and the second panel shares its neighbour's."""
    stage = Stage(Site("a", "ssd1306-panel", "spi", "vcc"),
                  Site("b", "ssd1309-panel", "spi", "vcc", beside="a", sharing=("bus", "reset", "dc", "vdd")),
                  Site("c", "ssd1306-panel", "8080"), gpio_cells=3)
    recording = stage.verify(kernel, [stage.play(name, "flip", [stage.noise(name)]) for name in stage.names])
    assert [len(recording.messages(name)) for name in "ac"] == [2, 1]
    assert all(stage.panel(name).resets for name in stage.names)


def test_a_multiplexers_channel_runs_at_the_clock_of_the_bus_above():
    # Only Debian's kernel has a multiplexer. Its register is a spare one: the alarm of QEMU's clock.
    mux = """/delete-node/ pl031@9010000;
        mux@9010004 { compatible = "i2c-mux-reg"; reg = <0 0x9010004 0 4>; i2c-parent = <&i2c1>;
            #address-cells = <1>; #size-cells = <0>;
            i2c@0 { reg = <0>; clock-frequency = <400000>; #address-cells = <1>; #size-cells = <0>;
                display@3d { compatible = "solomon,ssd1306-panel"; reg = <0x3d>; }; }; };"""
    stage = Stage(Site("a", "ssd1306-panel", "i2c", hz=100_000), extra=mux)
    recording = stage.boot(kernels.stock(), "modprobe i2c-mux-reg")
    assert [line.partition("-003d: ")[2] for line in recording.log if "-003d: " in line and "[drm]" not in line] == [
        "clock-frequency = 400000 has no effect on a multiplexer's channel: set it on the bus above",
        "SSD1306 panel, 128x64, I2C at 100 kHz, charge pump on"]
