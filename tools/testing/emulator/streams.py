# SPDX-License-Identifier: GPL-2.0-only
"""Joins this process's input and outputs to those of the program on the board.

Whichever of the three is a terminal is joined to the board's terminal. Each other one has a port of its own, which
carries any bytes unchanged, and the end of the input.
"""
import contextlib
import os
import select
import socket
import termios
import threading
import tty
from collections.abc import Callable, Iterator

STDIN, STDOUT, STDERR = range(3)
PORTS = {STDIN: "stdin", STDOUT: "stdout", STDERR: "stderr"}
TERMINAL = "terminal"
CHUNK = 65536
# In the list of termios.tcgetattr().
OUTPUT_MODES = 1
# Once the program has ended, this long a silence shows that QEMU holds no more of its output.
SILENCE_SECONDS = 0.1


def _has_keyboard() -> bool:
    """A job in the background may not read its terminal."""
    with contextlib.suppress(OSError):
        return os.tcgetpgrp(STDIN) == os.getpgrp()
    return os.isatty(STDIN)


class Streams:
    def __init__(self) -> None:
        self.has_keyboard = _has_keyboard()
        self._screens = [number for number in (STDOUT, STDERR) if os.isatty(number)]
        # Ours and QEMU's.
        self._pairs = {name: socket.socketpair() for name in (TERMINAL, *PORTS.values())}
        self._ended = threading.Event()
        self._printers: list[threading.Thread] = []

    @property
    def on_terminal(self) -> list[str]:
        """The names of those that are joined to the board's terminal."""
        return [PORTS[number] for number in (*[STDIN] * self.has_keyboard, *self._screens)]

    @property
    def qemu_files(self) -> list[int]:
        return [theirs.fileno() for _, theirs in self._pairs.values()]

    def qemu_options(self) -> list[str]:
        options = ["-device", "virtio-serial-device"]
        for name, (_, theirs) in self._pairs.items():
            device = "virtconsole" if name == TERMINAL else f"virtserialport,name={name}"
            options += ["-chardev", f"socket,id={name},fd={theirs.fileno()}", "-device", f"{device},chardev={name}"]
        return options

    def press(self, keys: bytes) -> None:
        """As on the board's keyboard. They are lost if the board is not listening."""
        with contextlib.suppress(OSError):
            self._pairs[TERMINAL][0].send(keys, socket.MSG_DONTWAIT)

    def _print(self, port: socket.socket, output: int, on_closed: Callable[[], None]) -> None:
        try:
            with open(output, "wb", closefd=False) as file:
                while True:
                    was_over = self._ended.is_set()
                    if select.select([port], [], [], SILENCE_SECONDS)[0]:
                        file.write(port.recv(CHUNK))
                        file.flush()
                    elif was_over:
                        return
        except OSError:
            on_closed()

    def _make_raw(self) -> None:
        output_modes = termios.tcgetattr(STDIN)[OUTPUT_MODES]
        tty.setraw(STDIN, termios.TCSADRAIN)
        # What goes into a pipe may come out on this terminal, as with tee, and needs its line ends handled there.
        if len(self._screens) < 2:
            settings = termios.tcgetattr(STDIN)
            settings[OUTPUT_MODES] = output_modes
            termios.tcsetattr(STDIN, termios.TCSANOW, settings)

    def _type(self, on_keys: Callable[[bytes], None]) -> None:
        with contextlib.suppress(OSError):
            while keys := os.read(STDIN, CHUNK):
                self.press(keys)
                on_keys(keys)

    def _feed(self) -> None:
        port = self._pairs[PORTS[STDIN]][0]
        with contextlib.suppress(OSError):
            while not os.isatty(STDIN) and (data := os.read(STDIN, CHUNK)):
                port.sendall(data)
        port.shutdown(socket.SHUT_WR)

    @contextlib.contextmanager
    def joined(self, on_keys: Callable[[bytes], None], on_closed: Callable[[], None]) -> Iterator[None]:
        """`on_keys` hears what the user types, and `on_closed` that nothing takes an output any more."""
        outputs = {PORTS[number]: number for number in (STDOUT, STDERR)}
        if self._screens:
            outputs[TERMINAL] = self._screens[0]
        for name, output in outputs.items():
            self._printers.append(threading.Thread(target=self._print, args=(self._pairs[name][0], output, on_closed),
                                                   daemon=True))
            self._printers[-1].start()
        with contextlib.ExitStack() as undo:
            if self.has_keyboard:
                undo.callback(_restore, termios.tcgetattr(STDIN))
                self._make_raw()
            threading.Thread(target=lambda: self._type(on_keys) if self.has_keyboard else self._feed(),
                             daemon=True).start()
            try:
                yield
            finally:
                self._ended.set()

    def drained(self) -> bool:
        """Tells that the program has ended. Returns whether all its output has been passed on."""
        self._ended.set()
        return not any(printer.is_alive() for printer in self._printers)


def _restore(settings: list[int | list[bytes | int]]) -> None:
    # The terminal may have been closed.
    with contextlib.suppress(termios.error):
        termios.tcsetattr(STDIN, termios.TCSANOW, settings)
