# SPDX-License-Identifier: GPL-2.0-only
"""Trials that name their own pins: on spidev's devices, and in place of a node's."""
import pytest

from models.wire import SpiTransfer
from rig.board import Board, Site, spidev_node
from rig.boot import boot
from rig.overlay_board import noise_files, shows_noise
from rig.presets import plug_gpio, spi_site

pytestmark = pytest.mark.kernel_api

NODE = Site("node", "ssd1306-panel", "spi")
WIRED = Board([NODE]).wirings["node"]
SITES = [NODE, spi_site("beside-node", "ssd1306", 0, 1, WIRED.dc, WIRED.reset),
         spi_site("first", "sh1106", 1, 0, 24, 25), spi_site("second", "ssd1306", 1, 1, 24, 25),
         spi_site("no-dc", "ssd1306", 1, 2, None, None), spi_site("rewired", "ssd1306", 2, 0, 5, 6)]
BOARD = Board(SITES, f"""}}; / {{
    test-spi0 {{ {spidev_node(1)} }};
    test-spi1 {{ {"".join(map(spidev_node, range(4)))} }};
    test-spi2 {{ display@0 {{ compatible = "solomon,ssd1306-panel"; reg = <0>; spi-max-frequency = <1000000>;
                             dc-gpios = <&gpio 12 0>; reset-gpios = <&gpio 13 1>; }}; }};
    holder {{ compatible = "regulator-fixed"; regulator-name = "holder"; gpio = <&gpio 30 0>;
              enable-active-high; }};""")
TRIALS = {
    "first": "dc-gpios=test-board:24 reset-gpios=test-board:25 spi-max-frequency=2000000",
    "second": "dc-gpios=test-board:24 reset-gpios=test-board:25",
    "no-dc": "dc-gpios=none reset-gpios=none",
    "beside-node": f"dc-gpios=test-board:{WIRED.dc} reset-gpios=test-board:{WIRED.reset}",
    "rewired": "dc-gpios=test-board:5 reset-gpios=test-board:6",
}
REFUSALS = {
    "dc-gpios=test-board:25": "dc-gpios = test-board:25 is a panel's reset-gpios",
    "dc-gpios=test-board:31 reset-gpios=test-board:31": "reset-gpios = test-board:31 is a panel's dc-gpios",
    "dc-gpios=test-board:31 reset-gpios=test-board:30": "reset-gpios = test-board:30 cannot be had",
    "dc-gpios=test-board:999": "dc-gpios = test-board:999 cannot be had",
    "dc-gpios=nowhere:1": "dc-gpios = nowhere:1 cannot be had",
    "dc-gpios=none spi-max-frequency=999": "spi-max-frequency = 999 is out of range",
}
PRELUDE = """
modprobe -a oled-sh1106 oled-ssd1306
unbind() { [ ! -e /sys/bus/spi/devices/$1/driver ] || echo $1 >/sys/bus/spi/devices/$1/driver/unbind; }
attempt() { unbind $1; mark unbound $1; echo "$1 $2-panel $3" >/sys/bus/spi/drivers/oled-$2/try; }
held() { grep -o 'oled-[a-z]*' /sys/kernel/debug/gpio | sort | xargs; }
"""


@pytest.fixture(scope="module")
def outcome(kernel):
    script = [PRELUDE, "client node fb-write XR24 node"]
    for name, wires in TRIALS.items():
        chip = BOARD.sites[name].model.removesuffix("-panel")
        script += [f"attempt {BOARD.device(name)} {chip} 'label={name} {wires}'", f"client {name} fb-write XR24 {name}",
                   f"record description-{name} get {name} description"]
    for number, wires in enumerate(REFUSALS):
        script += [f"record refusal{number} attempt spi1.3 ssd1306 '{wires}'",
                   f"record reply{number} cat /sys/bus/spi/drivers/oled-ssd1306/reply"]
    script += ["mark all", "record held held", "unbind spi1.0", "client second fb-write XR24 second", "mark one-left",
               "unbind spi1.1", "record fewer held", "unbind spi0.0", "unbind spi0.1",
               f"attempt spi0.1 ssd1306 'label=beside-node {TRIALS['beside-node']}'", BOARD.bind("node"),
               "client node fb-write XR24 node", "mark node-last", plug_gpio("unbind"), "mark chip-gone",
               "record left ls /sys/class/backlight",
               # The chip comes back, and goes in the middle of the probe of its only panel.
               plug_gpio(), "sleep 1", "unbind spi0.0", "unbind spi2.0",
               f"job attempt spi1.0 sh1106 '{TRIALS['first']}'",
               "until [ -e /sys/bus/spi/devices/spi1.0/supplier:platform:test-gpio ]; do :; done",
               plug_gpio("unbind"), "join", "record left-again ls /sys/class/backlight"]
    recording = boot(kernel, BOARD, "\n".join(script), noise_files(BOARD))
    shown = {}
    for event in recording.steps():
        text = getattr(event, "text", "")
        # Until then its node has driven the wrong pins.
        if text == "unbound spi2.0":
            recording.panels["rewired"].violations.clear()
        elif text == "chip-gone":
            broken = {name: list(panel.violations) for name, panel in recording.panels.items() if panel.violations}
        elif text in ("all", "one-left", "node-last"):
            shown[text] = {name for name in BOARD.sites if shows_noise(recording, name)}
    return recording, shown, broken


def test_every_panel_has_its_picture_and_no_rule_is_broken(outcome):
    _, shown, broken = outcome
    assert (shown["all"], broken) == (set(BOARD.sites), {})


def test_shared_lines_stay_until_their_last_panel_goes(outcome):
    recording, shown, _ = outcome
    assert "second" in shown["one-left"]
    assert recording.values["held"].split() == ["oled-dc"] * 3 + ["oled-reset"] * 3
    assert recording.values["fewer"].split() == ["oled-dc"] * 2 + ["oled-reset"] * 2


def test_a_node_shares_the_lines_that_a_trial_has_taken_first(outcome):
    assert "node" in outcome[1]["node-last"]


def test_the_clock_is_the_trials_or_else_the_nodes_within_the_chips_limit(outcome):
    clocks = {name: {event.hz for event in outcome[0].traffic[name] if isinstance(event, SpiTransfer)}
              for name in ("first", "second", "rewired")}
    assert clocks == {"first": {2_000_000}, "second": {10_000_000}, "rewired": {1_000_000}}


@pytest.mark.parametrize("name", TRIALS)
def test_the_description_has_the_wires(outcome, name):
    assert set(TRIALS[name].split()) <= set(outcome[0].values[f"description-{name}"].split())


@pytest.mark.parametrize("number, cause", enumerate(REFUSALS.values()))
def test_a_line_that_cannot_be_had_is_named(outcome, number, cause):
    values = outcome[0].values
    assert values[f"refusal{number}.status"] == "1" and values[f"reply{number}"].startswith(f"spi1.3 refusal {cause}")


def test_a_panel_is_switched_off_and_unbound_before_its_gpio_chip_goes(outcome):
    recording = outcome[0]
    assert recording.values["left"] == recording.values["left-again"] == "oled-no-dc"
    assert not recording.lines_high(recording.time("chip-gone"))
