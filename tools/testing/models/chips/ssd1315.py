# SPDX-License-Identifier: GPL-2.0-only
"""SSD1315: commands pp. 37-45, power pp. 23-24, timing pp. 29-32."""
from ..limits import Buses, Sequencing, Strobe
from ..report import MS
from ..table import BYTE, NIBBLE, bits, nibbles, one_of, setting, span, table, unmodelled
from .paged import Paged, page_commands, scroll_setup, window_commands


class SSD1315(Paged):
    BUSES = Buses(i2c=True, spi=100, spi_3wire=100,
                  i8080=Strobe(data_hold=20, cs_hold=20), m6800=Strobe(dc_setup=5, data_hold=20))
    SEQUENCING = Sequencing(logic_to_reset=20 * MS, pump_off_before_vbat=True, vbat_to_logic_off=5 * MS)
    PUMP = (0x8D, 0x04)
    COMMANDS = table(
        *page_commands(last_high_column=0x17),
        *window_commands(),
        *scroll_setup(6, 7),
        setting(0x23, "fade", "00", nibbles(one_of(0, 2, 3), NIBBLE)),
        unmodelled((0x2C, 0x2D), "content scroll", 6),
        setting(0x81, "contrast", "7F", span(1, 255)),
        setting(0x8D, "charge pump", "10", one_of(0x10, 0x90, 0x91, 0x14, 0x94, 0x95)),
        setting(0xA8, "multiplex ratio", "3F", span(15, 63)),
        setting(0xAD, "IREF", "00", bits("00xx0000")),
        setting(0xD5, "clock", "80", BYTE),
        setting(0xD6, "zoom", "00", span(0, 1)),
        setting(0xDA, "COM pins", "12", bits("00xx0010")),
        setting(0xDB, "VCOMH", "20", bits("00xx0000")),
    )
