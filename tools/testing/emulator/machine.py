# SPDX-License-Identifier: GPL-2.0-only
"""Runs QEMU, and feeds the bench with what the board records."""
import collections
import contextlib
import os
import shlex
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from models.wire import Mark
from rig import boot
from rig.board import Board
from rig.host import CPUS
from rig.pi_boot import MAX_LINE
from rig.recording import Recording

from .bench import Bench
from .plan import Plan
from .streams import Streams
from .system import LAYERS

BOARD_CPUS = min(CPUS, 4)
BOARD_MEGABYTES = 1024
# QEMU would let its translated code grow to a gigabyte.
CODE_CACHE_MEGABYTES = 256
KEPT_LOG_LINES = 200
CHUNK = 65536


class Machine:
    """What is known of the running board."""

    def __init__(self) -> None:
        # The words after each kind of mark that the board's script has made: see `start` and `inside`.
        self.marks: dict[str, str] = {}
        self.log: collections.deque[str] = collections.deque(maxlen=KEPT_LOG_LINES)
        self.stopped = threading.Event()
        # What the board and QEMU last printed, once they have stopped.
        self.last_words = ""

    def follow(self, recording: Path, bench: Bench) -> None:
        """The recording is a pipe, so it takes no room, and the board waits when the models fall behind."""
        reader, unread, output = Recording(Board([]), b"", ""), b"", ""
        try:
            with open(recording, "rb", buffering=0) as pipe:
                while chunk := pipe.read(CHUNK):
                    unread += chunk
                    unread = unread[reader.extend(unread):]
                    events, log, printed = reader.take()
                    bench.feed(events)
                    self.log += log
                    self.last_words = output = (output + printed)[-CHUNK:]
                    for mark in (event for event in events if isinstance(event, Mark)):
                        kind, _, words = mark.text.partition(" ")
                        self.marks[kind] = words
        finally:
            self.stopped.set()


def _files(plan: Plan, command: str, streams: Streams) -> dict[str, bytes]:
    columns, rows = shutil.get_terminal_size()
    settings = {"devices": " ".join(plan.lines), "on_terminal": " ".join(streams.on_terminal), "command": command,
                "rows": str(rows), "columns": str(columns), "TERM": os.environ.get("TERM", "dumb")}
    zone = Path("/etc/localtime")
    return {"settings": os.fsencode("".join(f"{name}={shlex.quote(value)}\n" for name, value in settings.items())),
            "config.txt": "".join(f"{line}\n" for line in _config_txt(plan)).encode(),
            **({"localtime": zone.read_bytes()} if zone.exists() else {}),
            "script": Path(__file__).with_name("start").read_bytes(),
            "inside": Path(__file__).with_name("inside").read_bytes()}


def _config_txt(plan: Plan) -> Iterator[str]:
    """oledctl reads and saves the lines there, as on a Pi, where a line has a limit."""
    yield from ("dtparam=i2c_arm=on", "dtparam=spi=on")
    for line in plan.lines.values():
        whole = f"dtoverlay={line}"
        if len(whole) <= MAX_LINE:
            yield whole
        else:
            yield from (f"dtoverlay={line.overlay}", *(f"dtparam={word}" for word in line.words))
        yield "dtoverlay="


@contextlib.contextmanager
def running(system: Path, plan: Plan, share: Path, command: str, streams: Streams, bench: Bench) -> Iterator[Machine]:
    machine = Machine()
    with tempfile.TemporaryDirectory(prefix="drm-oled-") as name, ThreadPoolExecutor(1) as pool:
        folder = Path(name)
        boot.pack(folder, system / "initramfs", _files(plan, command, streams))
        (folder / "board.dtb").write_bytes(plan.devicetree(BOARD_CPUS))
        qemu = [*boot.qemu_command(system / "kernel", folder / "board.dtb", BOARD_MEGABYTES, BOARD_CPUS,
                                   "oled_core.console=0"),
                "-accel", f"tcg,tb-size={CODE_CACHE_MEGABYTES}", *streams.qemu_options(),
                *boot.share_options("share", share, writable=True),
                *(word for layer in LAYERS for word in boot.share_options(layer, (system / layer).resolve()))]
        os.mkfifo(folder / "recording")
        follower = pool.submit(machine.follow, folder / "recording", bench)
        # QEMU holds the pipe from its start, so that the pipe ends whenever QEMU does. It has a session of its own,
        # so that Ctrl-C does not end it ahead of the user's program, and it dies if this process is killed.
        with open(folder / "recording", "wb") as pipe, open(folder / "qemu.log", "wb") as log:
            process = subprocess.Popen(["setpriv", "--pdeathsig", "KILL", *qemu], cwd=folder, start_new_session=True,
                                       stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                                       pass_fds=[pipe.fileno(), *streams.qemu_files])
        try:
            yield machine
        finally:
            process.kill()
            process.wait()
            follower.result()
            for file in (folder / "console", folder / "qemu.log"):
                machine.last_words += file.read_text(errors="replace") if file.exists() else ""
