# SPDX-License-Identifier: GPL-2.0-only
"""oledctl list, show, clear and test, on a system without udev."""
import json
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from rig import pictures
from rig.board import Board, Site
from rig.userland_boot import png, run_script

BOARD = Board([
    Site("mono", "mi12864lo", "i2c"),
    Site("grey", "mcot256064c1y", "spi", properties={"solomon,scroll": 1}),
    Site("colour", "mi9664co", "spi", properties={"solomon,fb-depth": 16}),
    Site("turned", "ssd1306-panel", "spi", properties={"rotation": 90, "solomon,height": 32},
         glass={"height": 32, "com_pins": 0}),
])
NOISE = {"mono": pictures.noise(128, 64), "grey": pictures.noise(256, 64), "colour": pictures.noise(96, 64)}
PHOTO = NOISE["colour"]
GREY = PHOTO.convert("L")


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def raw_png(width, height, depth, colour_type, rows, interlace=0, extra=b""):
    """For the kinds that Pillow does not write."""
    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, interlace)
    data = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + extra + chunk(b"IDAT", data) + chunk(b"IEND", b"")


def kinds_of_png():
    """Each file, with the 96x64 picture that it should give."""
    rgb = np.asarray(PHOTO)
    passes = ((0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2), (1, 0, 2, 1))
    palette, alpha = PHOTO.quantize(16), pictures.noise(96, 64, seed=1).convert("L")
    clear = Image.fromarray(np.asarray(palette.convert("RGB")) * (np.asarray(palette) != 3)[..., None])
    tall, centred = pictures.noise(16, 32), Image.new("RGB", (96, 64))
    centred.paste(tall.resize((32, 64), Image.NEAREST), (32, 0))
    wide, band = pictures.noise(288, 96), Image.new("RGB", (96, 64))
    means = np.asarray(wide).reshape(32, 3, 96, 3, 3).mean((1, 3))
    band.paste(Image.fromarray(means.round().astype(np.uint8)), (0, 16))
    return {
        "one-bit": (png(PHOTO.convert("1")), PHOTO.convert("1")),
        "grey": (png(GREY), GREY),
        "palette": (png(palette, bits=4), palette),
        "clear-colour": (png(palette, transparency=3), clear),
        "alpha": (png(Image.merge("RGBA", (*PHOTO.split(), alpha))),
                  Image.fromarray((rgb * (np.asarray(alpha)[..., None] / 255)).round().astype(np.uint8))),
        "sixteen-bits": (raw_png(96, 64, 16, 2, rgb.repeat(2, axis=2)), PHOTO),
        "interlaced": (raw_png(96, 64, 8, 2, [row for y, x, down, across in passes for row in rgb[y::down, x::across]],
                               interlace=1), PHOTO),
        "gamma-chunk": (raw_png(96, 64, 8, 0, np.asarray(GREY), extra=chunk(b"gAMA", struct.pack(">I", 100000))), GREY),
        "small": (png(tall), centred),
        "large": (png(wide), band),
    }


KINDS = kinds_of_png()
GOOD = png(PHOTO)
BAD = {
    "empty": (b"", "empty.png is empty"),
    "bitmap": (b"BM" + bytes(100), "bitmap.png is not a PNG, JPEG or GIF file"),
    "short": (GOOD[:5000], "short.png is cut short"),
    "damaged": (GOOD[:5000] + bytes(9) + GOOD[5009:], "damaged.png is damaged"),
    "huge": (raw_png(100000, 100000, 8, 0, []), "100000x100000 is more than 50 megapixels"),
    "wide": (raw_png(1000001, 1, 8, 0, []), "too large: 1000001x1 has a side of more than 1000000 pixels"),
    "tall": (raw_png(1, 1000001, 8, 0, []), "too large: 1x1000001 has a side of more than 1000000 pixels"),
    "vast": (raw_png(2**31 - 1, 2**31 - 1, 8, 0, []), "too large: 2147483647x2147483647 is more than 50 megapixels"),
    "missing": (None, "cannot open missing.png: No such file"),
}
CHOICES = ("mono", "1-003c", "$(fb mono)", "$(card mono)", "$(basename $(card mono))", "./link")

SCRIPT = f"""
step list oledctl list
step json oledctl list --json
step unchosen oledctl clear
step unknown oledctl --panel nope clear
ln -s $(fb mono) link
n=0
for choice in {" ".join(CHOICES)}; do step choice$n oledctl -p $choice get name; n=$((n + 1)); done

step first-clear oledctl -p colour clear
for name in mono grey colour; do step show-$name oledctl -p $name show noise-$name.png; done
step lit oledctl list --json --panel grey
for kind in {" ".join(KINDS)}; do step $kind oledctl -p colour show kind-$kind.png; done
step pipe sh -c 'cat noise-colour.png | oledctl -p colour show -'
for kind in {" ".join(BAD)}; do step bad-$kind oledctl -p colour show $kind.png; done
step forbidden as_user oledctl -p colour clear
step clear oledctl -p colour clear
step full sh -c 'oledctl list >/dev/full'

for depth in 1 16 32; do
    fbset -fb $(fb mono) -depth $depth -vyres 128
    exec 3<$(fb mono)
    echo 0,64 >$(device mono)/graphics/$(basename $(fb mono))/pan
    step left-$depth oledctl -p mono show noise-mono.png
    record mode-$depth sh -c "cd $(device mono)/graphics/fb*; cat bits_per_pixel pan"
    oledctl -p mono clear
    exec 3<&-
done

blank colour 1
step blanked-clear oledctl -p colour clear
step blanked oledctl -p colour show noise-colour.png
blank colour 0
mark unblanked

# The shell becomes the card's master, and then a bystander that comes first in /proc.
exec 3<$(card mono)
step idle-show oledctl -p mono show noise-mono.png
step idle-test oledctl -p mono test
exec 4<$(card mono) 3<&-
frames=$(counter mono frames)
/examples/bounce $(card mono) 1000000 &
await reached mono frames $((frames + 3))
step taken-show oledctl -p mono show noise-mono.png
step taken-test oledctl -p mono test
kill $!
wait
oledctl -p mono clear
step bystander oledctl -p mono show noise-mono.png
exec 4<&-

for name in mono grey colour turned; do mark before-$name; step test-$name oledctl -p $name test; done
sleep 1
mark later

{BOARD.fault("mono", 1000000, percent=0, errno=121)}
step unplugged-show oledctl -p mono show noise-mono.png
step unplugged-test oledctl -p mono test
step unplugged-reset oledctl -p mono reset
{BOARD.fault("mono", 0)}
step reset oledctl -p mono reset

{"; ".join(map(BOARD.unbind, ("mono", "grey", "turned")))}
step only oledctl show noise-colour.png
{BOARD.unbind("colour")}
step none oledctl clear
step none-json oledctl list --json

echo 0 >/sys/module/oled_core/parameters/fbdev
{BOARD.bind("colour")}
step no-fb oledctl clear
"""


@pytest.fixture(scope="module")
def ran():
    return run_script(BOARD, SCRIPT, {**{f"noise-{name}.png": png(image) for name, image in NOISE.items()},
                                      **{f"kind-{kind}.png": data for kind, (data, _) in KINDS.items()},
                                      **{f"{kind}.png": data for kind, (data, _) in BAD.items() if data is not None}})


def test_list_has_a_row_for_each_panel(ran):
    rows = [line.split() for line in ran.output("list").splitlines()]
    assert [row[0] for row in rows] == ["NAME", "mono", "grey", "colour", "turned"]
    assert rows[1][:7] == ["mono", "MI12864LO-W", "128x64", "1", "i2c", "1-003c", "off"]
    assert "32x128" in rows[4]
    assert not ran.view("json", "mono").lit


def test_list_as_json(ran):
    assert len({panel["fb"] for panel in json.loads(ran.output("json"))}) == 4
    grey, = json.loads(ran.output("lit"))
    assert grey.pop("card").startswith("/dev/dri/card") and grey.pop("fb").startswith("/dev/fb")
    assert grey == {"name": "grey", "module": "MCOT256064C1Y-GM", "controller": "SSD1322", "bus": "spi", "state": "on",
                    "device": "spi0.0", "backlight": "oled-grey", "width": 256, "height": 64, "bits": 4}


def test_choosing_among_several_panels(ran):
    assert ran.result("unchosen") == (2, "oledctl: choose a panel with --panel: mono grey colour turned")
    assert ran.result("unknown") == (3, 'oledctl: there is no panel "nope", only: mono grey colour turned')
    assert [ran.output(f"choice{n}") for n in range(len(CHOICES))] == ["mono"] * len(CHOICES)


def test_one_panel_needs_no_choice_and_none_is_an_error(ran):
    assert ran.output("only") == "" and ran.shows("only", "colour", PHOTO)
    status, text = ran.result("none")
    assert status == 3 and "there is no panel" in text
    assert json.loads(ran.output("none-json")) == []


@pytest.mark.parametrize("name", NOISE)
def test_show_is_exact_and_stays(ran, name):
    assert ran.output(f"show-{name}") == ""
    assert ran.shows(f"show-{name}", name, NOISE[name]) and ran.shows("lit", name, NOISE[name])


@pytest.mark.parametrize("kind", KINDS)
def test_show_reads_and_fits(ran, kind):
    assert ran.output(kind) == "" and ran.shows(kind, "colour", KINDS[kind][1])


def test_show_reads_a_pipe(ran):
    assert ran.output("pipe") == "" and ran.shows("pipe", "colour", PHOTO)


@pytest.mark.parametrize("kind", BAD)
def test_a_bad_file_is_named_and_the_picture_stays(ran, kind):
    status, text = ran.result(f"bad-{kind}")
    assert status == 1 and BAD[kind][1] in text
    assert ran.shows(f"bad-{kind}", "colour", PHOTO)


def test_clear_needs_permission(ran):
    status, text = ran.result("forbidden")
    assert status == 1 and "video group" in text and ran.shows("forbidden", "colour", PHOTO)
    assert ran.output("clear") == "" and not ran.view("clear", "colour").picture.any()


def test_clear_says_that_it_waits_only_if_the_panel_was_switched_off(ran):
    assert ran.output("first-clear") == "" and not ran.view("first-clear", "colour").lit
    assert ran.output("blanked-clear") == "oledctl: colour is off; the picture waits for `oledctl on`"


def test_lost_output_is_a_failure(ran):
    assert ran.result("full") == (1, "oledctl: cannot write the output: No space left on device")


def test_show_leaves_a_blanked_panel_off(ran):
    assert ran.output("blanked") == "oledctl: colour is off; the picture waits for `oledctl on`"
    assert not ran.view("blanked", "colour").lit
    assert ran.shows("unblanked", "colour", PHOTO)


@pytest.mark.parametrize("key", ["taken-show", "taken-test"])
def test_another_program_on_the_card_is_named(ran, key):
    status, text = ran.result(key)
    assert status == 1 and "bounce (process" in text


@pytest.mark.parametrize("key", ["idle-show", "bystander"])
def test_a_program_that_only_has_the_card_open_hides_nothing(ran, key):
    assert ran.output(key) == "" and ran.shows(key, "mono", NOISE["mono"])


def test_the_pattern_needs_the_card_and_names_its_idle_master(ran):
    status, text = ran.result("idle-test")
    assert status == 1 and "sh (process" in text and "holds /dev/dri/card" in text


def test_a_missing_fb_node_is_put_down_to_the_parameter(ran):
    assert ran.result("no-fb") == (1, "oledctl: colour has no fb node: the module parameter oled_core.fbdev is 0")


@pytest.mark.parametrize("key", ["unplugged-show", "unplugged-test", "unplugged-reset"])
def test_a_panel_that_does_not_answer_is_a_failure(ran, key):
    status, text = ran.result(key)
    assert status == 1 and ("reset failed: Remote I/O error" if "reset" in key else "mono does not answer") in text


def test_reset_draws_the_picture_again(ran):
    assert ran.output("reset") == "" and ran.view("reset", "mono").resets > ran.view("later", "mono").resets
    assert ran.shows("reset", "mono", NOISE["mono"])


@pytest.mark.parametrize("name", BOARD.sites)
def test_the_pattern_is_framed_and_asymmetric_and_stays(ran, name):
    assert "upright F" in ran.output(f"test-{name}")
    picture = ran.view("later", name).picture
    on = picture.any(axis=2) if picture.ndim == 3 else picture > 0
    assert on[0].all() and on[-1].all() and on[:, 0].all() and on[:, -1].all() and on.mean() < 0.7
    for wrong in (on[::-1], on[:, ::-1], on[::-1, ::-1]):
        assert (on != wrong).mean() > 0.1


def test_the_pattern_has_every_grey_and_the_colours_in_order(ran):
    assert set(ran.view("later", "grey").picture.flat) == set(range(16))
    colour = ran.view("later", "colour").picture
    rows = [np.nonzero((colour == primary).all(axis=2))[0].mean() for primary in ((31, 0, 0), (0, 63, 0), (0, 0, 31))]
    assert rows[0] < rows[1] < rows[2]


@pytest.mark.parametrize("name, ram_rows", [("mono", 64), ("grey", 128), ("turned", 64)])
def test_the_scroll_passes_every_row_of_the_ram(ran, name, ram_rows):
    assert {view.start_line for view in ran.film(name, f"before-{name}", f"test-{name}")} == set(range(ram_rows))


@pytest.mark.parametrize("depth, fourcc", [(1, "MONO"), (16, "RG16"), (32, "XR24")])
def test_show_draws_at_the_depth_and_on_the_page_that_a_program_uses(ran, depth, fourcc):
    assert ran.output(f"left-{depth}") == "" and ran.output(f"mode-{depth}").split() == [str(depth), "0,64"]
    assert np.array_equal(ran.view(f"left-{depth}", "mono").picture, pictures.expected(NOISE["mono"], 1, fourcc))
