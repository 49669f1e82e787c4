# SPDX-License-Identifier: GPL-2.0-only
"""The decoder of oledctl run, on the host under ASan and UBSan, against the models."""
import dataclasses
import random
import subprocess

import numpy as np
import pytest

from models import GLASSES, I2cMessage, Panel, Wiring
from rig import pictures, presets
from rig.host import PROJECT, TESTING, need, run
from rivals import habits, luma_stream

CHIPS = ("ssd1306", "ssd1305", "ssd1309", "sh1106")
PRESETS = (*CHIPS, "ssd1306-128x32", "ssd1306-96x16", "ssd1306-64x48", "ssd1305-128x32",
           "sh1107-128x64", "sh1107-128x128")
NOISE = [pictures.noise(128, 64, seed).convert("1") for seed in range(3)]


@pytest.fixture(scope="module")
def decode(tmp_path_factory):
    need("gcc", "libc6-dev")
    program, ours = tmp_path_factory.mktemp("decoder") / "decode", PROJECT / "tools/oledctl"
    run("gcc", "-O1", "-g", "-Wall", "-Werror", "-fsanitize=address,undefined,bounds-strict",
        "-fno-sanitize-recover=all", "-no-pie", "-I", ours, "-o", program, TESTING / "programs/decode.c",
        *ours.glob("imitation/chip/*.c"))

    def decode(records, *words):
        """What each message ended, each mark's picture, and the last mark's command that was not followed."""
        done = subprocess.run([program, *map(str, words)], input=records, capture_output=True,
                              env={"ASAN_OPTIONS": "detect_leaks=0"})
        assert (done.returncode, done.stderr.decode()) == (0, "")
        lines = [line.split() for line in done.stdout.decode().splitlines()]
        seen = [(np.frombuffer(line[3].encode(), np.uint8).reshape(-1, int(line[1])) & 1, int(line[2], 16))
                for line in lines if line[0] == "glass"]
        return [" ".join(line) for line in lines if line[0] != "glass"], [picture for picture, _ in seen], seen[-1][1]
    return decode


def defined_stream(chip, rng):
    """Commands and data in any order and any framing, each in a state in which its datasheet defines it."""
    columns = 132 if chip in ("sh1106", "ssd1305") else 128
    pump = {"ssd1306": "8d14"}.get(chip, "e3")
    yield from habits.commands(f"{pump}, af")
    for page in range(8):
        yield from habits.commands(f"b{page} 00 10") + habits.data(rng.randbytes(columns), 200)

    mode = 2
    for _ in range(150):
        column, page = rng.randrange(columns), rng.randrange(8)
        new_mode = mode if chip == "sh1106" or rng.random() < 0.7 else rng.randrange(3)
        command = [0x20, new_mode] * (new_mode != mode)
        mode = new_mode
        if mode == 2:
            command += rng.choice([[0xb0 + page, column & 15, 0x10 + (column >> 4)], [0xb0 + page], []])
        else:
            command += rng.choice([[0x21, column, rng.randrange(column, columns)], []])
            command += rng.choice([[0x22, page, rng.randrange(page, 8)], []])
        command += rng.choice([
            [0x40 + rng.randrange(64)], [0xa0 + rng.randrange(2)], [rng.choice([0xc0, 0xc8])],
            [rng.choice([0xa4, 0xa4, 0xa4, 0xa5])], [0xa6 + rng.randrange(2)], [rng.choice([0xae, 0xaf, 0xaf, 0xaf])],
            [0xa8, rng.randrange(15, 64)], [0xd3, rng.randrange(64)], [0x81, rng.randrange(256)],
            [0xda, 2 | rng.randrange(2 if chip == "sh1106" else 4) << 4], [0xd5, rng.randrange(256)], [0xd9, 0xaf]])
        payload = rng.randbytes(rng.choice([0, 1, 7, 140, 1100]))
        paired = b"".join(bytes([0x80, byte]) for byte in command)
        yield from rng.choice([
            [bytes([0, *command]), b"\x40" + payload], [*(bytes([0, byte]) for byte in command), b"\x40" + payload],
            [paired + b"\x40" + payload], [paired + b"".join(bytes([0xc0, byte]) for byte in payload[:9])]])


def defined_sh1107_stream(chip, rng):
    yield from habits.commands("af, 20")
    yield from [b"".join(b"\x80" + bytes([byte]) for byte in (0xb0 + page, 0, 0x10)) +
                b"\x40" + rng.randbytes(128) for page in range(16)]
    for _ in range(150):
        column = rng.randrange(128)
        command = rng.choice([[0x20], [0x21], []]) + rng.choice([[0xb0 + rng.randrange(16)], []])
        command += rng.choice([[column & 15, 0x10 + (column >> 4)], [column & 15], []])
        command += rng.choice([
            [0xdc, rng.randrange(128)], [0xa0 + rng.randrange(2)], [rng.choice([0xc0, 0xc8])],
            [rng.choice([0xa4, 0xa4, 0xa4, 0xa5])], [0xa6 + rng.randrange(2)], [rng.choice([0xae, 0xaf, 0xaf, 0xaf])],
            [0xa8, rng.randrange(128)], [0xd3, rng.randrange(128)], [0x81, rng.randrange(256)]])
        yield from [bytes([0, *command]), b"\x40" + rng.randbytes(rng.choice([0, 1, 7, 20, 140]))]


@pytest.mark.parametrize("preset", PRESETS)
def test_random_commands_give_the_model_s_picture(decode, preset):
    chip = preset.split("-")[0]
    glass = dataclasses.replace(GLASSES[f"{chip}-panel"], **presets.BOARDS.get(preset, {}))
    stream = defined_sh1107_stream if chip == "sh1107" else defined_stream
    for seed in range(3):
        messages = list(stream(chip, random.Random(f"{preset} {seed}")))
        _, seen, unfollowed = decode(b"".join(habits.writes([message]) + habits.mark("") for message in messages),
                                     chip, glass.width, glass.height, glass.col_offset, glass.com_pins)
        model = Panel(glass, Wiring("i2c", 1, 0x3c, external_vcc=chip in ("ssd1305", "ssd1309", "sh1107")))
        for number, (message, picture) in enumerate(zip(messages, seen, strict=True)):
            model.feed(I2cMessage(10**9 * (number + 1), 10**9 * (number + 1), 1, 0x3c, 400_000, message))
            # Until then the model's RAM has its power-on noise.
            if number >= 18:
                assert np.array_equal(picture, model.picture()), (seed, number, message[:20].hex())
        assert not unfollowed and len({picture.tobytes() for picture in seen}) > 30


@pytest.mark.parametrize("chip", (*CHIPS, "sh1107"))
def test_random_bytes_do_no_harm_and_a_program_recovers_from_them(decode, chip):
    setup, frame = habits.u8g2(offset=2 * (chip in ("sh1106", "ssd1305")))
    # No-operations end any command, the SSD1309 may have been locked, and u8g2 sets no window.
    mend = habits.commands("e3" * 7 + "fd12 2100ff 220007")
    if chip == "sh1107":
        mend, (setup, frame) = habits.commands("e3"), habits.adafruit_sh1107()
    for seed in range(10):
        rng = random.Random(f"{chip} {seed}")
        noise = [bytes([rng.choice([0x00, 0x00, 0x40, 0x80, 0xc0, rng.randrange(256)])]) +
                 rng.randbytes(rng.choice([0, 1, 2, 3, 9, 300])) for _ in range(5000)]
        records = b"".join(habits.writes(noise[at:at + 100]) + habits.mark("") for at in range(0, len(noise), 100))
        records += habits.writes(mend + setup + frame(NOISE[0])) + habits.mark("")
        _, seen, unfollowed = decode(records, *[chip, *[128, 64, 2, 1] * (chip == "ssd1305")])
        assert unfollowed and np.array_equal(seen[-1], NOISE[0])


@pytest.mark.parametrize("chip, habit", [
    ("ssd1306", habits.adafruit()), ("ssd1306", habits.adafruit(32)), ("ssd1306", habits.u8g2()),
    ("sh1106", habits.u8g2(2)), ("ssd1306", habits.mpd_oled()), ("sh1106", habits.mpd_oled_sh1106()),
    ("ssd1305", habits.adafruit_ssd1305()), ("ssd1306", habits.by_columns()),
    ("ssd1306", habits.for_either_chip(2, 0)), ("ssd1306", habits.for_either_chip(0, 4)),
    ("sh1107", habits.adafruit_sh1107()), ("sh1107", habits.sh1107_by_columns()), ("sh1107", habits.u8g2_sh1107())])
def test_a_library_s_frame_ends_with_its_last_message_and_no_sooner(decode, chip, habit):
    setup, frame = habit
    height = len(decode(habits.writes(setup) + habits.mark(""), chip)[1][0])
    images = [pictures.noise(128, height, seed).convert("1") for seed in range(3)]
    ends, seen, unfollowed = decode(
        habits.writes(setup) + b"".join(habits.writes(frame(image)) + habits.mark("") for image in images), chip)
    messages = frame(images[0])
    first_data = next(number for number, message in enumerate(messages) if message[0] == 0x40)
    of_a_frame = ["none"] * first_data + ["none amid"] * (len(messages) - first_data - 1) + ["whole"]
    assert ends[len(setup):] == 3 * of_a_frame
    assert all(map(np.array_equal, seen, images)) and not unfollowed


@pytest.mark.parametrize("rows, width, first_column", [(48, 64, 32), (40, 72, 28), (16, 96, 0)])
def test_a_program_for_small_glass_gets_that_glass(decode, rows, width, first_column):
    image = NOISE[0].crop((0, 0, width, rows))
    setup = habits.commands(f"2000 a1 c8 af a8{rows - 1:02x} 21{first_column:02x}{first_column + width - 1:02x}")
    ends, seen, _ = decode(habits.writes(setup + habits.data(b"".join(habits.pages(image)), 32)) + habits.mark(""),
                           "ssd1306")
    assert np.array_equal(seen[0], image) and ends[-1] == "whole"


def test_luma_s_sh1106_of_128x128_draws_whole_frames_as_on_pimoroni_s_sh1107(decode):
    image = pictures.noise(128, 128).convert("1")
    start, drawn = luma_stream.capture("SH1106", image.size, "i2c", 400_000, Wiring("i2c", 1, 0x3c), [image], rotate=2)
    ends, seen, unfollowed = decode(habits.writes(event.data for event in start + drawn[0]) + habits.mark(""), "sh1107")
    assert np.array_equal(seen[0], image) and not unfollowed
    assert ends[-len(drawn[0]):].index("whole") == len(drawn[0]) - 1


def test_adafruit_s_page_addressing_is_for_glass_that_starts_at_column_64(decode):
    setup, frame = habits.adafruit_paged()
    _, seen, unfollowed = decode(habits.writes(setup + frame(NOISE[0])) + habits.mark(""), "ssd1306")
    assert np.array_equal(seen[0][:, 64:], np.asarray(NOISE[0])[:, :64]) and not unfollowed


def test_u8g2_s_tiles_land_where_it_says_and_end_a_frame_when_they_come_again(decode):
    setup, _ = habits.u8g2()
    tiles = habits.u8g2_tiles(40, 5, b"\xff" * 8) + habits.u8g2_tiles(8, 2, b"\xff" * 16)
    ends, seen, _ = decode(habits.writes(setup + 2 * tiles) + habits.mark(""), "ssd1306")
    expected = np.zeros((64, 128))
    expected[40:48, 40:48] = expected[16:24, 8:24] = 1
    assert np.array_equal(seen[0], expected)
    assert ends[len(setup):] == ["none"] * 8 + ["part"] + ["none"] * 3


def test_the_arguments_of_a_command_that_is_not_followed_are_not_taken_for_commands(decode):
    setup, frame = habits.mpd_oled()
    scroll = habits.commands("26, ae, a7, c0, 50, a5, ae, 2f")
    _, seen, unfollowed = decode(habits.writes(setup + frame(NOISE[0]) + scroll) + habits.mark(""), "ssd1306")
    assert np.array_equal(seen[0], NOISE[0]) and unfollowed == 0x2f
