# SPDX-License-Identifier: GPL-2.0-only
"""Only what changed is sent. Modelled bus time repeats exactly, so it can be guarded here."""
import itertools
import random
import statistics

import pytest
from PIL import Image, ImageDraw

from matrix import MODELS, every_chip, one_of
from rig import bus_time, pictures
from rig.board import Site
from rig.stage import Stage
from rivals import yardsticks
from scenes import scenes

# Microseconds for the moving scenes by a plain planner: bands of rows cut into runs of columns, and scrolling.
PLAIN = {"ssd1306-i2c": (790, 2147, 1290, 3184, 2703, 6606), "ssd1306-spi": (63, 237, 82, 159, 166, 539),
         "ssd1322-spi": (204, 734, 260, 975, 5309, 3140), "ssd1332-spi": (452, 1047, 774, 1643, 1708, 1717)}
# The geometric mean of the same scenes at fixed prices of 20 µs a message, with no limit on the messages.
FIXED = {"ssd1306-i2c": 2033, "ssd1306-spi": 141, "ssd1322-spi": 782, "ssd1332-spi": 1027, "ssd1351-spi": 1580,
         "sh1106-i2c": 2106, "ssd1327-spi": 377}
CALM = ("clock", "dashboard", "sprite", "ticker", "console", "spectrum")
FULL_FRAME = {"ssd1306-i2c": 23110, "ssd1306-spi": 839, "ssd1322-spi": 6679, "ssd1332-spi": 24628,
              # No other driver has it, so the measure is its 384 bytes in one message.
              "ssd1316-i2c": 8710}
# These chips have their other bus in CI, and are planned for on this one as their relatives are.
MARKS = {"ssd1306-i2c": (), **dict.fromkeys(("ssd1305-i2c", "ssd1309-i2c", "ssd1315-spi", "sh1106-spi"),
                                            pytest.mark.full)}


def calm(cost):
    return statistics.geometric_mean(cost.microseconds[scene] for scene in CALM)


@pytest.mark.timed
@pytest.mark.parametrize("site", [
    pytest.param(site, id=site.name, marks=MARKS.get(site.name, pytest.mark.slow)) for site in bus_time.SITES])
def test_the_scenes_cost_less_than_with_any_other_driver(kernel, site):
    glass = site.bonded_glass()
    films = scenes(glass.width, glass.height)
    ours = bus_time.ours(kernel, site, films)
    assert ours.microseconds["still"] == 0
    if site.name in PLAIN:
        assert calm(ours) <= 0.95 * statistics.geometric_mean(PLAIN[site.name])
    if site.name in FIXED:
        assert calm(ours) <= 1.02 * FIXED[site.name]
    if site.name == "ssd1316-i2c":
        assert calm(ours) <= FULL_FRAME[site.name] / 4
    if site.name in FULL_FRAME:
        assert ours.microseconds["noise"] <= 1.03 * FULL_FRAME[site.name]
    assert calm(ours) < calm(bus_time.Cost(yardsticks.exact_box(site, films), {}))
    # Mainline is built for the stock kernel only, and its figures for the SSD1306 stand above.
    rivals = [bus_time.of_luma(site, films), None if site.name in PLAIN else bus_time.of_mainline(kernel, site, films)]
    for rival in filter(None, rivals):
        assert calm(ours) < calm(rival)
        if glass.chip == "SH1107":
            # Its stand-in addresses 8 pages for a frame, but this chip has 16 and never moves on by itself (p. 24).
            assert ours.microseconds["noise"] <= yardsticks.whole_frame(site)
        else:
            assert ours.microseconds["noise"] <= 1.03 * rival.microseconds["noise"]


def bytes_of_frames(stage, name):
    """The pixel bytes and the start line after each of the client's frames."""
    seen = [(stage.panel(name).data_bytes, stage.panel(name).start_line) for mark in stage.replay()
            if mark.text.startswith(f"shown {name} ")]
    return [(after - before, start) for (before, _), (after, start) in zip(seen, seen[1:])]


def views(page, height, tops):
    return [page.crop((0, top, page.width, top + height)) for top in tops]


@pytest.mark.word_size
def test_scrolling_costs_only_the_new_rows(kernel):
    stage = Stage(*every_chip(properties={"solomon,scroll": 1}))
    steps = (8, 8, -8, 1, 3, -5, -7, 16, -1)
    tops = [32 + sum(steps[:n]) for n in range(len(steps) + 1)]
    stage.boot(kernel, [stage.play(name, "flip", views(pictures.noise(stage.size(name)[0], 256), stage.size(name)[1],
                                                       tops)) for name in stage.names])
    seen = {name: [] for name in stage.names}
    for name, _, _ in stage.at("shown", len(tops) * len(seen)):
        seen[name].append((stage.panel(name).data_bytes, stage.panel(name).start_line))
    for name, states in seen.items():
        bits, width = stage.panel(name).bits, stage.size(name)[0]
        ram_rows = {"vgm096032a3w03": 39, "mcot256064c1y": 128, "sh1107": 128, "ssd1320": 160,
                    "ssd1325": 80}.get(name, stage.size(name)[1])
        # The first row of RAM is at the bottom of these two.
        sign = -1 if name in ("sh1107", "ssd1320") else 1
        for step, (before, old), (after, new) in zip(steps, states, states[1:]):
            # Rows of one bit fill pages, and may straddle one more, or two where the SSD1316's RAM wraps.
            rows = abs(step) if bits > 1 or name == "sh1107" else 8 * (-(-abs(step) // 8) + 1 + (ram_rows == 39))
            if (name, step) != ("vgm096032a3w03", 16):
                assert (new - old) % ram_rows == sign * step % ram_rows, (name, step)
            assert after - before <= rows * width * bits // 8, (name, step)


def test_no_scrolling_where_it_is_not_allowed(kernel):
    stage = Stage(one_of("mcot256064c1y"), one_of("vgm096032a3w03"),
                  one_of("mi12864lo", properties={"solomon,scroll": 0}))
    stage.boot(kernel, [stage.play(name, "flip", scenes(*stage.size(name))["console"], count=4)
                        for name in stage.names])
    for name in stage.names:
        assert {start for _, start in bytes_of_frames(stage, name)} == {0}, name


def edits(width, height, count, rng):
    page, top = pictures.noise(width, 8 * height, rng.randrange(1000)), 3 * height
    pen = ImageDraw.Draw(page)
    for _ in range(count):
        if rng.random() < 0.5:
            top = min(max(top + rng.choice((-1, 1)) * rng.choice((1, 2, 7, 8, 9, 16, height - 1)), 0), 7 * height)
        for _ in range(rng.choice((0, 1, 1, 3, 30))):
            x, y, side = rng.randrange(width), top + rng.randrange(height), rng.choice((1, 4, 40))
            pen.rectangle((x, y, x + rng.randrange(side), y + rng.randrange(side)), fill=rng.getrandbits(24))
        yield page.crop((0, top, width, top + height))


@pytest.mark.parametrize("count", [pytest.param(30, marks=pytest.mark.word_size),
                                   pytest.param(400, marks=pytest.mark.full)])
def test_random_scrolls_and_edits(kernel, count):
    short = Site("short", "ssd1306-panel", "spi", properties={"solomon,height": 29, "solomon,page-mode": 1},
                 glass={"height": 29})
    stage = Stage(*(one_of(model, bus=buses[-1], properties={"solomon,scroll": 1, "solomon,refresh-period-ms": 500})
                    for model, (buses, _) in MODELS.items()), one_of("mi12864lo", name="i2c"), short)
    rng = random.Random(count)
    values = stage.verify(kernel, [
        f"{stage.play(name, 'atomic', list(edits(*stage.size(name), count, rng)))}\nrecord {name} stats {name}"
        for name in stage.names]).values
    assert all("scrolls 0" not in values[name] for name in stage.names)


def test_a_change_costs_no_more_than_its_box_however_the_panel_is_turned(kernel):
    stage = Stage(*(Site(f"p{angle}", "mi12864lo", "spi", properties={"rotation": angle})
                    for angle in (0, 90, 180, 270)))
    script = []
    for name in stage.names:
        film = [Image.new("RGB", stage.size(name), "white") for _ in range(2)]
        film[1].paste("black", (16, 24, 24, 32))
        script.append(stage.play(name, "flip", film))
    stage.boot(kernel, script)
    assert [bytes_of_frames(stage, name) for name in stage.names] == [[(8, 0)]] * 4


def test_the_sh1122_is_told_its_row_again_after_the_last_column(kernel):
    stage = Stage(Site("a", "sh1122-panel", "spi"))
    film = [Image.new("RGB", (256, 64), "white") for _ in range(3)]
    film[1].putpixel((255, 9), 0)
    stage.verify(kernel, stage.play("a", "flip", film))


def test_the_ssd1331_takes_a_byte_for_a_pixel_only_where_that_is_exact(kernel):
    stage = Stage(one_of("ssd1331-panel", name="a"))
    # The levels that the datasheet's figure 11 fills 3, 3 and 2 bits up to.
    exact = list(itertools.product((0, 4, 8, 12, 19, 23, 27, 31), (0, 8, 16, 24, 39, 47, 55, 63), (0, 8, 23, 31)))
    rng, film = random.Random(0), [stage.noise("a")]
    for stray in (None, (1, 0, 0), None, (0, 59, 0), (0, 0, 16), None):
        colours = [stray or exact[-1], *rng.choices(exact, k=96 * 64 - 1)]
        pixels = bytes(part for red, green, blue in colours for part in (8 * red, 4 * green, 8 * blue))
        film.append(Image.frombytes("RGB", (96, 64), pixels))
    stage.boot(kernel, stage.play("a", "flip", film))
    assert [round(count / (96 * 64)) for count, _ in bytes_of_frames(stage, "a")] == [1, 2, 1, 2, 2, 1]


def test_the_length_of_i2c_messages(kernel):
    stage = Stage(Site("usual", "ssd1327-panel", "i2c"),
                  Site("short", "ssd1327-panel", "i2c", properties={"solomon,i2c-max-data": 32}),
                  Site("long", "ssd1327-panel", "i2c", properties={"solomon,i2c-max-data": 4096}))
    recording = stage.verify(kernel, [stage.play(name, "flip", [stage.noise(name)]) for name in stage.names])
    assert [max(len(message.data) - 1 for message in traffic if message.data[0] == 0x40)
            for traffic in recording.traffic.values()] == [256, 32, 4096]


def test_the_counters(kernel):
    stage = Stage(Site("a", "mi12864lo", "i2c"))
    film = views(pictures.noise(128, 256), 64, (0, 8, 16, 16))
    stage.boot(kernel, ["record before stats a", stage.play("a", "fb-write", film), stage.board.fault("a", 1),
                        stage.write("a", film[0]), "sleep 1", "record stats stats a", "mark counted"])
    for _ in stage.at("counted", 1):
        good = [message for message in stage.recording.traffic["a"] if not message.failed]
        # The film repeats a picture, which on the fb node is no new frame.
        frames = int(stage.recording.values["before"].split()[1]) + (len(film) - 1) + 1
        # A scroll that was cut short counts too.
        assert stage.recording.values["stats"].splitlines() == [
            f"frames {frames}", f"bytes {sum(len(message.data) for message in good)}", f"messages {len(good)}",
            "scrolls 3", "errors 1"]
