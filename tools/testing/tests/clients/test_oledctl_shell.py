# SPDX-License-Identifier: GPL-2.0-only
"""oledctl text, status, screenshot, on and off, for a member of the video group."""
import base64
import io
import re

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from rig import pictures, presets, userland
from rig.board import Board, Site
from rig.userland_boot import png, run_script

QUIET = {"solomon,refresh-period-ms": 0}
BOARD = Board([
    Site("mono", "ssd1306-panel", "spi", properties=QUIET),
    # Its first column is in the middle of a cell of the RAM.
    Site("grey", "ssd1322-panel", "spi", properties={**QUIET, "solomon,col-offset": 114}, glass={"col_offset": 114}),
    Site("colour", "ssd1331-panel", "spi", properties={**QUIET, "solomon,fb-depth": 16}),
    Site("strip", "ssd1306-panel", "spi", glass=presets.BOARDS["ssd1306-96x16"],
         properties={**QUIET, "solomon,width": 96, "solomon,height": 16, "solomon,contrast": 0xaf,
                     "solomon,fb-depth": 1}),
    Site("turned", "ssd1351-panel", "spi", glass={"colour_order": "RGB", "height": 96, "com_offset": 32},
         properties={**QUIET, "rotation": 90, "solomon,height": 96, "solomon,swap-red-blue": 1}),
])
UPRIGHT = ("mono", "grey", "colour", "strip")
SENTENCE = "The quick brown fox jumps over the lazy dog"
LINES = ["Grüße: 5 µs", "", "  indented"]
SAVED = {"clean": "\n".join(LINES).encode(), "windows": ("\ufeff" + "\r\n".join(["", *LINES, "", ""])).encode(),
         "coloured": "\r".join(LINES).replace("5 ", "\x1b[1;31m5\x1b(B\x1b[m\x1b]0;title\a\t").encode()}
REFUSED = {"latin-1": (b"21.5 \xb0C", "not UTF-8: byte 6 is 0xb0"), "utf-16": ("21.5".encode("utf-16"), "UTF-16")}
FONTS = "/usr/share/fonts"
REQUESTS = b"""import fcntl, os, struct, sys
for request in ((0, 96, 64), (0, 96, 65), (0, 64, 96)):
    try:
        fcntl.ioctl(os.open(sys.argv[1], os.O_RDONLY), 0x401046e0, struct.pack("QII", *request))
    except OSError as error:
        print(error.strerror)
"""
PHOTO = pictures.noise(12, 8).resize((96, 64), Image.BICUBIC)

SCRIPT = rf"""
grant_video
ctl() {{ panel=$1; shift; as_video_user oledctl -p $panel "$@"; }}
shot() {{ mark "seen $1"; echo "shot $1 $(ctl $2 screenshot - | base64 -w0)"; }}

step first-on ctl mono on
for name in {" ".join(UPRIGHT)}; do step degrees-$name ctl $name text "21.5 °C"; done
step words ctl mono text 21.5 °C
step frost ctl mono text -5 °C --size 8 --align left,top
step named-font ctl mono text --font {FONTS}/truetype/dejavu/DejaVuSerif.ttf --size 28 Rain
step corner ctl mono text --size 8 --align RIGHT,bottom --colour blue Rain
step orange ctl colour text --color '#FF8000' 21.5 °C
step blue ctl grey text --colour blue 21.5 °C
step wrapped ctl mono text --size 8 --align left,top "{SENTENCE}"
step long-word ctl mono text 0123456789012345678901234567890123456789
step lacking ctl mono text 雨
step accent ctl mono text --size 8 --align left,top "$(printf 'cafe\314\201s')"
step too-much ctl strip text "{SENTENCE} {SENTENCE}"
for file in {" ".join([*SAVED, *REFUSED])}; do step $file ctl mono text --size 8 --align top <$file; done
step endless sh -c 'yes | oledctl -p mono text'
step no-font ctl mono text --font nowhere.ttf x
step bad-font ctl mono text --font clean x
step follow-words ctl mono text --follow x
step empty ctl mono text ""

step scroll ctl strip text --scroll --once --size 8 "{SENTENCE}"
step short-scroll ctl strip text --scroll --size 8 Rain
mkfifo pipe
ctl mono text --follow <pipe &
exec 3>pipe
say() {{ frames=$(counter mono frames); printf "$1" >&3; await reached mono frames $((frames + 1)); sleep 1; }}
say 'one\n'; mark one
say 'tw\303'; say '\266\n'; mark two
seq 30000 >&3; exec 3>&-
wait $!
mark many

modprobe dummy
hostname kitchen.example.org
ip link add way-out type dummy; ip link add aside type dummy
ip addr add 172.17.0.1/16 dev aside; ip addr add 192.0.2.7/24 dev way-out
ip link set aside up; ip link set way-out up; ip route add default via 192.0.2.1
for name in {" ".join(UPRIGHT)}; do step status-$name ctl $name status --once; done
# The same with known figures, from files that lie over the kernel's.
mkdir -p class/thermal/thermal_zone0
echo 51600 >class/thermal/thermal_zone0/temp
printf 'MemTotal: 1000 kB\nMemFree: 10 kB\nMemAvailable: 250 kB\n' >meminfo
mount --bind meminfo /proc/meminfo
mount --bind class/thermal /sys/class/thermal
record disk df --output=pcent /
oledctl -p strip clear
mark before-pages
frames=$(counter strip frames)
oledctl -p strip status &
await reached strip frames $((frames + 1))
sleep 40
kill $!
mark after-pages

for name in mono grey colour turned; do ctl $name show photo.png; shot $name $name; done
ctl mono set dither 1 invert 1; shot dithered mono
ctl grey set dither 1; shot grey-dithered grey
frames=$(counter colour frames)
# Root opens the card, as logind does for a compositor.
client colour flip XR24 noise.raw user=1000 quiet=1 hold=4000000 &
await reached colour frames $((frames + 1))
shot card colour
step shot-stranger setpriv --reuid 1001 --regid 1001 --groups 44 oledctl -p colour screenshot stolen.png
record stolen test -e stolen.png
step shot-root oledctl -p colour screenshot root.png
kill -KILL $!; wait $! || true
step shot-afterwards setpriv --reuid 1001 --regid 1001 --groups 44 oledctl -p colour screenshot public.png
step bad-requests python3 -S requests.py $(fb colour)
step shot-file ctl colour screenshot shot.png
step shot-again ctl colour show shot.png
step shot-nowhere ctl colour screenshot /nowhere/shot.png
step shot-full oledctl -p colour screenshot /dev/full

step off ctl colour off
step shot-off ctl colour screenshot shot.png
shot off colour
step text-off ctl colour text x
step clear-off ctl colour clear
step show-off ctl colour show photo.png
fbset -fb $(fb colour) -depth 16; /examples/bounce $(card colour) 2; ctl colour wake
mark still-off
step on ctl colour on
blank colour 1; step on-blanked ctl colour on
ctl colour set idle_off_seconds 1000; sleep 1001; mark idle; step on-idle ctl colour on
sleep 1001; blank colour 1; ctl colour off; step on-all ctl colour on
step off-forbidden as_user oledctl -p mono off
"""


@pytest.fixture(scope="module")
def ran():
    files = {**SAVED, **{name: data for name, (data, _) in REFUSED.items()}, "photo.png": png(PHOTO),
             "noise.raw": pictures.encode([pictures.noise(96, 64)], "XR24"), "requests.py": REQUESTS}
    return run_script(BOARD, SCRIPT, files, kernel_modules=["dummy"])


def typeset(lines, size=(128, 64)):
    """Size 8 is the 5x7 font, with a blank row above each line."""
    font = ImageFont.truetype(f"{userland.root()}{FONTS}/X11/misc/5x7.pcf.gz", 7)
    image = Image.new("1", size)
    for row, line in enumerate(lines):
        ImageDraw.Draw(image).text((0, 8 * row + 1), line, font=font, fill=1)
    return np.asarray(image).astype(np.uint8)


def has(picture, words):
    """Whether the words stand anywhere in a one-bit picture, at size 8."""
    wanted = pictures.cropped(typeset([words]))
    return (np.lib.stride_tricks.sliding_window_view(picture, wanted.shape) == wanted).all(axis=(2, 3)).any()


@pytest.mark.parametrize("name", UPRIGHT)
def test_text_is_as_large_as_fits_and_centred_and_stays(ran, name):
    picture = ran.view("words" if name == "mono" else "named-font", name).picture
    lit = picture.any(axis=2) if picture.ndim == 3 else picture
    rows, columns = np.nonzero(lit)
    height, width = lit.shape
    assert ran.output(f"degrees-{name}") == "" and np.array_equal(picture, ran.view(f"degrees-{name}", name).picture)
    assert max((np.ptp(rows) + 1) / height, (np.ptp(columns) + 1) / width) > 0.93
    assert abs(rows.min() + rows.max() + 1 - height) <= 2 and abs(columns.min() + columns.max() + 1 - width) <= 2
    assert len(np.unique(picture)) == 2 if name in ("mono", "strip") else len(np.unique(picture)) > 10


def test_on_one_bit_an_outline_is_hinted_for_one_bit(ran):
    image = Image.new("1", (128, 64))
    font = ImageFont.truetype(f"{userland.root()}{FONTS}/truetype/dejavu/DejaVuSerif.ttf", 24,
                              layout_engine=ImageFont.Layout.BASIC)
    ImageDraw.Draw(image).text((0, 0), "Rain", font=font, fill=1)
    assert np.array_equal(pictures.cropped(ran.view("named-font", "mono").picture), pictures.cropped(np.asarray(image)))


def test_size_alignment_and_colour(ran):
    assert np.array_equal(ran.view("frost", "mono").picture, typeset(["-5 °C"]))
    corner = ran.view("corner", "mono").picture
    assert has(corner[56:, -20:], "Rain") and corner[:, -1].any()
    assert tuple(ran.view("orange", "colour").picture.max(axis=(0, 1))) == (31, 32, 0)
    assert np.array_equal(ran.view("blue", "grey").picture, ran.view("degrees-grey", "grey").picture)


def test_a_missing_letter_is_named_and_a_separate_accent_goes_on_its_letter(ran):
    assert "the font lacks U+96E8" in ran.output("lacking")
    assert np.array_equal(ran.view("accent", "mono").picture, typeset(["cafés"]))


def test_wrapping(ran):
    wrapped = typeset(["The quick brown fox jumps", "over the lazy dog"])
    assert np.array_equal(ran.view("wrapped", "mono").picture, wrapped)
    assert ran.output("long-word") == "" and pictures.cropped(ran.view("long-word", "mono").picture).shape[0] > 48
    assert "only the start of the text fits" in ran.output("too-much") and ran.view("too-much", "strip").picture.any()


@pytest.mark.parametrize("file", SAVED)
def test_a_file_as_people_save_it(ran, file):
    assert ran.output(file) == "" and np.array_equal(ran.view(file, "mono").picture, typeset(LINES))


@pytest.mark.parametrize("key, status, cause", [
    *((key, 1, cause) for key, (_, cause) in REFUSED.items()), ("endless", 1, "longer than 16 KiB"),
    ("no-font", 1, "cannot read the font nowhere.ttf"), ("bad-font", 1, "clean is not a TrueType"),
    ("follow-words", 2, "--follow reads standard input")])
def test_bad_input_is_named_and_the_picture_stays(ran, key, status, cause):
    assert ran.result(key)[0] == status and cause in ran.result(key)[1]
    assert np.array_equal(ran.view(key, "mono").picture, typeset(LINES))


def test_no_text_is_black(ran):
    assert ran.output("empty") == "" and not ran.view("empty", "mono").picture.any()


def test_a_long_line_passes_every_place_and_ends_at_its_start(ran):
    line = np.roll(typeset([SENTENCE], (400, 16)), 4, axis=0)
    seen = {view.picture.tobytes() for view in ran.film("strip", "empty", "scroll")}
    assert all(line[:, moved:moved + 96].tobytes() in seen for moved in range(5 * len(SENTENCE) - 96))
    assert np.array_equal(ran.view("scroll", "strip").picture, line[:, :96])
    assert ran.output("short-scroll") == "" and has(ran.view("short-scroll", "strip").picture, "Rain")


def test_following_shows_lines_as_they_come_and_the_last_stay(ran):
    for mark, lines in (("one", ["one"]), ("two", ["one", "twö"]), ("many", map(str, range(29993, 30001)))):
        assert np.array_equal(ran.view(mark, "mono").picture, typeset(lines)), mark


def pages_with(ran, *wanted):
    seen = {view.picture.tobytes(): view.picture for view in ran.film("strip", "before-pages", "after-pages")}
    return [picture for picture in seen.values() if all(has(picture, words) for words in wanted)]


def test_status_on_the_smallest_glass_takes_turns_and_has_the_right_figures(ran):
    assert pages_with(ran, "kitchen", "192.0.2.7") and not pages_with(ran, "kitchen.")
    assert pages_with(ran, "CPU", "0%", "TEMP", "52°C")
    page = pages_with(ran, "MEM", "75%", "DISK", ran.output("disk").split()[-1])[0]
    bar, track = page[3], np.nonzero(page[4, 22:75])[0]
    assert bar[22:75].sum() / (np.ptp(track) + 1) == pytest.approx(0.75, abs=0.03)


def test_status_is_kind_to_the_glass(ran):
    first, later, *_ = pages_with(ran, "kitchen", "192.0.2.7")
    assert np.array_equal(pictures.cropped(first), pictures.cropped(later))
    for name in UPRIGHT:
        light = ran.view(f"status-{name}", name).light
        assert ran.output(f"status-{name}") == "" and 0.01 < light.mean() / light.max() < 0.2


def screenshot(ran, key):
    return Image.open(io.BytesIO(base64.b64decode(re.search(rf"^shot {key} (\S+)", ran.recording.output, re.M)[1])))


@pytest.mark.parametrize("key, name", [("mono", "mono"), ("dithered", "mono"), ("grey", "grey"), ("colour", "colour"),
                                       ("grey-dithered", "grey"), ("turned", "turned"), ("card", "colour")])
def test_a_screenshot_is_what_the_glass_shows_the_way_up_that_programs_draw(ran, key, name):
    image, glass = screenshot(ran, key), ran.view(f"seen {key}", name).picture
    image = image.transpose(Image.ROTATE_270) if name == "turned" else image
    assert glass.any() and np.array_equal(pictures.expected(image, ran.recording.panels[name].bits), glass)
    assert name != "mono" or set(np.asarray(image).flat) == {0, 255}
    assert key == name or not np.array_equal(glass, ran.view(f"seen {name}", name).picture)


def test_a_picture_on_the_card_is_only_for_its_user_and_for_root(ran):
    assert ran.result("shot-stranger") == (1, "oledctl: the picture on colour is from another user's program; use sudo")
    assert ran.result("stolen")[0] == 1
    assert ran.output("shot-root") == ran.output("shot-afterwards") == ""


def test_a_screenshot_as_a_file(ran):
    assert ran.output("shot-file") == ran.output("shot-again") == ""
    assert ran.shows("shot-again", "colour", PHOTO)
    assert ran.result("shot-nowhere") == (1, "oledctl: cannot write /nowhere/shot.png: No such file or directory")
    assert ran.result("shot-full") == (1, "oledctl: cannot write /dev/full: No space left on device")
    assert "is off" in ran.output("shot-off") and not screenshot(ran, "off").getbbox()


def test_the_ioctl_refuses_a_bad_address_or_size(ran):
    assert ran.output("bad-requests").splitlines() == ["Bad address", "Invalid argument", "Invalid argument"]


def test_off_lasts_whoever_draws_and_drawing_says_so(ran):
    assert ran.output("off") == "" and not any(ran.view(mark, "colour").lit for mark in ("off", "still-off", "idle"))
    for key in ("text-off", "clear-off", "show-off"):
        assert ran.output(key) == "oledctl: colour is off; the picture waits for `oledctl on`"
    assert ran.result("off-forbidden")[0] == 1 and "video group" in ran.result("off-forbidden")[1]


@pytest.mark.parametrize("key", ["on", "on-blanked", "on-idle", "on-all"])
def test_on_lights_the_picture_whatever_switched_it_off(ran, key):
    assert ran.output(key) == "" and ran.shows(key, "colour", PHOTO)


def test_on_lights_a_panel_that_has_had_no_picture(ran):
    assert ran.output("first-on") == "" and ran.view("first-on", "mono").lit
