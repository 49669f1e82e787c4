# SPDX-License-Identifier: GPL-2.0-only
"""The glass of the boards that the overlays have presets for."""
from typing import Any

from models import GLASSES, Wiring

from .board import PUMP_CHIPS, Site

# How each board's glass is bonded, where that is not how its chip's common glass is.
BOARDS: dict[str, dict[str, Any]] = {
    "ssd1306-128x32": dict(height=32, com_pins=0, max_contrast=(0x8f,)),
    "ssd1306-96x16": dict(width=96, height=16, com_pins=0, max_contrast=(0xaf,)),
    "ssd1306-64x48": dict(width=64, height=48, col_offset=32),
    "ssd1306-64x32": dict(width=64, height=32, col_offset=32),
    "ssd1315-72x40": dict(width=72, height=40, col_offset=28, settings={0xad: b"\x30"}),
    "sh1106-128x64": {},
    "ssd1309-128x64": {},
    "ssd1305-128x32": dict(height=32, col_offset=4, settings={0xd5: b"\x80", 0xd9: b"\xd2", 0xdb: b"\x34"}),
    "ssd1322-256x64": dict(max_contrast=(0x9f,)),
    "ssd1327-128x128": {},
    "ssd1331-96x64": {},
    "ssd1351-128x128": dict(colour_order="RGB"),
    "ssd1351-128x96": dict(height=96, colour_order="RGB"),
}


def bare_site(name: str, preset: str, bus: int, address: int = 0x3c, **host: Any) -> Site:
    """A four-pin board that no node describes, on a bus at 100 kHz where nothing else answers.

    `preset` is a board or a controller, and `host` changes the bus's node.
    """
    model = f"{preset.split('-')[0]}-panel"
    wiring = Wiring("i2c", bus, address, external_vcc=GLASSES[model].chip not in PUMP_CHIPS)
    return Site(name, model, "i2c", hz=100_000, glass=BOARDS.get(preset, {}), wiring=wiring,
                host={"status": '"okay"', "test,addresses": address,
                      **{key.replace("_", ","): value for key, value in host.items()}})


def plug(bus: int, action: str = "bind") -> str:
    """A line for the guest's script that makes an I2C adapter appear, or with "unbind" go."""
    return f"echo test-i2c{bus} >/sys/bus/platform/drivers/test-i2c/{action}"
