# SPDX-License-Identifier: GPL-2.0-only
"""Draws lit glass as a camera would see it."""
import numpy as np
from PIL import Image, ImageChops, ImageFilter

from .chip import Light
from .glass import Glass
from .panel import Panel

_GAMMA = 2.2
# In linear light: the glass between the pixels, and what an unlit pixel reflects on top of that.
_GLASS = 0.0008
_UNLIT = 0.0012
_GLOW = 0.3
_BORDER_PIXELS = 2


def _aperture(pixels: int, size: int, fill: float) -> Light:
    """How much of each dot along one axis lies on a pixel and not on the gap after it."""
    # True gaps are narrower than a dot at the usual scales, and would vanish.
    lit = size - max(size * (1 - fill), 0.7) if size > 2 else size
    return np.tile(np.clip(lit - np.arange(size), 0.0, 1.0), pixels)


def render(source: Panel | Light, glass: Glass | None = None, scale: int = 4) -> Image.Image:
    """`source` is a panel, or what its `light()` gave. A pixel is `scale` dots wide; the glass has a dark border."""
    if isinstance(source, Panel):
        glass = glass or source.glass
        source = source.light()
    if glass is None:
        raise ValueError("light alone does not say what glass it came from")
    light = np.clip(source, 0, 1)
    if light.ndim == 2:
        light = light[:, :, None] * (np.array(glass.tint) / 255) ** _GAMMA
    down = max(1, round(scale * glass.pitch_mm[1] / glass.pitch_mm[0]))
    mask = np.outer(_aperture(light.shape[0], down, glass.fill), _aperture(light.shape[1], scale, glass.fill))
    dots = (light + _UNLIT).repeat(down, axis=0).repeat(scale, axis=1) * mask[:, :, None] ** _GAMMA
    border = _BORDER_PIXELS * scale
    dots = np.pad(dots, ((border, border), (border, border), (0, 0))) + _GLASS
    image = Image.fromarray((np.clip(dots, 0, 1) ** (1 / _GAMMA) * 255).round().astype(np.uint8))
    glow = image.filter(ImageFilter.GaussianBlur(scale)).point(lambda value: round(value * _GLOW))
    return ImageChops.screen(image, glow)
