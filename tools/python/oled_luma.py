# SPDX-License-Identifier: GPL-2.0-only
"""A luma device that draws through the drm-oled drivers.

A program for luma.oled moves over by changing the line that makes its device:

    device = ssd1306(i2c(port=1, address=0x3C))     # before
    device = oled_luma.oled("1-003c")               # after
"""
import fcntl
import os
import struct
from pathlib import Path

from luma.core.device import device
from luma.core.error import DeviceDisplayModeError, DeviceNotFoundError, DevicePermissionError
from luma.core.interface.serial import noop
from PIL import Image, ImageChops

_FBIOGET_VSCREENINFO = 0x4600
_VSCREENINFO_SIZE = 160
_FBIOBLANK = 0x4611
_FB_BLANK_UNBLANK = 0
_FB_BLANK_POWERDOWN = 4


def _read(path: Path) -> str:
    return path.read_text().strip()


def _find(name: str | None) -> Path:
    """The sysfs folder of the panel's framebuffer."""
    panels = {_read(fb / "device/oled/name"): fb for fb in sorted(Path("/sys/class/graphics").glob("fb*"))
              if (fb / "device/oled/name").exists()}
    found = [fb for label, fb in panels.items() if name in (None, label, (fb / "device").resolve().name)]
    if len(found) == 1:
        return found[0]
    if not panels:
        raise DeviceNotFoundError("there is no panel; `oledctl doctor` looks for the reason")
    problem = "name one of the panels" if name is None else f"there is no panel {name!r}, only"
    raise DeviceNotFoundError(f"{problem}: {', '.join(panels)}")


def _rgb565(image: Image.Image) -> bytes:
    """Pillow cannot pack this format itself, and a loop over the pixels is slow on a Pi."""
    red, green, blue = image.split()
    low = ImageChops.add(green.point(lambda v: v << 3 & 0xE0), blue.point(lambda v: v >> 3))
    high = ImageChops.add(red.point(lambda v: v & 0xF8), green.point(lambda v: v >> 5))
    return bytes(Image.merge("LA", (low, high)).tobytes())


class oled(device):  # type: ignore[misc]
    """The panel called `name` by `oledctl list`; without a name, the only one.

    `mode` is "1" or "RGB". As in luma.oled, it is "1" by default on a 1-bit panel and "RGB" on the others.
    `rotate` is luma's count of quarter turns. `width` and `height` are only checked: the overlay sets the size.
    """

    def __init__(self, name: str | None = None, *, mode: str | None = None, rotate: int = 0,
                 width: int | None = None, height: int | None = None) -> None:
        fb = _find(name)
        self.name = _read(fb / "device/oled/name")
        columns, rows = map(int, _read(fb / "device/oled/size").split("x"))
        if (width or columns, height or rows) != (columns, rows):
            raise DeviceDisplayModeError(f"{self.name} is {columns}x{rows}, not {width or columns}x{height or rows}; "
                                         "the overlay's parameters set the size")
        mode = mode or ("1" if _read(fb / "device/oled/bits") == "1" else "RGB")
        if mode not in ("1", "RGB"):
            raise DeviceDisplayModeError(f'mode is "1" or "RGB", not {mode!r}')
        self.capabilities(columns, rows, rotate, mode)

        self._threshold = fb / "device/oled/threshold"
        self._brightness = Path(f"/sys/class/backlight/oled-{self.name}/brightness")
        try:
            self._node = open(f"/dev/{fb.name}", "r+b", buffering=0)
        except PermissionError as error:
            raise DevicePermissionError(f"cannot open /dev/{fb.name}; join the video group") from error
        # This registers cleanup() to run at exit, so it comes after all that can be refused.
        super().__init__(serial_interface=noop())
        self.clear()
        self.show()

    def display(self, image: Image.Image) -> None:
        """Returns when the picture is in the controller, as luma.oled's does."""
        if (image.mode, image.size) != (self.mode, self.size):
            raise ValueError(f"{self.name} takes mode {self.mode} at {self.size}, not {image.mode} at {image.size}")
        image = self.preprocess(image).convert("RGB")
        # Any program may have left the node at another depth, or on its second page.
        screen = fcntl.ioctl(self._node, _FBIOGET_VSCREENINFO, bytes(_VSCREENINFO_SIZE))
        top_row, depth = struct.unpack_from("20x2I", screen)  # yoffset and bits_per_pixel
        frame = self._pack(image, depth)
        os.pwrite(self._node.fileno(), frame, top_row * len(frame) // image.height)
        os.fsync(self._node)

    def _pack(self, image: Image.Image, depth: int) -> bytes:
        if depth == 32:
            return bytes(image.tobytes("raw", "BGRX"))
        if depth == 16:
            return _rgb565(image)
        threshold = int(_read(self._threshold)) if self._threshold.exists() else 128
        # The driver's weights. Pillow rounds to the nearest, and the driver down.
        grey = image.convert("L", (77 / 256, 150 / 256, 29 / 256, -255 / 512))
        return bytes(grey.point(lambda level: level >= threshold, "1").tobytes("raw", "1;R"))

    def show(self) -> None:
        fcntl.ioctl(self._node, _FBIOBLANK, _FB_BLANK_UNBLANK)

    def hide(self) -> None:
        fcntl.ioctl(self._node, _FBIOBLANK, _FB_BLANK_POWERDOWN)

    def contrast(self, level: int) -> None:
        if not 0 <= level <= 255:
            raise ValueError(f"contrast is 0 to 255, not {level}")
        try:
            self._brightness.write_text(f"{level:d}\n")
        except PermissionError as error:
            raise DevicePermissionError(f"cannot write {self._brightness}; join the video group") from error

    def command(self, *_: object) -> None:
        raise NotImplementedError("the kernel driver owns the bus: see `oledctl get` and the overlay's parameters")

    data = command

    def cleanup(self) -> None:
        """Clears the panel unless `persist` is set."""
        if self._node.closed:
            return
        with self._node:
            if not self.persist:
                self.clear()
                # Left blanked, the panel would be dark for the next program too.
                self.show()
