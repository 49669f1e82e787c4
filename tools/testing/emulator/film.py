# SPDX-License-Identifier: GPL-2.0-only
"""Records the glass as an animated GIF."""
import tempfile
import threading
import time
from pathlib import Path
from typing import BinaryIO

from PIL import GifImagePlugin, Image, ImageChops

from . import Refusal
from .camera import Camera, wait_for_next_picture

GAP = 16
BACKGROUND = (38, 41, 46)
# In hundredths of a second, which a GIF counts in 16 bits. Browsers stretch a delay below the shortest.
SHORTEST_DELAY, LONGEST_DELAY, LAST_DELAY = 2, 0xffff, 100
TRAILER = b";"


def _side_by_side(pictures: list[Image.Image]) -> Image.Image:
    width = sum(picture.width + GAP for picture in pictures) + GAP
    sheet = Image.new("RGB", (width, max(picture.height for picture in pictures) + 2 * GAP), BACKGROUND)
    left = GAP
    for picture in pictures:
        sheet.paste(picture, (left, (sheet.height - picture.height) // 2))
        left += picture.width + GAP
    return sheet


def _paletted(image: Image.Image) -> Image.Image:
    """Exact where the colours fit a palette, so that a part that is drawn again leaves no seam."""
    method = Image.Quantize.MAXCOVERAGE if image.getcolors(256) else Image.Quantize.FASTOCTREE
    return image.quantize(256, method, dither=Image.Dither.NONE)


class GifWriter:
    """Writes each frame as it comes. Pillow's save() would hold them all in memory."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._written: Image.Image | None = None

    def add(self, frame: Image.Image, delay: int) -> None:
        if self._written is None:
            self._file.writelines(GifImagePlugin.getheader(_paletted(frame), info={"loop": 0})[0])
            box = (0, 0, *frame.size)
        else:
            box = ImageChops.difference(frame, self._written).getbbox() or (0, 0, 1, 1)
        self._file.writelines(GifImagePlugin.getdata(_paletted(frame.crop(box)), box[:2], include_color_table=True,
                                                     duration=10 * min(delay, LONGEST_DELAY), disposal=1))
        self._written = frame
        if delay > LONGEST_DELAY:
            self.add(frame, delay - LONGEST_DELAY)

    def finish(self) -> None:
        self._file.write(TRAILER)


def check_writable(path: Path) -> None:
    if path.is_dir():
        raise Refusal(f"GIF: {path} is a folder")
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise Refusal(f"GIF: cannot write {path}: {error.strerror}") from None


def _record(writer: GifWriter, camera: Camera, ended: threading.Event) -> None:
    shown, since, running = camera.pictures(), 0, True
    while running:
        running = wait_for_next_picture(ended)
        was_lit = camera.has_seen_light and since
        pictures, now = camera.pictures(), round(100 * time.monotonic())
        if any(new is not old for new, old in zip(pictures, shown)):
            if was_lit:
                writer.add(_side_by_side(shown), max(now - since, SHORTEST_DELAY))
            shown, since = pictures, now
    writer.add(_side_by_side(shown), max(now - since if since else 0, LAST_DELAY))
    writer.finish()


def record(path: Path, camera: Camera, ended: threading.Event) -> None:
    """From the first light until the run has ended. A file of that name is replaced only by a whole recording."""
    partial = path.with_name(f".{path.name}.part")
    try:
        with open(partial, "wb") as file:
            _record(GifWriter(file), camera, ended)
        partial.replace(path)
    except OSError as error:
        raise Refusal(f"GIF: cannot write {path}: {error.strerror}") from None
    finally:
        partial.unlink(missing_ok=True)
