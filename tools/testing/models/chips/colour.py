# SPDX-License-Identifier: GPL-2.0-only
"""The colour chips. A pixel is kept as five bits for segment pin C, six for B and five for A."""
import numpy as np

from ..chip import Light, Picture
from ..ram import Cells, Ram
from ..table import BYTE, NIBBLE, Command, bits, no_op, setting, unmodelled
from .graded import GREY_TABLE, REMAP, Graded, graded_commands


class Colour(Graded):
    BITS = 16

    def make_ram(self) -> Ram:
        return Ram(self.HEIGHT, self.WIDTH, depth=1, bits=16)

    def cell_bytes(self) -> int:
        return min(self.registers[REMAP][0] >> 6, 2) + 1

    def swaps_colours(self) -> bool:
        return self.remap(2)

    def widen(self, data: Cells) -> tuple[Cells, Cells, Cells]:
        """C, B and A of 256-colour bytes: the top bit fills the missing ones (SSD1331 figure 11)."""
        c, b, a = data >> 5, data >> 2 & 7, data & 3
        return c << 2 | (c >> 2) * 3, b << 3 | (b >> 2) * 7, a << 3 | (a >> 1) * 7

    def write(self, data: bytes) -> None:
        size = self.cell_bytes()
        words: Cells = np.frombuffer(data, ">u2" if size == 2 else np.uint8).astype(np.int32)
        if size == 1:
            c, b, a = self.widen(words)
        elif size == 2:
            c, b, a = words >> 11, words >> 5 & 63, words & 31
        else:
            c, b, a = words[0::3] >> 1 & 31, words[1::3] & 63, words[2::3] >> 1 & 31
        if self.swaps_colours():
            a, c = c, a
        pixels = (c << 11 | b << 5 | a).reshape(-1, 1)
        self.ram.write(pixels, *self.window(), remapped=self.remap(1), vertical=self.remap(0))

    def layout(self) -> int:
        return int(self.remap(5))

    def pins(self) -> list[int]:
        """The pins of red, green and blue, counting from A."""
        return [self.glass.colour_order.index(colour) for colour in "RGB"]

    def levels(self, pixels: Cells) -> Picture:
        by_pin = (pixels & 31, pixels >> 5 & 63, pixels >> 11)
        picture: Picture = np.stack([by_pin[pin] for pin in self.pins()], axis=-1).astype(np.uint8)
        return picture

    def pin_contrasts(self) -> list[tuple[int, int]]:
        return super().contrasts()

    def contrasts(self) -> list[tuple[int, int]]:
        by_pin = self.pin_contrasts()
        return [by_pin[pin] for pin in self.pins()]

    def duty(self, picture: Picture) -> Light:
        # The five-bit colours use the even levels.
        return super().duty(picture * np.array([2, 1, 2], np.uint8))


class Colour96(Colour):
    """The two chips of 96 by 64 pixels."""
    WIDTH = 96
    HEIGHT = 64
    CONTRASTS = (0x81, 0x82, 0x83)
    MASTER_CURRENT = 0x87
    HAS_BOOSTER_BIT = True

    def grey_table(self) -> tuple[int, ...]:
        """B8 gives the odd levels, and the chip puts each even one half-way."""
        odd = self.registers[GREY_TABLE]
        widths = [0, odd[0]]
        for before, after in zip(odd, odd[1:]):
            widths += [(before + after) // 2, after]
        return tuple(widths)


COLOUR96_COMMANDS: tuple[Command, ...] = (
    *graded_commands(columns=96, rows=64, normal=0xA4, multiplex=0xA8),
    unmodelled((0x21,), "draw line", 7),
    unmodelled((0x22,), "draw rectangle", 10),
    unmodelled((0x23,), "copy", 6),
    unmodelled((0x24, 0x25), "dim or clear", 4),
    setting(0x26, "fill mode", "00", bits("000x000x"), inert=True),
    setting(0x81, "contrast A", "80", BYTE),
    setting(0x82, "contrast B", "80", BYTE),
    setting(0x83, "contrast C", "80", BYTE),
    setting(0x87, "master current", "0F", NIBBLE),
    setting(0xB3, "clock", "D0", BYTE),
    no_op(0xE3),
)
