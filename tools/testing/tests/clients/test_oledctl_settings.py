# SPDX-License-Identifier: GPL-2.0-only
"""oledctl get, set, apply and wake, the configuration file, and brightnessctl."""
from pathlib import Path

import numpy as np
import pytest

from rig import pictures
from rig.board import Board, Site
from rig.userland_boot import png, run_script

# A panel that is described and never appears, as any may not have when udev applies the file to another.
ABSENT = 'oled-absent { compatible = "solomon,ssd1306-panel"; label = "Grey"; };'
# Without the background pass, mono's half hour of idling adds nothing to the recording.
BOARD = Board([Site("mono", "mi12864lo", "i2c", properties={"solomon,refresh-period-ms": 0}),
               Site("grey", "ssd1327-panel", "spi")], ABSENT)
NOISE = pictures.noise(128, 64)
SAMPLE = (Path(__file__).parent / "samples/oledctl-0.1.conf").read_text()
DEFAULTS = {"brightness": "255", "night": "0", "invert": "0", "dither": "0", "idle_dim_seconds": "0",
            "idle_off_seconds": "0", "idle_brightness": "16", "idle_from": "change", "shift_seconds": "0",
            "shift_pixels": "1", "console": "0"}
# A good value as typed and as read back, and a bad one.
VALUES = {"brightness": ("010", "10", "256"), "night": ("on", "1", "2"), "threshold": ("255", "255", "0"),
          "invert": ("Yes", "1", "maybe"), "dither": ("1", "1", "''"), "gamma": ("2.2", "2.2", "2,2"),
          "idle_dim_seconds": ("604800", "604800", "604801"), "idle_off_seconds": ("900", "900", "15m"),
          "idle_brightness": ("0", "0", "0x10"), "idle_from": ("WAKE", "wake", "never"),
          "shift_seconds": ("86400", "86400", "86401"), "shift_pixels": ("2", "2", "3"), "console": ("1", "1", "9")}
SPELLINGS = {
    "sample": SAMPLE,
    "windows": "\ufeff" + SAMPLE.replace("\n", "\r\n").rstrip(),
    "loose": SAMPLE.replace(" = ", "\t=\xa0").replace("#", ";").replace("[mono]", "  [ mono ] # left")
                   .replace("128", '"128"').replace("threshold", "Threshold"),
    "capitals": SAMPLE.replace("[mono]", "[Mono]").replace("[spi0.0]", "[SPI0.0]"),
}
BROKEN = """brightness = 300
colour = blue
invert
threshold = 70
[mono]
gamma = 2.2
state = on
night = 1
[grey
dither = 1
[mono]
shift_pixels = 2
"""
# Only the first section is for a panel that is here, and the last is for the absent one.
STRAY = """[mono]
night = 1
[Mono]
invert = 1
[mnoo]
invert = 1
[GREY]
invert = 1
[Spi0.0]
invert = 1
[SPI0.0]
invert = 1
[Grey]
invert = 1
"""
UNUSED = [
    "/etc/oledctl.conf:3: [Mono] is not used: the file also has [mono]; spell both [mono] if they are for one panel",
    "/etc/oledctl.conf:5: [mnoo] is not used: no panel has that name now; `oledctl list` shows the names",
    "/etc/oledctl.conf:7: [GREY] is not used: it could mean grey or Grey; use the exact spelling",
    *(f"/etc/oledctl.conf:{number}: [{this}] is not used: the file also has [{other}]; spell both [spi0.0] if they are "
      "for one panel" for number, this, other in ((9, "Spi0.0", "SPI0.0"), (11, "SPI0.0", "Spi0.0")))]
# The file before and after saving threshold 99 for mono.
SAVES = {
    "new": (None, "[mono]\nthreshold = 99\n"),
    "changed": (SAMPLE, SAMPLE.replace("threshold = 90", "threshold = 99")),
    "comment": ("[1-003c]\nthreshold=1\n  Threshold=2 # sun\n", "[1-003c]\nthreshold=1\n  Threshold=99 # sun\n"),
    "case": ("[MONO]\nthreshold = 1\n", "[MONO]\nthreshold = 99\n"),
    "exact": ("[mono]\n[MONO]\nthreshold = 1\n", "[mono]\nthreshold = 99\n[MONO]\nthreshold = 1\n"),
    "added": ("[mono]\r\nbad\r\n\r\n# next\r\n[grey]\r\n",
              "[mono]\r\nbad\r\nthreshold = 99\r\n\r\n# next\r\n[grey]\r\n"),
    "section": ("threshold = 5\n[grey]\nthreshold = 6",
                "threshold = 5\n[grey]\nthreshold = 6\n\n[mono]\nthreshold = 99\n"),
}


def panel_with(setting):
    # Mono is lit, and its model holds it to its maker's voltages, which the night range lowers.
    return "grey" if setting in ("gamma", "night") else "mono"


SCRIPT = "\n".join([
    f"""
conf=/etc/oledctl.conf
fresh() {{ {"; ".join(f"{BOARD.unbind(name)}; {BOARD.bind(name)}" for name in BOARD.sites)}; }}
bytes() {{ od -An -v -tx1 "$1"; }}
for name in mono grey; do
    step defaults-$name oledctl -p $name get
    record writable-$name sh -c "cd $(device $name)/oled; find * -perm 644"
done
step fact oledctl -p mono get ram_rows
for name in MONO grey Grey GREY; do record choose-$name oledctl -p $name get name; done
step get-absent oledctl -p mono get gamma
step set-absent oledctl -p grey set threshold 1
step set-unknown oledctl -p mono set contrast 1
step set-fact oledctl -p mono set size 1x1
step set-forbidden as_user oledctl -p mono set invert 1

step plain oledctl -p mono show noise.png
step threshold oledctl -p mono set threshold 60
step half oledctl -p mono set brightness 128
step brightnessctl brightnessctl -d oled-mono set 25%
step read-back oledctl -p mono get brightness
step other-panel oledctl -p grey get brightness
oledctl -p mono set idle_off_seconds 1800
sleep 1800
await sh -c '[ $(oledctl -p mono get state) = off ]'
mark idle
step wake oledctl -p mono wake
""",
    *(f"""record good-{name} oledctl -p {panel_with(name)} set {name} {good}
record bad-{name} oledctl -p {panel_with(name)} set {name} {bad} --save
record kept-{name} oledctl -p {panel_with(name)} get {name}""" for name, (good, _, bad) in VALUES.items()),
    f"""
record nothing-saved test ! -e $conf
record no-file oledctl apply mono
for file in {" ".join(SPELLINGS)} broken stray utf16; do
    fresh
    cp $file.conf $conf
    for name in mono grey; do
        record apply-$file-$name oledctl apply $name
        record get-$file-$name oledctl -p $name get
    done
done
record doctor-utf16 oledctl -p mono doctor
record save-utf16 oledctl -p mono set threshold 99 --save
record utf16-kept cmp utf16.conf $conf
cp stray.conf $conf
record doctor-stray oledctl -p mono doctor
cp sample.conf $conf
record all-saved oledctl -p mono get --saved
record one-saved oledctl -p grey get idle_dim_seconds --saved
record none-saved oledctl -p grey get brightness --saved

for file in {" ".join(SAVES)}; do
    rm -f $conf
    [ $file = new ] || cp save-$file.conf $conf
    record save-$file oledctl -p mono set threshold 99 --save
    record saved-$file bytes $conf
done

mkdir /data
mount -t tmpfs -o size=8k data /data
install -m 640 -g video sample.conf /data/oled.conf
ln -sf /data/oled.conf $conf
record linked oledctl -p mono set threshold 99 --save
record link-kept stat -c '%F %a %G' $conf /data/oled.conf
cat /dev/zero >/data/filler 2>/dev/null || true
record disk-full oledctl -p mono set threshold 98 --save
record after-full sh -c 'ls /data; cat /data/oled.conf'
umount /data
record dangling oledctl -p mono set threshold 97 --save

rm $conf
for name in night invert dither shift_pixels idle_brightness brightness threshold; do
    job oledctl -p mono set $name 1 --save
done
join
record together cat $conf

rm $conf
record half-pair oledctl -p grey set invert 1 dither --save
record several oledctl -p grey set shift_seconds 120 idle_from never idle_brightness 64 --save
record several-saved cat $conf
"""])


@pytest.fixture(scope="module")
def ran():
    texts = {**SPELLINGS, "broken": BROKEN, "stray": STRAY,
             **{f"save-{name}": old or "" for name, (old, _) in SAVES.items()}}
    return run_script(BOARD, SCRIPT, {"noise.png": png(NOISE), "utf16.conf": SAMPLE.encode("utf-16"),
                                      **{f"{name}.conf": text.encode() for name, text in texts.items()}})


def settings(ran, key):
    return dict(line.split(" = ") for line in ran.output(key).splitlines())


def test_get_reaches_every_setting_that_the_driver_has(ran):
    assert settings(ran, "defaults-mono") == DEFAULTS | {"threshold": "128"}
    assert settings(ran, "defaults-grey") == DEFAULTS | {"gamma": "0"}
    for name in BOARD.sites:
        assert set(settings(ran, f"defaults-{name}")) == {"brightness", *ran.output(f"writable-{name}").split()}
    assert ran.output("fact") == "64"


@pytest.mark.parametrize("key, status, cause", [
    ("get-absent", 1, "mono has no gamma setting"), ("set-absent", 1, "grey has no threshold setting"),
    ("set-unknown", 2, 'there is no setting "contrast"'), ("set-fact", 1, "size can only be read"),
    ("set-forbidden", 1, "video group")])
def test_a_refusal_names_its_cause(ran, key, status, cause):
    assert ran.result(key)[0] == status and cause in ran.result(key)[1]


@pytest.mark.parametrize("name", VALUES)
def test_a_good_value_is_set_and_a_bad_one_changes_nothing(ran, name):
    assert ran.output(f"good-{name}") == ""
    status, text = ran.result(f"bad-{name}")
    assert status == 1 and f"{name} takes" in text
    assert ran.output(f"kept-{name}") == VALUES[name][1]
    assert ran.result("nothing-saved")[0] == 0


def test_a_setting_reaches_the_glass(ran):
    assert np.array_equal(ran.view("threshold", "mono").picture, pictures.grey(NOISE) >= 60)


@pytest.mark.parametrize("key, share", [("half", 0.5), ("brightnessctl", 0.25)])
def test_brightness_dims_the_glass(ran, key, share):
    ran.output(key)
    assert ran.view(key, "mono").light.max() / ran.view("plain", "mono").light.max() == pytest.approx(share, abs=0.02)


def test_brightnessctl_and_oledctl_agree(ran):
    assert (ran.output("read-back"), ran.output("other-panel")) == ("64", "255")


def test_wake_lights_an_idle_panel(ran):
    assert not ran.view("idle", "mono").lit and ran.output("wake") == ""
    assert np.array_equal(ran.view("wake", "mono").picture, ran.view("threshold", "mono").picture)


def test_no_file_is_no_error(ran):
    assert ran.result("no-file") == (0, "")


@pytest.mark.parametrize("file", SPELLINGS)
def test_the_file_of_version_0_1_keeps_its_meaning(ran, file):
    assert ran.output(f"apply-{file}-mono") == ran.output(f"apply-{file}-grey") == ""
    common = DEFAULTS | {"idle_dim_seconds": "600", "idle_off_seconds": "3600", "dither": "1"}
    assert settings(ran, f"get-{file}-mono") == common | {
        "brightness": "128", "threshold": "90", "idle_dim_seconds": "300", "idle_from": "wake", "night": "1"}
    assert settings(ran, f"get-{file}-grey") == common | {
        "gamma": "2.2", "invert": "1", "idle_brightness": "4", "shift_seconds": "120", "shift_pixels": "2"}


def test_get_tells_what_the_file_has_for_a_panel(ran):
    assert settings(ran, "all-saved") == {"brightness": "128", "night": "on", "threshold": "90", "dither": "1",
                                          "idle_dim_seconds": "300", "idle_off_seconds": "3600", "idle_from": "wake"}
    assert ran.output("one-saved") == "600"
    assert ran.result("none-saved") == (1, "oledctl: /etc/oledctl.conf has no brightness for grey")


def test_bad_lines_are_named_and_the_others_apply(ran):
    status, text = ran.result("apply-broken-mono")
    assert status == 1 and [int(line.split(":")[2]) for line in text.splitlines()] == [1, 2, 3, 6, 7, 9]
    assert settings(ran, "get-broken-mono") == DEFAULTS | {"threshold": "70", "night": "1", "shift_pixels": "2"}
    assert settings(ran, "get-broken-grey") == DEFAULTS | {"gamma": "0"}


def test_sections_for_no_panel_are_named_and_are_no_failure(ran):
    assert ran.output("apply-stray-grey").splitlines() == [f"oledctl: {line}" for line in UNUSED]
    assert [line for line in ran.output("doctor-stray").splitlines() if "oledctl.conf" in line] == [
        f"note   {line}" for line in UNUSED]
    assert settings(ran, "get-stray-mono") == DEFAULTS | {"threshold": "128", "night": "1"}
    assert settings(ran, "get-stray-grey") == DEFAULTS | {"gamma": "0"}


def test_a_panel_is_chosen_in_any_case_that_fits_no_other(ran):
    assert (ran.output("choose-MONO"), ran.output("choose-grey")) == ("mono", "grey")
    assert ran.result("choose-Grey") == (3, 'oledctl: there is no panel "Grey", only: mono grey')
    assert ran.result("choose-GREY") == (3, 'oledctl: "GREY" could mean grey or Grey; use the exact spelling')


def test_a_file_that_cannot_be_read_is_not_overwritten(ran):
    for key in ("apply-utf16-mono", "save-utf16"):
        assert ran.result(key)[0] == 1 and "save it as UTF-8" in ran.result(key)[1]
    assert "save it as UTF-8" in ran.output("doctor-utf16")
    assert ran.result("utf16-kept") == (0, "")


@pytest.mark.parametrize("file", SAVES)
def test_saving_changes_one_value_and_no_other_byte(ran, file):
    assert ran.output(f"save-{file}") == ""
    assert bytes.fromhex(ran.output(f"saved-{file}")).decode() == SAVES[file][1]


def test_saving_keeps_a_link_and_the_file_s_mode(ran):
    assert ran.output("linked") == ""
    assert ran.output("link-kept") == "symbolic link 777 root\nregular file 640 video"


def test_a_link_that_leads_nowhere_is_not_replaced(ran):
    assert ran.result("dangling")[0] == 1 and "a link that leads nowhere" in ran.result("dangling")[1]


def test_a_full_disk_leaves_the_old_file_whole(ran):
    status, text = ran.result("disk-full")
    assert status == 1 and "No space left" in text and "threshold is 98 for now, but was not saved" in text
    assert ran.output("after-full") == "filler\noled.conf\n" + SAVES["changed"][1].rstrip()


def test_saves_at_the_same_time_all_arrive(ran):
    assert len(set(ran.output("together").splitlines())) == 1 + 7


def test_several_settings_at_once(ran):
    assert ran.result("half-pair") == (2, "oledctl: dither needs a value")
    assert ran.result("several") == (1, 'oledctl: idle_from takes change or wake, not "never"')
    assert ran.output("several-saved") == "[grey]\nshift_seconds = 120\nidle_brightness = 64"
