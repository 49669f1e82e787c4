# SPDX-License-Identifier: GPL-2.0-only
"""oledctl try, attach and doctor with udev, on a machine that is no Raspberry Pi."""
import re

import numpy as np
import pytest

from models.wire import I2cMessage
from rig import live, pictures, scripted_user
from rig.board import Board, Site
from rig.presets import BOARDS, bare_site, plug
from rig.userland_boot import png, run_script

SSD1306 = {"compatible": '"solomon,ssd1306-panel"'}
SITES = [
    Site("mono", "ssd1306-panel", "i2c", supplies="pump", properties={"solomon,contrast": 0x60}),
    Site("small", "ssd1306-panel", "spi", glass=BOARDS["ssd1306-128x32"], properties={"solomon,contrast": 0x60}),
    Site("colour", "ssd1331-panel", "8080", properties={**SSD1306, "solomon,charge-pump": 0}),
    bare_site("moved", "sh1106", 2, 0x3d),
    bare_site("usb", "ssd1306-64x48", 3, test_wire=3, test_cp2112=""),
    # It takes the bridge's number while that is unplugged.
    bare_site("spare", "ssd1306", 4, test_wire=4),
]
# The node says 0x3c, where nothing answers.
NODES = """}; / { test-i2c2 { display@3c { compatible = "solomon,ssd1306-panel"; reg = <0x3c>; label = "lost"; }; };
    test-i2c1 { sensor@3d { compatible = "test,sensor"; reg = <0x3d>; }; };"""
BOARD = Board(SITES, NODES)
REFUSALS = {
    "-p mono contrast=256": (1, "1-003c: contrast = 256 is out of range: 0 to 255"),
    "-p mono rotate=45": (1, "rotation = 45 is out of range"),
    "-p mono rotate=up": (1, 'rotate takes a number, not "up"'),
    "-p mono swap-nibbles=1": (1, "swap-nibbles is not a setting of the SSD1306"),
    "-p mono converter-gpio=1": (1, "1-003c: converter-gpio is not a setting of the SSD1306"),
    "-p mono label=": (1, "label needs a value"),
    "-p mono label=süd": (1, "label takes only ASCII"),
    "-p mono label=small": (1, 'label = "small" is taken by another panel'),
    "-p mono ssd1327": (1, "is not a supply of the SSD1327"),
    "-p mono ssd1351": (2, "ssd1351 is not for a panel on I2C"),
    "-p mono sh1107x": (2, 'no panel or parameter "sh1107x"'),
    "-p mono vcc_pin=4": (2, "vcc_pin is the devicetree's to give"),
    "-p mono speed=400000": (2, "speed is the devicetree's to give"),
    "-p colour reset_pin=4": (2, "reset_pin is the devicetree's to give"),
    "-p mono address=0x3d": (2, "name the panel only once"),
    f"-p mono label={'x' * 2000}": (2, "longer than 1024 characters"),
    "rotate=180": (2, "there are several panels"),
    "i2c1,address=0x3d": (1, "1-003d is described as another kind of device"),
    "i2c2,address=0x7a": (1, "marked 0x78 or 0x7a has the address 0x3c or 0x3d"),
    "i2c2,address=0x3e": (1, "nothing answers at 0x3e on I2C bus 2"),
    "i2c99": (3, "there is no such I2C bus"),
    "spi0-1": (3, "there is no SPI device spi0.1"),
    "-p mono dtoverlay=oled-spi,ssd1306": (2, "oled-spi is not the overlay for mono"),
    "dtoverlay=oled-spi,ssd1306,i2c1": (2, "i2c1 is not for a panel on SPI"),
    "dtoverlay=oled-i2c,ssd1306,spi0-0": (2, "spi0-0 is not for a panel on I2C"),
}
# As an editor on another system leaves it, with a panel that is away and several that are wrong.
TYPED = ("\ufeffidle_brightness = 7\r\n\r\n[Away]\r\nadapter = usb-0403:6030\r\npanel = sh1106\r\n"
         "[typo]\r\nadapter = /test-i2c2\r\npanel = sh1106,rotat=180\r\n[two words]\r\nadapter = /test-i2c2\r\n"
         "panel = sh1106\r\n[misspelt]\r\nadaptor = /test-i2c2\r\npanel = sh1106\r\n"
         '[Side]\r\nADAPTER = "/TEST-I2C2"  # the left one\r\n  Panel = SH1106, Address=0X3D, rotate=180\r\n'
         "brightness = 9\r\n[twin]\r\nadapter = /test-i2c2\r\npanel = address=61\r\n[bare]\r\nadapter = /test-i2c2")
REFUSING = "\n".join(f"step refusal{number} oledctl try {words}" for number, words in enumerate(REFUSALS))
SCRIPT = f"""
state() {{ oledctl list; oledctl -p mono get; ls /sys/bus/i2c/devices; }}
bridge() {{ basename /sys/devices/platform/test-i2c3/i2c-* | tr -d -; }}
# oledctl waits ten seconds for udev, which a busy host can take longer than.
step() {{ record "$@"; settle_udev; mark "$1"; }}
{plug(4, "unbind")}
{plug(3, "unbind")}
{plug(3)}
# Other boards have such a file too.
touch /boot/config.txt
start_udev
oledctl -p mono set brightness 100 threshold 99
oledctl -p mono show noise.png
step before state
# Nothing here needs the kernel's log.
mount --bind /dev/null /dev/kmsg
{REFUSING}
record refused-before oledctl try -p mono rotate=45
mount -o remount,bind,ro /sys
record read-only oledctl try -p mono rotate=180
mount -o remount,bind,rw /sys
step not-root as_video_user oledctl try -p mono rotate=180
exec 7<$(fb mono)
step in-use oledctl try -p mono rotate=180
exec 7<&-
step after state
record suggested oledctl --complete text --panel
step rotate-is-no-setting oledctl -p mono set rotate 180

step turned oledctl try -p mono ROTATE=180
record kept oledctl -p mono get
step added oledctl try -p mono flip-horizontal flip-vertical=on
step by-overlay oledctl try dtoverlay=oled-spi,ssd1306-128x32,rotate=180
step small oledctl try dtoverlay=oled-spi,ssd1306-128x32,spi0-0
step colour oledctl try -p colour ssd1331
record warned oledctl try -p colour precharge-voltage=61
oledctl try -p colour ssd1331 >/dev/null
umount /dev/kmsg
step doctor-silent oledctl -p lost doctor
step doctor-not-root as_video_user oledctl -p lost doctor
step moved oledctl try sh1106,i2c2,address=0x3d,rotate=180
step usb oledctl try ssd1306-64x48,$(bridge)
step doctor-tried oledctl doctor
oledctl doctor --report >report || true
step reverted oledctl try --revert
step as-booted oledctl list
record still-kept oledctl -p mono get
record left ls /sys/bus/i2c/devices /sys/class /etc/oledctl.conf

step setup converse usb oledctl setup
oledctl -p oled set brightness 200 --save
step saved-for-node oledctl try -p small ssd1306-128x32,rotate=180 --save
step saved cat /etc/oledctl.conf
record first-number bridge
{plug(3, "unbind")}
{plug(4)}
{plug(3)}
record second-number bridge
settle_udev
oledctl -p oled show noise-64x48.png
step plugged oledctl -p oled get brightness
{BOARD.unbind("small")}
{BOARD.bind("small")}
settle_udev
oledctl -p small show noise-128x32.png
step booted oledctl -p small get size

oledctl -p small set brightness 50 --save
step relabelled oledctl try -p small label=little --save
oledctl -p oled set brightness 77
oledctl try -p oled label=desk --save
settle_udev
record relabelled.kept oledctl -p desk get brightness
record relabelled.saved cat /etc/oledctl.conf
{BOARD.unbind("small")}
{BOARD.bind("small")}
settle_udev
record relabelled.booted oledctl -p little get brightness
oledctl try -p little label=small --save

cp typed.conf /etc/oledctl.conf
step typed oledctl attach
step doctor-typed oledctl doctor
step typed-brightness oledctl -p side get brightness

printf '[extra]\\nadapter = test-i2c4\\npanel = ssd1306,swap-nibbles=1\\n' >/etc/oledctl.conf
step lacking oledctl -p extra attach
record lacking.doctor oledctl -p extra doctor

# With the devicetree hidden, a panel looks as one does that ACPI describes.
rm /etc/oledctl.conf
mount -t tmpfs nothing /sys/firmware/devicetree/base
step no-node oledctl try -p small ssd1306-128x32 --save
record no-node.saved cat /etc/oledctl.conf
umount /sys/firmware/devicetree/base
cat report
"""


def user(name, question, panels):
    if "Which of these" in question:
        return scripted_user.choose(question, "CP2112")
    return scripted_user.answer(question, panels[name])


@pytest.fixture(scope="module")
def outcome():
    files = {f"noise-{width}x{height}.png": png(pictures.noise(width, height))
             for width, height in ((64, 48), (128, 32))}
    files |= {"noise.png": png(pictures.noise(128, 64)), "typed.conf": TYPED.encode()}
    return run_script(BOARD, SCRIPT, files, ("i2c-dev",), check_rules=False, count_instructions=False, user=user)


@pytest.mark.parametrize("number, words", enumerate(REFUSALS), ids=[words[:30] for words in REFUSALS])
def test_a_refusal_names_its_cause_and_leaves_the_picture(outcome, number, words):
    status, text = outcome.result(f"refusal{number}")
    assert status == REFUSALS[words][0] and REFUSALS[words][1] in text, text
    assert np.array_equal(outcome.view(f"refusal{number}", "mono").light, outcome.view("before", "mono").light)


def test_refusals_leave_devices_and_settings_as_they_were(outcome):
    assert outcome.result("not-root") == (1, "oledctl: only root can try a panel; use sudo")
    assert outcome.result("in-use")[0] == 1 and "has mono open" in outcome.result("in-use")[1]
    before, after = (re.sub(r"card\d+|fb\d+| ", "", outcome.output(key)) for key in ("before", "after"))
    assert before == after and "brightness=100" in after and outcome.view("before", "mono").lit


@pytest.mark.parametrize("key", ["kept", "still-kept"])
def test_a_trial_and_its_end_keep_the_settings(outcome, key):
    assert {"brightness = 100", "threshold = 99"} <= set(outcome.output(key).splitlines())


def test_a_new_label_is_saved_and_takes_the_section_along(outcome):
    assert outcome.output("relabelled.saved").splitlines() == [
        "[desk]", "adapter = usb-10c4:ea90-00A1__7", "panel = ssd1306-64x48,i2c-max-data=60", "brightness = 200", "",
        "[spi0.0]", "panel = ssd1306-128x32,rotate=180,label=little", "brightness = 50"]
    assert outcome.output("relabelled.booted") == "50" and outcome.output("relabelled.kept") == "77"


def test_the_drivers_warning_is_passed_on(outcome):
    assert "precharge-voltage = 61 is used, but is not in the datasheet's table" in outcome.output("warned")


def test_the_panels_are_suggested_to_the_shell(outcome):
    assert sorted(outcome.output("suggested").split()) == ["colour", "lost", "mono", "small"]


def test_an_earlier_refusal_is_not_given_as_the_cause(outcome):
    assert outcome.result("read-only") == (1, "oledctl: cannot bind 1-003c: Read-only file system")


def test_a_saved_parameter_that_the_chip_lacks_is_ignored_and_named(outcome):
    assert "swap-nibbles is ignored" in outcome.output("lacking")
    assert "FAULT  extra: solomon,swap-nibbles is ignored" in outcome.result("lacking.doctor")[1]


def test_set_points_to_try(outcome):
    status, text = outcome.result("rotate-is-no-setting")
    assert status == 2 and "`sudo oledctl try rotate=VALUE`" in text


@pytest.mark.parametrize("key, name, turned, line", [
    ("turned", "mono", True, "panel = ssd1306,rotate=180,contrast=96"),
    ("added", "mono", False, "panel = ssd1306,rotate=180,flip-horizontal=1,flip-vertical=1,contrast=96"),
    ("by-overlay", "small", True, "panel = ssd1306-128x32,rotate=180"),
    ("small", "small", False, "panel = ssd1306-128x32"),
    ("colour", "colour", False, "panel = ssd1331"),
    ("moved", "moved", True, "adapter = /test-i2c2\n    panel = sh1106,address=0x3d,rotate=180"),
    ("usb", "usb", False, "adapter = usb-10c4:ea90-00A1__7\n    panel = ssd1306-64x48,i2c-max-data=60"),
])
def test_try_shows_the_pattern_and_the_lines_to_keep(outcome, key, name, turned, line):
    assert f"    {line}\n" in outcome.output(key)
    assert outcome.shows_pattern(key, name, turned)


def test_one_command_goes_back_to_the_boots_state(outcome):
    assert outcome.output("reverted") == ""
    rows = {row.split()[0]: row.split()[1:4] for row in outcome.output("as-booted").splitlines()[1:]}
    assert rows == dict.fromkeys(("mono", "lost", "small", "colour"), ["SSD1306", "panel", "128x64"])
    left = outcome.result("left")[1]
    assert "2-003d" not in left and "No such file" in left
    assert not outcome.view("reverted", "moved").lit and not outcome.view("reverted", "usb").lit


def test_a_panel_that_matches_its_chip_breaks_no_rule(outcome):
    panels = outcome.recording.panels
    assert panels["mono"].violations == [] and panels["spare"].violations == []


def test_setup_saves_a_bridges_panel_in_oledctl_conf(outcome):
    assert outcome.result("setup")[0] == 0, live.transcript(outcome.recording, "usb")
    assert outcome.output("saved").splitlines() == [
        "[oled]", "adapter = usb-10c4:ea90-00A1__7", "panel = ssd1306-64x48,i2c-max-data=60", "brightness = 200", "",
        "[small]", "panel = ssd1306-128x32,rotate=180"]


def test_a_saved_panel_comes_back_with_its_adapter(outcome):
    assert np.array_equal(outcome.view("plugged", "usb").picture, pictures.expected(pictures.noise(64, 48), 1))
    assert outcome.output("plugged") == "200" and outcome.output("first-number") != outcome.output("second-number")


def test_a_saved_description_overrules_the_node_whenever_that_binds(outcome):
    assert np.array_equal(np.rot90(outcome.view("booted", "small").picture, 2),
                          pictures.expected(pictures.noise(128, 32), 1))


def test_a_panel_with_neither_node_nor_adapter_is_saved_under_its_device(outcome):
    assert "    [spi0.0]\n    panel = ssd1306-128x32,label=small\n" in outcome.output("no-node")
    assert outcome.output("no-node.saved") == "[spi0.0]\npanel = ssd1306-128x32,label=small"


def test_a_typed_file_works_and_its_mistakes_are_named(outcome):
    status, text = outcome.result("typed")
    complaints = {5: "waits for the adapter usb-0403:6030; those here are: /test-i2c1", 8: 'parameter "rotat"',
                  11: "no blank", 14: 'has no line "adapter', 21: "same address as [Side]", 23: 'needs a line "panel'}
    found = {int(number): message for number, message in re.findall(r"conf:(\d+): (.*)", text)}
    assert status == 1 and list(found) == list(complaints), text
    assert all(complaints[number] in message for number, message in found.items()), text
    assert outcome.output("typed-brightness") == "9"
    for finding in ("note   the I2C adapter of [Away] is not there", "FAULT  [typo] is not attached"):
        assert finding in outcome.result("doctor-typed")[1]


def test_the_doctor_tries_the_other_address(outcome):
    assert "lost does not answer\n  next a device answers at 0x3d instead: sudo oledctl setup" in \
        outcome.result("doctor-silent")[1]
    text = outcome.result("doctor-not-root")[1]
    assert "never acknowledges until its D1 and D2 are joined" in text and "0x3d was not tried" in text
    heard = [event for event in outcome.recording.traffic["moved"] if isinstance(event, I2cMessage)
             and event.time < outcome.recording.time("doctor-not-root")]
    assert [(event.data, event.read) for event in heard] == [(b"", 1)]


def test_trials_and_their_refusals_are_no_faults(outcome):
    lines = outcome.result("doctor-tried")[1].splitlines()
    assert [line for line in lines if line.startswith(("FAULT", "log")) and "2-003c" not in line] == \
        ["FAULT  lost does not answer"]


def test_the_report_is_one_block_with_everything(outcome):
    report = outcome.recording.output[outcome.recording.output.index("```"):]
    assert report.count("```") == 2 and report.endswith("```\n")
    for fact in (r"kernel   6\.12.* aarch64", "board    linux,dummy-virt", "bus      i2c2: test-board, 100000 Hz",
                 "node     /test-i2c1/display@3c", "  compatible = solomon,ssd1306-panel", "  reg = 0000003c",
                 "  trial = sh1106-panel rotation=180", "  brightness = 255", r"counters\n  \w+ \d+",
                 r"log    .* 2-003c: no answer at .*", "FAULT  lost does not answer"):
        assert re.search(f"^{fact}$", report, re.M), fact
    assert "00A1" not in report
