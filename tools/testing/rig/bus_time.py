# SPDX-License-Identifier: GPL-2.0-only
"""What the scenes cost on the emulated board: modelled bus time, and instructions."""
import dataclasses
import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PIL import Image

from models import Panel
from models.wire import Event, I2cMessage, Mark, SpiTransfer
from rivals import luma_stream, mainline

from . import guest, pictures
from .board import MESSAGE_NS, Board, Site
from .boot import NO_FBCON
from .kernels import Kernel
from .recording import bus_time_ns
from .stage import Stage

Scenes = Mapping[str, Sequence[Image.Image]]
MOVING = ("clock", "dashboard", "sprite", "ticker", "console", "spectrum")
# luma.oled's nearest driver, for the chips that it lacks, and the glass that this one is for.
LUMA_STAND_INS = {"SSD1305": "ssd1306-panel", "SSD1315": "ssd1306-panel", "SSD1332": "ssd1331-panel",
                  "SSD1316": None}


@dataclass(frozen=True)
class Cost:
    """Of a mean frame, by scene. The first frame of a scene only sets it."""
    microseconds: dict[str, float]
    instructions: dict[str, float]
    # Whether every frame was on the model's glass.
    exact: bool = True

    @property
    def moving(self) -> float:
        return statistics.geometric_mean(self.microseconds[scene] for scene in MOVING)


def microseconds_of(events: Iterable[Event], message_ns: int = MESSAGE_NS) -> float:
    transfers = (event for event in events if isinstance(event, (I2cMessage, SpiTransfer)))
    return sum(bus_time_ns(transfer, message_ns) for transfer in transfers) / 1000


def _flip(kernel: Kernel, site: Site, scenes: Scenes, rival: bool, **options: Any) -> Cost:
    stage = Stage(site)
    folder = f"/sys/bus/{site.bus[:3]}/devices/{stage.board.device(site.name)}"
    files = {stage.film(frames): scene for scene, frames in scenes.items()}
    # fbcon would draw on mainline's panel, and its cursor's timer would count as a driver's instructions.
    recording = stage.boot(kernel, [stage.play(folder, "flip", frames, preload=1, measure=1)
                                    for frames in scenes.values()], arguments=NO_FBCON, **options)
    microseconds, instructions, start, exact = {}, {}, 0, True
    for mark in (event for event in recording.steps() if isinstance(event, Mark)):
        if mark.text.startswith("exit"):
            continue
        kind, _, file, number = mark.text.split()
        scene, traffic = files[file], recording.traffic[site.name]
        measured = len(scenes[scene]) - 1
        if kind == "busy":
            instructions[scene] = int(number) / measured
        elif number == "0":
            start = len(traffic)
        else:
            microseconds[scene] = microseconds_of(traffic[start:], site.message_ns) / measured
            exact &= stage.shows(site.name, scenes[scene][int(number)])
    if not rival:
        recording.check_rules()
        if not exact:
            raise AssertionError(f"{site.name} showed a wrong frame")
    return Cost(microseconds, instructions, exact)


def ours(kernel: Kernel, site: Site, scenes: Scenes) -> Cost:
    """By page flips without damage clips, at default settings but for the background refresh."""
    quiet = dataclasses.replace(site, properties={**site.properties, "solomon,refresh-period-ms": 0})
    return _flip(kernel, quiet, scenes, rival=False)


def of_mainline(kernel: Kernel, site: Site, scenes: Scenes) -> Cost | None:
    if site.bonded_glass().chip not in mainline.COMPATIBLES:
        return None
    modules = [guest.modules(kernel) / "oled-test-board.ko", *mainline.modules(kernel)]
    return _flip(kernel, mainline.site(site), scenes, rival=True, modules=modules)


def of_luma(site: Site, scenes: Scenes) -> Cost | None:
    model = LUMA_STAND_INS.get(site.bonded_glass().chip, site.model)
    if not model or not (hz := site.hz):
        return None
    site = dataclasses.replace(site, model=model, reset=False, glass={"max_master_current": 15})
    glass, wiring = site.bonded_glass(), Board([site]).wirings[site.name]
    microseconds, exact = {}, True
    for scene, frames in scenes.items():
        start, drawn = luma_stream.capture(glass.chip, (glass.width, glass.height), site.bus, hz, wiring, frames)
        panel = Panel(glass, wiring)
        for frame, events in zip([None, *frames], [start, *drawn]):
            for event in events:
                panel.feed(event)
            exact &= frame is None or np.array_equal(panel.picture(), pictures.expected(frame, panel.bits))
        microseconds[scene] = statistics.mean(map(microseconds_of, drawn[1:]))
    return Cost(microseconds, {}, exact)


def floor(site: Site, bits: int, scenes: Scenes) -> Cost:
    """The bytes of RAM that differ from the frame before, with no command, message or scroll."""
    byte_us = (9 if site.bus == "i2c" else 8) * 1e6 / (site.hz or 1)
    microseconds = {}
    for scene, frames in scenes.items():
        levels = np.stack([pictures.expected(frame, bits) for frame in frames])
        changed = levels[1:] != levels[:-1]
        count, height, width = changed.shape[:3]
        if bits == 16:
            changed_bytes = 2 * changed.any(axis=3).sum()
        elif bits == 4:
            changed_bytes = changed.reshape(count, height, width // 2, 2).any(axis=3).sum()
        else:
            changed_bytes = changed.reshape(count, height // 8, 8, width).any(axis=2).sum()
        microseconds[scene] = float(changed_bytes) * byte_us / count
    return Cost(microseconds, {})


# Every chip on each serial bus that its boards use, at the fastest clock that it allows.
SITES = [Site(f"{model.split('-')[0]}-{bus}", model, bus, hz=hz) for model, bus, hz in (
    ("ssd1306-panel", "i2c", 400_000), ("ssd1306-panel", "spi", 10_000_000), ("ssd1322-panel", "spi", 10_000_000),
    ("ssd1332-panel", "spi", 4_000_000), ("ssd1305-panel", "i2c", 400_000), ("ssd1305-panel", "spi", 4_000_000),
    ("ssd1316-panel", "i2c", 400_000), ("ssd1309-panel", "i2c", 400_000), ("ssd1309-panel", "spi", 10_000_000),
    ("ssd1315-panel", "i2c", 400_000), ("ssd1315-panel", "spi", 10_000_000), ("sh1106-panel", "i2c", 400_000),
    ("sh1106-panel", "spi", 4_000_000), ("ssd1327-panel", "i2c", 400_000), ("ssd1327-panel", "spi", 6_250_000),
    ("ssd1331-panel", "spi", 6_600_000), ("ssd1351-panel", "spi", 4_500_000))]
