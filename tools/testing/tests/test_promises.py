# SPDX-License-Identifier: GPL-2.0-only
"""What a client can rely on, beyond the pixels."""
import numpy as np
import pytest
from PIL import Image

from matrix import MODULES, one_of
from rig.board import Site
from rig.stage import Stage
from scenes import scenes

pytestmark = pytest.mark.kernel_api

SPI = Site("a", "mi12864lo", "spi", "vcc")
DISPLAY_OFF = 0xae


def shown_times(recording):
    return np.array([mark.time for mark in recording.marks if mark.text.startswith("shown")])


def test_modes_and_names(kernel):
    stage = Stage(*map(one_of, MODULES), Site("turned", "mi12864no", "spi", properties={"rotation": 90}),
                  Site("slow", "mi12864lo", "spi", properties={"solomon,fps": 25, "width-mm": 30, "height-mm": 15}),
                  Site("bare", "ssd1306-panel", "i2c", properties={"label": None}))
    names = [*stage.names[:-1], stage.board.device("bare")]
    values = stage.verify(kernel, [
        *(f"record {name} client {name} info XR24 script" for name in names),
        "record driver cat /sys/kernel/debug/dri/0/name", "record fb cat /sys/class/graphics/fb0/name",
        f"record name get {names[-1]} name"]).values
    assert [values[name] for name in names] == [
        "128x64 88 Hz 22x11 mm, 1 mode, connector 0", "128x64 76 Hz 55x27 mm, 1 mode, connector 0",
        "96x32 123 Hz 21x6 mm, 1 mode, connector 0", "256x64 107 Hz 136x34 mm, 1 mode, connector 19",
        "96x64 114 Hz 20x13 mm, 1 mode, connector 19", "64x128 76 Hz 27x55 mm, 1 mode, connector 19",
        "128x64 25 Hz 30x15 mm, 1 mode, connector 19", "128x64 88 Hz 22x11 mm, 1 mode, connector 0"]
    assert (values["driver"].split()[0], values["fb"], values["name"]) == ("oled", "oleddrmfb", "4-003c")


def test_a_plain_write_or_store_lights_the_panel_and_stays(kernel):
    stage = Stage(SPI, Site("b", "mi12864lo", "i2c"), Site("c", "mi12864lo", "i2c"))
    film = [stage.noise("a", seed) for seed in (1, 2)]
    script = [stage.play(name, method, film, sync="none", pause=1000)
              for name, method in zip("abc", ("fb-write", "fb-rows", "fb-mmap"))]
    stage.boot(kernel, [*script, "sleep 2", "mark later"])
    for _ in stage.at("later", 1):
        assert all(stage.shows(name, film[1]) for name in "abc")


def test_the_last_row_alone_is_shown(kernel):
    stage = Stage(SPI)
    frame = Image.new("RGB", (128, 64))
    frame.paste("white", (0, 63, 128, 64))
    stage.boot(kernel, [f"dd if={stage.film([frame])} of=$(fb a) bs=512 skip=63 seek=63", "mark written"])
    for _ in stage.at("written", 1):
        assert stage.shows("a", frame)


def test_an_active_crtc_without_a_plane_is_black(kernel):
    stage = Stage(SPI)
    stage.boot(kernel, stage.play("a", "flip", [stage.noise("a")], then="no-plane"))
    for _ in stage.at("after", 1):
        assert stage.shows("a", Image.new("RGB", (128, 64)))


def test_a_framebuffer_smaller_than_the_mode_lies_on_black(kernel):
    stage = Stage(SPI)
    frame = stage.noise("a")
    stage.boot(kernel, stage.play("a", "flip", [frame], then="inset"))
    for x, y in stage.at("inset", 2):
        picture = Image.new("RGB", frame.size)
        picture.paste(frame.crop((0, 0, 64, 32)), (int(x), int(y)))
        assert stage.shows("a", picture)


@pytest.mark.timed
def test_reading_the_state_does_not_wait_for_the_bus(kernel):
    stage = Stage(Site("a", "mi12864lo", "i2c", hz=10_000))
    recording = stage.verify(kernel, [stage.write("a", stage.noise("a")),
                                      f"job {stage.play('a', 'fb-write', [stage.noise('a', 1)])}", "sleep 0.2",
                                      "record state get a state", "mark read", "join"])
    # The frame takes most of a second.
    assert recording.values["state"] == "on" and recording.time("read") < shown_times(recording)[0] - 0.5e9


def test_handing_over_never_cycles_the_power(kernel):
    stage = Stage(SPI)
    film = [stage.noise("a")]
    stage.boot(kernel, [stage.play("a", "fb-write", film), "mark edge", stage.play("a", "flip", film, then="modeset"),
                        stage.play("a", "atomic", film), stage.play("a", "fb-mmap", film), "mark edge"])
    before, after = [(stage.panel("a").resets, [command[1] for command in stage.panel("a").commands].count(DISPLAY_OFF))
                     for _ in stage.at("edge", 2)]
    assert before == after


def test_imported_buffers(kernel):
    stage = Stage(SPI, Site("b", "mi12864lo", "i2c"), Site("c", "mi12864lo", "8080"))
    film = [stage.noise("a", seed) for seed in range(3)]
    stage.verify(kernel, [stage.play(name, "flip", film, from_=other) for name, other in ("ab", "bc", "ca")])


def test_only_the_damaged_rows_are_converted(kernel):
    stage = Stage(SPI)
    old, new = stage.noise("a", 1), stage.noise("a", 2)
    stage.boot(kernel, stage.play("a", "atomic", [old, new], clips="13-20", quiet=1, then="dpms"))
    old.paste(new.crop((0, 13, 128, 21)), (0, 13))
    assert any(stage.shows("a", old) for _ in stage.recording.steps())


@pytest.mark.timed
def test_frames_keep_the_panels_pace_and_no_slower(kernel):
    for site, period_ms in ((SPI, 1000 / 88), (Site("a", "mi12864lo", "spi", properties={"solomon,fps": 25}), 40)):
        stage = Stage(site)
        gaps = np.diff(shown_times(stage.verify(kernel, stage.play("a", "flip", scenes(128, 64)["still"]))))[1:] / 1e6
        # A mark follows its event by a little, and not always by the same.
        assert gaps.mean() >= period_ms and np.allclose(gaps, period_ms, atol=0.2)


@pytest.mark.timed
def test_a_slow_transfer_is_not_rounded_up(kernel):
    stage = Stage(Site("a", "mi12864lo", "i2c"))
    gaps = np.diff(shown_times(stage.verify(kernel, stage.play("a", "flip", scenes(128, 64)["noise"])))) / 1e6
    assert gaps.max() < 2.2 * 1000 / 88
