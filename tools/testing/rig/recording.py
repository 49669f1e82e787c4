# SPDX-License-Identifier: GPL-2.0-only
"""What a boot left behind, and its replay on the models."""
import errno
import math
import re
import struct
from collections import defaultdict
from collections.abc import Iterator

from models import Panel
from models.wire import Event, I2cMessage, Mark, Pin, SpiTransfer

from .board import MESSAGE_NS, Board, lines_of

# struct board_record and enum board_kind of board/board.h
RECORD = struct.Struct("<QQIIHBBBBBx")
PIN, I2C, SPI, MARK, OUTPUT, KERNEL = range(6)
# What the DRM, driver and SPI cores log under the panel's name.
OTHERS_LINES = r"\[drm\]|probe with driver|SPI transfer failed"


def bus_time_ns(transfer: I2cMessage | SpiTransfer, message_ns: int = MESSAGE_NS) -> float:
    """The benchmark's model: the clocks on the wire, and a fixed time for starting a message."""
    if isinstance(transfer, I2cMessage):
        clocks = 9 * len(transfer.data) + 11 + (9 * transfer.read + 10 if transfer.read else 0)
    else:
        clocks = 9 * len(transfer.data) // 2 if transfer.bits_per_word == 9 else 8 * len(transfer.data)
    return clocks * 1e9 / transfer.hz + message_ns


class Recording:
    def __init__(self, board: Board, raw: bytes, console: str) -> None:
        self.board = board
        self.console = console
        self.events: list[Event] = []
        # What the script printed.
        self.output = ""
        # The kernel's lines.
        self.log: list[str] = []
        # The models and the transfers that each has taken, as far as a replay has got.
        self.panels: dict[str, Panel] = {}
        self.traffic: dict[str, list[I2cMessage | SpiTransfer]] = {}
        self.extend(raw)
        self.marks = [event for event in self.events if isinstance(event, Mark)]
        # What the script kept with `record`.
        self.values = {words[1]: "".join(words[2:]) for mark in self.marks
                       if (words := mark.text.split(" ", 2))[0] == "record"}

    def extend(self, raw: bytes) -> int:
        """Adds the whole records to `events`, and returns how many bytes they had."""
        at = 0
        while at + RECORD.size <= len(raw):
            time, end, length, hz, unit, kind, bus, value, mode, failed = RECORD.unpack_from(raw, at)
            if at + RECORD.size + length > len(raw):
                break
            at += RECORD.size + length
            data = raw[at - length:at]
            if kind == PIN:
                self.events.append(Pin(time, unit, bool(value), bool(failed), bool(mode)))
            elif kind == I2C:
                self.events.append(I2cMessage(time, end, bus, unit, hz, data, bool(failed), value))
            elif kind == SPI:
                self.events.append(SpiTransfer(time, end, bus, unit, hz, value, data, bool(failed), mode))
            elif kind == MARK:
                self.events.append(Mark(time, data.decode(errors="replace").rstrip()))
            elif kind == OUTPUT:
                self.output += data.decode(errors="replace")
            else:
                self.log.append(re.sub(r"^\[[ \d.]+\] ", "", data.decode(errors="replace")).rstrip())
        return at

    def take(self) -> tuple[list[Event], list[str], str]:
        """Hands over `events`, `log` and `output`, and forgets them. This is for a boot too long to keep."""
        taken = self.events, self.log, self.output
        self.events, self.log, self.output = [], [], ""
        return taken

    def messages(self, name: str) -> list[str]:
        """What the driver logged for a site."""
        prefix = re.compile(rf"oled-\w+ {re.escape(self.board.device(name))}: (?!{OTHERS_LINES})")
        lines = [line[found.end():] for line in self.log if (found := prefix.match(line))]
        # Only some kernels print errors by name.
        return [re.sub(r"(?:(?<=error -)|(?<=\(-))\d+", lambda number: errno.errorcode[int(number[0])], line)
                for line in lines]

    def time(self, text: str) -> int:
        """Of the first mark with that text."""
        return next(mark.time for mark in self.marks if mark.text == text)

    def failures(self, name: str) -> int:
        """How many of a site's transfers and writes to its GPIOs failed. The replay must be over."""
        lines = lines_of(self.board.wirings[name])
        writes = [event for event in self.events if isinstance(event, Pin) and event.line in lines]
        return sum(write.failed for write in writes) + sum(transfer.failed for transfer in self.traffic[name])

    def lines_high(self, until: float = math.inf) -> set[int]:
        levels = {event.line: event.level for event in self.events if isinstance(event, Pin) and event.time <= until}
        return {line for line, level in levels.items() if level}

    def steps(self) -> Iterator[Event]:
        """Feeds fresh models, yielding each event after they have taken it."""
        self.panels = {name: Panel(site.bonded_glass(), self.board.wirings[name])
                       for name, site in self.board.sites.items()}
        self.traffic = {name: [] for name in self.panels}
        on_line, on_bus = defaultdict(list), {}
        for name, wiring in self.board.wirings.items():
            on_bus[wiring.bus[:3], wiring.bus_number, wiring.address] = name
            for line in lines_of(wiring):
                on_line[line].append(self.panels[name])

        for event in self.events:
            if isinstance(event, Pin):
                for panel in on_line[event.line]:
                    panel.feed(event)
            elif not isinstance(event, Mark):
                place = ("i2c", event.bus, event.address) if isinstance(event, I2cMessage) else \
                    ("spi", event.bus, event.chip_select)
                if place in on_bus:
                    self.panels[on_bus[place]].feed(event)
                    self.traffic[on_bus[place]].append(event)
                elif not (isinstance(event, I2cMessage) and
                          (event.failed and not event.data or place[1:] in self.board.neighbours)):
                    raise AssertionError(f"traffic for {place}, where there is no panel")
            yield event

    def replay(self) -> Iterator[Mark]:
        """Yields each mark with `panels` as they were then. At the end, fails if a datasheet rule was broken."""
        yield from (event for event in self.steps() if isinstance(event, Mark))
        self.check_rules()

    def check_leaks(self) -> None:
        """For a script that called `scan_for_leaks`."""
        if (self.values["leaks"], self.values["leaks.status"]) != ("", "0"):
            raise AssertionError(f"kmemleak found:\n{self.values['leaks']}")

    def check_rules(self) -> None:
        broken = [f"{name}: {rule}" for name, panel in self.panels.items() for rule in panel.violations[:5]]
        if broken:
            raise AssertionError("datasheet rules were broken:\n" + "\n".join(broken))
