# SPDX-License-Identifier: GPL-2.0-only
"""What saving a panel does to a Raspberry Pi's config.txt, byte for byte."""
import pytest

from rig import pi_boot
from rig.board import Board
from rig.presets import bare_site, plug
from rig.userland_boot import run_script

LINE = "dtoverlay=oled-i2c,ssd1306,rotate=180"
PINS = "reset_pin=4,vdd_pin=17,vdd-delay-us=1000,vbat_pin=27,vbat-active-low"
# The file before and after `oledctl try ssd1306,rotate=180 --save`
EDITS = {
    "empty": ("", f"[all]\n{LINE}\n"),
    "no-last-newline": ("arm_64bit=1", f"arm_64bit=1\n\n[all]\n{LINE}\n"),
    "ends-under-all": ("[cm4]\notg_mode=1\n[all]\n", f"[cm4]\notg_mode=1\n[all]\n{LINE}\n"),
    "ends-under-a-model": ("[all]\r\n[pi5]\r\nx=1\r\n", f"[all]\r\n[pi5]\r\nx=1\r\n\r\n[all]\r\n{LINE}\r\n"),
    "in-place": ("\ufeff# é\r\n\r\n\tdtoverlay=oled-i2c,sh1106  # front\r\n[pi4]\r\nx=1",
                 f"\ufeff# é\r\n\r\n\t{LINE}  # front\r\n[pi4]\r\nx=1"),
    "first-line": ("\ufeffDTOVERLAY=oled-i2c:SH1106,I2C1,Address=60", f"\ufeff{LINE}"),
    "conditional": ("[pi4]\ndtoverlay=oled-i2c\nx=1\n[all]\n", f"[pi4]\nx=1\n[all]\n{LINE}\n"),
    "twice": ("dtoverlay=oled-i2c,reset_pin=5\nx=1\ndtoverlay=oled-i2c,address=0x78,reset-gpio=6\n",
              f"x=1\n{LINE},reset-gpio=6\n"),
    "alike-on-two-models": ("[pi4]\ndtoverlay=oled-i2c,vdd_pin=5\n[pi5]\ndtoverlay=oled-i2c,sh1106,vdd_pin=5\n[all]\n",
                            f"[pi4]\n[pi5]\n[all]\n{LINE},vdd_pin=5\n"),
    "between-an-overlay-and-the-boards-parameters": (
        "dtoverlay=vc4-kms-v3d\n[pi4]\ndtoverlay=oled-i2c\n[all]\ndtparam=audio=on\n",
        f"dtoverlay=vc4-kms-v3d\n[pi4]\ndtoverlay=\n[all]\ndtparam=audio=on\n{LINE}\n"),
    "not-in-force": ("#dtoverlay=oled-i2c\n[none]\n[pi4]\ndtoverlay=oled-i2c\n[all]\n",
                     f"#dtoverlay=oled-i2c\n[none]\n[pi4]\ndtoverlay=oled-i2c\n[all]\n{LINE}\n"),
    "other-panels": (others := "[all]\ndtoverlay=oled-i2c\ndtparam=address=0x3d\ndtoverlay=oled-i2c,i2c3\n"
                     "dtoverlay=oled-spi\ndtoverlay=oled-i2c-mine\n", f"{others}{LINE}\n"),
    "continued": ("dtoverlay=oled-i2c,speed=400000\ndtparam=audio=on,rotate=90,i2c_arm=on\nx=1\n"
                  "dtparam=label=front # mine\ndtoverlay=tft\ndtparam=rotate=90\n",
                  f"{LINE},speed=400000,label=front\ndtparam=audio=on,i2c_arm=on\nx=1\n# mine\n"
                  "dtoverlay=tft\ndtparam=rotate=90\n"),
    "long": (f"dtoverlay=oled-i2c,{PINS} # case\r\n",
             f"# case\r\n{LINE},{PINS.removesuffix(',vbat-active-low')}\r\ndtparam=vbat-active-low\r\n"),
    "bonnet": ("dtoverlay=oled-i2c,ssd1305-bonnet\n", f"{LINE},reset_pin=4\n"),
    "include-changes-the-filter": ("[all]\ninclude pi4.txt\ninclude absent.txt\n",
                                   f"[all]\ninclude pi4.txt\ninclude absent.txt\n\n[all]\n{LINE}\n"),
}
INCLUDED = {"pi4.txt": "[pi4]\n", "panel.txt": "x=1\r\ndtoverlay=oled-i2c\r\n"}
# The file, which stays as it is, and what oledctl says
UNCHANGED = {
    "same": (f"{LINE}\n", 0, "has that already"),
    "pins-by-model": ("[pi4]\ndtoverlay=oled-i2c,vdd_pin=5\n[pi5]\ndtoverlay=oled-i2c\n", 1, "config.txt:4 makes this"),
    "parameter-by-model": ("dtoverlay=oled-i2c\n[pi4]\ndtparam=vdd_pin=5\n", 1, "config.txt:3 makes this"),
    "overlay-by-model": ("dtoverlay=oled-i2c\n[cm5]\ndtoverlay=dwc2\n[all]\ndtparam=rotate=90\n", 1,
                         "config.txt:5 makes this"),
    "two-files": ("[pi4]\ninclude panel.txt\n[all]\n", 1, "panel.txt:2 also describes this panel"),
    "included": ("include panel.txt\n", 0, "Saved in /boot/firmware/panel.txt"),
    "loop": ("include config.txt\n", 1, "more than 32 files are included"),
    "utf-16": ("x\0=\0001\0", 1, "it is UTF-16 or not text"),
}
SCRIPT = f"""
{pi_boot.MAKE_BOOT_FOLDER}
cp {" ".join(INCLUDED)} /boot/firmware
cd /boot/firmware
{plug(2, "unbind")}
hex() {{ od -An -v -tx1 "$1" | tr -d ' \\n'; }}
save() {{
    rm -f config.txt.before-oledctl
    cp /test/$1 config.txt
    record $1 oledctl try ssd1306,rotate=180 --save
    record $1.after hex config.txt
    record $1.backup hex config.txt.before-oledctl
}}
for name in {" ".join([*EDITS, *UNCHANGED])}; do save $name; done
record panel.txt hex panel.txt
record oled-spi oledctl try dtoverlay=oled-spi,ssd1306
record oled-parallel oledctl try dtoverlay=oled-parallel,ssd1306
echo dtoverlay=oled-i2c,ssd1305-bonnet,speed=400000 >config.txt
record product oledctl try adafruit-bonnet
oledctl try Adafruit-Bonnet --save
record product.after hex config.txt
{plug(2)}
echo >config.txt
oledctl try waveshare-1in3-hat,i2c2 --save
record hat.after hex config.txt
{plug(2, "unbind")}
oledctl try ssd1306,rotate=180
echo dtoverlay=ssd1306,inverted >config.txt
oledctl try contrast=0x20
record alone oledctl try --save
record alone.after hex config.txt
rm config.txt.before-oledctl
mv overlays away
cp /test/empty config.txt
record no-overlay oledctl try ssd1306 --save
mv away overlays
mount -o bind,ro /boot/firmware /boot/firmware
record read-only oledctl try ssd1306 --save
record files ls /boot/firmware
"""


@pytest.fixture(scope="module")
def outcome():
    texts = {**INCLUDED, **{name: case[0] for name, case in (EDITS | UNCHANGED).items()}}
    board = Board([bare_site("oled", "ssd1306", 1), bare_site("hat", "sh1106", 2)], pi_boot.AS_A_PI)
    return run_script(board, SCRIPT, {name: text.encode() for name, text in texts.items()})


def contents(outcome, key):
    return bytes.fromhex(outcome.output(key)).decode()


@pytest.mark.parametrize("name", EDITS)
def test_only_the_panels_lines_change(outcome, name):
    before, after = EDITS[name]
    assert "Saved in /boot/firmware/config.txt" in outcome.output(name)
    assert (contents(outcome, f"{name}.after"), contents(outcome, f"{name}.backup")) == (after, before)


@pytest.mark.parametrize("name", UNCHANGED)
def test_config_txt_stays_as_it_is(outcome, name):
    before, status, message = UNCHANGED[name]
    assert outcome.result(name)[0] == status and message in outcome.result(name)[1]
    assert contents(outcome, f"{name}.after") == before


def test_a_line_in_an_included_file_is_replaced_there(outcome):
    assert contents(outcome, "panel.txt") == f"x=1\r\n{LINE}\r\n"


@pytest.mark.parametrize("overlay, where", [("oled-spi", "at spi0.0"), ("oled-parallel", "on a parallel bus")])
def test_a_line_for_another_bus_is_not_tried_on_the_only_panel(outcome, overlay, where):
    status, text = outcome.result(overlay)
    assert status == 3 and f"the devicetree has no panel {where}" in text


def test_a_product_is_saved_with_its_own_pins_and_no_others(outcome):
    assert "The same command with `--save` keeps it" in outcome.output("product")
    assert contents(outcome, "product.after") == "dtoverlay=oled-i2c,ssd1306,speed=400000\n"
    assert contents(outcome, "hat.after").splitlines()[-1] == \
        "dtoverlay=oled-i2c,sh1106-128x64,i2c2,flip-horizontal=1,flip-vertical=1,reset_pin=25"


def test_save_alone_keeps_the_trial_and_a_stock_overlay_is_pointed_out(outcome):
    assert contents(outcome, "alone.after") == f"dtoverlay=ssd1306,inverted\n\n[all]\n{LINE},contrast=0x20\n"
    assert "If config.txt:1 is for the same panel, remove it" in outcome.output("alone")


@pytest.mark.parametrize("key, cause", [("no-overlay", "oled-i2c.dtbo is missing"), ("read-only", "Read-only file")])
def test_a_line_that_cannot_be_saved_is_said_not_to_be(outcome, key, cause):
    status, text = outcome.result(key)
    assert status == 1 and cause in text and "was not saved" in text
    assert outcome.output("files").split() == ["config.txt", "overlays", "panel.txt", "panel.txt.before-oledctl",
                                               "pi4.txt"]
