# SPDX-License-Identifier: GPL-2.0-only
"""oledctl console, with the kernel's real console and Debian's font."""
import gzip
import struct

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from rig import pictures, userland
from rig.board import Board, Site
from rig.monitor import MONITOR, monitor
from rig.userland_boot import png, run_script

# The background pass would add bytes of its own to those that are counted here.
QUIET = {"solomon,refresh-period-ms": 0}
BOARD = Board([Site("first", "ssd1306-panel", "spi", properties=QUIET),
               Site("second", "ssd1306-panel", "spi", properties={**QUIET, "solomon,fb-depth": 1})])
NOISE = pictures.noise(128, 64)
LINES = [f"{n} {'quick brown foxes jump'[n:]}" for n in range(12)]
LINES[0] = "25 columns reach the edge"
BEYOND_ASCII = "°µéÄñßçøŁčő€"

SCRIPT = rf"""
say() {{ printf "$1" >/dev/tty$2; sleep 1; }}
{BOARD.unbind("first")}; {BOARD.unbind("second")}; {BOARD.bind("first")}; {BOARD.bind("second")}
say '\033[?25l\033[2J\033[H' 1

oledctl -p first show noise.png
step not-root as_user oledctl -p first console
step no-font oledctl -p first console --font nowhere.psf
step bad-word oledctl -p first console sideways
step needless-off oledctl -p first console off
step bad-font oledctl -p first console --font noise.png
record bad-font-setting get first console
step no-setfont env PATH=/nowhere /usr/bin/oledctl -p first console

step on oledctl -p first console
record size stty -F /dev/tty1 size
say "$(head -n 8 lines)" 1
mark full
for n in 8 9 10 11; do say "\n$(sed -n $((n + 1))p lines)" 1; mark scrolled$n; done
say '\033[?25h' 1
mark blinking
sleep 2
mark blinked
say '\033[?25l' 1

blank first 1
step off oledctl -p first console off
record fbcon cat /sys/class/vtconsole/vtcon1/bind
step picture oledctl -p first show noise.png
say '\033[2J\033[Hwhile it was off' 1
mark written
# Blanks the terminal after half an hour. The same time starts again with the console.
printf '\033[9;30]' >/dev/tty1; sleep 2100
step on-again oledctl -p first console on
sleep 1
mark back
printf '\033[9;0]' >/dev/tty1
say '\033[2J\033[H{BEYOND_ASCII}' 1
mark accents
step overdrawn oledctl -p first clear
oledctl -p first console off

say '\033[?25lin the old font' 3
mark before-second
step second oledctl -p second console --vt 3 --font /usr/share/consolefonts/spleen-8x16.psfu.gz
sleep 1
step second-size stty -F /dev/tty3 size
oledctl -p second console
say '\033[2J\033[Hon tty3' 3
mark moved
step second-off oledctl -p second console off
say '\033[?25h gone' 3
mark gone
record depth cat $(device second)/graphics/fb*/bits_per_pixel

{BOARD.unbind("first")}
step survivor oledctl -p second console

start_udev
{BOARD.bind("first")}
settle_udev
oledctl -p first set console 1
settle_udev
{BOARD.unbind("second")}
settle_udev
say '\033[?25l\033[2J\033[Hx' 3
mark inherited
"""


@pytest.fixture(scope="module")
def ran():
    return run_script(BOARD, SCRIPT, {"noise.png": png(NOISE), "lines": "\n".join(LINES).encode()})


def typeset(lines):
    """The lines in Spleen 5x8, from the font's own file."""
    font = gzip.decompress((userland.root() / "usr/share/consolefonts/spleen-5x8.psfu.gz").read_bytes())
    start, _, count = struct.unpack_from("<3I", font, 8)
    glyphs = np.unpackbits(np.frombuffer(font, np.uint8, count * 8, start)).reshape(count, 8, 8)[:, :, :5]
    characters = [entry.decode() for entry in font[start + count * 8:].replace(b"\xfe", b"").split(b"\xff")]
    picture = np.zeros((64, 128), np.uint8)
    for row, line in enumerate(lines):
        for column, letter in enumerate(line):
            glyph = next(n for n, entry in enumerate(characters) if letter in entry)
            picture[8 * row:8 * row + 8, 5 * column:5 * column + 5] = glyphs[glyph]
    return picture


@pytest.mark.parametrize("key, status, cause", [
    ("not-root", 1, "use sudo"), ("no-font", 1, "cannot read the font nowhere.psf"), ("bad-word", 2, "usage"),
    ("needless-off", 0, "")])
def test_the_picture_stays_when_there_is_nothing_to_do(ran, key, status, cause):
    assert ran.result(key)[0] == status and cause in ran.result(key)[1]
    assert np.array_equal(ran.view(key, "first").picture, pictures.expected(NOISE, 1))


def test_a_font_that_does_not_load_leaves_the_console_off(ran):
    assert ran.result("bad-font")[0] == 1 and "could not load noise.png" in ran.result("bad-font")[1]
    assert ran.output("bad-font-setting") == "0"
    assert ran.result("no-setfont")[0] == 1 and "install kbd" in ran.result("no-setfont")[1]
    assert np.array_equal(ran.view("no-setfont", "first").picture, pictures.expected(NOISE, 1))


def test_nothing_is_drawn_in_the_terminal_s_old_font(ran):
    final = ran.view("second-size", "second").picture
    views = list(ran.film("second", "before-second", "second-size"))
    assert final.any() and views
    assert not any((view.picture > final).any() for view in views if view.lit)


def test_the_terminal_has_25_by_8_cells(ran):
    assert ran.output("on") == "" and ran.output("size") == "8 25"
    assert np.array_equal(ran.view("full", "first").picture, typeset(LINES[:8]))


def test_scrolling_moves_the_start_line_and_sends_one_line(ran):
    before = ran.view("full", "first")
    for n in range(8, 12):
        view = ran.view(f"scrolled{n}", "first")
        assert np.array_equal(view.picture, typeset(LINES[n - 7:n + 1]))
        assert (view.start_line - before.start_line) % 64 == 8
        assert view.data_bytes - before.data_bytes <= 2 * 128
        before = view


def test_a_blink_sends_only_the_cursor_s_cell(ran):
    views = [ran.view("blinking", "first"), *ran.film("first", "blinking", "blinked")]
    blinks = [(old, new) for old, new in zip(views, views[1:]) if new.data_bytes != old.data_bytes]
    assert len(blinks) >= 2
    for old, new in blinks:
        rows, columns = np.nonzero(old.picture != new.picture)
        assert new.data_bytes - old.data_bytes == 5
        assert set(rows // 8) == {7} and set(columns // 5) == {len(LINES[11])}


def test_off_clears_the_panel_and_leaves_it_to_programs(ran):
    assert ran.output("off") == ran.output("picture") == ""
    assert ran.view("off", "first").lit and not ran.view("off", "first").picture.any()
    assert ran.output("fbcon") == "0"
    assert np.array_equal(ran.view("written", "first").picture, pictures.expected(NOISE, 1))


def test_on_again_shows_the_terminal_and_nothing_of_the_old_picture(ran):
    assert ran.output("on-again") == ""
    assert np.array_equal(ran.view("back", "first").picture, typeset(["while it was off"]))
    assert "the console draws here too" in ran.output("overdrawn")


def test_letters_beyond_ascii_are_those_of_the_fixed_font(ran):
    font = ImageFont.truetype(str(userland.root() / "usr/share/fonts/X11/misc/5x8.pcf.gz"), 8)
    image = Image.new("1", (128, 64))
    ImageDraw.Draw(image).text((0, 0), BEYOND_ASCII, font=font, fill=1)
    picture = ran.view("accents", "first").picture
    assert np.array_equal(picture, np.asarray(image))
    assert len({picture[:8, 5 * n:5 * n + 5].tobytes() for n in range(len(BEYOND_ASCII) + 1)}) == len(BEYOND_ASCII) + 1


def test_another_terminal_and_font_on_another_panel(ran):
    assert ran.output("second") == "" and ran.output("second-size") == "4 16"
    assert np.array_equal(ran.view("moved", "second").picture, typeset(["on tty3"]))
    assert ran.output("second-off") == ran.output("survivor") == ""
    assert ran.output("depth") == "1"
    assert not ran.view("gone", "second").picture.any() and not ran.view("gone", "first").picture.any()


def test_the_terminals_of_a_panel_that_goes_move_to_one_whose_console_is_on(ran):
    assert ran.view("inherited", "first").picture[:8, :8].any()


@pytest.fixture(scope="module")
def beside_a_monitor():
    board = Board([BOARD.sites["first"]], MONITOR)
    return run_script(board, rf"""
        record before stty -F /dev/tty1 size
        oledctl console
        printf '\033[?25l\033[2J\033[Hborrowed' >/dev/tty1
        sleep 1
        mark on
        oledctl console off
        echo returned >/dev/tty1
        sleep 1
        step after stty -F /dev/tty1 size

        start_udev
        # Prints the panel's node, the terminal's size, and whether a prompt changes the monitor's pixels.
        prompt() {{
            settle_udev
            oledctl show noise.png
            printf '\033[2J\033[H' >/dev/tty1
            blank=$(md5sum </dev/fb1)
            printf login: >/dev/tty1
            [ "$(md5sum </dev/fb1)" != "$blank" ] && echo $(fb first) $(stty -F /dev/tty1 size)
            sleep 1
        }}
        {board.unbind("first")}; {monitor("unbind")}; {board.bind("first")}
        settle_udev
        {monitor("bind")}
        step monitor-later prompt
        {board.unbind("first")}; {board.bind("first")}
        step panel-later prompt

        # The kernel now has the panel as the terminals' screen, and has not opened it.
        {monitor("unbind")}
        oledctl set console 1
        settle_udev
        printf '\033[?25l\033[2J\033[Hx' >/dev/tty1; sleep 1
        step setting cat /sys/class/vtconsole/vtcon1/bind
        oledctl set console 0
        settle_udev
        step unload rmmod oled_ssd1306 oled_core
    """, {"noise.png": png(NOISE)})


def test_a_terminal_comes_from_a_monitor_and_goes_back_to_it(beside_a_monitor):
    ran = beside_a_monitor
    assert np.array_equal(ran.view("on", "first").picture, typeset(["borrowed"]))
    assert ran.output("before") == ran.output("after") == "30 80"
    assert not ran.view("after", "first").picture.any()


@pytest.mark.parametrize("order", ["monitor-later", "panel-later"])
def test_a_monitor_keeps_its_prompt_though_the_panel_is_fb0(beside_a_monitor, order):
    assert beside_a_monitor.output(order) == "/dev/fb0 30 80"
    assert np.array_equal(beside_a_monitor.view(order, "first").picture, pictures.expected(NOISE, 1))


def test_with_no_monitor_the_setting_alone_brings_the_terminals(beside_a_monitor):
    picture = beside_a_monitor.view("setting", "first").picture
    assert beside_a_monitor.output("setting") == "1" and picture[:16, :8].any() and not picture[16:].any()


def test_the_modules_can_be_unloaded_after_a_handover(beside_a_monitor):
    assert beside_a_monitor.output("unload") == ""
