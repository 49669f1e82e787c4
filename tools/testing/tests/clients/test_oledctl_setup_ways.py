# SPDX-License-Identifier: GPL-2.0-only
"""The other ways through oledctl setup on a Raspberry Pi, and the ways out of it."""
import re

import numpy as np
import pytest

from models import Wiring
from models.wire import I2cMessage
from rig import live, pi_boot, pictures
from rig.board import Board, Site, spidev_node
from rig.planned_user import PlannedUser
from rig.presets import BOARDS, bare_site, plug, spi_site
from rig.userland_boot import png, run_script

SITES = [
    bare_site("header", "sh1106", 1),
    # An SH1106 that the overlay's default line drives as an SSD1306
    Site("noisy", "sh1106-panel", "i2c", wiring=Wiring("i2c", 2, 0x3c),
         host={"status": '"okay"', "test,addresses": 0x3c}),
    bare_site("moved", "ssd1306", 3, 0x3d),
    bare_site("deaf", "ssd1306-128x32", 4),
    Site("module", "mi12864lo", "i2c", wiring=Wiring("i2c", 5, 0x3c), host={"status": '"okay"'}),
    Site("wired", "ssd1351-panel", "spi", glass=BOARDS["ssd1351-128x128"],
         properties={"compatible": '"solomon,ssd1306-panel"'}),
    spi_site("on-ce1", "ssd1331-96x64", 0, 1, 24, 25),
]
NODES = """}; / {
    test-i2c2 { oled@3c { compatible = "solomon,ssd1306-panel"; reg = <0x3c>; label = "noisy"; }; };
    test-i2c3 { oled@3c { compatible = "solomon,ssd1306-panel"; reg = <0x3c>; }; };
    test-i2c5 { oled@3c { compatible = "multi-inno,mi12864lo"; reg = <0x3c>; };
                sensor@3d { compatible = "test,sensor"; reg = <0x3d>; }; };"""
BOARD = Board(SITES, f"{NODES} test-spi0 {{ {spidev_node(1)} }}; {pi_boot.AS_A_PI}")
CONFIG = ("[all]\ndtoverlay=oled-i2c,i2c2,label=noisy\ndtoverlay=oled-i2c,i2c3\ndtoverlay=oled-i2c,i2c5,mi12864lo\n"
          "dtoverlay=oled-spi,dc_pin=5,reset_pin=6,speed=8000000,label=wired\n")
# The Pi's tool changes the devicetree, and the kernel then makes or removes the adapter.
DTPARAM = f"""#!/bin/sh
case $1 in i2c_arm=on) {plug(1)};; i2c_arm=off) {plug(1, "unbind")};; *) exit 1;; esac
"""
DIALOGUES = {
    "i2c-refused": ("header", {"wired": [1], "Turn it on": ["n\n"]}),
    "no-dtparam": ("header", {"wired": [1]}),
    "i2c-on-then-out": ("header", {"wired": [1], "Save it": [live.CONTROL_C]}),
    "i2c-on": ("header", {"wired": [1], "400 kHz": ["No\n"]}),
    "hinted": ("header", {"How wide": [1], "Save it": ["n\n"]}),
    "not-mine": ("noisy", {"Is it your": ["n\n"], "wired": [1], "Turn it on": ["n\n"], "On which bus": [2]}),
    "out-at-letters": ("noisy", {"Which letters": [live.CONTROL_C]}),
    "out-at-width": ("noisy", {"How wide": [live.CONTROL_D]}),
    "out-at-frame": ("noisy", {"What does": ["1" + live.CONTROL_C]}),
    "out-at-save": ("noisy", {"How wide": [1], "Save it": ["n\n"]}),
    "given-up": ("noisy", {"Which letters": [7], "What now": [2]}),
    "clumsy": ("noisy", {"Is it your": ["\n"], "Please type": ["maybe\n", " YES \n"], "Which letters": [6],
                         "What now": ["0\n"], "^[^)]*Type a number. .1-3.$": ["x" * 100 + "\n", "3)\n"]}),
    "moved": ("moved", {"How wide": [2]}),
    "deaf": ("deaf", {"wired": [1], "Turn it on": ["n\n"], "On which bus": [1]}),
    "module": ("module", {}),
    "wired": ("wired", {"How is the panel wired": [2], "Which is the panel": ["ssd1306-64x48", "ssd1351-128x128"],
                        "Where to": ["no\n"], "What now": [1]}),
    "moved-spi": ("on-ce1", {"How is the panel wired": [2], "that one": ["n\n"],
                             "Which is the panel": ["ssd1331-96x64"], "CS go": [2], "D/C go": ["\n"],
                             "RES go": ["\n"]}),
    "product-as-wired": ("wired", {"How is the panel wired": [2], "Which is the panel": ["pifinder"]}),
}
SCRIPT = f"""
{pi_boot.MAKE_BOOT_FOLDER}
cp config.txt /boot/firmware
state() {{ oledctl list; oledctl -p noisy get; ls /sys/bus/i2c/devices /sys/class /boot/firmware; }}
talk() {{ mark "start $1"; step $1 converse $1 oledctl setup; record $1.config cat {pi_boot.CONFIG_TXT}; }}
{"; ".join(plug(bus, "unbind") for bus in range(1, 6))}

talk i2c-refused
printf 'dtparam=i2c_arm=on\\ndtparam=i2c_arm=off\\n' >>{pi_boot.CONFIG_TXT}
talk no-dtparam
cp config.txt /boot/firmware
cp dtparam /usr/bin
talk i2c-on-then-out
record adapters ls /sys/bus/i2c/devices
talk i2c-on
oledctl try rotate=180
oledctl try --revert
record saved-and-reverted cat /sys/bus/i2c/devices/1-003c/oled/trial
{plug(1, "unbind")}
{plug(1)}
talk hinted
mark start no-terminal
step no-terminal oledctl setup </dev/null
step named oledctl -p spi0.0 setup </dev/null
step misnamed oledctl -p nope setup </dev/null
{plug(1, "unbind")}
step nothing-found oledctl setup </dev/null
step not-root as_video_user oledctl setup

cp config.txt /boot/firmware
{plug(2)}
await [ -e /sys/bus/i2c/devices/2-003c/graphics ]
oledctl try -p noisy sh1106,rotate=180
oledctl -p noisy show noise.png
oledctl -p noisy set invert 1 brightness 77
record before state
mark before
for way in not-mine out-at-letters out-at-width out-at-frame out-at-save given-up; do
    talk $way
    record $way.state state
done
talk clumsy
{plug(2, "unbind")}

{plug(3)}
await [ -e /sys/bus/i2c/devices/3-003c/graphics ]
{BOARD.status("moved", 0, stuck=True)}
talk moved
oledctl try --revert
record moved.doctor oledctl doctor
record moved.list oledctl list
{plug(3, "unbind")}
{plug(4)}
{BOARD.status("deaf", -6, stuck=True)}
talk deaf
{plug(4, "unbind")}
{plug(5)}
await [ -e /sys/bus/i2c/devices/5-003c/graphics ]
talk module
{plug(5, "unbind")}
talk wired
cp config.txt /boot/firmware
talk product-as-wired
# The mistaken panel has this one's D/C for its reset.
oledctl try -p wired reset_pin=24
talk moved-spi
oledctl try --revert
record moved-spi.doctor oledctl doctor
"""


@pytest.fixture(scope="module")
def outcome():
    user = PlannedUser(DIALOGUES)
    files = {"config.txt": CONFIG.encode(), "dtparam": DTPARAM.encode(), "noise.png": png(pictures.noise(128, 64))}
    result = run_script(BOARD, SCRIPT, files, ("i2c-dev",), check_rules=False, user=user)
    assert user.unfinished() == {}
    return result


def said(outcome, key):
    return live.transcript(outcome.recording, key)


def saved(outcome, key):
    assert outcome.result(key)[0] == 0, said(outcome, key)
    return pi_boot.overlay_lines(outcome.output(f"{key}.config"))


def writes(outcome, key):
    start, end = outcome.recording.time(f"start {key}"), outcome.recording.time(key)
    return [event for event in outcome.recording.events
            if isinstance(event, I2cMessage) and start < event.time < end and not event.read]


def test_i2c_is_turned_on_only_on_a_yes_and_off_again_on_the_way_out(outcome):
    assert outcome.result("i2c-refused")[0] == 3 and "never acknowledges" in said(outcome, "i2c-refused")
    assert outcome.output("i2c-refused.config") == CONFIG.strip()
    assert outcome.result("i2c-on-then-out")[0] == 1 and outcome.output("adapters") == ""
    assert saved(outcome, "i2c-on")[-1] == "oled-i2c,sh1106"
    assert "whole bus" in said(outcome, "i2c-on") and "needs no reboot." in said(outcome, "i2c-on")


def test_reverting_goes_back_to_what_has_been_saved(outcome):
    assert outcome.output("saved-and-reverted") == "sh1106-panel"


def test_without_the_pis_tool_i2c_comes_on_at_the_next_boot(outcome):
    assert outcome.output("no-dtparam.config") == CONFIG + "dtparam=i2c_arm=on\ndtparam=i2c_arm=off\ndtparam=i2c_arm=on"
    assert "Reboot" in said(outcome, "no-dtparam")


def test_the_status_byte_orders_the_candidates(outcome):
    assert re.findall(r"Trying (\w+)", said(outcome, "hinted")) == ["sh1106"]


@pytest.mark.parametrize("key, guesses", [("out-at-save", ["ssd1306", "sh1106"]), ("moved", ["sh1106", "ssd1306"])])
def test_a_chip_in_the_others_size_of_glass_takes_four_questions(outcome, key, guesses):
    assert re.findall(r"Trying (\w+)", said(outcome, key)) == guesses
    assert said(outcome, key).count("Type a number") == 4 and f"oled-i2c,{guesses[-1]}," in said(outcome, key)


def test_with_no_terminal_it_only_tells(outcome):
    assert "    sudo oledctl try sh1106,i2c1,address=0x3c\n" in outcome.output("no-terminal")
    assert writes(outcome, "no-terminal") == []
    status, text = outcome.result("nothing-found")
    assert status == 3 and "I2C is off" in text
    assert outcome.result("not-root") == (1, "oledctl: only root can set up a panel; use sudo")


def test_with_no_terminal_it_tells_only_of_the_panel_that_is_named(outcome):
    assert re.findall(r"sudo .*", outcome.output("named")) == ["sudo oledctl --panel wired try ssd1306,label=wired"]
    status, text = outcome.result("misnamed")
    assert status == 3 and 'there is no panel "nope"' in text


@pytest.mark.parametrize("key, status", [("not-mine", 3), ("out-at-letters", 1), ("out-at-width", 1),
                                         ("out-at-frame", 1), ("out-at-save", 1), ("given-up", 1)])
def test_a_way_out_leaves_everything_as_it_was(outcome, key, status):
    assert outcome.result(key)[0] == status, said(outcome, key)
    assert outcome.output(f"{key}.state") == outcome.output("before")
    assert outcome.output(f"{key}.config") == CONFIG.strip()
    assert outcome.view("before", "noisy").lit
    assert np.array_equal(outcome.view(key, "noisy").light, outcome.view("before", "noisy").light)


def test_wrong_answers_are_asked_again(outcome):
    assert saved(outcome, "clumsy")[0] == "oled-i2c,sh1106,i2c2,label=noisy"
    assert said(outcome, "clumsy").count("Which letters") == 2


def test_a_line_with_the_other_address_is_replaced(outcome):
    assert saved(outcome, "moved")[1:3] == ["oled-i2c,ssd1306,i2c3,address=0x3d,speed=400000",
                                            "oled-i2c,i2c5,mi12864lo"]
    assert "3-003c" not in outcome.output("moved.list")
    assert "3-003c is no longer in config.txt" in outcome.result("moved.doctor")[1]


def test_a_panel_that_cannot_be_read_is_found_by_writing(outcome):
    assert saved(outcome, "deaf")[-1] == "oled-i2c,ssd1306-128x32,i2c4,speed=400000"
    asked = next(mark.time for mark in outcome.recording.marks if mark.text.startswith("ask deaf")
                 and "On which bus" in mark.text)
    assert writes(outcome, "deaf")[0].time > asked


def test_a_module_keeps_its_makers_settings_and_another_device_is_left_alone(outcome):
    assert "oled-i2c,mi12864lo,i2c5" in saved(outcome, "module")
    assert "0x3d on I2C bus 5 is left alone" in said(outcome, "module")
    assert outcome.recording.panels["module"].violations == []
    assert not any((event.bus, event.address) == (5, 0x3d) for event in outcome.recording.events
                   if isinstance(event, I2cMessage))


def test_an_spi_panel_with_a_node_is_tried_at_once_and_keeps_its_pins(outcome):
    assert "oled-spi,ssd1351-128x128,label=wired,dc_pin=5,reset_pin=6,speed=8000000" in saved(outcome, "wired")
    assert "needs no reboot" in said(outcome, "wired")


def test_a_panel_that_moves_to_the_other_chip_select_leaves_no_line_behind(outcome):
    assert [line for line in saved(outcome, "moved-spi") if line.startswith("oled-spi")] == \
        ["oled-spi,ssd1331-96x64,spi0-1,dc_pin=24,reset_pin=25,label=wired,speed=8000000"]
    assert "spi0.0 is no longer in config.txt" in outcome.result("moved-spi.doctor")[1]


def test_a_product_that_shows_its_picture_keeps_the_pins_that_it_has(outcome):
    assert saved(outcome, "product-as-wired")[-1] == \
        "oled-spi,ssd1351-128x128,label=wired,dc_pin=5,reset_pin=6,speed=8000000"
