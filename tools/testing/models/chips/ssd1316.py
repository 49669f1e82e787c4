# SPDX-License-Identifier: GPL-2.0-only
"""SSD1316, rev 1.4: commands pp. 27-37, power pp. 25-26, timing pp. 54-58."""
from ..limits import Buses, Sequencing, Strobe
from ..report import MS
from ..scan import Lines, common_lines, through_pads
from ..table import BYTE, bits, one_of, setting, span, table, unmodelled
from .paged import Paged, page_commands, scroll_setup, window_commands


class SSD1316(Paged):
    HEIGHT = 39
    # The 4-wire clock has to be high for 60 ns, and a host's clock is symmetrical.
    BUSES = Buses(i2c=True, spi=120, spi_3wire=100, i8080=Strobe(cs_hold=20), m6800=Strobe())
    SEQUENCING = Sequencing(vcc_after_reset_ends=True, reset_after_vbat=True, pump_off_before_vbat=True,
                            vbat_to_logic_off=5 * MS)
    PUMP = (0x8D, 0x04)
    COMMANDS = table(
        *page_commands(rows=39, last_high_column=0x17),
        *window_commands(rows=39),
        *scroll_setup(7, 7),
        setting(0x23, "fade", "00", span(0, 0x3F)),
        unmodelled((0x2C, 0x2D), "content scroll", 7),
        setting(0x81, "contrast", "7F", span(1, 255)),
        setting(0x8D, "charge pump", "10", bits("00010x0x")),
        setting(0xA8, "multiplex ratio", "26", span(8, 38)),
        setting(0xAD, "VCOMH and IREF sources", "00", bits("000x00x0")),
        setting(0xD5, "clock", "C1", BYTE),
        setting(0xD6, "zoom", "00", span(0, 1)),
        setting(0xDA, "SEG pins", "12", bits("00xx0010")),
        setting(0xDB, "VCOMH", "20", one_of(0x00, 0x20, 0x30)),
    )

    def commons(self) -> Lines:
        return common_lines(self.glass)

    def segments(self) -> Lines:
        """On this chip DA orders the segment pads (table 8-2)."""
        return through_pads(super().segments(), self.WIDTH, self.glass.com_pins, self.layout())
