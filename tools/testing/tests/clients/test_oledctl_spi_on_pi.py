# SPDX-License-Identifier: GPL-2.0-only
"""oledctl try and setup on a Raspberry Pi, for panels whose pins no node gives."""
import dataclasses
import re

import pytest

from models.wire import Pin, SpiTransfer
from rig import live, pi_boot, scripted_user
from rig.board import Board, spidev_node
from rig.planned_user import PlannedUser
from rig.presets import bare_site, plug_spi, spi_site
from rig.userland_boot import run_script

BONNET = bare_site("bonnet", "ssd1305-128x32", 1)
SITES = [spi_site("hat", "waveshare-1in3-hat", 0, 0, 24, 25), spi_site("grey", "ssd1322-256x64", 0, 1, 24, 25),
         spi_site("flexible", "ssd1320-160x32", 1, 0, None, None), spi_site("adafruit", "ssd1306", 1, 1, 25, 24),
         dataclasses.replace(BONNET, wiring=dataclasses.replace(BONNET.wiring, reset=4))]
BOARD = Board(SITES, f"""}}; / {{
    test-spi1 {{ {spidev_node(0)} {spidev_node(1)} flash@2 {{ compatible = "test,flash"; reg = <2>; }}; }};
    test-gpio {{ gpio-line-names = {", ".join(f'"GPIO{number}"' for number in range(28))};
                 uart_pins: uart {{ brcm,pins = <14 15>; brcm,function = <4>; }}; }};
    serial {{ pinctrl-names = "default"; pinctrl-0 = <&uart_pins>; }};
    fan {{ compatible = "regulator-fixed"; regulator-name = "fan"; gpio = <&gpio 18 0>; enable-active-high; }};
    boot-flash {{ compatible = "test,spi"; {spidev_node(0)} }};
    {pi_boot.AS_A_PI}""")
DTPARAM = f"""#!/bin/sh
case $1 in spi=on) {plug_spi(0)};; spi=off) {plug_spi(0, "unbind")};; *) exit 1;; esac
"""
REFUSALS = {
    "sh1106,spi0-0,dc_pin=18": (1, "dc_pin: line 18 of gpiochip1 is in use by fan"),
    "sh1106,spi0-0,reset_pin=GPIO14": (1, "reset_pin: line 14 of gpiochip1 is in use by /serial"),
    "sh1106,spi0-0,dc_pin=25": (1, "D/C and reset cannot both be on test-board:25"),
    "sh1106,spi0-0,dc_pin=600": (1, "gpiochip1 has the lines 0 to 511, and no 600"),
    "sh1106,spi0-0,dc_pin": (1, "dc_pin needs a value"),
    "sh1106,spi0-0,rst_pin=6": (2, 'there is no panel or parameter "rst_pin"'),
    "sh1106,spidev0.0": (2, "is written as in spi0-1"),
    "sh1106,spi0-2": (3, "there is no SPI device spi0.2, only spi0-0 spi0-1 spi1-0 spi1-1"),
    "sh1106,address=0x3d": (1, "if the panel is on SPI, add its chip select: spi0-0 spi0-1"),
    "sh1106,spi0-0,speed=fast": (1, "speed takes a number of Hz"),
    "sh1106,spi0-0,three-wire=maybe": (1, "is neither on nor off"),
    "sh1106,spi0-0,vcc_pin=23": (2, "vcc_pin is the devicetree's to give"),
    "sh1106,spi0-0,contrast=256": (1, "contrast = 256 is out of range"),
    "ssd1331,spi0-0,three-wire": (1, "the SSD1331 has only 4-wire SPI"),
    "sh1106,spi1-2": (1, 'spi1.2 is described as another kind of device: "spi:flash"'),
}
REFUSING = "\n".join(f"record refusal{number} oledctl try {words}; record refusal{number}.state state"
                     for number, words in enumerate(REFUSALS))
ON_SPI = {"How is the panel wired": ["SPI"]}
DIALOGUES = {
    "left-off": ("hat", {**ON_SPI, "Turn it on": ["n\n"], "Which is the panel": ["sh1106"], "CS go": ["None of"]}),
    "no-dtparam": ("hat", ON_SPI),
    "on-then-out": ("hat", {**ON_SPI, "Which is the panel": ["waveshare-1in3-hat"], "Save it": [live.CONTROL_C]}),
    "hat": ("hat", {**ON_SPI, "Which is the panel": ["waveshare-1in3-hat"]}),
    "grey": ("grey", {**ON_SPI, "that one": ["n\n"], "Which is the panel": ["ssd1322-256x64"], "CS go": ["CE1"],
                      "on CE0": ["n\n"], "D/C go": ["9\n", "40\n", "18\n", "GPIO 22\n", "\n"],
                      "RES go": ["22\n", "none\n", "gpio25\n"], "What does": ["Something else"],
                      "What now": ["other pins"]}),
    "on-expander": ("hat", {**ON_SPI, "Which is the panel": ["sh1106"], "CS go": ["CE0"], "D/C go": ["\n"],
                            "RES go": ["gpiochip0:5\n"], "What does": ["upright F"]}),
    "flexible": ("flexible", {**ON_SPI, "that one": ["n\n", "n\n"], "Which is the panel": ["ssd1320-160x32"],
                              "CS go": ["spi1.0"], "D/C go": ["None\n"], "RES go": ["none\n"]}),
}
SCRIPT = f"""
{pi_boot.MAKE_BOOT_FOLDER}
state() {{ ls /sys/class/spidev; grep -o 'oled-[a-z]*' /sys/kernel/debug/gpio || true; }}
talk() {{ step $1 converse $1 oledctl setup; record $1.config cat {pi_boot.CONFIG_TXT}; record $1.state state; }}
record at-boot state
{REFUSING}
exec 7</dev/spidev0.0
record in-use oledctl try sh1106,spi0-0
exec 7<&-
mark refused
step interrupted python3 interrupt.py oledctl try sh1106,spi0-0
record interrupted.state state

python3 leave-mode-1.py
step plain oledctl try sh1106,spi0-0,dc_pin=24,reset_pin=25,rotate=180
step exchanged oledctl try dc_pin=25,reset_pin=24
step by-name oledctl try dc-gpio=GPIO24,reset-gpio=gpiochip1:25,speed=1000000
step kept oledctl try contrast=0x40
step failed oledctl try ssd1331,three-wire
oledctl try --revert
record reverted state
record mode python3 print-mode.py
step product oledctl try dtoverlay=oled-spi,waveshare-1in3-hat
oledctl try --revert
step pin-set oledctl try ssd1306,spi1-1,adafruit-pins
step elsewhere oledctl try reset_pin=gpiochip0:5
oledctl try --revert
step bonnet oledctl try ssd1305-bonnet
oledctl try --revert

{plug_spi(0, "unbind")}
record spi-off oledctl try sh1106,spi0-0
record while-off state
record suggested oledctl --complete try
talk left-off
talk no-dtparam
: >{pi_boot.CONFIG_TXT}
cp dtparam /usr/bin
talk on-then-out
talk hat
talk grey
talk flexible
oledctl try spi0-0,dc_pin=5,rotate=90
oledctl try --revert
oledctl -p spi0.0 test
step as-saved oledctl doctor
oledctl try spi0-0,reset_pin=gpiochip0:5 --save
oledctl try --revert
record later-save cat /sys/bus/spi/devices/spi0.0/oled/trial
rm /etc/oledctl.conf
: >{pi_boot.CONFIG_TXT}
oledctl try --revert
record removed state
{plug_spi(0, "unbind")}
talk on-expander
"""
FILES = {
    "dtparam": DTPARAM,
    "interrupt.py": "import os, signal, sys\nsignal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])\n"
                    "signal.raise_signal(signal.SIGINT)\nos.execvp(sys.argv[1], sys.argv[1:])\n",
    # SPI_IOC_RD_MODE and SPI_IOC_WR_MODE
    "print-mode.py": "import fcntl\nprint(fcntl.ioctl(open('/dev/spidev0.0'), 0x80016b01, b' ')[0])\n",
    "leave-mode-1.py": "import fcntl\nfcntl.ioctl(open('/dev/spidev0.0'), 0x40016b01, b'\\1')\n",
}


@pytest.fixture(scope="module")
def outcome():
    planned = PlannedUser(DIALOGUES)

    def user(key, question, panels):
        return "n\n" if "Is it your" in question else planned(key, question, panels)

    result = run_script(BOARD, SCRIPT, {name: text.encode() for name, text in FILES.items()}, ("i2c-dev",),
                        check_rules=False, user=user)
    assert planned.unfinished() == {}
    return result


def said(outcome, key):
    return live.transcript(outcome.recording, key)


@pytest.mark.parametrize("number, words", enumerate(REFUSALS), ids=REFUSALS)
def test_a_refusal_names_its_cause_and_leaves_spidev_and_the_lines(outcome, number, words):
    status, text = outcome.result(f"refusal{number}")
    assert status == REFUSALS[words][0] and REFUSALS[words][1] in text, text
    assert outcome.output(f"refusal{number}.state") == outcome.output("at-boot")


def test_nothing_is_driven_for_a_refusal(outcome):
    assert re.search(r"sh \(process \d+\) has /dev/spidev0.0 open", outcome.result("in-use")[1])
    assert [event for event in outcome.recording.events if event.time < outcome.recording.time("refused") and
            (isinstance(event, SpiTransfer) or isinstance(event, Pin) and event.line != 18)] == []


@pytest.mark.parametrize("key, name, line", [
    ("plain", "hat", "oled-spi,sh1106,rotate=180,dc_pin=24,reset_pin=25"),
    ("by-name", "hat", "oled-spi,sh1106,rotate=180,dc_pin=24,reset_pin=25,speed=1000000"),
    ("kept", "hat", "oled-spi,sh1106,rotate=180,contrast=0x40,dc_pin=24,reset_pin=25,speed=1000000"),
    ("product", "hat", "oled-spi,sh1106-128x64,flip-horizontal=1,flip-vertical=1,dc_pin=24,reset_pin=25"),
    ("pin-set", "adafruit", "oled-spi,ssd1306,spi1-1,dc_pin=25,reset_pin=24"),
    ("bonnet", "bonnet", "oled-i2c,ssd1305-128x32,reset_pin=4"),
])
def test_try_shows_the_pattern_at_once_and_the_line_to_keep(outcome, key, name, line):
    assert f"    dtoverlay={line}\n" in outcome.output(key)
    assert outcome.shows_pattern(key, name)


def test_the_pins_of_a_trial_can_be_exchanged(outcome):
    assert "dc_pin=25,reset_pin=24" in outcome.output("exchanged") and not outcome.shows_pattern("exchanged", "hat")


def test_the_mode_is_not_what_a_program_left_and_the_clock_is_the_trials(outcome):
    recording = outcome.recording
    assert {event.mode for event in recording.traffic["hat"] if isinstance(event, SpiTransfer)} == {0}
    assert outcome.output("mode") == "1"
    assert [event.hz for event in recording.traffic["hat"] if isinstance(event, SpiTransfer) and
            event.time < recording.time("kept")][-1] == 1_000_000


def test_a_failed_change_brings_the_earlier_trial_back(outcome):
    assert outcome.result("failed")[0] == 1 and outcome.shows_pattern("failed", "hat")


def test_reverting_and_ctrl_c_give_the_device_back_and_free_the_lines(outcome):
    assert outcome.result("interrupted") == (1, "oledctl: interrupted; the trial is undone")
    assert "spidev0.0" in outcome.output("at-boot") and "oled" not in outcome.output("at-boot")
    assert {outcome.output(key) for key in ("interrupted.state", "reverted", "removed")} == {outcome.output("at-boot")}


def test_a_pin_that_the_overlay_cannot_name_goes_to_oledctl_conf(outcome):
    assert ("spi = /test-spi1:1\n    panel = ssd1306,dc_pin=/test-gpio:25,reset_pin=/pl061@9030000:5\n"
            in outcome.output("elsewhere"))


def test_spi_is_turned_on_only_on_a_yes_and_off_again_on_the_way_out(outcome):
    status, text = outcome.result("spi-off")
    assert status == 3 and "setup` can turn SPI on" in text
    for key in ("left-off", "on-then-out"):
        assert outcome.result(key)[0] == 1, said(outcome, key)
        assert (outcome.output(f"{key}.config"), outcome.output(f"{key}.state")) == ("", outcome.output("while-off"))
    assert outcome.output("no-dtparam.config") == "[all]\ndtparam=spi=on" and "Reboot" in said(outcome, "no-dtparam")


def test_spi_stays_on_for_a_panel_that_is_saved_in_oledctl_conf(outcome):
    assert "Saved in /etc/oledctl.conf" in said(outcome, "on-expander")
    assert outcome.output("on-expander.config") == "[all]\ndtparam=spi=on"


def test_only_the_headers_chip_selects_are_offered(outcome):
    assert "spi1-1" in outcome.output("suggested").split()
    menu = said(outcome, "left-off").partition("CS go?")[2]
    assert [answer.split()[0] for answer in scripted_user.choices(menu)] == ["spi1.0", "spi1.1", "None"]


def test_setup_shows_each_panel_and_saves_it_with_no_reboot(outcome):
    for key in ("hat", "grey", "flexible"):
        assert "It needs no reboot" in said(outcome, key), said(outcome, key)
        assert outcome.shows_pattern(key, key) and outcome.shows_pattern(key, "hat")
    assert pi_boot.overlay_lines(outcome.output("flexible.config")) == [
        "oled-spi,sh1106-128x64,flip-horizontal=1,flip-vertical=1,dc_pin=24,reset_pin=25",
        "oled-spi,ssd1322-256x64,spi0-1,dc_pin=24,reset_pin=25", "oled-spi,ssd1320-160x32,spi1-0,three-wire,no-reset"]
    assert "GPIO does" not in said(outcome, "hat")


def test_setup_asks_again_for_a_pin_that_cannot_be(outcome):
    for words in ("belongs to the SPI bus", "not its place on the header", "in use by fan", "is D/C already"):
        assert words in said(outcome, "grey")


def test_reverting_goes_back_to_the_saved_pins_before_a_reboot(outcome):
    assert outcome.shows_pattern("as-saved", "hat") and "FAULT" not in outcome.output("as-saved")
    assert "reset-gpios=9030000.pl061:5" in outcome.output("later-save")
