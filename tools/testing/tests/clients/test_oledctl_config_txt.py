# SPDX-License-Identifier: GPL-2.0-only
"""What saving a panel does to a Raspberry Pi's config.txt, byte for byte."""
import re

import pytest

from rig import pi_boot
from rig.board import Board
from rig.presets import bare_site, plug
from rig.userland_boot import run_script

LINE = "dtoverlay=oled-i2c,ssd1306,rotate=180"
END = "dtoverlay="
LINES = f"{LINE}\n{END}\n"
PINS = "reset_pin=4,vdd_pin=17,vdd-delay-us=1000,vbat_pin=27,vbat-active-low"
PINNED = "dtoverlay=oled-i2c,sh1106,reset_pin=4\n"


def crlf(text):
    return text.replace("\n", "\r\n")


# The file before and after `oledctl try ssd1306,rotate=180 --save` on a Pi 4 B with the serial number 1234abcd
EDITS = {
    "empty": ("", f"[all]\n{LINES}"),
    "no-last-newline": ("arm_64bit=1", f"arm_64bit=1\n\n[all]\n{LINES}"),
    "ends-under-all": ("[cm4]\notg_mode=1\n[all]\n", f"[cm4]\notg_mode=1\n[all]\n{LINES}"),
    "ends-under-a-model": (crlf("[all]\n[pi4]\nx=1\n"), crlf(f"[all]\n[pi4]\nx=1\n\n[all]\n{LINES}")),
    "in-place": (crlf("\ufeff# é\n\n\tdtoverlay=oled-i2c,sh1106  # front\n[pi4]\nx=1"),
                 crlf(f"\ufeff# é\n\n\t{LINE}  # front\n{END}\n[pi4]\nx=1")),
    "first-line": ("\ufeffDTOVERLAY=oled-i2c:SH1106,I2C1,Address=60", f"\ufeff{LINE}\n{END}"),
    "long-forms": ("device_tree_overlay=oled-i2c,sh1106\ndevice_tree_param=reset_pin=4\ndevice_tree_overlay=\n",
                   f"{LINE},reset_pin=4\ndevice_tree_overlay=\n"),
    "by-its-file": ("device_tree_overlay=overlays/oled-i2c.dtbo\ndevice_tree_overlay=tft\ndtparam=rotate=90\n",
                    f"{LINES}device_tree_overlay=tft\ndtparam=rotate=90\n"),
    "ended-already": (f"dtoverlay=oled-i2c\n\n{END} # end\ndtparam=i2c0=on,rotate=90\n",
                      f"{LINE}\n\n{END} # end\ndtparam=i2c0=on,rotate=90\n"),
    "captured": ("dtoverlay=oled-i2c,reset_pin=4\ndtparam=i2c0=on\n", f"{LINE},reset_pin=4\n{END}\ndtparam=i2c0=on\n"),
    "the-pis-own-switch": ("dtoverlay=oled-i2c\ndtparam=i2c1=on\n", f"{LINES}dtparam=i2c1=on\n"),
    "twice": (f"dtoverlay=oled-i2c,reset_pin=5\n{END}\nx=1\ndtoverlay=oled-i2c,address=0x78,reset-gpio=6\n",
              f"x=1\n{LINE},reset-gpio=6\n{END}\n"),
    "twice-after-an-overlay": ("dtoverlay=vc4-kms-v3d\ndtoverlay=oled-i2c\ndtparam=audio=on\ndtoverlay=oled-i2c\n",
                               f"dtoverlay=vc4-kms-v3d\n{END}\ndtparam=audio=on\n{LINES}"),
    **{f"under-{name}": (f"{holds}\n{PINNED}[all]\n", f"{holds}\n{LINE},reset_pin=4\n{END}\n[all]\n")
       for name, holds in {"this-model": "[pi4]", "this-serial": "[0x1234ABCD]", "this-type": "[board-type=0x11]",
                           "the-later-model": "[pi5]\n[pi4]", "both": "[0x1234abcd]\n[pi4] # mine"}.items()},
    # The new lines must not reach the machine that the other one is for.
    **{f"under-{name}": (f"{fails}\n{PINNED}[all]\n", f"{fails}\n{PINNED}[all]\n{own}\n{LINES}[all]\n")
       for name, (fails, own) in {"another-model": ("[pi5]", "[pi4]"), "a-sibling": ("[cm4]", "[0x1234abcd]"),
                                  "another-serial": ("[0x0badcafe]", "[0x1234abcd]"),
                                  "another-type": ("[board-type=0x14]", "[0x1234abcd]"),
                                  "one-that-fails": ("[gpio4=1]\n[pi3]", "[pi4]")}.items()},
    "included-by-another-model": (elsewhere := "[pi5]\ninclude panel.txt\n[all]\n",
                                  f"{elsewhere}[pi4]\n{LINES}[all]\n"),
    "pins-by-model": (f"[pi4]\ndtoverlay=oled-i2c,vdd_pin=5\n[pi5]\n{PINNED}",
                      f"[pi4]\n{LINE},vdd_pin=5\n{END}\n[pi5]\n{PINNED}"),
    "for-all-and-for-this-model": (f"dtoverlay=oled-i2c\n[pi4]\n{PINNED}",
                                   f"{LINES}[pi4]\n{LINE},reset_pin=4\n{END}\n"),
    # The scope stays open for the pins.
    "parameters-by-model": ("dtoverlay=oled-i2c\n" + (pins := "[pi4]\ndtparam=vdd_pin=5\n[pi5]\ndtparam=vdd_pin=6\n"),
                            f"{LINE}\n{pins}\n[all]\n{END}\n"),
    "overruled-pin": ("dtoverlay=oled-i2c\n" + (order := "[pi5]\ndtparam=reset_pin=4\n[all]\ndtparam=no-reset\n"),
                      f"{LINE}\n{order}{END}\n"),
    "not-in-force": (unused := "#dtoverlay=oled-i2c\n[none]\n[pi4]\ndtoverlay=oled-i2c\n[all]\n", f"{unused}{LINES}"),
    "other-panels": (others := "[all]\ndtoverlay=oled-i2c\ndtparam=address=0x3d\ndtoverlay=oled-i2c,i2c3\n"
                     "[gpio4=1]\ndtoverlay=oled-spi\n[all]\ndtoverlay=oled-i2c-mine\n", f"{others}{LINES}"),
    "continued": ("dtoverlay=oled-i2c,speed=400000\ndtparam=audio=on,rotate=90,i2c_arm=on\nx=1\n"
                  "dtparam=label=front # mine\ndtoverlay=tft\ndtparam=rotate=90\n",
                  f"{LINE},speed=400000,label=front\n{END}\ndtparam=audio=on,i2c_arm=on\nx=1\n# mine\n"
                  "dtoverlay=tft\ndtparam=rotate=90\n"),
    "long": (crlf(f"dtoverlay=oled-i2c,{PINS} # the case\n"),
             crlf(f"# the case\n{LINE},{PINS.removesuffix(',vbat-active-low')}\ndtparam=vbat-active-low\n{END}\n")),
    "bonnet": ("dtoverlay=oled-i2c,ssd1305-bonnet\n", f"{LINE},reset_pin=4\n{END}\n"),
    "include-changes-the-filter": ("[all]\ninclude pi4.txt\ninclude absent.txt\n",
                                   f"[all]\ninclude pi4.txt\ninclude absent.txt\n\n[all]\n{LINES}"),
}
INCLUDED = {"pi4.txt": "[pi4]\n", "panel.txt": "x=1\r\ndtoverlay=oled-i2c\r\n"}
# The file, which stays as it is, and what oledctl says
UNCHANGED = {
    **{f"unknown-{number}": (f"{unknown}\n{PINNED}[all]\n", 1, f"config.txt:2 is under {unknown}, which may or may not")
       for number, unknown in enumerate(("[gpio4=1]", "[EDID=DEL-U2422H]", "[tryboot]", "[pi9]", "[PI4]", "[ALL]"))},
    "unknown-parameter": ("dtoverlay=oled-i2c\n[gpio4=1]\ndtparam=vdd_pin=5\n", 1, "config.txt:3 is under [gpio4=1]"),
    "unknown-address": ("dtoverlay=oled-i2c\n[gpio4=1]\ndtparam=address=0x3d\n", 1, "config.txt:3 is under [gpio4=1]"),
    "still-captured": ("dtoverlay=oled-i2c\n[pi5]\ndtparam=vdd_pin=5\n[all]\ndtparam=i2c0=on\n", 1,
                       "config.txt:5 is under [all], and would still go"),
    "setting-by-model": ("dtoverlay=oled-i2c\n[pi4]\ndtparam=rotate=90\n", 1, "config.txt:3 is under [pi4]"),
    "overlay-by-model": ("dtoverlay=oled-i2c\n[cm5]\ndtoverlay=tft\n[all]\ndtparam=rotate=90\n", 1,
                         "config.txt:5 is under [all], apart from the panel's line"),
    "two-files": ("dtoverlay=oled-i2c\ninclude panel.txt\n", 1, "panel.txt:2 also describes this panel"),
    "included": ("[pi4]\ninclude panel.txt\n[all]\n", 0, "Saved in /boot/firmware/panel.txt"),
    "loop": ("include config.txt\n", 1, "more than 32 files are included"),
    "utf-16": ("x\0=\0001\0", 1, "it is UTF-16 or not text"),
}
DEBIAN = "# Do not modify this file!\n#\narm_64bit=1\nupstream_kernel=1\n"
PRIVATE = """[0x1234abcd] # in Jo's kitchen
dtoverlay=oled-i2c,label=front,init-sequence=02d300 # Jo's
[0x0badcafe]
dtparam=krnbt_bdaddr=b8:27:eb:01:02:03,i2c_arm_baudrate=400000
[EDID=DEL-U2422H]
device_tree_overlay=enc28j60,int_pin=25,label="Dr Jo",mac=0xb827eb01
[pi-Jo]
[pi4]
"""
TREE = "/sys/firmware/devicetree/base"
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
for name in {" ".join(EDITS)}; do
    save $name
    record $name.again oledctl try --save
done
for name in {" ".join(UNCHANGED)}; do save $name; done
record panel.txt hex panel.txt
save ends-under-all
oledctl try contrast=0x20 --save
record first-backup hex config.txt.before-oledctl
printf 'raspberrypi,5-model-b\\0brcm,bcm2712\\0' >/tmp/compatible
mount -o bind /tmp/compatible {TREE}/compatible
save pi5
umount {TREE}/compatible
cp /test/private config.txt
record report oledctl doctor --report
echo "{PINNED}dtparam=i2c0=on" >config.txt
record captured.doctor oledctl doctor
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
save debian
record debian.conf cat /etc/oledctl.conf
rm /etc/oledctl.conf
mount -t tmpfs nothing {TREE}/__symbols__
cp /test/empty config.txt
record mainline oledctl try ssd1306 --save
record mainline.after hex config.txt
umount {TREE}/__symbols__
rm /etc/oledctl.conf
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
    texts = {**INCLUDED, **{name: case[0] for name, case in (EDITS | UNCHANGED).items()},
             "pi5": f"[pi5]\n{PINNED}[all]\n", "debian": DEBIAN, "private": PRIVATE}
    board = Board([bare_site("oled", "ssd1306", 1), bare_site("hat", "sh1106", 2)], pi_boot.AS_A_PI)
    return run_script(board, SCRIPT, {name: text.encode() for name, text in texts.items()})


def contents(outcome, key):
    return bytes.fromhex(outcome.output(key)).decode()


@pytest.mark.parametrize("name", EDITS)
def test_only_the_panels_lines_change(outcome, name):
    before, after = EDITS[name]
    assert "Saved in /boot/firmware/config.txt" in outcome.output(name)
    assert (contents(outcome, f"{name}.after"), contents(outcome, f"{name}.backup")) == (after, before)
    assert "has that already" in outcome.output(f"{name}.again")


def test_the_backup_stays_the_users_own_file(outcome):
    assert contents(outcome, "first-backup") == EDITS["ends-under-all"][0]


def test_the_model_is_the_devicetrees(outcome):
    assert contents(outcome, "pi5.after") == f"[pi5]\n{LINE},reset_pin=4\n{END}\n[all]\n"


def test_a_config_txt_that_would_lose_the_line_or_cannot_apply_it_is_not_used(outcome):
    assert contents(outcome, "debian.after") == DEBIAN and "writes it anew" in outcome.output("debian")
    assert outcome.output("debian.conf") == "[1-003c]\nadapter = /test-i2c1\npanel = ssd1306,rotate=180"
    assert contents(outcome, "mainline.after") == "" and "Saved in /etc/oledctl.conf" in outcome.output("mainline")


def test_the_report_tells_nothing_of_the_machine_or_its_owner(outcome):
    report = outcome.result("report")[1]
    assert re.findall(r"^boot +(.*)", report, re.M) == [
        "[a filter that holds here]", "dtoverlay=oled-i2c,label=front,init-sequence=02d300",
        "[a filter that does not hold here]", "dtparam=krnbt_bdaddr=...,i2c_arm_baudrate=400000",
        "[a filter that may hold here]", "dtoverlay=enc28j60,int_pin=25,label=...,mac=...",
        "[a filter that may hold here]", "[pi4]"]
    assert not re.search("1234abcd|badcafe|Jo|U2422H|b8:?27", report)


def test_the_doctor_names_a_parameter_of_the_pi_that_our_overlay_takes(outcome):
    assert "config.txt line 2 goes to the overlay of config.txt line 1" in outcome.result("captured.doctor")[1]


@pytest.mark.parametrize("name", UNCHANGED)
def test_config_txt_stays_as_it_is(outcome, name):
    before, status, message = UNCHANGED[name]
    assert outcome.result(name)[0] == status and message in outcome.result(name)[1]
    assert contents(outcome, f"{name}.after") == before


def test_a_line_in_an_included_file_is_replaced_there(outcome):
    assert contents(outcome, "panel.txt") == crlf(f"x=1\n{LINES}")


@pytest.mark.parametrize("overlay, cause", [("oled-spi", "there is no SPI device spi0.0"),
                                            ("oled-parallel", "the devicetree has no panel on a parallel bus")])
def test_a_line_for_another_bus_is_not_tried_on_the_only_panel(outcome, overlay, cause):
    status, text = outcome.result(overlay)
    assert status == 3 and cause in text


def test_a_product_is_saved_with_its_own_pins_and_no_others(outcome):
    assert "The same command with `--save` keeps it" in outcome.output("product")
    assert contents(outcome, "product.after") == "dtoverlay=oled-i2c,ssd1306,speed=400000\ndtoverlay=\n"
    assert contents(outcome, "hat.after").splitlines()[-2] == \
        "dtoverlay=oled-i2c,sh1106-128x64,i2c2,flip-horizontal=1,flip-vertical=1,reset_pin=25"


def test_save_alone_keeps_the_trial_and_a_stock_overlay_is_pointed_out(outcome):
    assert contents(outcome, "alone.after") == f"dtoverlay=ssd1306,inverted\n\n[all]\n{LINE},contrast=0x20\n{END}\n"
    assert "If config.txt:1 is for the same panel, remove it" in outcome.output("alone")


@pytest.mark.parametrize("key, cause", [("no-overlay", "oled-i2c.dtbo is missing"), ("read-only", "Read-only file")])
def test_a_line_that_cannot_be_saved_is_said_not_to_be(outcome, key, cause):
    status, text = outcome.result(key)
    assert status == 1 and cause in text and "was not saved" in text
    assert outcome.output("files").split() == ["config.txt", "overlays", "panel.txt", "panel.txt.before-oledctl",
                                               "pi4.txt"]
