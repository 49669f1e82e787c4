# SPDX-License-Identifier: GPL-2.0-only
"""The overlays against base devicetrees, the manual and the drivers' properties."""
import re

import pytest

from rig import devicetree, overlays, pi_trees
from rig.host import PROJECT, run
from rig.overlay_board import add_spidevs

MANUAL = (PROJECT / "Documentation/reference/overlays.md").read_text()

# The buses that each model lacks.
MISSING_BUSES = {
    "bcm2710-rpi-zero-2-w": r"(i2c|spi)[3-6]",
    "bcm2710-rpi-3-b": r"(i2c|spi)[3-6]",
    "bcm2711-rpi-4-b": r"i2c2",
    "bcm2712-rpi-5-b": r"i2c[4-6]|spi6",
}
# Parameters that ask for what is the default anyway.
DEFAULTS = {"ssd1306", "i2c1", "spi0-0", "adafruit-bonnet", "pironman5", "waveshare-oled-lcd"}


@pytest.fixture(params=[pi_trees.OWN, *(pytest.param(model, marks=pytest.mark.slow) for model in pi_trees.real())])
def base(request):
    return request.param


def merged(base, *lines):
    tree = devicetree.load(pi_trees.blob(base))
    add_spidevs(tree)
    for line in lines:
        overlays.apply(tree, line)
    return tree


def panels(tree):
    return [node for node in tree.walk() if node.name.startswith("oled@")]


def line_of(tree, node, name):
    controller, number, flags = node.cells(name)
    assert tree.with_phandle(controller) == tree.labelled("gpio")
    return number, flags


def trial(overlay, parameter):
    """A line without the parameter, and that line with it."""
    before = overlay
    if rail := re.match(r"(\w+)-(active-low|delay-us)", parameter):
        before += f",{rail[1]}_pin=22"
    if parameter == "no-reset":
        before += ",reset_pin=22"
    value = {"label": "status", "i2c-path": "i2c0", "init-sequence": "01a7"}.get(parameter, "7")
    return before, f"{before},{parameter}={value}"


@pytest.mark.parametrize("overlay", overlays.NAMES)
def test_libfdt_gives_the_common_panel_without_parameters(base, overlay, tmp_path):
    (tmp_path / "overlay").write_bytes(overlays.built(overlay))
    (tmp_path / "base").write_bytes(pi_trees.blob(base))
    run("fdtoverlay", "-i", tmp_path / "base", "-o", tmp_path / "merged", tmp_path / "overlay")
    tree = devicetree.load((tmp_path / "merged").read_bytes())
    [panel] = panels(tree)
    assert panel.text("compatible") == "solomon,ssd1306-panel"
    assert not [name for name in panel.properties() if name.startswith("solomon,") or name.endswith("-supply")]
    if overlay == "oled-i2c":
        assert panel in tree.labelled("i2c_arm").children() and tree.labelled("i2c_arm").text("status") == "okay"
        assert panel.cells("reg") == (0x3c,) and "reset-gpios" not in panel.properties()
    else:
        assert (line_of(tree, panel, "dc-gpios"), line_of(tree, panel, "reset-gpios")) == ((24, 0), (25, 1))
    if overlay == "oled-spi":
        assert panel in tree.labelled("spi0").children() and tree.labelled("spi0").text("status") == "okay"


@pytest.mark.parametrize("overlay", overlays.NAMES)
def test_every_parameter_has_a_target_and_an_effect(base, overlay):
    unchanged = {}
    for parameter in overlays.parameters(overlay):
        before, after = trial(overlay, parameter)
        if base in MISSING_BUSES and re.match(MISSING_BUSES[base], parameter):
            with pytest.raises(KeyError):
                merged(base, after)
            continue
        if before not in unchanged:
            unchanged[before] = merged(base, before).contents()
        assert (merged(base, after).contents() == unchanged[before]) == (parameter in DEFAULTS), parameter


def test_the_manual_lists_exactly_the_parameters():
    cells = re.findall(r"^\| (`[^|]*`) \|", MANUAL, re.M)
    documented = {name for cell in cells if "=" not in cell for name in re.findall("`(.*?)`", cell)}
    documented |= {name.replace("_pin", "-gpio") for name in documented}
    assert documented == {parameter for overlay in overlays.NAMES for parameter in overlays.parameters(overlay)}


def test_the_overlays_reach_exactly_the_drivers_properties_and_compatibles():
    pattern = r"\b(?:solomon|sinowealth|multi-inno|visionox|midas),[a-z0-9-]+"
    source = "".join(path.read_text() for path in (PROJECT / "drivers").rglob("*.[ch]"))
    shipped = b"".join(map(overlays.built, overlays.NAMES)).decode("latin-1")
    assert set(re.findall(pattern, shipped)) == set(re.findall(pattern, source))


def test_every_line_in_the_documents_applies(base):
    text = "".join(path.read_text() for path in (*PROJECT.glob("*.md"), *PROJECT.glob("Documentation/*/*.md")))
    lines = set(re.findall(r"(?:dtoverlay=|`)(oled-(?:i2c|spi|parallel)(?:,[a-z][\w=:-]*)*)", text))
    assert len(lines) > 10
    for line in lines:
        assert len(f"dtoverlay={line}") <= 98 and panels(merged(base, line))


def test_a_chip_select_takes_only_its_own_spidev(base):
    tree = merged(base, "oled-spi,spi0-1")
    assert tree.find("spi0/oled@1").cells("reg") == (1,)
    assert tree.labelled("spidev1").text("status") == "disabled"
    assert tree.labelled("spidev0").contents() == merged(base).labelled("spidev0").contents()


@pytest.mark.parametrize("bus", ["i2c0", "i2c_csi_dsi", "i2c_csi_dsi0"])
def test_a_multiplexed_bus_is_enabled_with_its_multiplexer(base, bus):
    tree = merged(base, f"oled-i2c,{bus}")
    assert tree.labelled(bus).child("oled@3c")
    assert [tree.labelled(label).text("status") for label in (bus, "i2c0if", "i2c0mux")] == ["okay"] * 3
    assert tree.labelled("i2c_arm").contents() == merged(base).labelled("i2c_arm").contents()


def test_reset_and_dc_go_only_when_told_to(base):
    for parameters, present in (("no-reset", {"dc-gpios"}), ("three-wire", {"reset-gpios"}),
                                ("no-reset=off,three-wire=0", {"dc-gpios", "reset-gpios"})):
        [panel] = panels(merged(base, f"oled-spi,{parameters}"))
        assert {name for name in panel.properties() if name.endswith("-gpios")} == present


@pytest.mark.parametrize("word, dc, reset", [("adafruit-pins", 25, 24), ("waveshare-pins", 25, 27), ("norns", 5, 6),
                                             ("norns,reset_pin=7", 5, 7)])
def test_a_word_that_fixes_pins_replaces_the_defaults(base, word, dc, reset):
    tree = merged(base, f"oled-spi,{word}")
    [panel] = panels(tree)
    assert (line_of(tree, panel, "dc-gpios"), line_of(tree, panel, "reset-gpios")) == ((dc, 0), (reset, 1))


def test_each_parallel_pin_lands_in_its_own_place(base):
    data = ",".join(f"d{bit}_pin={bit + 4}" for bit in range(8))
    tree = merged(base, f"oled-parallel,{data},enable-gpio=17,cs_pin=18,reset_pin=0")
    [panel] = panels(tree)
    assert panel.cells("data-gpios")[1::3] == tuple(range(4, 12)) and "wr-gpios" not in panel.properties()
    assert [line_of(tree, panel, f"{name}-gpios") for name in ("enable", "cs", "reset")] == [(17, 0), (18, 1), (0, 1)]


def test_several_panels_keep_their_own_supplies(base):
    lines = ["oled-i2c", "oled-i2c,address=0x3d", "oled-i2c,i2c0", "oled-spi", "oled-spi,spi0-1", "oled-spi,spi1-0",
             "oled-parallel", "oled-parallel,dc_pin=4"]
    tree = merged(base, *(f"{line},label={pin},vcc_pin={pin},vcc-delay-us={pin}00,vdd_pin=27,vdd-active-low"
                          for pin, line in enumerate(lines, 10)))
    assert len(panels(tree)) == len(lines)
    for panel in panels(tree):
        vcc, vdd = (tree.with_phandle(panel.cells(f"{rail}-supply")[0]) for rail in ("vcc", "vdd"))
        pin = int(panel.text("label"))
        assert line_of(tree, vcc, "gpio") == (pin, 0) and "enable-active-high" in vcc.properties()
        assert line_of(tree, vdd, "gpio") == (27, 1) and "enable-active-high" not in vdd.properties()
        assert vcc.cells("startup-delay-us") == (pin * 100,) and vcc.text("status") == vdd.text("status") == "okay"
