# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own programs, one after another on one panel, with the flags that the manual gives."""
import numpy as np
import pytest
from PIL import Image

from models.wire import Mark, Pin
from rig import pictures
from rig.board import Board, Site
from rig.userland_boot import png, run_script

BOARD = Board([
    Site("colour", "ssd1351-panel", "spi", supplies="vcc", properties={"solomon,refresh-period-ms": 0}),
    Site("mono", "mi12864lo", "i2c", properties={"solomon,fb-depth": 16}),
])
FRAME_BYTES = 128 * 128 * 2
NAMES = ("start", "weston", "mpv0", "mpv1", "mpv2", "ffmpeg0", "ffmpeg1", "luma", "gst0", "gst1", "gst2")
IMAGES = {name: pictures.noise(128, 128, seed) for seed, name in enumerate(NAMES)}
MONO = pictures.noise(128, 64).convert("1")

SMALL = pictures.noise(64, 32)
# What fbset asks for, and what it then reads; None if the request is refused.
GEOMETRIES = {"128 64 128 129 32": None, "129 64 129 64 32": None, "128 65 128 65 32": None, "128 64 128 64 33": None,
              "96 32 96 32 16": "128 64 128 64 16", "128 64 128 100 24": "128 64 128 100 16",
              "128 64 128 128 32": "128 64 128 128 32", "128 64 128 64 1": "128 64 128 64 1"}

WESTON_INI = """
[core]
require-input=false

[shell]
background-image=/test/weston.png
background-type=tile
panel-position=none
startup-animation=none
"""
LUMA = """
import sys
from PIL import Image
from luma.core.device import linux_framebuffer

device = linux_framebuffer(sys.argv[1], bgr=sys.argv[2] == "32")
device.persist = True
image = Image.open(sys.argv[3]).convert("RGB")
device.display(image)
# A change in the last column makes writes that end at the end of a row.
image.paste("white", (image.width - 1, 5, image.width, 6))
device.display(image)
"""
SCRIPT = f"""
start_udev
card=/dev/oled/colour/card
fb=/dev/oled/colour/fb
bus=$(basename $(device colour))
settle() {{ sync $1; }}
step start oledctl -p colour show start.png

record modes modetest -M oled -D $bus -c
record planes modetest -M oled -D $bus -p
connector=$(modetest -M oled -D $bus -c | awk '$3 == "connected" {{ print $1 }}')
step modetest sh -c "echo | modetest -M oled -D $bus -s $connector:128x128"
# It flips until its input ends, and reports after sixty flips.
await grep -qs freq: flips.log | modetest -M oled -D $bus -s $connector:128x128 -v 2>flips.log
step flips cat flips.log

export XDG_RUNTIME_DIR=/run/weston
mkdir -m 700 $XDG_RUNTIME_DIR
# Weston 10 opens the card itself; later ones ask seatd.
SEATD_VTBOUND=0 seatd &
await test -S /run/seatd.sock
settle $fb
bytes=$(counter colour bytes)
weston --backend=drm-backend.so --use-pixman --seat=seat-oled --drm-device=$(basename $(realpath $card)) \\
    --config=/test/weston.ini --log=weston.log &
weston=$!
# A black frame, and then the background.
drawn() {{ reached colour bytes $((bytes + 2 * {FRAME_BYTES} * 95 / 100)) || grep -s fatal: weston.log; }}
await drawn
mark weston
kill $weston
wait $weston
mark weston-ended

# mpv keeps the wall clock and ends with frames still queued, so each picture lasts several frames.
step mpv mpv --no-config --load-scripts=no --osc=no --ytdl=no --really-quiet --vo=drm --drm-device=$card \\
    --framedrop=no --mf-fps=10 mf://{','.join(f'mpv{n // 5}.png' for n in range(15))}
# Scanning every plugin would take an emulated CPU minutes.
export GST_PLUGIN_SYSTEM_PATH=/test/plugins GST_REGISTRY_FORK=no
mkdir plugins
for name in coreelements rawparse kms; do ln -s /usr/lib/*/gstreamer-1.0/libgst$name.so plugins; done
kmssink() {{
    step $1 gst-launch-1.0 -q filesrc location=$1.raw ! rawvideoparse format=bgrx width=$2 height=$3 ! \\
        kmssink bus-id=$bus sync=false
}}
kmssink gst 128 128
kmssink gst-small 64 32
step ffmpeg ffmpeg -v error -re -framerate 1 -i ffmpeg%d.png -pix_fmt bgra -f fbdev $fb
settle $fb
mark ffmpeg-ended
step luma python3 luma_client.py $(realpath $fb) 32 luma.png
settle $fb
mark end

step ffmpeg-16 ffmpeg -v error -i mono.png -pix_fmt rgb565le -vf negate -f fbdev /dev/oled/mono/fb
settle /dev/oled/mono/fb
mark ffmpeg-16-ended
step luma-16 python3 luma_client.py $(realpath /dev/oled/mono/fb) 16 mono.png
settle /dev/oled/mono/fb
mark luma-16-ended

fbset="fbset -fb /dev/oled/mono/fb"
geometry() {{ $fbset -g $@ && $fbset -s | sed -n 's/.*geometry //p'; }}
{"; ".join(f"step fbset{n} geometry {words}" for n, words in enumerate(GEOMETRIES))}
step fbset-info $fbset -i
step one-bit dd if=mono.raw of=/dev/oled/mono/fb conv=fsync
"""


@pytest.fixture(scope="module")
def ran():
    # Counting instructions would slow these large programs, and let time leap while they load.
    return run_script(BOARD, SCRIPT, {**{f"{name}.png": png(image) for name, image in IMAGES.items()},
                                      "mono.png": png(MONO), "weston.ini": WESTON_INI.encode(),
                                      "gst.raw": pictures.encode([IMAGES[f"gst{n}"] for n in range(3)]),
                                      "gst-small.raw": pictures.encode([SMALL]),
                                      "mono.raw": pictures.encode([MONO], "MONO"),
                                      "luma_client.py": LUMA.encode()}, count_instructions=False)


def seen(ran, start, end):
    """The names of the pictures that were whole on the glass, in order."""
    known = {pictures.expected(image, 16).tobytes(): name for name, image in IMAGES.items()}
    names = [known[key] for view in ran.film("colour", start, end) if (key := view.picture.tobytes()) in known]
    return [name for name, before in zip(names, [None, *names]) if name != before]


def is_colour_bars(picture):
    """SMPTE's seven, as modetest draws them by default."""
    bars = picture[10, 9::18] > (15, 31, 15)
    return bars.tolist() == [[1, 1, 1], [1, 1, 0], [0, 1, 1], [0, 1, 0], [1, 0, 1], [1, 0, 0], [0, 0, 1]]


def with_dot(image):
    image = image.convert("RGB")
    image.putpixel((127, 5), (255, 255, 255))
    return image


def test_modetest_sets_the_mode(ran):
    assert "128x128" in ran.output("modes") and "setting mode 128x128" in ran.output("modetest")
    assert any(is_colour_bars(view.picture) for view in ran.film("colour", "start", "modetest"))


def test_the_plane_with_an_alpha_format_states_its_blend_mode(ran):
    assert "AR24" in ran.output("planes") and "enums: Pre-multiplied=0\n" in ran.output("planes")


def test_modetest_flips(ran):
    assert "freq:" in ran.output("flips")
    plain = (0x77 >> 3, 0x77 >> 2, 0x77 >> 3)
    film = ["bars" if is_colour_bars(view.picture) else "plain" for view in ran.film("colour", "modetest", "flips")
            if is_colour_bars(view.picture) or (view.picture == plain).all()]
    assert sum(old != new for old, new in zip(film, film[1:])) >= 59


def test_weston_shows_its_background(ran):
    assert "weston" in seen(ran, "flips", "weston-ended")


def test_mpv_shows_each_picture_in_order(ran):
    ran.output("mpv")
    assert [name for name in seen(ran, "weston-ended", "mpv") if name != "start"] == ["mpv0", "mpv1", "mpv2"]


def test_kmssink_shows_each_picture_in_order(ran):
    assert ran.output("gst") == ""
    assert [name for name in seen(ran, "mpv", "gst") if name != "start"] == ["gst0", "gst1", "gst2"]


def test_kmssink_centres_a_small_video_on_black(ran):
    centred = Image.new("RGB", (128, 128))
    centred.paste(SMALL, (32, 48))
    assert ran.output("gst-small") == ""
    assert any(np.array_equal(view.picture, pictures.expected(centred, 16))
               for view in ran.film("colour", "gst", "gst-small"))


def test_fbset_is_refused_too_much_and_otherwise_gets_what_there_is(ran):
    for n, answer in enumerate(GEOMETRIES.values()):
        status, text = ran.result(f"fbset{n}")
        assert text == answer if answer else status and "Invalid argument" in text
        # Only a new depth clears the picture.
        assert ran.view(f"fbset{n}", "mono").picture.any() == (not answer or answer.endswith(" 16"))


def test_one_bit_looks_like_ssd1307fb(ran):
    words = " ".join(ran.output("fbset-info").split())
    for fact in ("rgba 1/0,1/0,1/0,0/0", "Size : 1024", "Visual : MONO10", "LineLength : 16"):
        assert fact in words
    assert np.array_equal(ran.view("one-bit", "mono").picture, pictures.expected(MONO, 1))


def test_the_fb_node_s_picture_returns_after_a_card_s_client(ran):
    assert np.array_equal(ran.view("modetest", "colour").picture, pictures.expected(IMAGES["start"], 16))


def test_ffmpeg_at_both_depths(ran):
    assert ran.output("ffmpeg") == ran.output("ffmpeg-16") == ""
    assert np.array_equal(ran.view("ffmpeg-ended", "colour").picture, pictures.expected(IMAGES["ffmpeg1"], 16))
    assert np.array_equal(ran.view("ffmpeg-16-ended", "mono").picture, 1 - pictures.expected(MONO, 1))


def test_luma_s_linux_framebuffer_at_both_depths(ran):
    assert ran.output("luma") == ran.output("luma-16") == ""
    assert np.array_equal(ran.view("end", "colour").picture, pictures.expected(with_dot(IMAGES["luma"]), 16))
    assert np.array_equal(ran.view("luma-16-ended", "mono").picture, pictures.expected(with_dot(MONO), 1))


def test_handing_over_never_cycles_the_power(ran):
    wiring, watching, events = BOARD.wirings["colour"], False, 0
    for event in ran.recording.steps():
        if isinstance(event, Mark) and event.text in ("start", "end"):
            watching = event.text == "start"
        elif watching:
            events += 1
            assert ran.recording.panels["colour"].lit
            assert not (isinstance(event, Pin) and event.line in (wiring.reset, *wiring.rails.values()))
    assert events > 100
