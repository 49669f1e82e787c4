# SPDX-License-Identifier: GPL-2.0-only
"""SSD1332, rev 1.6: commands pp. 26-30, RAM pp. 22-23, timing pp. 43-45. Power is from the MI9664CO's sheet."""
import numpy as np

from ..limits import Buses, Strobe
from ..ram import Cells
from ..table import BYTE, bits, grey_table, one_of, setting, span, table
from .colour import COLOUR96_COMMANDS, Colour96

_STROBE = Strobe(dc_setup=0, data_hold=15)
# Figure 12.
_THREE_BITS = np.array([0, 4, 8, 12, 18, 22, 26, 30], np.int32)
_TWO_BITS = np.array([0, 8, 20, 28], np.int32)


class SSD1332(Colour96):
    BUSES = Buses(i2c=False, spi=250, spi_3wire=None, i8080=_STROBE, m6800=_STROBE)
    COMMANDS = table(
        *COLOUR96_COMMANDS,
        setting(0xA0, "remap", "40", bits("0xxx00xx")),
        setting(0xAD, "master configuration", "8F", bits("10001xxx")),
        setting(0xB0, "power save", "00", one_of(0x00, 0x12)),
        setting(0xB1, "phase lengths", "74", BYTE),
        grey_table(range(1, 126, 4), span(1, 125), step=2),
        setting(0xBB, "pre-charge A", "80", BYTE),
        setting(0xBC, "pre-charge B", "80", BYTE),
        setting(0xBD, "pre-charge C", "80", BYTE),
        setting(0xBE, "VCOMH", "3F", span(0, 0x7F)),
    )

    def swaps_colours(self) -> bool:
        return False

    def widen(self, data: Cells) -> tuple[Cells, Cells, Cells]:
        return _THREE_BITS[data >> 5], _THREE_BITS[data >> 2 & 7] * 2, _TWO_BITS[data & 3]
