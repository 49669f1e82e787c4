# SPDX-License-Identifier: GPL-2.0-only
"""How a panel is connected to the board."""
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Wiring:
    """Lines are GPIO numbers. Each is low until it is first driven."""
    # "i2c", "spi", "spi-3wire", "8080" or "6800".
    bus: str
    bus_number: int = 0
    # The I2C address, or the SPI chip select.
    address: int = 0
    reset: int | None = None
    dc: int | None = None
    # "vdd", "vci", "vddio", "vbat" or "vcc", and the line that is high while it is on. Other rails are always on.
    rails: dict[str, int] = field(default_factory=dict)
    # On a chip with a charge pump: the glass is fed from VCC, and not from VBAT through the pump.
    external_vcc: bool = False
    # D0 first.
    data: tuple[int, ...] = ()
    # WR# on an 8080 bus, R/W# on a 6800 bus.
    wr: int | None = None
    rd: int | None = None
    cs: int | None = None
    enable: int | None = None
    # Lines, those of rails included, that another panel drives at times of its own.
    shared: frozenset[int] = frozenset()
    # The SPI clock is knowingly above the chip's limit.
    overclock: bool = False

    @property
    def bus_lines(self) -> frozenset[int]:
        lines = (self.dc, self.wr, self.rd, self.cs, self.enable, *self.data)
        return frozenset(line for line in lines if line is not None)
