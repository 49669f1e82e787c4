# SPDX-License-Identifier: GPL-2.0-only
"""The shipped overlays on QEMU's Pi 3, over the real spi-bcm2835 and i2c-bcm2835."""
import numpy as np
import pytest

from models import GLASSES, Panel, Wiring
from rig import pi3, pi_trees, pictures
from rig.boot import KERNEL_TROUBLE

PANELS = {
    "1-003c": ("oled-i2c,speed=400000", "ssd1306-panel", Wiring("i2c", bus_number=1, address=0x3c)),
    "spi0.0": ("oled-spi,mcot256064c1y,vcc_pin=23", "mcot256064c1y",
               Wiring("spi", dc=24, reset=25, rails={"vcc": 23}, external_vcc=True)),
}


@pytest.mark.parametrize("base", [pi_trees.OWN, *{pi3.REAL_TREE}.intersection(pi_trees.real())])
def test_both_buses_light_a_panel(base):
    panels = {name: Panel(GLASSES[model], wiring) for name, (_, model, wiring) in PANELS.items()}
    frames = {name: pictures.noise(panel.glass.width, panel.glass.height) for name, panel in panels.items()}

    events, console = pi3.boot(base, [line for line, _, _ in PANELS.values()],
                               "\n".join(f"dd if={name} of=$(fb {name}) bs=1M conv=fsync" for name in PANELS),
                               {name: pictures.encode([frame]) for name, frame in frames.items()})

    assert "I2C at 400 kHz" in console and not KERNEL_TROUBLE.search(console), console
    for name, panel in panels.items():
        for event in events:
            panel.feed(event)
        assert np.array_equal(panel.picture(), pictures.expected(frames[name], panel.bits)), name
        assert panel.violations == []
