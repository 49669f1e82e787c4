# SPDX-License-Identifier: GPL-2.0-only
"""What the scenes cost a luma.oled program, by itself and under oledctl run."""
from rivals.yardsticks import Scenes

from . import presets
from .board import Site
from .bus_time import Cost, microseconds_of
from .userland_boot import run_script

BUSES = {"under oledctl run": 1, "by itself": 2}


def measure(chip: str, scenes: Scenes) -> dict[str, Cost]:
    """On I2C at 400 kHz. Fails unless every frame was on the glass, both ways."""
    sites = [Site("bus1", f"{chip}-panel", "i2c", properties={"solomon,refresh-period-ms": 0}),
             presets.bare_site("bus2", chip, 2, **{"clock-frequency": 400_000})]
    program = f"/programs/luma-play.py {chip} {{}} rdwr {' '.join(scenes)}"
    files = {name: b"".join(frame.convert("1").tobytes() for frame in frames) for name, frames in scenes.items()}
    outcome = run_script(sites, f"modprobe i2c-dev; oledctl run -- {program.format(1)}; {program.format(2)}", files,
                         kernel_modules=["i2c-dev"], check_rules=False)

    def microseconds(bus: int, scene: str) -> float:
        marks = [f"{chip} {bus} rdwr {scene} {number}" for number in range(len(scenes[scene]))]
        for mark, frame in zip(marks, scenes[scene]):
            if not outcome.shows(mark, f"bus{bus}", frame):
                raise AssertionError(f"a wrong frame at {mark}")
        first, last = outcome.recording.time(marks[0]), outcome.recording.time(marks[-1])
        during = (event for event in outcome.recording.events if first < event.time < last)
        return microseconds_of(during) / (len(marks) - 1)

    return {way: Cost({scene: microseconds(bus, scene) for scene in scenes}, {}) for way, bus in BUSES.items()}
