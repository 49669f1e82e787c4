# SPDX-License-Identifier: GPL-2.0-only
"""A controller, its glass and its wires: events go in, and a picture and the broken rules come out."""
from collections.abc import Container

import numpy as np

from . import faults, serial
from .chip import Light, Picture
from .chips import CHIPS
from .decoder import Decoder
from .glass import Glass
from .parallel import ParallelBus
from .power import Power
from .report import LONG_AGO, Report
from .wire import Event, I2cMessage, Pin, SpiTransfer
from .wiring import Wiring

_SPI = ("spi", "spi-3wire")
_PARALLEL = ("8080", "6800")


class Panel:
    def __init__(self, glass: Glass, wiring: Wiring, seed: int = 0) -> None:
        if wiring.bus not in ("i2c", *_SPI, *_PARALLEL):
            raise ValueError(f"unknown bus {wiring.bus}")
        self.glass = glass
        self.wiring = wiring
        self._rng = np.random.default_rng(seed)
        self._report = Report()
        self._chip = CHIPS[glass.chip](glass, wiring.external_vcc, self._report)
        self._decoder = Decoder(self._chip)
        self._power = Power(self._decoder, wiring, self._rng)
        self._parallel = ParallelBus(self._decoder, self._power, wiring) if wiring.bus in _PARALLEL else None
        self._spi_busy_until = LONG_AGO
        self.bits = self._chip.BITS
        self.violations = self._report.violations
        # Time, opcode and arguments.
        self.commands = self._decoder.commands

    def feed(self, event: Event) -> None:
        wiring = self.wiring
        if isinstance(event, Pin):
            if event.failed and event.line in wiring.bus_lines:
                (self._parallel or self._decoder).transfer_failed()
            elif event.line in self._power.lines and event.level != (event.line in self._power.high):
                self._edge(event)
            if self._parallel is not None and event.line in self._power.lines and not event.failed:
                self._report.now = event.time
                self._parallel.judge_contention(event)
        elif isinstance(event, (I2cMessage, SpiTransfer)) and self.hears(event):
            self._transfer(event)

    def hears(self, transfer: I2cMessage | SpiTransfer) -> bool:
        """Whether the transfer is on this panel's bus, and for its address or chip select."""
        wiring = self.wiring
        if isinstance(transfer, I2cMessage):
            return (wiring.bus, wiring.bus_number, wiring.address) == ("i2c", transfer.bus, transfer.address)
        return wiring.bus in _SPI and (wiring.bus_number, wiring.address) == (transfer.bus, transfer.chip_select)

    def picture(self) -> Picture:
        """Rows of 0 and 1, of 0 to 15, or of red, green and blue up to 31, 63 and 31."""
        self._decoder.flush()
        picture = self._chip.picture()
        return picture if self.lit else np.zeros_like(picture)

    def light(self) -> Light:
        """Linear luminance, where 1 is the top of the built-in grey table at the glass's ceilings."""
        return self._chip.light(self.picture())

    @property
    def lit(self) -> bool:
        return self._power.lit

    @property
    def data_bytes(self) -> int:
        """Pixel data only, where arguments also travel as data."""
        return self._decoder.data_bytes

    @property
    def resets(self) -> int:
        return self._power.resets

    @property
    def start_line(self) -> int:
        return self._chip.scan().start_line

    @property
    def grey_table(self) -> tuple[int, ...] | None:
        """The pulse width of each level, from level 0."""
        return self._chip.grey_table()

    def rail_on(self, name: str) -> bool:
        return self._power.rail_on(name)

    def register(self, opcode: int) -> bytes:
        """The arguments in force. For one of a group such as A6 and A7, the opcode in force."""
        return self._chip.registers[self._chip.COMMANDS[opcode].key]

    def settings_snapshot(self) -> dict[int, bytes]:
        moving = (self._chip.COLUMNS, self._chip.ROWS, self._chip.START_LINE)
        return {key: value for key, value in self._chip.registers.items() if key not in moving}

    def scramble_ram(self, rng: faults.Random) -> None:
        self._decoder.flush()
        self._chip.ram.fill_with_noise(faults.generator(rng), unwritten=False)

    def flip_register(self, rng: faults.Random, among: Container[int] = range(256)) -> str:
        """`among` has the first opcode of each register that may be hit."""
        self._decoder.flush()
        return faults.flip_register(self._chip, faults.generator(rng), among)

    def self_reset(self) -> None:
        self._decoder.flush()
        faults.self_reset(self._chip, self._rng)

    def _edge(self, pin: Pin) -> None:
        self._report.now = pin.time
        if pin.line == self.wiring.dc and pin.time < self._spi_busy_until:
            self._report.violation("D/C changed during a transfer")
        self._power.edge(pin.line, pin.level)
        if self._parallel is not None:
            self._parallel.edge(pin.line, pin.level)

    def _transfer(self, event: I2cMessage | SpiTransfer) -> None:
        self._report.now = event.time
        if not self._power.admits_traffic():
            return
        if isinstance(event, I2cMessage):
            serial.receive_i2c(self._decoder, event)
        else:
            self._spi(event)
        self._decoder.flush()
        if event.failed:
            self._decoder.transfer_failed()

    def _spi(self, transfer: SpiTransfer) -> None:
        buses, wiring = self._chip.BUSES, self.wiring
        if wiring.bus == "spi":
            serial.judge_spi_clock(self._decoder, transfer, buses.spi, wiring.overclock)
            serial.receive_4wire(self._decoder, transfer, wiring.dc in self._power.high)
            if not transfer.failed:
                self._spi_busy_until = transfer.end
        elif buses.spi_3wire is None:
            self._report.violation("the chip has no 3-wire interface")
        else:
            serial.judge_spi_clock(self._decoder, transfer, buses.spi_3wire, wiring.overclock)
            serial.receive_3wire(self._decoder, transfer)
