# SPDX-License-Identifier: GPL-2.0-only
"""oledctl show with JPEG and GIF files. Pillow is the judge of what a file holds."""
import io
import itertools
import struct

import numpy as np
import pytest
from PIL import Image, ImageOps, ImageSequence

from models.wire import Mark, Pin
from rig import pictures
from rig.board import Site
from rig.userland_boot import run_script

SITES = [Site("colour", "ssd1331-panel", "spi", properties={"solomon,refresh-period-ms": 0}),
         Site("slow", "ssd1306-panel", "i2c", hz=100_000, properties={"solomon,refresh-period-ms": 0})]
ORIENTATION = 0x0112
# Smooth, so that any decoder gives nearly the same, and like none of its mirror images.
PHOTO = pictures.noise(6, 4).resize((96, 64), Image.BICUBIC)
DOTS = [pictures.noise(96, 64, seed).quantize(16) for seed in range(3)]


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def turned(orientation, byte_order):
    """A file that is stored sideways if it says so."""
    tiff = struct.pack(f"{byte_order}2sHIH" + 2 * "HHIHH" + "I", b"II" if byte_order == "<" else b"MM", 42, 8, 2,
                       0x0100, 3, 1, 96, 0, ORIENTATION, 3, 1, orientation, 0, 0)
    return saved(PHOTO.transpose(Image.TRANSPOSE) if orientation > 4 else PHOTO, "JPEG", exif=b"Exif\0\0" + tiff)


def gif(frames, size=(96, 64), loop=None):
    """Each frame is a picture, its place, its disposal, its delay in hundredths, and its transparent colour."""
    data = b"GIF89a" + struct.pack("<HHBBB", *size, 0, 0, 0)
    if loop is not None:
        data += b"\x21\xff\x0bNETSCAPE2.0\x03\x01" + struct.pack("<HB", loop, 0)
    for image, place, disposal, delay, clear in frames:
        single = saved(image, "GIF", interlace=disposal == 2, optimize=False)
        colours = single[13:13 + 3 * (2 << (single[10] & 7))]
        rest = single[13 + len(colours):]
        descriptor = rest[rest.index(b"\x2c\0\0\0\0"):-1]
        data += struct.pack("<3BBHBB", 0x21, 0xf9, 4, disposal << 2 | (clear is not None), delay, clear or 0, 0)
        data += struct.pack("<B4HB", 0x2c, *place, *image.size, descriptor[9] & 0x40 | 0x80 | single[10] & 7)
        data += colours + descriptor[10:]
    return data + b"\x3b"


def layers():
    """A film with every disposal, a transparent colour and a frame that leaves the screen, and what it shows."""
    patch = DOTS[1].crop((0, 0, 30, 20))
    frames = [(DOTS[0], (0, 0), 1, 30, None), (patch, (5, 7), 3, 10, None), (patch, (25, 15), 2, 50, None),
              (DOTS[2].crop((0, 0, 40, 30)), (70, 50), 1, 0, 3), (patch, (0, 40), 0, 20, None)]
    canvas, shown = Image.new("RGB", (96, 64)), []
    for image, place, disposal, _, clear in frames:
        before = canvas.copy()
        opaque = None if clear is None else Image.fromarray(np.asarray(image) != clear)
        canvas.paste(image.convert("RGB"), place, opaque)
        shown.append(canvas.copy())
        if disposal == 2:
            canvas.paste(0, (*place, place[0] + image.width, place[1] + image.height))
        canvas = before if disposal == 3 else canvas
    return frames, shown


LAYERS, SHOWN = layers()
JPEGS = {
    "plain": saved(PHOTO, "JPEG"), "progressive": saved(PHOTO.rotate(180), "JPEG", progressive=True),
    "grey": saved(PHOTO.convert("L"), "JPEG"), "inks": saved(PHOTO.convert("CMYK"), "JPEG"),
    "large": saved(PHOTO.rotate(180).resize((1920, 1280), Image.BICUBIC), "JPEG"),
    "broken-exif": saved(PHOTO, "JPEG", exif=b"Exif\0\0II*\0\xff\xff\xff\xff"),
    **{f"turned-{number}": turned(number, "<>"[number % 2]) for number in range(2, 9)}}
NOISY = saved(pictures.noise(96, 64), "JPEG")
SIZE_AT = NOISY.index(b"\xff\xc0") + 5
DOT = (DOTS[0].crop((0, 0, 1, 1)), (0, 0), 0, 0, None)
PILLOWS = saved(DOTS[0], "GIF", save_all=True, append_images=DOTS[1:], duration=100)
BAD = {
    "short.jpg": (NOISY[:-500], "short.jpg is cut short"),
    "damaged.jpg": (NOISY[:1000] + b"\xff\xd9" + NOISY[1002:], "damaged.jpg is damaged"),
    "huge.jpg": (NOISY[:SIZE_AT] + struct.pack(">HH", 9000, 8000) + NOISY[SIZE_AT + 4:],
                 "8000x9000 is more than 50 megapixels"),
    "other.jpg": (b"\xff\xfb" + bytes(99), "is not a PNG, JPEG or GIF file"),
    "short.gif": (PILLOWS[:-900], "short.gif is cut short"),
    "damaged.gif": (PILLOWS[:-900] + b"\xff" * 40 + PILLOWS[-860:], "damaged.gif is damaged"),
    "empty.gif": (gif([]), "it has no picture"),
    "huge.gif": (gif([DOT], (8000, 9000)), "8000x9000 is more than 50 megapixels"),
    "heavy.gif": (gif([DOT] * 5, (7000, 7000)), "more than 200 megapixels in all"),
    "long.gif": (gif([DOT], (1, 1))[:13] + gif([DOT], (1, 1))[13:-1] * 9000 + b"\x3b", "this panel takes 8138 frames"),
    "other.gif": (b"Good morning", "is not a PNG, JPEG or GIF file"),
}
HASTY = [pictures.noise(128, 64, seed).convert("1").convert("P") for seed in range(25)]
FILES = {**JPEGS, **{name: data for name, (data, _) in BAD.items()}, "still": saved(DOTS[0], "GIF", loop=0),
         "pillows": PILLOWS, "layers": gif(LAYERS), "twice": gif(LAYERS[:2], loop=1)[:-1] + b"\0",
         "for-ever": gif(LAYERS[:2], loop=0),
         "hasty": gif([(frame, (0, 0), 1, 2, None) for frame in HASTY], (128, 64))}
SCRIPT = f"""
show="oledctl -p colour show"
for file in {" ".join(JPEGS)} still; do step $file $show $file; done
for file in {" ".join(BAD)}; do step $file $show $file; done
step pipe sh -c "cat plain | $show -"
step pillows sh -c "cat pillows | $show -"
step layers $show layers
step twice $show twice
step once $show --once for-ever
frames=$(counter colour frames)
$show for-ever &
await reached colour frames $((frames + 6))
kill $!
wait $! || mark for-ever
oledctl -p slow show plain
mark slow
step hasty oledctl -p slow show hasty
"""


@pytest.fixture(scope="module")
def ran():
    return run_script(SITES, SCRIPT, FILES)


def played(ran, name, start, end, images):
    """The number of each of the images that appeared whole between two marks, and when, in milliseconds."""
    recording = ran.recording
    wanted = [pictures.expected(image, recording.panels[name].bits) for image in images]
    first, last, seen = recording.time(start), recording.time(end), []
    for event in recording.steps():
        if first < event.time < last and not isinstance(event, Mark):
            picture = recording.panels[name].picture()
            whole_at = event.time if isinstance(event, Pin) else event.end
            seen += [(number, whole_at / 1e6) for number, one in enumerate(wanted) if np.array_equal(picture, one)]
    return [next(group) for _, group in itertools.groupby(seen, lambda sighting: sighting[0])]


@pytest.mark.filterwarnings("ignore:Corrupt EXIF")
@pytest.mark.parametrize("kind, key", [*((kind, kind) for kind in JPEGS), ("plain", "pipe")])
def test_a_jpeg_is_shown_upright(ran, kind, key):
    image = Image.open(io.BytesIO(JPEGS[kind]))
    upright = (image if kind == "broken-exif" else ImageOps.exif_transpose(image)).convert("RGB")
    expected = pictures.expected(upright.resize((96, 64), Image.BOX), 16)
    assert ran.output(key) == "" and np.abs(ran.view(key, "colour").picture.astype(int) - expected).max() <= 1


@pytest.mark.parametrize("name", BAD)
def test_a_bad_file_is_named_and_the_still_gif_stays(ran, name):
    status, text = ran.result(name)
    assert status == 1 and BAD[name][1] in text and len(text.splitlines()) == 1
    assert ran.shows(name, "colour", DOTS[0])


def test_a_film_that_pillow_wrote_plays_from_a_pipe(ran):
    frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(Image.open(io.BytesIO(PILLOWS)))]
    assert [number for number, _ in played(ran, "colour", "pipe", "pillows", frames)] == [0, 1, 2]


def test_frames_are_laid_over_each_other_at_the_file_s_pace_and_the_last_stays(ran):
    numbers, times = zip(*played(ran, "colour", "pillows", "layers", SHOWN))
    assert numbers == (0, 1, 2, 3, 4)
    assert np.diff(times) == pytest.approx([300, 100, 500, 100], abs=10)
    assert ran.output("layers") == ""
    assert ran.shows("layers", "colour", SHOWN[-1])


def test_a_film_repeats_as_often_as_it_says(ran):
    def order(start, end):
        return [number for number, _ in played(ran, "colour", start, end, SHOWN[:2])]

    assert order("layers", "twice") == [0, 1, 0, 1] and order("twice", "once")[-2:] == [0, 1]
    assert len(order("twice", "once")) <= 3 < len(order("once", "for-ever"))


def test_a_slow_bus_costs_frames_and_not_pace(ran):
    """A frame takes 93 ms on this bus, and has 20."""
    numbers, times = zip(*played(ran, "slow", "slow", "hasty", HASTY))
    assert numbers[0] == 0 and numbers[-1] == len(HASTY) - 1 and 4 < len(numbers) < 10
    assert times[-1] - times[0] < 20 * len(HASTY) + 2 * 93
