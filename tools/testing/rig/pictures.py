# SPDX-License-Identifier: GPL-2.0-only
"""Pictures as a client stores them, and as the manual says that the glass shows them."""
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.uint8]


def encode(frames: Sequence[Image.Image], fourcc: str = "XR24") -> bytes:
    """Raw frames for the guest's client. Alpha is noise, which must not matter."""
    rgb = np.stack([np.asarray(frame.convert("RGB")) for frame in frames])
    if fourcc == "MONO":
        return bytes(np.packbits(np.stack([grey(frame) >= 128 for frame in frames]), -1, "little").tobytes())
    if fourcc == "RG16":
        red, green, blue = np.moveaxis(rgb.astype("<u2"), -1, 0)
        return bytes((red >> 3 << 11 | green >> 2 << 5 | blue >> 3).astype("<u2").tobytes())
    alpha = np.zeros(rgb.shape[:-1], np.uint8)
    if fourcc == "AR24":
        alpha[:] = np.random.default_rng(0).integers(0, 256, rgb.shape[1:3], np.uint8)
    return bytes(np.concatenate([rgb[..., ::-1], alpha[..., None]], axis=-1).tobytes())


def grey(frame: Image.Image, fourcc: str = "XR24") -> Pixels:
    red, green, blue = np.moveaxis(np.asarray(frame.convert("RGB")).astype(np.uint32), -1, 0)
    if fourcc == "RG16":
        red, green, blue = red & 0xf8 | red >> 5, green & 0xfc | green >> 6, blue & 0xf8 | blue >> 5
    return np.asarray((77 * red + 150 * green + 29 * blue) >> 8, np.uint8)


def expected(frame: Image.Image, bits: int, fourcc: str = "XR24") -> Pixels:
    """What a model's picture() should be."""
    if fourcc == "MONO":
        frame = Image.fromarray(grey(frame) >= 128)
    if bits == 16:
        return np.asarray(np.asarray(frame.convert("RGB")) >> np.array([3, 2, 3]), np.uint8)
    return np.asarray(grey(frame, fourcc) >> (8 - bits), np.uint8)


def cropped(picture: Pixels) -> Pixels:
    """Without its black margins. Something must be lit."""
    rows, columns = np.nonzero(picture)[:2]
    return picture[rows.min():rows.max() + 1, columns.min():columns.max() + 1]


def noise(width: int, height: int, seed: int = 0) -> Image.Image:
    return Image.fromarray(np.random.default_rng(seed).integers(0, 256, (height, width, 3), np.uint8))


def cards(width: int, height: int) -> list[Image.Image]:
    """Grey ramps across and down, colour bars that fade downwards, and coloured noise."""
    x, y = np.meshgrid(np.linspace(0, 255, width).round(), np.linspace(0, 255, height).round())
    bars = (np.arange(width) * 8 // width)[None, :, None] >> np.array([1, 2, 0]) & 1
    planes = [np.dstack([x] * 3), np.dstack([y] * 3), (1 - bars) * (255 - y)[..., None]]
    return [*(Image.fromarray(plane.astype(np.uint8)) for plane in planes), noise(width, height)]
