# SPDX-License-Identifier: GPL-2.0-only
"""Each finding of oledctl doctor, on a board that really has the fault."""
import re

import pytest

from models import GLASSES
from rig import pictures
from rig.board import Board, Site
from rig.userland_boot import png, run_script

BOARD = Board([Site("mono", "ssd1306-panel", "i2c"), Site("wired", "ssd1306-panel", "spi")])
PANEL_SCRIPT = f"""
step blacklisted oledctl doctor
mv /lib/modules /lib/modules.away
step uninstalled oledctl doctor
mv /lib/modules.away /lib/modules

echo spidev >/sys/bus/spi/devices/spi0.0/driver_override
echo spi0.0 >/sys/bus/spi/drivers/spidev/bind
coldplug
step rival oledctl doctor
echo spi0.0 >/sys/bus/spi/drivers/spidev/unbind
echo >/sys/bus/spi/devices/spi0.0/driver_override
{BOARD.bind("wired")}

step unused oledctl doctor
step no-rules as_user oledctl doctor
start_udev
step no-group as_user oledctl doctor
oledctl -p mono show noise.png
oledctl -p wired show noise.png
step healthy oledctl doctor
step member as_video_user oledctl doctor

backlight mono bl_power 4
step bl_power oledctl -p mono doctor
step test-while-off oledctl -p mono test
backlight mono bl_power 0
put mono night 1
backlight mono brightness 0
step faint oledctl -p mono doctor
put mono idle_dim_seconds 1
await sh -c '[ $(oledctl -p mono get state) = dim ]'
step dim oledctl -p mono doctor
put mono idle_off_seconds 1
await sh -c '[ $(oledctl -p mono get state) = off ]'
step idle oledctl -p mono doctor
put mono idle_off_seconds 0

frames=$(counter wired frames)
/examples/bounce $(card wired) 1000000 &
await reached wired frames $((frames + 3))
step held oledctl -p wired doctor
kill $!
wait
fbset -fb $(fb wired) -depth 16
step depth oledctl -p wired doctor
fbset -fb $(fb wired) -depth 32
oledctl -p wired console
step console oledctl -p wired doctor

{BOARD.fault("mono", 1000000, percent=0, errno=121)}
oledctl -p mono reset || true
step silent oledctl -p mono doctor
{BOARD.fault("mono", 0)}
{BOARD.fault("wired", 1000000, percent=0)}
oledctl -p wired reset || true
sleep 1
record spi-failing oledctl -p wired doctor
{BOARD.fault("wired", 0)}
oledctl -p wired reset
rm $(card wired)
step no-node oledctl -p wired doctor
"""

# Nodes that no driver of ours binds to, so that they need no model.
FAULTY_NODES = """
test-i2c7 { compatible = "test,i2c"; #address-cells = <1>; #size-cells = <0>;
    display@78 { compatible = "solomon,ssd1306-panel"; reg = <0x78>; solomon,width = <200>; };
    other@3c { compatible = "solomon,ssd1306"; reg = <0x3c>; };
    display@3c { compatible = "solomon,ssd1306-panel"; reg = <0x3c>; };
    display@300 { compatible = "solomon,ssd1306-panel"; reg = <0x300>; };
};
test-i2c8 { compatible = "test,i2c"; #address-cells = <1>; #size-cells = <0>; status = "disabled";
    display@3d { compatible = "solomon,ssd1306-panel"; reg = <0x3d>; };
};
"""
# All that the kernel's bindings for ssd130x have and ours lack, and some others, with a part of the advice for each.
ADVICE = {"solomon,com-offset": "write solomon,row-offset: the same if 0 or with com-invdir, or else 64 less it",
          "solomon,com-lrremap": "write solomon,com-pins = <3>, or <2> with com-seq",
          "solomon,com-invdir": "remove it: it is the default, and flip-vertical = <1> undoes it",
          "solomon,com-seq": "com-pins = <0>", "solomon,page-offset": "remove it",
          "solomon,segment-no-remap": "flip-horizontal", "solomon,prechargep1": "low nibble of solomon,precharge",
          "solomon,prechargep2": "high nibble of solomon,precharge", "solomon,dclk-div": "low nibble of solomon,clock",
          "solomon,dclk-frq": "high nibble of solomon,clock", "solomon,lookup-table": "[05 91]",
          "solomon,area-color-enable": "[02 d8 30]", "solomon,low-power": "[02 d8 05]",
          "reset-active-low": "GPIO_ACTIVE_LOW", "rotate": "write rotation",
          "solomon,converter-gpio": "write solomon,converter", "solomon,swap-nibbles": "no parameter swap-nibbles"}
# Every probe of the first warns of its speed. Of the next two, only one at a time can have the label.
SITES = [Site("fast", "ssd1306-panel", "i2c", hz=1_000_000), Site("twin", "ssd1306-panel", "i2c"),
         Site("late", "ssd1306-panel", "i2c", properties={"label": '"twin"'}),
         Site("switched", "ssd1306-panel", "i2c", supplies=("vdd",), beside="twin", sharing=("reset",)),
         Site("ported", "ssd1306-panel", "i2c", reset=False,
              properties={"solomon,com-offset": 32, "reset-gpios": "<&gpio 1 0>"}),
         Site("foreign", "ssd1306-panel", "i2c", properties=dict.fromkeys(ADVICE, 0))]
# Pins as a Raspberry Pi 4 and 5 describe them. Their controllers have no driver here, so these panels never bind.
PI_PINS = """
pi4: gpio@7e200000 { compatible = "brcm,bcm2711-gpio"; gpio-controller; #gpio-cells = <2>;
    spi0_pins: spi0 { brcm,pins = <9 10 11>; brcm,function = <4>; };
    mixed_pins: mixed { brcm,pins = <4 14>; brcm,function = <1 4>; };
    unused_pins: unused { brcm,pins = <5>; brcm,function = <4>; };
    hog { gpio-hog; gpios = <6 0>; };
};
pi5: gpio@d0000 { compatible = "raspberrypi,rp1-gpio"; gpio-controller; #gpio-cells = <2>;
    i2s_pins: i2s { function = "i2s0"; pins = "gpio18", "gpio19"; };
    uart_pins: uart { txd { function = "uart0"; pins = "gpio14"; }; };
    no_miso_pins: spi { function = "spi0"; pins = "gpio9", "gpio10"; brcm,pins = <10>; };
    plain_pins: plain { function = "gpio"; pins = "gpio4"; };
};
pi_spi: spi@7e204000 { pinctrl-names = "default"; pinctrl-0 = <&spi0_pins &mixed_pins>; cs-gpios = <0>, <&pi4 7 1>; };
pwm@7e20c000 { pinctrl-names = "default"; pinctrl-0 = <&unused_pins>; status = "disabled"; };
i2s@a0000 { pinctrl-names = "default"; pinctrl-0 = <&i2s_pins &no_miso_pins &plain_pins>; };
serial@30000 { pinctrl-names = "default"; pinctrl-0 = <&uart_pins>; };
pi_vcc: pi-vcc { compatible = "regulator-fixed"; gpio = <&pi5 14 0>; };
pi4-panel { compatible = "solomon,ssd1306-panel"; dc-gpios = <&pi4 9 0>; reset-gpios = <&pi4 7 1>;
    data-gpios = <&pi4 4 0>, <&pi4 5 0>, <&pi4 6 0>, <&pi4 19 0>;
};
pi5-panel { compatible = "solomon,ssd1306-panel"; dc-gpios = <&pi5 9 0>; vcc-supply = <&pi_vcc>;
    data-gpios = <&pi5 4 0>, <&pi5 19 0>;
};
pi5-vcc-too { compatible = "regulator-fixed"; gpio = <&pi5 14 0>; };
"""
# It changes a node of the board's, which takes a second block.
PI_ALIAS = "}; / { aliases { spi0 = &pi_spi; };"
EVERY_MODEL = "".join(f'oled-{model} {{ compatible = "{Site("", model, "").compatible}"; }};\n' for model in GLASSES)
# It has no driver, so the panel whose line it wants binds all the same.
SENSOR = f"sensor {{ gpios = <&gpio {Board(SITES).wirings['switched'].rails['vdd']} 0>; }};"
FAULTY = Board(SITES, FAULTY_NODES + EVERY_MODEL + SENSOR + PI_PINS + PI_ALIAS)
FAULTY_SCRIPT = f"""
step before oledctl doctor
modprobe oled-ssd1306
{FAULTY.unbind("twin")} || {FAULTY.unbind("late")}
{FAULTY.bind("twin")}
{FAULTY.bind("late")} || {FAULTY.bind("late")} || true
step after oledctl doctor
{FAULTY.unbind("twin")}; {FAULTY.bind("late")}
record accepted oledctl -p twin doctor
record carried-over oledctl -p foreign try rotate=180

{FAULTY.unbind("fast")}; {FAULTY.fault("fast", 1000000, percent=0, errno=121)}; {FAULTY.bind("fast")}
record silent-at-probe oledctl -p fast doctor
{FAULTY.fault("fast", 0)}
await sh -c '[ $(oledctl -p fast get state) != error ]'
record recovered oledctl -p fast doctor
{FAULTY.fault("fast", 1000000, percent=0)}
oledctl -p fast test || true
record lost-again oledctl -p fast doctor
{FAULTY.unbind("fast")}; {FAULTY.fault("fast", 0)}; {FAULTY.bind("fast")}
record bound-again oledctl -p fast doctor
"""

BOOT_SCRIPT = """
step no-pi oledctl doctor
mkdir -p /boot/firmware/overlays
echo moved >/boot/config.txt
printf '#dtoverlay=oled-i2c\\n' >/boot/firmware/config.txt
step no-line oledctl doctor
printf '[all]\\r\\ndtoverlay=oled-i2c,rotate=180\\r\\n' >/boot/firmware/config.txt
step no-overlay oledctl doctor
touch /boot/firmware/overlays/oled-i2c.dtbo
step no-reboot oledctl doctor
printf 'dtoverlay=oled-i2c,label=%074d\\n' 0 >/boot/firmware/config.txt
step long-line oledctl doctor
echo 'dtoverlay=oled-i2c#front' >/boot/firmware/config.txt
step comment oledctl doctor
printf '[none]\\ndtoverlay=oled-gone\\n' >/boot/firmware/config.txt
step under-none oledctl doctor
"""


@pytest.fixture(scope="module")
def panels():
    return run_script(BOARD, PANEL_SCRIPT, {"noise.png": png(pictures.noise(128, 64))}, coldplug=False)


@pytest.fixture(scope="module")
def faulty():
    return run_script(FAULTY, FAULTY_SCRIPT, coldplug=False)


@pytest.fixture(scope="module")
def bare():
    return run_script([], BOOT_SCRIPT)


@pytest.mark.parametrize("board, key, status, finding, advice", [
    ("bare", "no-pi", 1, "describes no panel", "add the panel to the board's devicetree"),
    ("bare", "no-line", 1, "describes no panel", "add dtoverlay=oled-i2c or dtoverlay=oled-spi to /boot/firmware/"),
    ("bare", "no-overlay", 1, "line 2 asks for /boot/firmware/overlays/oled-i2c.dtbo", "install drm-oled again"),
    ("bare", "no-reboot", 1, "line 2 is not in effect", "reboot"),
    ("bare", "long-line", 1, "line 1 has 99 characters", "dtparam="),
    ("bare", "comment", 1, "line 1 is not in effect", "reboot"),
    ("bare", "under-none", 1, "describes no panel", "add dtoverlay=oled-i2c or dtoverlay=oled-spi"),
    ("faulty", "after", 1, "0x78 is the 8-bit form", "address=0x3c"),
    ("faulty", "after", 1, "is loaded but has not taken the panel", "solomon,width = 200"),
    ("faulty", "after", 1, "solomon,ssd1306 at /test-i2c7/other@3c is for one of the kernel's own", "oled-i2c"),
    ("faulty", "after", 1, "same address or chip select as other@3c", "remove the overlay"),
    ("faulty", "after", 1, "made no device for /test-i2c7/display@300", "dmesg"),
    ("faulty", "after", 1, "/test-i2c8/display@3d is on a bus that is disabled", "enable that bus"),
    ("faulty", "after", 1, "ported: solomon,com-offset is ignored: write solomon,row-offset", "FAULT"),
    ("faulty", "after", 1, "ported: reset-gpios is active high", "correct the panel's devicetree node"),
    ("panels", "blacklisted", 1, "1-003c: the module oled-ssd1306 is installed but not loaded", "modprobe"),
    ("panels", "uninstalled", 1, "is not installed for kernel 6.12", "dkms"),
    ("panels", "rival", 1, "spi0.0 is bound to spidev", "driver_override"),
    ("panels", "unused", 0, "mono is off: nothing has drawn", "oledctl --panel mono test"),
    ("panels", "no-rules", 1, "mono: cannot write to /dev/dri/card", "udev rules"),
    ("panels", "no-group", 1, "mono: cannot write to /dev/dri/card", "usermod -aG video"),
    ("panels", "no-node", 1, "No such file", "devtmpfs"),
    ("panels", "bl_power", 1, "switched off by bl_power", "oledctl --panel mono on"),
    ("panels", "faint", 0, "night range", "set night 0"),
    ("panels", "faint", 0, "lowest brightness", "set brightness 255"),
    ("panels", "dim", 0, "mono is dimmed", "wake"),
    ("panels", "idle", 0, "after 1 idle seconds", "wake"),
    ("panels", "depth", 0, "depth to 16; the panel's default is 32", "-depth 32"),
    ("panels", "console", 0, "the console is on wired", "console off"),
    ("panels", "silent", 1, "mono does not answer", "0x3c or 0x3d"),
])
def test_a_finding_comes_with_its_next_step(request, board, key, status, finding, advice):
    found, text = request.getfixturevalue(board).result(key)
    lines = text.splitlines()
    assert found == status, text
    assert any(finding in line and advice in after for line, after in zip(lines, lines[1:])), text


def test_another_drivers_properties_come_with_their_replacements(faulty):
    text = faulty.result("after")[1]
    said = dict(re.findall(r"^FAULT  foreign: (\S+) is ignored: (.*)", text, re.M))
    assert said.keys() == ADVICE.keys() and all(ADVICE[name] in advice for name, advice in said.items()), text
    assert re.findall(r"^FAULT  (\w+): a node for ssd130x (.*)", text, re.M) == [
        ("ported", "without com-invdir needs flip-vertical = <1>"),
        ("ported", "without com-seq needs solomon,com-pins = <1>")]


def test_a_trial_leaves_out_what_the_driver_has_ignored(faulty):
    assert "    panel = ssd1306,rotate=180\n" in faulty.output("carried-over")


def test_the_holder_of_a_pin_is_named_with_the_ways_out(faulty):
    text = faulty.result("after")[1]
    found = re.findall(r"^(.* (?:needs|shares) GPIO .*)((?:\n  next .*)+)", text, re.M)
    ways = {finding: re.findall(r"\w+_pin|dtoverlay=\S+|config.txt|disable", advice) for finding, advice in found}
    assert ways == {
        "FAULT  pi4-panel: dc-gpios needs GPIO 9, which /spi@7e204000 holds (pinctrl-0)":
            ["dc_pin", "dtoverlay=spi0-2cs,no_miso"],
        "FAULT  pi4-panel: reset-gpios needs GPIO 7, which /spi@7e204000 holds (cs-gpios)":
            ["reset_pin", "dtoverlay=spi0-1cs"],
        "FAULT  pi4-panel: data-gpios needs GPIO 6, which /gpio@7e200000/hog holds (gpios)": ["d2_pin", "config.txt"],
        "FAULT  pi5-panel: data-gpios needs GPIO 19, which /i2s@a0000 holds (pinctrl-0)": ["d1_pin", "config.txt"],
        "FAULT  pi5-panel: vcc-supply needs GPIO 14, which /serial@30000 holds (pinctrl-0)": ["vcc_pin", "config.txt"],
        "note   4-003c: vdd-supply shares GPIO 67 with /sensor (gpios), so either may fail": ["disable"]}


def test_a_healthy_board_has_no_complaint(panels):
    assert [line for line in panels.output("healthy").splitlines() if not line.startswith("ok")] == [
        "note   this bus gives no answers: if wired is dark, check its wires"]


def test_the_video_group_passes_and_is_told_about_the_log(panels):
    assert "the kernel log was not read" in panels.output("member")


@pytest.mark.parametrize("board, key, device, quotes", [
    ("panels", "silent", "1-003c", ["no answer at I2C address 0x3c"]),
    ("panels", "spi-failing", "", ["cannot reach the panel", "SPI transfer failed"]),
    ("panels", "no-node", "", []),
    ("faulty", "silent-at-probe", "", ["above the SSD1306's 400 kHz", "no answer at"]),
    ("faulty", "recovered", "", ["400 kHz"]),
    ("faulty", "lost-again", "", ["400 kHz", "cannot reach the panel"]),
    ("faulty", "bound-again", "", ["400 kHz"]),
    ("faulty", "after", FAULTY.device("late"), ["is taken by another panel", "probe with driver oled-ssd1306 failed"]),
    ("faulty", "accepted", "", []),
])
def test_the_log_is_quoted_as_far_as_it_still_holds(request, board, key, device, quotes):
    text = request.getfixturevalue(board).result(key)[1]
    lines = [line for line in text.splitlines() if line.startswith("log") and device in line]
    assert len(lines) == len(quotes) and all(quote in line for quote, line in zip(quotes, lines)), text


def test_a_program_on_the_card_is_named(panels):
    assert "bounce (process" in panels.output("held")


def test_the_doctor_lights_nothing(panels):
    assert not panels.view("unused", "mono").lit and not panels.view("idle", "mono").lit


def test_the_pattern_is_not_claimed_on_a_panel_that_is_switched_off(panels):
    assert panels.result("test-while-off") == (1, "oledctl: mono is switched off; see `oledctl doctor`")


@pytest.mark.parametrize("model", GLASSES)
def test_every_compatible_leads_to_its_module(faulty, model):
    assert f"oled-{model}: the module oled-{GLASSES[model].chip.lower()} is installed" in faulty.result("before")[1]
