# SPDX-License-Identifier: GPL-2.0-only
"""Panels on spidev's devices, with udev, on a board that is no Raspberry Pi and whose numbers change."""
import itertools
import re

import pytest

from rig import live
from rig.board import Board, spidev_node
from rig.planned_user import PlannedUser
from rig.presets import plug_gpio, plug_spi, spi_site
from rig.userland_boot import run_script

# A host with no alias takes the first number that is free.
WIRE = 1
NAMES = ("PA0", "PA1", "7J1 Header Pin12", "7J1 Header Pin13", "NC", "NC", "Led", "LED")
BOARD = Board([spi_site("front", "sh1106", WIRE, 0, 2, 3, status='"disabled"'),
               spi_site("back", "ssd1322-256x64", WIRE, 1, 2, 3)], f"""}}; / {{
    test-spi-host {{ compatible = "test,spi"; test,wire = <{WIRE}>; {spidev_node(0)} {spidev_node(1)}
                     sensor@2 {{ compatible = "ti,lm70"; reg = <2>; }}; }};
    test-spi-other {{ compatible = "test,spi"; test,wire = <9>; {spidev_node(0)} }};
    test-gpio {{ gpio-line-names = {", ".join(f'"{name}"' for name in NAMES)}; }};
    twin1 {{ compatible = "test,gpio"; gpio-controller; #gpio-cells = <2>; test,label = "twin"; ngpios = <4>; }};
    twin2 {{ compatible = "test,gpio"; gpio-controller; #gpio-cells = <2>; test,label = "twin"; ngpios = <4>; }};""")
REFUSALS = {
    "dtoverlay=oled-spi,sh1106,dc_pin=PA0": (2, "name the SPI device"),
    "sh1106,$host-0": (2, "needs dc_pin=PIN, or three-wire"),
    "waveshare-1in3-hat,$host-0": (2, "needs dc_pin=PIN"),
    "sh1106,$host-0,adafruit-pins": (1, "adafruit-pins are pins of a Raspberry Pi"),
    "sh1106,$host-0,dc_pin=24": (1, "24 could be on any of this board's GPIO chips"),
    "sh1106,$host-0,dc_pin=PB9": (3, 'there is no GPIO "PB9"'),
    "sh1106,$host-0,dc_pin=gpiochip9:1": (3, 'there is no GPIO "gpiochip9:1"'),
    "sh1106,$host-0,dc_pin=NC": (1, '"NC" is not unique; give one of: gpiochip1:4 gpiochip1:5'),
    "sh1106,$host-0,dc_pin=led": (1, '"led" is not unique'),
    "sh1106,$host-0,dc_pin=twin:1": (1, '"twin:1" is not unique; give one of: gpiochip2:1 gpiochip3:1'),
    "sh1106,$host-0,dc_pin=gpiochip3:1": (1, 'the label "twin" of gpiochip3 is not one word of its own'),
    "sh1106,$host-2,dc_pin=PA0": (1, "is held by the driver lm70"),
}
REFUSING = "\n".join(f"record refusal{number} oledctl try {words}" for number, words in enumerate(REFUSALS))
SPELLINGS = {"dc_pin=7J1 Header Pin12,reset_pin=7J1 Header Pin13 rotate=0": (2, 3),
             'DC_PIN="7j1 header pin12" reset_pin=7J1_Header_Pin13': (2, 3), "dc_pin=Led,reset_pin=LED": (6, 7),
             "dc_pin=1:08,reset_pin=TEST-BOARD:9": (8, 9), "dc_pin=gpiochip1:10,reset_pin=/test-gpio:11": (10, 11)}
SPELLING = "\n".join(f"record spelling{number} oledctl try sh1106,$host-0 '{words}'"
                     for number, words in enumerate(SPELLINGS))
PARTS = {"host": plug_spi("-host"), "chip": plug_gpio(), "module": "cp *.ko $modules; modprobe -a $drivers"}
ORDERS = [(*(part for part in PARTS if part != last), last) for last in PARTS]
# The other host and a twin come first, and so take the numbers that the panels' host and chip had.
REBOOT = f"""
{plug_spi("-host", "unbind")}; {plug_spi("-other", "unbind")}; {plug_gpio("unbind")}
echo twin1 >/sys/bus/platform/drivers/test-gpio/unbind
settle_udev; rmmod $drivers; rm $modules/oled-s*.ko
{plug_spi("-other")}
echo twin1 >/sys/bus/platform/drivers/test-gpio/bind
"""
BOOTING = "\n".join(itertools.chain.from_iterable(
    (REBOOT, PARTS[first], PARTS[second], "settle_udev", f"record without-{last} oledctl attach",
     f"record doctor-{last} oledctl doctor", PARTS[last], "settle_udev",
     "oledctl -p oled test; oledctl -p back test", f"step {last}-last numbers")
    for first, second, last in ORDERS))
TYPED = ("\ufeff[Front]\r\n SPI = \"/TEST-SPI-HOST:0\"  # CS0\r\n\r\n"
         "Panel = SH1106, DC_PIN=\"7J1 Header Pin12\", reset_pin=7j1 header pin13\r\nbrightness = 9\r\n"
         "[faulty]\r\nspi = /test-spi-host:1\r\npanel = ssd1331,three-wire\r\n"
         "[short]\r\nspi = spi0-0\r\npanel = sh1106\r\n")
SCRIPT = f"""
step() {{ record "$@"; settle_udev; mark "$1"; }}
numbers() {{ ls /sys/devices/platform/test-spi-host/spi_master; basename /sys/devices/platform/test-gpio/gpiochip*; }}
host=$(numbers | head -n 1) modules=$(echo /lib/modules/*) drivers='oled_sh1106 oled_ssd1322'
cp $modules/oled-s*.ko .
modprobe lm70
start_udev
{REFUSING}
{SPELLING}
{plug_gpio("unbind")}; {plug_gpio()}
oledctl try --revert
record orphan ls /sys/class/spidev

step setup converse front oledctl setup
step second oledctl try ssd1322-256x64,$host-1,dc_pin=1:2,reset_pin=1:3,speed=2000000,label=back --save
record saved cat /etc/oledctl.conf
record first-numbers numbers
{BOOTING}

rm /etc/oledctl.conf
oledctl try --revert
settle_udev
cp typed.conf /etc/oledctl.conf
step typed oledctl attach
oledctl -p front test
step typed.shown oledctl -p front get brightness
record typed.spidevs ls /sys/class/spidev
"""
ANSWERS = {"How is the panel wired": ["SPI"], "Which is the panel": ["sh1106"], "CS go": ["/test-spi-host:0"],
           "D/C go": ["24\n", "\n", "7J1 Header Pin12\n"], "RES go": ["gpiochip1:3\n"]}


@pytest.fixture(scope="module")
def outcome():
    user = PlannedUser({"front": ("front", ANSWERS)})
    result = run_script(BOARD, SCRIPT, {"typed.conf": TYPED.encode()}, ("lm70",), check_rules=False,
                        count_instructions=False, user=user)
    assert user.unfinished() == {}
    return result


@pytest.mark.parametrize("number, words", enumerate(REFUSALS), ids=REFUSALS)
def test_a_refusal_names_its_cause(outcome, number, words):
    status, text = outcome.result(f"refusal{number}")
    assert status == REFUSALS[words][0] and REFUSALS[words][1] in text, text


@pytest.mark.parametrize("number, lines", enumerate(SPELLINGS.values()), ids=SPELLINGS)
def test_a_pin_has_several_spellings_and_one_that_lasts(outcome, number, lines):
    assert "dc_pin=/test-gpio:%d,reset_pin=/test-gpio:%d\n" % lines in outcome.output(f"spelling{number}")


def test_reverting_gives_back_a_device_whose_gpio_chip_has_gone(outcome):
    assert len(outcome.output("orphan").split()) == 3


def test_setup_and_try_save_lasting_names(outcome):
    assert "It needs no reboot" in live.transcript(outcome.recording, "front")
    assert outcome.shows_pattern("second", "front") and outcome.shows_pattern("second", "back")
    assert outcome.output("saved").splitlines() == [
        "[oled]", "spi = /test-spi-host:0", "panel = sh1106,dc_pin=/test-gpio:2,reset_pin=/test-gpio:3", "",
        "[back]", "spi = /test-spi-host:1",
        "panel = ssd1322-256x64,dc_pin=/test-gpio:2,reset_pin=/test-gpio:3,speed=2000000"]


@pytest.mark.parametrize("last, status, waiting", [
    ("host", 0, "[oled] waits for the SPI device /test-spi-host:0; those here are: /test-spi-other:0"),
    ("chip", 0, "[oled] waits for that GPIO"), ("module", 1, "cannot load the module oled-sh1106")])
def test_saved_panels_come_up_whatever_appears_last_and_under_other_numbers(outcome, last, status, waiting):
    assert outcome.result(f"without-{last}")[0] == status and waiting in outcome.result(f"without-{last}")[1]
    assert re.search(r"SPI device of \[oled\] is not there|\[oled\] is not attached",
                     outcome.result(f"doctor-{last}")[1])
    assert "describes no panel" not in outcome.result(f"doctor-{last}")[1]
    assert outcome.shows_pattern(f"{last}-last", "front") and outcome.shows_pattern(f"{last}-last", "back")
    assert not set(outcome.output(f"{last}-last").split()) & set(outcome.output("first-numbers").split())


def test_a_typed_section_works_and_one_that_fails_leaves_the_device_to_spidev(outcome):
    assert outcome.shows_pattern("typed.shown", "front") and outcome.output("typed.shown") == "9"
    status, text = outcome.result("typed")
    assert status == 1 and "[faulty] was not attached" in text and "takes HOST:SELECT" in text
    assert "Front" not in text
    assert len(outcome.output("typed.spidevs").split()) == 2
