# SPDX-License-Identifier: GPL-2.0-only
"""The driver learns what its link takes, and plans by that. kunit/prices_test.c has the arithmetic."""
import pytest
from PIL import Image, ImageDraw

from busy_scenes import all_scenes, busy_scenes
from rig import bus_time
from rig.board import Site
from rig.stage import Stage
from rivals import yardsticks

pytestmark = pytest.mark.timed
# The most that the guest's own code adds to a message on the emulated board
SOFTWARE_NS = 10_000


def prices_in(text):
    return {name: int(value) for name, value in map(str.split, text.splitlines())}


def check_prices(text, message_ns, byte_ns):
    prices = prices_in(text)
    assert prices["byte_ns"] == pytest.approx(byte_ns, rel=0.07), text
    assert 0.93 * message_ns <= prices["message_ns"] <= 1.07 * (message_ns + SOFTWARE_NS), text


def busy_film(stage, name):
    films = all_scenes(*stage.size(name))
    return [frame for scene in ("stars", "noise", "clock") for frame in films[scene][:12]]


def test_the_prices_settle_on_those_of_the_link(kernel):
    # With the true nanoseconds for a message and for a byte. An I2C message has 11 clocks of its own.
    links = {
        Site("bridge", "ssd1306-panel", "i2c", host={"test,message-ns": 2_000_000}): (2_027_500, 22_500),
        Site("slower", "ssd1306-panel", "i2c", host={"test,real-hz": 100_000}): (130_000, 90_000),
        Site("faster", "ssd1306-panel", "i2c", hz=100_000, host={"test,real-hz": 400_000}): (47_500, 22_500),
        Site("smbus", "ssd1306-panel", "i2c", host={"test,smbus": 1, "test,real-hz": 100_000}): (130_000, 90_000),
        Site("cheap", "ssd1306-panel", "spi", host={"test,message-ns": 5000}): (5000, 800),
        Site("dear", "ssd1322-panel", "spi", host={"test,message-ns": 200_000}): (200_000, 800),
        Site("packed", "ssd1306-panel", "spi-3wire", host={"test,message-ns": 200_000}): (200_000, 900),
        Site("words", "ssd1306-panel", "spi-3wire", host={"test,message-ns": 200_000, "test,max-bits": 9}):
            (200_000, 900)}
    stage = Stage(*links)
    script = []
    for name in stage.names:
        film = busy_film(stage, name)
        script += [f"{stage.play(name, 'flip', film, quiet=1, count=count)}\nrecord {name}-{when} prices {name}"
                   for when, count in (("early", 2 * len(film)), ("late", 6 * len(film)))]
    values = stage.verify(kernel, script).values
    for site, truth in links.items():
        check_prices(values[f"{site.name}-early"], *truth)
        assert values[f"{site.name}-late"] == values[f"{site.name}-early"]
    assert [prices_in(values["slower-late"])[f"stated_{what}_ns"] for what in ("message", "byte")] == [47_500, 22_500]


def test_a_busy_neighbour_and_a_busy_processor_do_not_move_them(kernel):
    stage = Stage(*(site for bus in ("i2c", "spi") for site in (
        Site(bus, "ssd1306-panel", bus),
        Site(f"beside-{bus}", "ssd1327-panel", bus, hz=1_000_000, beside=bus, sharing=("bus",)))))
    script = ["dd if=/dev/zero of=/dev/null bs=1 & hog=$!"]
    for name in ("i2c", "spi"):
        beside = f"beside-{name}"
        noise = [stage.noise(beside, seed) for seed in range(2)]
        script += [f"{stage.play(beside, 'flip', noise, quiet=1, count=9999)} & neighbour=$!",
                   stage.play(name, "flip", busy_scenes(128, 64)["stars"], count=12), f"record {name} prices {name}",
                   "kill $neighbour"]
    recording = stage.verify(kernel, [*script, "kill $hog"])
    for name, truth in (("i2c", (47_500, 22_500)), ("spi", (20_000, 800))):
        check_prices(recording.values[name], *truth)
        shown = [mark.time for mark in recording.marks if mark.text.startswith(f"shown {name} ")]
        theirs = [message for message in recording.traffic[f"beside-{name}"] if shown[0] < message.time < shown[-1]]
        taken = sum(message.end - message.time for message in theirs)
        assert taken > (shown[-1] - shown[0]) / 2, "the bus was not busy"


def link(name, message_us, *marks):
    return pytest.param(bus_time.with_price(bus_time.site_named(name), message_us), id=f"{name}-{message_us}",
                        marks=marks)


@pytest.mark.parametrize("site", [
    link("ssd1306-i2c", 2000), link("ssd1306-spi", 5, pytest.mark.slow), link("ssd1306-spi", 1000, pytest.mark.slow),
    link("ssd1322-spi", 200, pytest.mark.slow), link("sh1106-i2c", 5000, pytest.mark.slow)])
def test_no_scene_costs_more_than_whole_frames(kernel, site):
    glass = site.bonded_glass()
    films = all_scenes(glass.width, glass.height)
    assert max(bus_time.ours(kernel, site, films).microseconds.values()) <= 1.05 * yardsticks.whole_frame(site)


@pytest.mark.slow
def test_learned_prices_plan_as_well_as_true_ones(kernel):
    site, films = bus_time.with_price(bus_time.site_named("ssd1306-spi"), 350), all_scenes(128, 64)
    assert bus_time.ours(kernel, site, films).moving <= 1.05 * bus_time.when_told(kernel, site, films).moving


def test_scattered_changes_take_few_messages_and_calm_ones_are_not_charged_for_it(kernel):
    stage = Stage(Site("a", "ssd1351-panel", "spi", properties={"solomon,refresh-period-ms": 0}))
    # Each frame adds two dots, in a new row so that no window can stay open. Skipping the gap between them is quicker
    # than sending it, unless messages bear a surcharge.
    calm = [Image.new("RGB", (128, 128)) for _ in range(12)]
    for number, frame in enumerate(calm):
        ImageDraw.Draw(frame).point([(x, 10 * row) for row in range(number) for x in (20, 100)], "white")
    film = [*calm, *busy_scenes(128, 128)["stars"][:12], *calm]
    stage.boot(kernel, stage.play("a", "flip", film))
    seen = [(len(stage.recording.traffic["a"]), stage.panel("a").data_bytes) for _ in stage.at("shown", len(film))]
    messages, pixel_bytes = ([after[n] - before[n] for before, after in zip(seen, seen[1:])] for n in (0, 1))
    assert max(messages) <= 200 and sum(messages[15:23]) / 8 <= 115
    assert max(pixel_bytes[12:23]) < 0.75 * 128 * 128 * 2
    assert pixel_bytes[-4:] == pixel_bytes[7:11] == [2 * 2] * 4, "a calm picture was surcharged"
