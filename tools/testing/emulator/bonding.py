# SPDX-License-Identifier: GPL-2.0-only
"""The glass that a panel's node describes, by the meanings that the manual gives to the overlays' parameters."""
import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from models import GLASSES, Glass
from models.chip import Light
from models.chips import CHIPS
from rig import presets
from rig.devicetree import Node

from .lines import Line
from .tree import number

# Their usual glass is on the middle common lines, which the driver scans forwards.
CENTRED_CHIPS = ("SH1107", "SSD1320")
# The row-offset of the glass that is sold in these heights.
USUAL_ROW_OFFSETS = {("SSD1325", 64): 76, ("SSD1327", 96): 32}
# An SSD1306's glass of these sizes has its rows in sequence.
SEQUENTIAL_SIZES = ((128, 32), (96, 16))
# What no parameter tells of a preset's glass.
MAKERS_LIMITS = ("max_contrast", "settings", "settle_ms")


@dataclass(frozen=True)
class Mounting:
    """How the glass faces its viewer."""
    # Counter-clockwise.
    degrees: int = 0
    flip_horizontal: bool = False
    flip_vertical: bool = False

    def as_seen(self, light: Light) -> Light:
        flipped = light[::-1 if self.flip_vertical else 1, ::-1 if self.flip_horizontal else 1]
        return np.rot90(flipped, self.degrees // 90)


def mounting_of(node: Node) -> Mounting:
    return Mounting(number(node, "rotation", 0), bool(number(node, "flip-horizontal", 0)),
                    bool(number(node, "flip-vertical", 0)))


def _first_common(node: Node, glass: Glass) -> int:
    lines = CHIPS[glass.chip].HEIGHT
    scanned = number(node, "solomon,scan-rows", lines if glass.chip == "SSD1351" else glass.common_count)
    if glass.chip in CENTRED_CHIPS:
        return -number(node, "solomon,row-offset", -((lines - scanned) // 2)) % lines
    offset = number(node, "solomon,row-offset", USUAL_ROW_OFFSETS.get((glass.chip, glass.height), 0))
    if not glass.reverse_scan:
        return -offset % lines
    # The SSD1325 reverses its scan over all its lines, and the others over those that they scan.
    return ((lines if glass.chip == "SSD1325" else scanned) - glass.common_count + offset) % lines


def _makers_limits(line: Line) -> dict[str, Any]:
    names = [name for name in line.parameters
             if name in presets.BOARDS or name in presets.PRODUCTS or name in GLASSES or f"{name}-panel" in GLASSES]
    preset = presets.glass_of(names[-1]) if names else {}
    return {key: preset[key] for key in MAKERS_LIMITS if key in preset}


def glass_of(line: Line, node: Node) -> Glass:
    usual = GLASSES[node.text("compatible").partition(",")[2]]
    segments = max(number(node, "solomon,segments-per-pixel", 1), 1)
    width, height = number(node, "solomon,width", usual.width // segments), number(node, "solomon,height", usual.height)
    sideways = usual.chip == "SH1107" and width <= height
    sequential = usual.chip == "SSD1306" and (width, height) in SEQUENTIAL_SIZES
    glass = dataclasses.replace(
        usual, width=width, height=height, segments_per_pixel=segments, sideways=sideways,
        reverse_scan=usual.reverse_scan and not sideways,
        col_offset=number(node, "solomon,col-offset", usual.col_offset),
        com_pins=number(node, "solomon,com-pins", 0 if sequential else usual.com_pins),
        swap_nibbles=bool(number(node, "solomon,swap-nibbles", 0)),
        colour_order=usual.colour_order[::-1 if number(node, "solomon,swap-red-blue", 0) else 1],
        converter=bool(number(node, "solomon,converter", 0)), **_makers_limits(line))
    return dataclasses.replace(glass, com_offset=_first_common(node, glass))
