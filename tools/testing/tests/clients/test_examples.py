# SPDX-License-Identifier: GPL-2.0-only
"""The examples and the luma module, as a member of the video group runs them."""
import base64
import re
import zlib

import numpy as np
import pytest
from PIL import Image, ImageDraw

from rig import pictures
from rig.board import Board, Site
from rig.userland_boot import png, run_script

BOARD = Board([
    Site("mono", "mi12864lo", "i2c"),
    Site("grey", "mcot256064c1y", "spi"),
    Site("colour", "mi9664co", "spi", properties={"solomon,fb-depth": 16}),
])
BITS = {"mono": 1, "grey": 4, "colour": 16}
SCENES = ("canvas", "terminal", "viewport", "noise")

# Each scene is drawn on our device and on luma's own dummy, whose picture is the reference.
LUMA = """
import base64, os, zlib
from luma.core.device import dummy
from luma.core.render import canvas
from luma.core.virtual import terminal, viewport
from PIL import Image
from oled_luma import oled

def mark(text):
    os.write(3, text.encode())

def draw_canvas(device):
    with canvas(device) as draw:
        draw.ellipse(device.bounding_box, outline="white", fill="darkorange")
        draw.text((12, 20), "canvas", fill="black")

def draw_terminal(device):
    screen = terminal(device, animate=False)
    for n in range(8):
        screen.println(f"line {n}")

def draw_viewport(device):
    world = viewport(device, 300, 200)
    with canvas(world) as draw:
        for n in range(15):
            draw.text((9 * n, 11 * n), "viewport", fill="white")
    for n in range(3):
        world.set_position((7 * n, 9 * n))

def draw_noise(device):
    device.display(Image.open("noise.png").crop((0, 0, *device.size)).convert(device.mode))

for key, name, options in [("mono", "1-003c", {}), ("grey", "grey", {}), ("colour", "colour", {}),
                           ("turned", "mono", {"rotate": 1, "mode": "RGB"}), ("plain", "grey", {"mode": "1"})]:
    device = oled(name, **options)
    print(key, device.mode, *device.size)
    for scene in SCENES:
        reference = dummy(*(device.size[::-1] if device.rotate else device.size), device.rotate, device.mode)
        globals()[f"draw_{scene}"](reference)
        globals()[f"draw_{scene}"](device)
        mark(f"{key}-{scene}")
        pixels = reference.image.convert("RGB")
        print("picture", f"{key}-{scene}", *pixels.size, base64.b64encode(zlib.compress(pixels.tobytes())).decode())
    device.cleanup()

device = oled("mono", mode="RGB")
for depth in (1, 16, 32):
    os.system(f"./leave mono {depth}")
    draw_noise(device)
    mark(f"left-{depth}")
device.cleanup()

device = oled("mono", width=128, height=64)
draw_canvas(device)
device.contrast(64)
mark("contrast")
device.hide()
draw_noise(device)
mark("hidden")
device.show()
mark("shown")
for attempt in ('oled()', 'oled("nope")', 'oled("mono", height=32)', 'oled("mono", mode="L")', 'device.contrast(256)',
                'device.display(Image.new("1", (8, 8)))', 'device.command(0xAF)'):
    try:
        eval(attempt)
    except Exception as error:
        print("refused", type(error).__name__, error)
device.hide()
kept = oled("colour")
kept.persist = True
draw_noise(kept)
""".replace("SCENES", repr(SCENES))

# As a program that flips pages may leave the node
LEAVE = """#!/bin/sh -e
fb=/dev/oled/$1/fb
fbset -fb $fb -depth $2 -vyres 128
echo 0,64 >/sys/class/graphics/$(basename $(realpath $fb))/pan
"""

SCRIPT = """
start_udev
step bar-mono as_video_user /examples/bar.sh /dev/oled/mono/fb 25
step bar-colour as_video_user /examples/bar.sh /dev/oled/colour/fb 100
step bar-percent /examples/bar.sh /dev/oled/mono/fb 101
step bar-node /examples/bar.sh /dev/oled/nope/fb 10
sleep 1
mark bars

step bounce as_video_user /examples/bounce /dev/oled/mono/card 70
step bounce-node /examples/bounce /dev/oled/mono/fb 1

hostname kitchen
step status-offline as_video_user /examples/status.py --once /dev/oled/colour/fb
modprobe dummy
ip link set lo up
ip address add 192.0.2.7/24 dev dummy0
step status as_video_user /examples/status.py --once /dev/oled/mono/fb
step status-node /examples/status.py /dev/oled/nope/fb
sleep 1
mark statuses
./leave mono 1
/examples/bar.sh /dev/oled/mono/fb 25
mark bar-left
/examples/status.py --once /dev/oled/mono/fb
mark status-left
./leave mono 32
chmod a+w $(device mono)/graphics/fb*/pan

as_video_user python3 luma_client.py 3>/proc/board/mark
mark luma-ended
step next oledctl -p mono show noise.png
step luma-forbidden as_user python3 -c 'import oled_luma; oled_luma.oled("mono")'
"""


@pytest.fixture(scope="module")
def ran():
    return run_script(BOARD, SCRIPT, {"luma_client.py": LUMA.encode(), "leave": LEAVE.encode(),
                                      "noise.png": png(pictures.noise(256, 128))}, ["dummy"])


def printed(ran, word):
    return re.findall(rf"^{word} (.*)", ran.recording.output, re.M)


def reference(ran, key):
    width, height, data = printed(ran, f"picture {key}")[0].split()
    return Image.frombytes("RGB", (int(width), int(height)), zlib.decompress(base64.b64decode(data)))


def test_the_shell_example_draws_at_both_depths(ran):
    assert ran.output("bar-mono") == ran.output("bar-colour") == ""
    assert (ran.view("bars", "mono").picture == (np.arange(128) < 32)).all()
    assert (ran.view("bars", "colour").picture == (31, 63, 31)).all()


def test_the_c_example_shows_every_frame(ran):
    assert ran.output("bounce") == ""
    corners = set()
    for view in ran.film("mono", "bars", "bounce"):
        rows, columns = np.nonzero(view.picture)
        if len(rows) == 64 and np.ptp(rows) == np.ptp(columns) == 7:
            corners.add((columns.min(), rows.min()))
    assert corners >= {(frame, min(frame, 112 - frame)) for frame in range(70)}


@pytest.mark.parametrize("name, address", [("mono", "192.0.2.7"), ("colour", "no address")])
def test_the_python_example_shows_name_address_and_load(ran, name, address):
    picture = ran.view("statuses", name).picture

    def text(load):
        image = Image.new("1", picture.shape[1::-1])
        ImageDraw.Draw(image).multiline_text((0, 0), f"kitchen\n{address}\nload {load / 100:.2f}", fill=1, spacing=0)
        return pictures.expected(image, BITS[name])

    assert any(np.array_equal(picture, text(load)) for load in range(500))


@pytest.mark.parametrize("key, cause", [
    ("bar-percent", "PERCENT is 0 to 100"), ("bar-node", "not a framebuffer"), ("bounce-node", "cannot use"),
    ("status-node", "not a framebuffer"), ("luma-forbidden", "DevicePermissionError")])
def test_a_mistake_is_named(ran, key, cause):
    status, text = ran.result(key)
    assert status and cause in text


def test_luma_s_mode_and_size_follow_the_panel(ran):
    assert [printed(ran, key) for key in ("mono", "grey", "colour", "turned", "plain")] == [
        ["1 128 64"], ["RGB 256 64"], ["RGB 96 64"], ["RGB 64 128"], ["1 256 64"]]


@pytest.mark.parametrize("scene", SCENES)
@pytest.mark.parametrize("key, name", [*zip(BITS, BITS), ("turned", "mono"), ("plain", "grey")])
def test_luma_draws_as_on_its_own_device(ran, key, name, scene):
    wanted = pictures.expected(reference(ran, f"{key}-{scene}"), BITS[name])
    assert wanted.any() and np.array_equal(ran.view(f"{key}-{scene}", name).picture, wanted)


def test_luma_s_contrast_hide_and_show(ran):
    assert ran.view("contrast", "mono").light.max() == pytest.approx(ran.view("bars", "mono").light.max() / 4, abs=0.02)
    assert not ran.view("hidden", "mono").lit
    assert np.array_equal(ran.view("shown", "mono").picture, ran.view("mono-noise", "mono").picture)


def test_luma_s_refusals(ran):
    assert printed(ran, "refused")[2:6] == [
        "DeviceDisplayModeError mono is 128x64, not 128x32; the overlay's parameters set the size",
        "DeviceDisplayModeError mode is \"1\" or \"RGB\", not 'L'",
        "ValueError contrast is 0 to 255, not 256",
        "ValueError mono takes mode 1 at (128, 64), not 1 at (8, 8)"]
    several, unknown, *_, command = printed(ran, "refused")
    assert several.startswith("DeviceNotFoundError name one of the panels") and "colour" in several
    assert unknown.startswith("DeviceNotFoundError there is no panel 'nope'")
    assert command.startswith("NotImplementedError")


def test_luma_clears_at_exit_unless_told_to_persist(ran):
    assert not ran.view("luma-ended", "mono").picture.any() and ran.view("next", "mono").picture.any()
    assert np.array_equal(ran.view("luma-ended", "colour").picture, ran.view("colour-noise", "colour").picture)


@pytest.mark.parametrize("depth, fourcc", [(1, "MONO"), (16, "RG16"), (32, "XR24")])
def test_luma_follows_the_depth_and_the_page_that_a_program_left(ran, depth, fourcc):
    noise = pictures.noise(256, 128).crop((0, 0, 128, 64))
    assert np.array_equal(ran.view(f"left-{depth}", "mono").picture, pictures.expected(noise, 1, fourcc))


def test_the_examples_draw_at_one_bit_on_the_second_page(ran):
    assert np.array_equal(ran.view("bar-left", "mono").picture, ran.view("bar-mono", "mono").picture)
    # The last line is the load, which changes.
    assert np.array_equal(ran.view("status-left", "mono").picture[:20], ran.view("statuses", "mono").picture[:20])
