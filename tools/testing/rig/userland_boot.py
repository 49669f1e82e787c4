# SPDX-License-Identifier: GPL-2.0-only
"""Runs a script on the emulated board inside Debian's userland, with oledctl installed."""
import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PIL import Image

from models.chip import Light, Picture
from models.wire import Mark

from . import guest, kernels, pictures, scripted_user, userland
from .board import Board, Site
from .boot import boot
from .recording import Recording

ENTER = """
mount_debian
in_debian /bin/sh -ec '. /functions; cd /test; . ./prelude; . ./inside'
"""
PRELUDE = """
# step KEY COMMAND...: keeps what the command printed, its status, and the panels as it left them.
step() {
    record "$@"
    mark "$1"
}

as_user() {
    setpriv --reuid 1000 --regid 1000 --clear-groups "$@"
}

as_video_user() {
    setpriv --reuid 1000 --regid 1000 --groups 44 "$@"
}

# What udev's rules do, for a script that does not start udev.
grant_video() {
    for folder in /sys/class/backlight/oled-*/device; do /usr/libexec/drm-oled/grant-access $folder; done
    chgrp video /dev/fb* /dev/dri/card*
    chmod 660 /dev/fb* /dev/dri/card*
}

# await COMMAND...: the limit only ends a test that has failed.
await() {
    for try in $(seq 3000); do
        if "$@"; then return; fi
        sleep 0.1
    done
    echo "gave up waiting for: $*"
    return 1
}

# counter NAME KEY: one of the driver's statistics.
counter() {
    stats "$1" | sed -n "s/^$2 //p"
}

# reached NAME KEY COUNT
reached() {
    [ "$(counter "$1" "$2")" -ge "$3" ]
}
"""


@dataclass(frozen=True)
class View:
    """A panel at one moment."""
    picture: Picture
    light: Light
    lit: bool
    resets: int
    data_bytes: int
    start_line: int


class Outcome:
    def __init__(self, recording: Recording, views: bool = True) -> None:
        self.recording = recording
        self._views = {(mark.text, name): self._view(name) for mark in (recording.steps() if views else ())
                       if isinstance(mark, Mark) and not mark.text.startswith(("record ", "ask ", "said "))
                       for name in recording.panels}

    def _view(self, name: str) -> View:
        panel = self.recording.panels[name]
        return View(panel.picture().copy(), panel.light(), panel.lit, panel.resets, panel.data_bytes, panel.start_line)

    def view(self, mark: str, name: str) -> View:
        return self._views[mark, name]

    def shows(self, mark: str, name: str, image: Image.Image) -> bool:
        return np.array_equal(self.view(mark, name).picture, pictures.expected(image, self.recording.panels[name].bits))

    def shows_pattern(self, mark: str, name: str, upside_down: bool = False) -> bool:
        """Whether the panel is lit with oledctl's test pattern."""
        view = self.view(mark, name)
        return view.lit and scripted_user.shows_frame_and_f(scripted_user.lit_dots(view.picture, upside_down))

    def result(self, key: str) -> tuple[int, str]:
        """The status and output of a step."""
        return int(self.recording.values[f"{key}.status"]), self.recording.values[key]

    def output(self, key: str) -> str:
        """Of a step that must have succeeded."""
        status, text = self.result(key)
        if status:
            raise AssertionError(f"{key} exited with {status}:\n{text}")
        return text

    def film(self, name: str, start: str, end: str) -> Iterator[View]:
        """The panel after each of its transfers between two marks."""
        running, seen = False, 0
        for event in self.recording.steps():
            if isinstance(event, Mark):
                if event.text == end:
                    return
                running = running or event.text == start
            elif running and len(self.recording.traffic[name]) > seen:
                yield self._view(name)
            seen = len(self.recording.traffic[name])
        raise AssertionError(f"there is no mark {end}")


def png(image: Image.Image, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG", **options)
    return file.getvalue()


def run_script(board: Board | Sequence[Site], script: str, files: Mapping[str, bytes] | None = None,
               kernel_modules: Sequence[str] = (), check_rules: bool = True, views: bool = True,
               **options: Any) -> Outcome:
    """`kernel_modules` are the stock kernel's own, which the script may load. `options` are those of boot().

    Without `views` nothing is replayed, which is for a board with too many panels to look at each at every mark.
    """
    kernel = kernels.stock()
    modules = guest.with_modules(kernel, "overlay", *kernel_modules)
    files = {**(files or {}), "prelude": PRELUDE.encode(), "inside": script.encode()}
    shares = {"/packages": userland.root(), "/added": userland.clients(), "/installed": userland.installed_for_tests()}
    options.setdefault("timeout", 900)
    recording = boot(kernel, board, ENTER, files, shares=shares, modules=modules, megabytes=1024, **options)
    outcome = Outcome(recording, views)
    if check_rules:
        outcome.recording.check_rules()
    return outcome
