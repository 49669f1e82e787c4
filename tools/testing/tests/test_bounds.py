# SPDX-License-Identifier: GPL-2.0-only
"""No request reaches outside a buffer. The debug kernel's KASAN sees the most; any complaint fails a boot."""
import os

import numpy as np
import pytest

from rig.board import Site
from rig.stage import Stage

pytestmark = pytest.mark.kernel_api

INTERLACE, DOUBLE_SCAN, FRAME_PACKING = 1 << 4, 1 << 5, 1 << 14
# Changes to the panel's own mode, whose clock is 5632 kHz for 1000 by 64 pixels.
BAD_MODES = [{"flags": FRAME_PACKING}, {"flags": INTERLACE}, {"flags": DOUBLE_SCAN}, {"vscan": 2}, {"clock": 1},
             {"clock": 2 ** 31 - 1}, {"htotal": 65535}, {"vtotal": 65535},
             {"htotal": 65535, "vtotal": 65535, "clock": 257_690_000}]
# What CVT makes of 128x64 at 60 Hz, near enough.
OWN_TIMINGS = {"flags": 0b1001, "htotal": 288, "vtotal": 83, "clock": 1434}

REQUESTS = ("ADDFB2", "SETCRTC", "SETPLANE", "DIRTYFB", "PAGE_FLIP", "ATOMIC", "FBIOPUT_VSCREENINFO", "FBIOPAN_DISPLAY",
            "FBIOPUTCMAP", "FBIOBLANK", "write", "mmap", "KDFONTOP")
SEED = int(os.environ.get("SEED") or 1)


def sized(name, model, width, height, **properties):
    return Site(name, model, "spi", glass={"width": width, "height": height},
                properties={"solomon,width": width, "solomon,height": height, "solomon,com-pins": 1, **properties})


def test_only_a_plain_mode_is_set(kernel):
    stage = Stage(Site("a", "mi12864lo", "spi"))
    film = [stage.noise("a")]
    # With y=64 the buffer is high enough for both frames of a packed mode.
    values = stage.verify(kernel, [
        *(f"record {n} {stage.play('a', 'flip', film, y=64, quiet=1, **mode)}" for n, mode in enumerate(BAD_MODES)),
        stage.play("a", "flip", film, **OWN_TIMINGS)]).values
    for n, mode in enumerate(BAD_MODES):
        assert values[str(n)].endswith("SETCRTC: Invalid argument"), mode


def test_a_mapping_that_was_only_read_leaves_no_bad_page(kernel):
    stage = Stage(Site("a", "mi12864lo", "spi"))
    film = [stage.noise("a")]
    # The kernel's line is a "BUG:". A write() goes through no mapping.
    stage.verify(kernel, [stage.play("a", "fb-write", film), stage.play("a", "fb-peek", film, quiet=1),
                          stage.board.unbind("a"), "sleep 1"])


@pytest.mark.parametrize("site, font", [(sized("a", "ssd1306-panel", 96, 16), "TER16x32"),
                                        (sized("a", "sh1106-panel", 128, 7), "VGA8x8")], ids=["96x16", "128x7"])
def test_a_console_whose_font_is_higher_than_the_screen(kernel, site, font):
    stage = Stage(site)
    stage.boot(kernel, ["seq 1000000 1000040 >/dev/tty1", "printf '\\033[2J\\033[HHello' >/dev/tty1", "sleep 1",
                        "mark written"], console=True, arguments=f"fbcon=font:{font}")
    for _ in stage.at("written", 1):
        assert stage.panel("a").picture()[:, :40].any()


def test_a_console_on_rows_of_an_odd_number_of_16_bit_pixels(kernel):
    stage = Stage(*(sized(f"w{width}", "ssd1331-panel", width, 16, **{"solomon,fb-depth": 16}) for width in (32, 33)))
    write = "printf '\\033[?25l\\033[2J\\033[HAbcd\\r\\nEfg' >/dev/tty1; sleep 1"
    # The only framebuffer gets the console.
    stage.boot(kernel, [*map(stage.board.unbind, stage.names),
                        *(f"{stage.board.bind(name)}; {write}; mark written {name}; {stage.board.unbind(name)}"
                          for name in stage.names)], console=True, arguments="fbcon=font:VGA8x8")
    even, odd = [stage.panel(name).picture() for [name] in stage.at("written", 2)]
    assert even.any() and np.array_equal(even, odd[:, :32])


def test_random_requests(kernel):
    """SEED in the environment chooses others."""
    stage = Stage(sized("mono", "sh1106-panel", 61, 13), sized("grey", "ssd1327-panel", 35, 17, rotation=90),
                  sized("colour", "ssd1331-panel", 19, 23, rotation=180, **{"solomon,fb-depth": 16}))
    script = []
    for n, name in enumerate(stage.names):
        film = [stage.noise(name)]
        # The only framebuffer gets the console.
        script += [stage.board.bind(name), f"console_on {name}",
                   stage.play(name, "random", film, quiet=1, seed=3 * SEED + n, count=600),
                   f"put {name} console 0", f"blank {name} 0", stage.play(name, "flip", film), stage.board.unbind(name)]
    recording = stage.verify(kernel, [*map(stage.board.unbind, stage.names), *script])
    seen = {mark.text for mark in recording.marks if mark.text.startswith("tally ")}
    assert seen == {f"tally {request} {answer}" for request in REQUESTS for answer in ("granted", "refused")}
