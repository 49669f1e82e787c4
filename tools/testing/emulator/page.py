# SPDX-License-Identifier: GPL-2.0-only
"""Serves the live page, to this machine alone."""
import base64
import contextlib
import dataclasses
import errno
import io
import json
import threading
from collections.abc import Iterator
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from PIL import Image

from . import Refusal
from .bench import Bench, Probe
from .camera import Camera, wait_for_next_picture

LOOPBACK = "127.0.0.1"
# A page that is still open finds the next run there.
USUAL_PORT = 8306
BUS_NAMES = {"i2c": "I2C", "spi": "SPI", "spi-3wire": "3-wire SPI", "8080": "an 8080 bus", "6800": "a 6800 bus"}
# For a browser that has stopped reading.
PATIENCE_SECONDS = 2


def _data_url(picture: Image.Image) -> str:
    file = io.BytesIO()
    picture.save(file, "PNG", compress_level=1)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()


def _facts(probe: Probe, rules: dict[str, int]) -> dict[str, Any]:
    attachment, glass = probe.attachment, probe.attachment.glass
    size = f"{glass.width * glass.pitch_mm[0]:.0f} by {glass.height * glass.pitch_mm[1]:.0f} mm"
    return {"name": attachment.name, "rules": rules, **dataclasses.asdict(probe.reading),
            "about": f"{glass.chip}, {glass.width}x{glass.height}, {size}, on {BUS_NAMES[attachment.wiring.bus]}"}


class _Server(ThreadingHTTPServer):
    bench: Bench
    camera: Camera
    ended: threading.Event
    # So that closing the server waits until each page has its last picture.
    daemon_threads = False


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = PATIENCE_SECONDS

    def handle(self) -> None:
        # A browser may go away at any moment.
        with contextlib.suppress(OSError):
            super().handle()

    def do_GET(self) -> None:
        # Another site's name can be made to lead to this address, and its scripts could then read the glass.
        if self.headers.get("Host", "").split(":")[0] not in (LOOPBACK, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif self.path == "/":
            self._start("text/html; charset=utf-8")
            self.wfile.write(Path(__file__).with_name("page.html").read_bytes())
        elif self.path == "/events":
            self._start("text/event-stream")
            self._stream()
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _start(self, content_type: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", content_type)
        self.send_header("Cache-Control", "no-store")
        self.end_headers()

    def _stream(self) -> None:
        """Each event has the facts of every panel, and the pictures that have changed."""
        bench = self.server.bench
        sent: list[Image.Image | None] = [None] * len(bench.probes)
        readings: list[object] = [None] * len(bench.probes)
        running = True
        while running:
            running = wait_for_next_picture(self.server.ended)
            pictures = self.server.camera.pictures()
            latest: list[object] = [probe.reading for probe in bench.probes]
            # A new reading comes every second, so a browser that has gone is soon noticed.
            if running and all(new is old for new, old in zip((*pictures, *latest), (*sent, *readings))):
                continue
            panels = [{**_facts(probe, rules), "picture": None if picture is old else _data_url(picture)}
                      for probe, rules, picture, old in zip(bench.probes, bench.rules(), pictures, sent)]
            self.wfile.write(f"retry: 500\ndata: {json.dumps({'running': running, 'panels': panels})}\n\n".encode())
            sent, readings = list(pictures), latest

    def log_message(self, format: str, *arguments: Any) -> None:
        """The terminal belongs to the user's program."""


def _listen(port: int | None) -> _Server:
    try:
        return _Server((LOOPBACK, USUAL_PORT if port is None else port), _Handler)
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _listen(0)
        raise Refusal(f"PORT: cannot listen on port {port}: {error.strerror}") from None


@contextlib.contextmanager
def served(port: int | None, bench: Bench, camera: Camera, ended: threading.Event) -> Iterator[str]:
    """Gives the page's address. `ended` must be set before this is left."""
    with _listen(port) as server:
        server.bench, server.camera, server.ended = bench, camera, ended
        threading.Thread(target=server.serve_forever, args=(0.1,)).start()
        try:
            yield f"http://{LOOPBACK}:{server.server_port}/"
        finally:
            server.shutdown()
