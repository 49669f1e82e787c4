# SPDX-License-Identifier: GPL-2.0-only
"""Takes pictures of the glass, for the page and the GIF."""
import dataclasses
import threading
import time

import numpy as np
from PIL import Image

from models import render
from models.chip import Light

from .bench import Bench
from .plan import Attachment

PICTURES_PER_SECOND = 25
SCALE = 4


def _picture(light: Light, attachment: Attachment) -> Image.Image:
    glass = attachment.glass
    if attachment.mounting.degrees % 180:
        glass = dataclasses.replace(glass, pitch_mm=(glass.pitch_mm[1], glass.pitch_mm[0]))
    return render(light, glass, SCALE)


class Camera:
    """Draws only when it is asked, so a run that nobody watches leaves the processor to the board."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._lock = threading.Lock()
        self._lights: list[Light] = [np.empty(0)] * len(bench.probes)
        self._pictures: list[Image.Image] = [Image.new("RGB", (0, 0))] * len(bench.probes)
        # Whether any glass has given light.
        self.has_seen_light = False

    def pictures(self) -> list[Image.Image]:
        """One for each piece of glass. It is the same object as before while that glass has not changed."""
        with self._lock:
            for number, (light, probe) in enumerate(zip(self._bench.lights(), self._bench.probes)):
                if not np.array_equal(light, self._lights[number]):
                    self._lights[number], self._pictures[number] = light, _picture(light, probe.attachment)
                    self.has_seen_light |= bool(light.any())
            return list(self._pictures)


def wait_for_next_picture(ended: threading.Event) -> bool:
    """Returns False once the run has ended."""
    period = 1 / PICTURES_PER_SECOND
    return not ended.wait(period - time.monotonic() % period)
