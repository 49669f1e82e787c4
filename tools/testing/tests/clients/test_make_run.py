# SPDX-License-Identifier: GPL-2.0-only
"""`make run`, as the manual gives it, with its page in a real browser."""
import base64
import http.client
import io
import os
import pty
import re
import select
import shutil
import signal
import socket
import subprocess
import termios
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from emulator.camera import SCALE
from emulator.film import GAP
from rig import pictures
from rig.host import PROJECT, need

# Only ends a test that has failed, and leaves room to fill the cache.
PATIENCE = 900
# Each with the size that programs see. Some describe their glass by parameters alone.
PANELS = {"dtoverlay=oled-i2c,height=32,contrast=0x8f": (128, 32),
          "oled-spi,ssd1322,rotate=180,vcc_pin=23,vcc-active-low": (256, 64),
          "oled-spi,ssd1351,spi0-1,dc_pin=5,reset_pin=6,height=96,width=80,rotate=90": (96, 80),
          "sh1107,address=0x3d,width=80,height=128,flip-vertical": (80, 128),
          "ssd1306-96x16,i2c3,contrast=0xff": (96, 16)}
NAMES = ("1-003c", "spi0.0", "spi0.1", "1-003d", "3-003c")
BYTES = bytes(range(256)) * 1000


def make_run(folder, **variables):
    """The options for Popen. Every process of the run has `folder` in its command line."""
    (folder / "tmp").mkdir()
    variables = {"PORT": 0, "SHARE": folder, **variables}
    return dict(args=["make", "-s", "run", *(f"{name}={value}" for name, value in variables.items())], cwd=PROJECT,
                env={**os.environ, "TMPDIR": str(folder / "tmp"), "MAKEFLAGS": ""})


def processes(folder):
    need("procps")
    return subprocess.run(["pgrep", "-f", re.escape(str(folder))], capture_output=True, text=True).stdout.split()


def wait_for(look):
    deadline = time.monotonic() + PATIENCE
    while not (found := look()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def dots(picture):
    """Which pixels of rendered glass are lit. The glass has a border of two pixels."""
    return (np.asarray(picture.convert("RGB")).max(axis=2)[1::SCALE, 1::SCALE] > 120)[2:-2, 2:-2]


def noise(size):
    return pictures.noise(*size).convert("1")


@pytest.fixture
def browser():
    need("chromium", "chromium-driver", "python3-selenium")
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def pictures_on_page(browser):
    return [dots(Image.open(io.BytesIO(base64.b64decode(source.partition(",")[2]))))
            for source in browser.execute_script("return [...document.images].map(image => image.src)")]


def test_a_command_is_seen_live_and_recorded(tmp_path, browser):
    share = tmp_path / "my files, $HOME"
    share.mkdir()
    for name, size in zip(NAMES, PANELS.values()):
        noise(size).save(share / f"{name}.png")
    command = """
        python3 -c 'import PIL.Image, luma.oled.device, oled_luma' && hello >&2
        for file in *.png; do oledctl --panel "${file%.png}" show $file; done
        i2cdetect -y 1 >addresses
        cat
        echo "$(realpath /dev/oled/1-003c/fb)" >/dev/stderr
        sleep 1d &
        exit 7"""
    options = make_run(tmp_path, PANEL="\n".join(PANELS), CMD=command, SHARE=share, PACKAGES="hello",
                       GIF=tmp_path / "out.gif")
    with open(tmp_path / "out", "wb") as out, open(tmp_path / "errors", "wb") as errors, \
            subprocess.Popen(**options, stdin=subprocess.PIPE, stdout=out, stderr=errors) as process:
        def printed(pattern):
            assert process.poll() is None, (tmp_path / "errors").read_text()
            return re.search(pattern, (tmp_path / "errors").read_text())

        address = wait_for(lambda: printed(r"http://127\.0\.0\.1:(\d+)/"))
        browser.get(address[0])
        wait_for(lambda: printed("") and (share / "addresses").exists())
        wanted = [np.asarray(noise(size)) for size in PANELS.values()]
        wait_for(lambda: all(map(np.array_equal, pictures_on_page(browser) or [None], wanted)))
        wait_for(lambda: "at 100 kHz" in browser.find_element("tag name", "section").text)
        texts = [section.text for section in browser.find_elements("tag name", "section")]
        assert re.fullmatch(r"1-003c\nSSD1306, 128x32, 22 by 5 mm, on I2C at 100 kHz\nFrames a second\n\d+\n"
                            r"Bus load\n\d+%\nPixel data\n[\d.]+ kB/s\nBroken datasheet rules\nNone", texts[0])
        assert [text.splitlines()[-1] for text in texts[1:]] == [
            *["None"] * 3, "display-on with contrast FF above the ceiling of AF"]
        assert browser.get_log("browser") == []

        listening = [line.split()[1] for line in Path("/proc/net/tcp").read_text().splitlines()
                     if line.split()[1].endswith(f":{int(address[1]):04X}") and line.split()[3] == "0A"]
        assert listening == [f"0100007F:{int(address[1]):04X}"]
        stranger = http.client.HTTPConnection("127.0.0.1", int(address[1]))
        stranger.request("GET", "/events", headers={"Host": "elsewhere.example"})
        assert stranger.getresponse().status == 403
        process.communicate(BYTES, timeout=PATIENCE)

    errors = (tmp_path / "errors").read_text()
    assert (tmp_path / "out").read_bytes() == BYTES
    assert re.search(r"^Hello, world!\n/dev/fb\d\n== 3-003c .* above the ceiling of AF\n.*out.gif\n.*Error 7$", errors,
                     re.M), errors
    assert re.findall(r" (UU|[0-9a-f]{2})(?= )", (share / "addresses").read_text()) == ["UU", "UU"]
    wait_for(lambda: "has stopped" in browser.find_element("id", "state").text)
    with Image.open(tmp_path / "out.gif") as film:
        film.seek(film.n_frames - 1)
        width, height = ((side + 4) * SCALE for side in (128, 32))
        first = film.crop((GAP, (film.height - height) // 2, GAP + width, (film.height + height) // 2))
        assert film.n_frames > 1 and np.array_equal(dots(first), wanted[0])
    assert processes(tmp_path) == [] and list((tmp_path / "tmp").iterdir()) == []


def test_a_shell_on_a_terminal_with_glass_that_no_line_describes(tmp_path):
    keyboard, terminal = pty.openpty()
    settings, screen = termios.tcgetattr(terminal), ""

    def expect(pattern, then=""):
        nonlocal screen
        while not (found := re.search(pattern, screen)):
            assert select.select([keyboard], [], [], PATIENCE)[0], screen
            screen += os.read(keyboard, 4096).decode(errors="replace")
        screen = screen[found.end():]
        os.write(keyboard, then.encode())

    noise((128, 64)).save(tmp_path / "noise.png")
    options = make_run(tmp_path, GLASS="sh1106,address=0x3d,rotate=180", GIF=tmp_path / "out.gif")
    options["args"] = ["setsid", "--ctty", *options["args"]]
    with subprocess.Popen(**options, stdin=terminal, stdout=terminal, stderr=terminal) as process:
        try:
            expect("board:/share# ", "sudo oledctl setup\r")
            expect(r"A device answers at 0x3d [^?]*\? \[y/n\] ", "\x03")
            expect("board:/share# ", "oledctl try sh1106,address=0x3d,rotate=180 && oledctl show noise.png; exit 1\r")
            expect("The recording is in")
            assert process.wait(PATIENCE) == 0
        finally:
            process.terminate()
    assert termios.tcgetattr(terminal) == settings
    with Image.open(tmp_path / "out.gif") as film:
        film.seek(film.n_frames - 1)
        assert np.array_equal(dots(film.crop((GAP, GAP, film.width - GAP, film.height - GAP))), noise((128, 64)))


def test_glass_on_spi_that_no_line_describes_is_on_spidev(tmp_path):
    noise((128, 64)).save(tmp_path / "noise.png")
    command = ("ls /dev/spidev* && oledctl try sh1106,spi0-0,dc_pin=5,reset_pin=6 && "
               "oledctl try dc_pin=GPIO5,reset_pin=gpiochip0:6 && oledctl show noise.png")
    options = make_run(tmp_path, GLASS="oled-spi,sh1106,dc_pin=5,reset_pin=6", GIF=tmp_path / "out.gif", CMD=command)
    done = subprocess.run(**options, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0 and done.stdout.startswith("/dev/spidev0.0\n/dev/spidev0.1\n"), done.stderr
    assert done.stdout.count("dtoverlay=oled-spi,sh1106,dc_pin=5,reset_pin=6\n") == 2
    with Image.open(tmp_path / "out.gif") as film:
        film.seek(film.n_frames - 1)
        assert np.array_equal(dots(film.crop((GAP, GAP, film.width - GAP, film.height - GAP))), noise((128, 64)))


def test_a_pipe_to_the_terminal_that_closes_early(tmp_path):
    keyboard, terminal = pty.openpty()
    options = make_run(tmp_path, CMD="while sleep 0.1; do echo line; done")
    # A line that is written while the board runs, and so not only once the terminal has its settings back.
    reader = "{ read -r line; echo $line; read -r line; }"
    options["args"] = ["setsid", "--ctty", "sh", "-c", f'"$@" | {reader}', "-", *options["args"]]
    subprocess.run(**options, stdin=terminal, stdout=terminal, stderr=terminal, timeout=PATIENCE)
    assert re.search(r"/\r\nline\r\nmake.*Error 141\r\n$", os.read(keyboard, 65536).decode())


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL], ids=["control-c", "kill"])
def test_nothing_is_left_running(tmp_path, stop):
    """Ctrl-C comes to a program that ignores it, and the kill to a board that is still starting."""
    options = make_run(tmp_path, CMD="trap '' INT; echo started; sleep 1d", GIF=tmp_path / "out.gif")
    with subprocess.Popen(**options, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          start_new_session=True) as process:
        if stop == signal.SIGINT:
            assert process.stdout.readline() == b"started\n"
        else:
            wait_for(lambda: list(tmp_path.glob("tmp/*/console")))
        os.killpg(process.pid, stop)
    if stop == signal.SIGINT:
        assert processes(tmp_path) == [] and list((tmp_path / "tmp").iterdir()) == []
        Image.open(tmp_path / "out.gif").load()
    wait_for(lambda: not processes(tmp_path))


@pytest.mark.parametrize("variables, message", [
    ({"PANEL": "oled-i2c,contrast=999"}, "PANEL: the driver refuses oled-i2c,contrast=999: .* out of range: 0 to 255"),
    ({"PANEL": "$(error no)"}, r'PANEL: oled-i2c has no parameter "\$\(error"; .*'),
    ({"PACKAGES": "no-such-package"}, "PACKAGES: this machine's Debian has no package no-such-package for arm64"),
    ({"SHARE": "README.md"}, "SHARE: .*/README.md is not a folder"),
    ({"GIF": "no/folder.gif"}, "GIF: cannot write .*/no/folder.gif: No such file or directory"),
    ({"PORT": "taken"}, r"PORT: cannot listen on port \d+: Address already in use"),
])
def test_a_mistake_gets_one_message(tmp_path, variables, message):
    with socket.create_server(("127.0.0.1", 0)) as other:
        variables = {name: other.getsockname()[1] if value == "taken" else value for name, value in variables.items()}
        done = subprocess.run(**make_run(tmp_path, CMD="echo ran", **variables), stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, timeout=PATIENCE)
    [said, makes_own] = [line for line in done.stderr.splitlines() if not line.startswith(("== ", "   "))]
    assert re.fullmatch(message, said) and makes_own.endswith("Error 125") and done.stdout == ""
    assert processes(tmp_path) == []
