# SPDX-License-Identifier: GPL-2.0-only
"""SSD1305, rev 1.9: commands pp. 33-38, power p. 32, timing pp. 60-62."""
from ..chip import Light, Picture
from ..limits import Buses, Sequencing, Strobe
from ..table import BYTE, bits, choice, one_of, setting, span, table, unmodelled
from .paged import Paged, page_commands, scroll_setup, window_commands

_RESET_PULSE_CLOCKS = 50


class SSD1305(Paged):
    WIDTH = 132
    BUSES = Buses(i2c=True, spi=250, spi_3wire=None, i8080=Strobe(cs_hold=20), m6800=Strobe(dc_setup=0))
    SEQUENCING = Sequencing(logic_rails=("vdd", "vddio"))
    HAS_BOOSTER_BIT = True
    COMMANDS = table(
        *page_commands(),
        *window_commands(columns=132),
        *scroll_setup(4, 5),
        setting(0x81, "contrast", "80", BYTE),
        setting(0x82, "area colour brightness", "80", BYTE, inert=True),
        setting(0x91, "pulse widths", "31 3F 3F 3F", *[span(31, 63)] * 4),
        setting(0x92, "bank colours", "00 00 00 00", *[BYTE] * 4, inert=True),
        setting(0x93, "bank colours", "00 00 00 00", *[BYTE] * 4, inert=True),
        setting(0xA8, "multiplex ratio", "3F", span(15, 63)),
        setting(0xAB, "dim mode", "00 80 80", one_of(0), BYTE, BYTE, inert=True),
        setting(0xAD, "master configuration", "8E", bits("1000111x")),
        choice((0xAE, 0xAF, 0xAC), "display on or off", 0xAE),
        setting(0xD5, "clock", "70", BYTE),
        setting(0xD8, "area colour and low power", "00", one_of(0x00, 0x05, 0x30, 0x35)),
        setting(0xDA, "COM pins", "12", bits("00xx0010")),
        setting(0xDB, "VCOMH", "34", bits("00xxxx00")),
        unmodelled((0xE0, 0xEE), "read-modify-write"),
    )

    def contrasts(self) -> list[tuple[int, int]]:
        return [(0xAB, self.value(0xAB, 1))] if self.value(0xAE) == 0xAC else super().contrasts()

    def duty(self, picture: Picture) -> Light:
        return super().duty(picture) * ((self.value(0x91) + 1) / _RESET_PULSE_CLOCKS)
