# SPDX-License-Identifier: GPL-2.0-only
"""SSD1322, rev 1.2: commands pp. 32-36, RAM pp. 40-41, power p. 30, timing pp. 51-54."""
import numpy as np

from ..limits import Buses, Sequencing, Strobe
from ..report import MS, US
from ..scan import Lines, common_lines, through_pads
from ..table import (BYTE, COMMAND_LOCK, NIBBLE, action, bits, grey_table, nibbles, one_of, ordered, setting, span,
                     table, unmodelled)
from .graded import GREY_TABLE, LINEAR_TABLE, REMAP, graded_commands
from .grey import Grey

_ENABLE_TABLE, _PARTIAL, _EXIT_PARTIAL = 0x00, 0xA8, 0xA9
_DUAL_COM = 2


class SSD1322(Grey):
    WIDTH = 480
    PIXELS_IN_COLUMN = 4
    ARGUMENTS_ARE_DATA = True
    MULTIPLEX = 0xCA
    CONTRASTS = (0xC1,)
    MASTER_CURRENT = 0xC7
    BUSES = Buses(i2c=False, spi=100, spi_3wire=100, i8080=Strobe(cs_hold=20), m6800=Strobe())
    SEQUENCING = Sequencing(logic_rails=("vci", "vddio", "vdd"), logic_to_reset=1 * MS, reset_pulse=100 * US,
                            vci_to_command=300 * MS)
    COMMANDS = table(
        # Page 44 has A4 as normal. The table, the module's init code and luma.oled all have A6.
        *graded_commands(columns=120, rows=128, normal=0xA6, multiplex=0xCA),
        action((_ENABLE_TABLE,), "enable grey table"),
        action((0x5C,), "write RAM"),
        unmodelled((0x5D,), "read RAM"),
        setting(0xA0, "remap", "00 01", bits("00xx0xxx"), bits("000x0001")),
        setting(_PARTIAL, "partial display", "", span(0, 127), span(0, 127), valid=ordered),
        action((_EXIT_PARTIAL,), "exit partial display"),
        setting(0xAB, "VDD regulator", "01", span(0, 1)),
        setting(0xB1, "phase lengths", "74", nibbles(span(3, 15), span(2, 15))),
        setting(0xB3, "clock", "50", nibbles(NIBBLE, span(0, 10))),
        setting(0xB4, "enhancement A", "A2 B5", one_of(0xA0, 0xA2), one_of(0xB5, 0xFD)),
        setting(0xB5, "GPIO", "0A", NIBBLE, inert=True),
        setting(0xB6, "second pre-charge", "08", NIBBLE),
        grey_table(range(0, 113, 8), span(0, 180), then=_ENABLE_TABLE),
        setting(0xBB, "pre-charge voltage", "17", span(0, 0x1F)),
        setting(0xBE, "VCOMH", "04", span(0, 7)),
        setting(0xC1, "contrast", "7F", BYTE),
        setting(0xC7, "master current", "0F", NIBBLE),
        # 82 is reserved in the table and recommended on p. 47.
        setting(0xD1, "enhancement B", "A2 20", one_of(0x82, 0xA2), one_of(0x20)),
        COMMAND_LOCK,
    )

    def reset(self) -> None:
        super().reset()
        self._loaded_table: bytes | None = None

    def is_no_op(self, opcode: int) -> bool:
        """The chip has none, but leaving a mode that is not in use does as well."""
        return opcode == _EXIT_PARTIAL

    def apply(self, opcode: int, arguments: bytes) -> None:
        if opcode == GREY_TABLE:
            self._loaded_table = arguments
            return
        super().apply(opcode, arguments)
        if opcode == LINEAR_TABLE:
            self._loaded_table = None
        elif opcode == _ENABLE_TABLE and self._loaded_table is not None:
            self.store(GREY_TABLE, self._loaded_table)
        elif opcode == _EXIT_PARTIAL:
            self.store(_PARTIAL, b"")

    def upset_with(self, opcode: int, arguments: bytes) -> None:
        super().upset_with(opcode, arguments)
        if opcode == GREY_TABLE:
            self.apply(_ENABLE_TABLE, b"")

    def write(self, data: bytes) -> None:
        # The column remap also reverses the four pixels of each column (figure 10-5).
        pixels = self.unpack(data, first_nibble_lowest=self.remap(2) != self.remap(1))
        self.ram.write(pixels, *self.window(), remapped=self.remap(1), vertical=self.remap(0))

    def layout(self) -> int:
        return _DUAL_COM if self.value(REMAP, 1) & 0x10 else int(self.remap(5))

    def commons(self) -> Lines:
        """In dual COM mode both halves of the pads carry the first 64 lines (figure 10-7)."""
        lines = through_pads(common_lines(self.glass), self.HEIGHT, self.glass.com_pins & 1, self.layout() & 1)
        return lines % 64 if self.layout() == _DUAL_COM else lines

    def ram_rows(self) -> Lines:
        rows = super().ram_rows()
        if not self.registers[_PARTIAL]:
            return rows
        return np.where((rows >= self.value(_PARTIAL, 0)) & (rows <= self.value(_PARTIAL, 1)), rows, -1)

    def misfits(self) -> dict[int, str]:
        found = super().misfits()
        if self.layout() != _DUAL_COM:
            if self.glass.com_pins == _DUAL_COM:
                found[REMAP] = "single COM mode on glass that joins both sides' COM pins"
        elif self.remap(5):
            found[REMAP] = "both COM split and dual COM mode"
        elif self.scan().rows > 64 and REMAP not in self.upset:
            found[self.MULTIPLEX] = "more than 64 rows in dual COM mode"
        return found
