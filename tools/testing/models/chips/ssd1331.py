# SPDX-License-Identifier: GPL-2.0-only
"""SSD1331: commands pp. 28-33, RAM pp. 20-21, power p. 27, timing pp. 55-57."""
from ..limits import Buses, Sequencing, Strobe
from ..table import (BYTE, COMMAND_LOCK, TWO_PHASES, action, bits, choice, grey_table, no_op, one_of, setting, span,
                     table)
from .colour import COLOUR96_COMMANDS, Colour96


class SSD1331(Colour96):
    BUSES = Buses(i2c=False, spi=150, spi_3wire=None, i8080=Strobe(cycle=130, data_hold=10, cs_hold=20),
                  m6800=Strobe(cycle=130, dc_setup=0, dc_hold=10, data_hold=10))
    SEQUENCING = Sequencing(logic_rails=("vdd", "vddio"))
    COMMANDS = table(
        *COLOUR96_COMMANDS,
        action((0x27,), "scroll set-up", *[BYTE] * 5),
        choice((0x2E, 0x2F), "scrolling", 0x2E),
        setting(0x8A, "second pre-charge A", "80", BYTE, then=0x8B),
        setting(0x8B, "second pre-charge B", "80", BYTE, then=0x8C),
        setting(0x8C, "second pre-charge C", "80", BYTE),
        setting(0xA0, "remap", "40", span(0, 0xBF)),
        setting(0xAB, "dim mode", "00 80 80 80 00", one_of(0), BYTE, BYTE, BYTE, span(0, 31), inert=True),
        setting(0xAD, "master configuration", "8F", bits("1000111x")),
        choice((0xAE, 0xAF, 0xAC), "display on or off", 0xAE),
        setting(0xB0, "power save", "1A", one_of(0x0B, 0x1A)),
        setting(0xB1, "phase lengths", "74", TWO_PHASES),
        grey_table(range(1, 126, 4), span(0, 125)),
        setting(0xBB, "pre-charge voltage", "3E", bits("00xxxxx0")),
        no_op(0xBC, 0xBD),
        setting(0xBE, "VCOMH", "3E", bits("00xxxxx0")),
        COMMAND_LOCK,
    )

    def layout(self) -> int:
        return self.remap(5) | self.remap(3) << 1

    def pin_contrasts(self) -> list[tuple[int, int]]:
        if self.value(0xAE) == 0xAC:
            return [(0xAB, self.value(0xAB, 1 + pin)) for pin in range(3)]
        return super().pin_contrasts()
