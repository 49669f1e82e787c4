# SPDX-License-Identifier: GPL-2.0-only
"""Replays a boot while it runs, so that a question from the guest can be answered from the glass."""
import contextlib
import os
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from models import Panel
from models.wire import Mark

from .board import Board
from .recording import Recording

# Takes the key of the guest's `converse`, the text up to the prompt and the panels. Returns the keys to press.
User = Callable[[str, str, Mapping[str, Panel]], str]

CONTROL_C = "\x03"
CONTROL_D = "\x04"
POLL_SECONDS = 0.005


def _follow(board: Board, folder: Path, user: User, pipe: int, ended: threading.Event) -> None:
    recording = Recording(board, b"", "")
    # It must never run out of events, so it is only ever advanced to one that is there.
    steps = recording.steps()
    unread, replayed, trouble = b"", 0, None
    with open(folder / "recording", "rb") as file:
        while not ended.wait(POLL_SECONDS):
            unread += file.read()
            unread = unread[recording.extend(unread):]
            for event in recording.events[replayed:]:
                replayed += 1
                words = event.text.split(" ", 2) if isinstance(event, Mark) else [""]
                # After a fault of the models or of the user, the guest still needs answers in order to end.
                keys = CONTROL_C
                try:
                    if not trouble:
                        next(steps)
                        keys = user(words[1], words[2].replace("\r", ""), recording.panels) if words[0] == "ask" else ""
                except Exception as error:
                    trouble = error
                if words[0] == "ask":
                    os.write(pipe, keys.encode())
    if trouble:
        raise trouble


@contextlib.contextmanager
def answering(board: Board, folder: Path, user: User) -> Iterator[None]:
    """For as long as QEMU runs in `folder`."""
    os.mkfifo(folder / "answers")
    (folder / "recording").touch()
    pipe = os.open(folder / "answers", os.O_RDWR)
    ended = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        follower = pool.submit(_follow, board, folder, user, pipe, ended)
        try:
            yield
        finally:
            ended.set()
            follower.exception()
            os.close(pipe)
        follower.result()


def transcript(recording: Recording, key: str) -> str:
    """All that the terminal of one `converse` showed, the echo of the answers included."""
    texts = [words[2] for mark in recording.marks
             if len(words := mark.text.split(" ", 2)) == 3 and words[0] in ("ask", "said") and words[1] == key]
    return " ".join(texts).replace("\r", "")
