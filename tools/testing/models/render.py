# SPDX-License-Identifier: GPL-2.0-only
"""Draws lit glass as a camera would see it."""
import numpy as np
from PIL import Image, ImageChops, ImageFilter, ImageOps

from .chip import Light, Picture
from .glass import Glass
from .panel import Panel

_GAMMA = 2.2
# In linear light: the glass between the pixels, and what an unlit pixel reflects on top of that.
_GLASS = 0.0008
_UNLIT = 0.0012
_GLOW = 0.3
_BORDER_PIXELS = 2


def _aperture(size: int, fill: float) -> Light:
    """How much of each of a pixel's dots along one axis lies on the pixel and not on the gap after it."""
    # True gaps are narrower than a dot at the usual scales, and would vanish.
    lit = size - max(size * (1 - fill), 0.7) if size > 2 else size
    shares: Light = np.clip(lit - np.arange(size), 0.0, 1.0)
    return shares


def _encode(light: Light) -> Picture:
    dots: Picture = (np.clip(light + _GLASS, 0, 1) ** (1 / _GAMMA) * 255).round().astype(np.uint8)
    return dots


def render(source: Panel | Light, glass: Glass | None = None, scale: int = 4) -> Image.Image:
    """`source` is a panel, or what its `light()` gave. A pixel is `scale` dots wide; the glass has a dark border."""
    if isinstance(source, Panel):
        glass = glass or source.glass
        source = source.light()
    if glass is None:
        raise ValueError("light alone does not say what glass it came from")
    if source.ndim == 2:
        light = np.clip(source, 0, 1)[:, :, None] * (np.array(glass.tint) / 255) ** _GAMMA
    else:
        light = np.clip(source * glass.efficiency, 0, 1)
    down = max(1, round(scale * glass.pitch_mm[1] / glass.pitch_mm[0]))
    cell = np.outer(_aperture(down, glass.fill), _aperture(scale, glass.fill))
    # A pixel's dots have only a few different shares, so each is worked out once. That keeps up with a live panel.
    shaded = {share: _encode((light + _UNLIT) * share ** _GAMMA) for share in set(cell.flat)}
    dots = np.empty((light.shape[0] * down, light.shape[1] * scale, 3), np.uint8)
    for (row, column), share in np.ndenumerate(cell):
        dots[row::down, column::scale] = shaded[share]
    image = ImageOps.expand(Image.fromarray(dots), _BORDER_PIXELS * scale, tuple(_encode(np.zeros(3)).tolist()))
    glow = image.filter(ImageFilter.GaussianBlur(scale)).point(lambda value: round(value * _GLOW))
    return ImageChops.screen(image, glow)
