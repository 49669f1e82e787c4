# SPDX-License-Identifier: GPL-2.0-only
"""SSD1309: commands pp. 27-34, power p. 26, timing pp. 54-57."""
from ..limits import Buses, Strobe
from ..table import BYTE, COMMAND_LOCK, bits, setting, span, table, unmodelled
from .paged import Paged, page_commands, scroll_setup, window_commands


class SSD1309(Paged):
    BUSES = Buses(i2c=True, spi=100, spi_3wire=100,
                  i8080=Strobe(dc_setup=20, data_hold=15, cs_hold=20), m6800=Strobe(dc_setup=20, data_hold=20))
    COMMANDS = table(
        *page_commands(),
        *window_commands(),
        *scroll_setup(7, 7),
        unmodelled((0x2C, 0x2D), "content scroll", 7),
        setting(0x81, "contrast", "7F", BYTE),
        setting(0xA8, "multiplex ratio", "3F", span(15, 63)),
        setting(0xD5, "clock", "70", BYTE),
        setting(0xDA, "COM pins", "12", bits("00xx0010")),
        setting(0xDB, "VCOMH", "34", bits("00xxxx00")),
        setting(0xDC, "GPIO", "02", span(0, 3), inert=True),
        COMMAND_LOCK,
    )
