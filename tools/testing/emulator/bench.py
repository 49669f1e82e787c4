# SPDX-License-Identifier: GPL-2.0-only
"""The models on the board's wires, fed while the board runs. Nothing here grows with the length of a run."""
import collections
import dataclasses
import threading
from dataclasses import dataclass

from models import Panel
from models.chip import Light
from models.wire import Event, I2cMessage, Mark, Pin, SpiTransfer
from rig.recording import bus_time_ns

from .plan import Attachment

MOST_RULES = 50


@dataclass(frozen=True)
class Reading:
    """Of the last second or so."""
    # None while no driver is bound.
    frames_per_second: float | None = None
    # The share of the time that the panel's transfers took. A parallel bus has no clock, and so none.
    bus_load: float | None = None
    bus_hz: int | None = None
    pixel_bytes_per_second: float = 0


class Probe:
    """Watches one piece of glass."""

    def __init__(self, attachment: Attachment) -> None:
        self.attachment = attachment
        self.panel = Panel(attachment.glass, attachment.wiring)
        self.reading = Reading()
        # How often each rule was broken.
        self.rules: collections.Counter[str] = collections.Counter()
        self._hz: int | None = None
        self._busy_ns = 0.0
        self._last_time = self._last_bytes = 0
        self._last_frames: int | None = None

    def feed(self, event: Event) -> None:
        if isinstance(event, Pin) and event.line in self.attachment.active_low:
            event = dataclasses.replace(event, level=not event.level)
        elif isinstance(event, (I2cMessage, SpiTransfer)) and self.panel.hears(event):
            self._busy_ns += bus_time_ns(event)
            self._hz = event.hz
        self.panel.feed(event)

    def tidy(self) -> None:
        """Empties the lists that the model keeps for tests."""
        for violation in self.panel.violations:
            rule = violation.partition(" s: ")[2]
            if rule in self.rules or len(self.rules) < MOST_RULES:
                self.rules[rule] += 1
        self.panel.violations.clear()
        self.panel.commands.clear()

    def take_reading(self, time: int, frames: int | None) -> None:
        """`frames` is the driver's own count, which starts again when it binds."""
        elapsed_ns = time - self._last_time
        new_frames = None if frames is None else max(frames - (self._last_frames or 0), 0)
        # A long transfer counts when it starts, and its time carries over into the next reading.
        busy_ns = min(self._busy_ns, elapsed_ns)
        self.reading = Reading(None if new_frames is None else new_frames * 1e9 / elapsed_ns,
                               None if self.attachment.wiring.data else busy_ns / elapsed_ns, self._hz,
                               (self.panel.data_bytes - self._last_bytes) * 1e9 / elapsed_ns)
        self._busy_ns -= busy_ns
        self._last_time, self._last_bytes, self._last_frames = time, self.panel.data_bytes, frames


class Bench:
    """One thread feeds it, and others look at it."""

    def __init__(self, attachments: list[Attachment]) -> None:
        self.probes = [Probe(attachment) for attachment in attachments]
        self._lock = threading.Lock()

    def feed(self, events: list[Event]) -> None:
        with self._lock:
            for event in events:
                if not isinstance(event, Mark):
                    for probe in self.probes:
                        probe.feed(event)
                elif event.text.startswith("frames"):
                    counts = dict(word.split("=") for word in event.text.split()[1:])
                    for probe in self.probes:
                        count = counts.get(probe.attachment.device)
                        probe.take_reading(event.time, None if count is None else int(count))
            for probe in self.probes:
                probe.tidy()

    def lights(self) -> list[Light]:
        """Of each piece of glass, the way up that it is mounted."""
        with self._lock:
            return [probe.attachment.mounting.as_seen(probe.panel.light()) for probe in self.probes]

    def rules(self) -> list[dict[str, int]]:
        with self._lock:
            return [dict(probe.rules) for probe in self.probes]
