# SPDX-License-Identifier: GPL-2.0-only
"""Runs a shell or a command on the emulated board, and shows the glass live. "make run" calls this."""
import argparse
import contextlib
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from emulator import Refusal, film, machine, page, plan, system
from emulator.bench import Bench
from emulator.camera import Camera
from emulator.session import SIGNAL_STATUS, BoardStopped, Session
from emulator.streams import Streams
from rig.host import CommandError, progress

# As env and timeout have it, so that it is no status that programs use.
OWN_FAILURE = 125


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Documentation/using/emulator.md has the details.")
    for name, about in {"panel": "overlay lines, such as oled-spi,ssd1322,rotate=180",
                        "glass": "what is attached, if not what the lines describe",
                        "cmd": "a command to run in place of a shell", "packages": "Debian packages to add",
                        "share": "the folder that the board sees as /share; by default the current one",
                        "gif": "a file that gets a recording", "port": "the port of the live page"}.items():
        parser.add_argument(f"--{name}", default="", help=about)
    return parser.parse_args()


def path_of(text: str) -> Path:
    return Path(os.path.expanduser(text)).resolve()


def shared_folder(text: str) -> Path:
    if not (folder := path_of(text)).is_dir():
        raise Refusal(f"SHARE: {folder} is not a folder")
    return folder


def port_number(text: str) -> int | None:
    if text and not (text.isdecimal() and int(text) <= 65535):
        raise Refusal(f'PORT: "{text}" is not a number from 0 to 65535')
    return int(text) if text else None


def report_rules(bench: Bench) -> None:
    for probe, rules in zip(bench.probes, bench.rules()):
        for rule, count in rules.items():
            progress(f"{probe.attachment.name} saw a datasheet rule broken: {rule}" + f" ({count} times)" * (count > 1))


def emulate(arguments: argparse.Namespace) -> int:
    wanted = plan.make(arguments.panel, arguments.glass)
    share, port, command = shared_folder(arguments.share), port_number(arguments.port), arguments.cmd.strip()
    packages = system.package_names(arguments.packages)
    if gif := arguments.gif and path_of(arguments.gif):
        film.check_writable(gif)
    prepared = system.prepared(packages)

    bench, streams, ended = Bench(wanted.attachments), Streams(), threading.Event()
    camera, session = Camera(bench), Session(streams, is_shell=not command)
    recording = None
    with contextlib.ExitStack() as stack:
        address = stack.enter_context(page.served(port, bench, camera, ended))
        stack.callback(ended.set)
        progress(f"Starting the board. Watch the glass at {address}")
        board = stack.enter_context(machine.running(prepared, wanted, share, command, streams, bench))
        pool = stack.enter_context(ThreadPoolExecutor(1))
        stack.callback(ended.set)
        try:
            if session.boot(board, wanted):
                recording = pool.submit(film.record, gif, camera, ended) if gif else None
                if not command and streams.has_keyboard:
                    progress(f"This is the board's shell, and /share is {share}. Type exit or press Ctrl-] to end it.")
                session.run(board, ended)
        except BoardStopped:
            stack.close()
            raise Refusal("the board stopped. Its last lines were:\n"
                          + "\n".join(board.last_words.splitlines()[-20:])) from None
    report_rules(bench)
    if recording:
        recording.result()
        progress(f"The recording is in {gif}")
    return session.status(board)


def main() -> int:
    # Until the board starts, these end the run as Ctrl-C does.
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    try:
        return emulate(parse_arguments())
    except (Refusal, CommandError) as error:
        print(error, file=sys.stderr)
        return OWN_FAILURE
    except KeyboardInterrupt:
        return SIGNAL_STATUS + signal.SIGINT


if __name__ == "__main__":
    sys.exit(main())
