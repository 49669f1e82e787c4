# SPDX-License-Identifier: GPL-2.0-only
"""The chips with sixteen greys, on which a column address holds several pixels."""
from typing import ClassVar

import numpy as np

from ..chip import Picture
from ..ram import Cells, Ram
from ..scan import Lines
from .graded import Graded


class Grey(Graded):
    BITS = 4
    HEIGHT = 128
    PIXELS_IN_COLUMN: ClassVar[int]

    def make_ram(self) -> Ram:
        return Ram(self.HEIGHT, self.WIDTH // self.PIXELS_IN_COLUMN, depth=self.PIXELS_IN_COLUMN, bits=4)

    def cell_bytes(self) -> int:
        return self.PIXELS_IN_COLUMN // 2

    def unpack(self, data: bytes, first_nibble_lowest: bool) -> Cells:
        """Each column's pixels by rising segment line. The first nibble is the first byte's high one."""
        packed = np.frombuffer(data, np.uint8)
        pixels: Cells = np.empty((len(packed), 2), np.int32)
        pixels[:, 0] = packed >> 4
        pixels[:, 1] = packed & 0x0F
        pixels = pixels.reshape(-1, self.PIXELS_IN_COLUMN)
        return pixels if first_nibble_lowest else pixels[:, ::-1]

    def segments(self) -> Lines:
        lines = super().segments()
        return lines ^ (self.PIXELS_IN_COLUMN - 1) if self.glass.swap_nibbles else lines

    def levels(self, pixels: Cells) -> Picture:
        return pixels.astype(np.uint8)
