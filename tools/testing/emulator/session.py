# SPDX-License-Identifier: GPL-2.0-only
"""One run of the board, from its boot to the end of the user's program."""
import re
import signal
import sys
import threading
import time
from collections.abc import Callable
from types import FrameType

from . import Refusal
from .machine import Machine
from .plan import Plan
from .streams import Streams

CONTROL_C = b"\x03"
CONTROL_BRACKET = b"\x1d"
# For a program to tidy up after Ctrl-C.
GRACE_SECONDS = 3
POLL_SECONDS = 0.02
# As a shell has it.
SIGNAL_STATUS = 128


class BoardStopped(Exception):
    """The board stopped before the program had ended."""


class Session:
    """From its making, SIGINT, SIGTERM and SIGHUP only ask it to end, so that every clean-up runs."""

    def __init__(self, streams: Streams, is_shell: bool) -> None:
        self._streams = streams
        self._is_shell = is_shell
        self._started = self._left_by_key = False
        # When to stop waiting for the board, and the signal that is the cause.
        self._deadline: float | None = None
        self._signal = signal.SIGINT
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self._on_signal)

    def _stop_within(self, seconds: float, cause: signal.Signals) -> None:
        """A second request does not wait."""
        self._deadline, self._signal = time.monotonic() + (seconds if self._deadline is None else 0), cause

    def _on_signal(self, number: int, _: FrameType | None) -> None:
        gently = self._started and number == signal.SIGINT and not self._is_shell
        if gently:
            self._streams.press(CONTROL_C)
        self._stop_within(GRACE_SECONDS if gently else 0, signal.Signals(number))

    def _on_keys(self, keys: bytes) -> None:
        if CONTROL_BRACKET in keys:
            self._left_by_key = True
            self._stop_within(0, signal.SIGINT)
        elif CONTROL_C in keys and not self._is_shell:
            self._stop_within(GRACE_SECONDS, signal.SIGINT)

    def _wait(self, machine: Machine, done: Callable[[], bool]) -> bool:
        """Returns False if the user has ended the run."""
        while not done():
            if self._deadline is not None and time.monotonic() >= self._deadline:
                return False
            if machine.stopped.wait(POLL_SECONDS) and not done():
                raise BoardStopped
        return True

    def boot(self, machine: Machine, plan: Plan) -> bool:
        """Waits until the program is about to start. Returns False if the user has ended the run."""
        if not self._wait(machine, lambda: "ready" in machine.marks or "refused" in machine.marks):
            return False
        if device := machine.marks.get("refused"):
            raise Refusal(f"PANEL: the driver refuses {plan.lines[device]}: {_reason(machine, device)}")
        return True

    def run(self, machine: Machine, ended: threading.Event) -> None:
        """Sets `ended` as soon as the program has, and then waits for the rest of its output."""
        self._started = True
        with self._streams.joined(self._on_keys, lambda: self._stop_within(0, signal.SIGPIPE)):
            if self._wait(machine, lambda: "ended" in machine.marks):
                ended.set()
                self._wait(machine, lambda: "flushed" in machine.marks and self._streams.drained())
        if self._left_by_key:
            print(file=sys.stderr)

    def status(self, machine: Machine) -> int:
        """Leaving a shell at the keyboard is no failure, whatever became of its last command."""
        if self._is_shell and self._streams.has_keyboard and (self._left_by_key or "ended" in machine.marks):
            return 0
        return int(machine.marks.get("ended", SIGNAL_STATUS + self._signal))


def _reason(machine: Machine, device: str) -> str:
    """The driver's last line about the device, ahead of the kernel's own."""
    prefix = re.compile(rf"oled-\w+ {re.escape(device)}: (?!probe with driver)(error -\w+: )?")
    lines = [line[found.end():] for line in machine.log if (found := prefix.match(line))]
    return lines[-1] if lines else "a pin or a supply is not available"
