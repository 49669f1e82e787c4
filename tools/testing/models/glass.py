# SPDX-License-Identifier: GPL-2.0-only
"""A piece of glass, and how it is bonded to its controller."""
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Glass:
    chip: str
    width: int
    height: int
    # The RAM column, in pixels, that is at the left edge when the picture is upright.
    col_offset: int = 0
    # The first of the chip's common lines that is bonded.
    com_offset: int = 0
    # Whether an upright picture needs the column remap, and the reversed row scan.
    column_remap: bool = False
    reverse_scan: bool = False
    # The common lines run down the glass, so that the width counts them and the height counts segments.
    sideways: bool = False
    # Neighbouring segment lines that light one pixel together.
    segments_per_pixel: int = 1
    # VCC comes from a converter that the chip's GPIO switches.
    converter: bool = False
    # Bit 0: neighbouring rows go to opposite sides of the chip. Bit 1: the sides are exchanged.
    # On the SSD1316, SSD1320 and SSD1362 this is said of the columns.
    # On the SSD1322, 2 means that each row goes to both sides.
    com_pins: int = 1
    # On a grey chip: the pixels that share a column address are bonded in reverse.
    swap_nibbles: bool = False
    # The colours that the segment pins A, B and C light.
    colour_order: str = "RGB"
    # One ceiling, or those of red, green and blue.
    max_contrast: tuple[int, ...] = (255,)
    max_master_current: int = 15
    # The arguments, by opcode, that the maker requires at display-on.
    settings: dict[int, bytes] = field(default_factory=dict)
    # From the panel supply coming up to display-on.
    settle_ms: int = 0
    # What the glass needs to lose its charge before the next supply goes.
    discharge_ms: int = 100
    # The sRGB colour of a fully lit pixel of one-colour glass.
    tint: tuple[int, int, int] = (235, 244, 255)
    # The light that red, green and blue give for the same current, on colour glass.
    efficiency: tuple[float, float, float] = (1, 1, 1)
    # Across and down.
    pitch_mm: tuple[float, float] = (0.17, 0.17)
    # The share of the pitch that gives light.
    fill: float = 0.9

    @property
    def common_count(self) -> int:
        return self.width if self.sideways else self.height

    @property
    def segment_count(self) -> int:
        return (self.height if self.sideways else self.width) * self.segments_per_pixel
