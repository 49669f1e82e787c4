# SPDX-License-Identifier: GPL-2.0-only
"""The glass of the boards that the overlays have presets for."""
from dataclasses import dataclass, field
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
    "sh1106-128x32": dict(height=32, com_offset=16, max_contrast=(0xaf,)),
    "sh1106-72x40": dict(width=72, height=40, col_offset=30, com_offset=12, max_contrast=(0x80,)),
    "ch1115": dict(max_contrast=(0x7f,)),
    "ch1116": {},
    "sh1107-128x64": dict(max_contrast=(0x4f,)),
    "sh1107-128x128": dict(height=128, com_offset=0, sideways=True, reverse_scan=False, max_contrast=(0x4f,)),
    "sh1107-96x96": dict(width=96, height=96, com_offset=32, sideways=True, column_remap=True),
    "sh1122-256x64": {},
    "ssd1320-160x32": dict(max_contrast=(0x5a,)),
    "ssd1322-zjy": dict(col_offset=96, column_remap=True, max_contrast=(0x9f,)),
    "ssd1322-128x64": dict(width=128, segments_per_pixel=2, column_remap=True, max_contrast=(0x9f,)),
    "ssd1325-128x64": {},
    "ssd1327-zjy": dict(converter=True),
    "ssd1327-128x96": dict(height=96, com_offset=32, max_contrast=(0x77,)),
    "ssd1327-96x96": dict(width=96, height=96, col_offset=16, com_offset=32, max_contrast=(0x53,)),
    "ssd1351-freetronics": dict(colour_order="RGB", converter=True, settle_ms=100),
    "ssd1362-256x64": {},
}
# There is no datasheet to make a model from, so that of the chip which they replace stands in.
LOOK_ALIKES = {"ch1115": "sh1106", "ch1116": "sh1106"}


@dataclass(frozen=True)
class Product:
    """A HAT or a case. Its glass is that of a board or a controller, but for the way that it is mounted."""
    like: str
    buses: tuple[str, ...]
    dc: int | None = None
    reset: int | None = None
    mounting: dict[str, Any] = field(default_factory=dict)


PRODUCTS = {
    "adafruit-bonnet": Product("ssd1306", ("i2c",)),
    "norns": Product("ssd1322-128x64", ("spi",), 5, 6),
    "norns-shield": Product("ssd1322-128x64", ("spi",), 5, 6, dict(column_remap=False, reverse_scan=False)),
    "pifinder": Product("ssd1351-128x128", ("spi",), 24, 25),
    "pioled": Product("ssd1306-128x32", ("i2c",)),
    "pironman5": Product("ssd1306", ("i2c",)),
    "ssd1305-bonnet": Product("ssd1305-128x32", ("i2c",), reset=4),
    "uctronics": Product("ssd1306-128x32", ("i2c",)),
    "waveshare-1in3-hat": Product("sh1106", ("spi", "i2c"), 24, 25, dict(column_remap=False, reverse_scan=False)),
    "waveshare-2in23-hat": Product("ssd1305-128x32", ("spi", "i2c"), 24, 25),
    "waveshare-oled-lcd": Product("ssd1306", ("i2c",)),
    "waveshare-poe-b": Product("ssd1306-128x32", ("i2c",)),
}


def model_of(preset: str) -> str:
    """Of a product, a board or a controller, as is the next."""
    if preset in PRODUCTS:
        return model_of(PRODUCTS[preset].like)
    return f"{LOOK_ALIKES.get(preset, preset.split('-')[0])}-panel"


def glass_of(preset: str) -> dict[str, Any]:
    if preset in PRODUCTS:
        return glass_of(PRODUCTS[preset].like) | PRODUCTS[preset].mounting
    return BOARDS.get(preset, {})


def bare_site(name: str, preset: str, bus: int, address: int = 0x3c, **host: Any) -> Site:
    """A four-pin board that no node describes, on a bus at 100 kHz where nothing else answers.

    `preset` is a board or a controller, and `host` changes the bus's node.
    """
    model = model_of(preset)
    wiring = Wiring("i2c", bus, address, external_vcc=GLASSES[model].chip not in PUMP_CHIPS)
    return Site(name, model, "i2c", hz=100_000, glass=BOARDS.get(preset, {}), wiring=wiring,
                host={"status": '"okay"', "test,addresses": address,
                      **{key.replace("_", ","): value for key, value in host.items()}})


def spi_site(name: str, preset: str, bus: int, select: int, dc: int | None, reset: int | None, **host: Any) -> Site:
    """The same on SPI, where only bus 0 has spidev's nodes by itself."""
    model = model_of(preset)
    wiring = Wiring("spi-3wire" if dc is None else "spi", bus, select, dc=dc, reset=reset,
                    external_vcc=GLASSES[model].chip not in PUMP_CHIPS)
    return Site(name, model, wiring.bus, glass=glass_of(preset), wiring=wiring, host={"status": '"okay"', **host})


def plug(bus: int, action: str = "bind") -> str:
    """A line for the guest's script that makes an I2C adapter appear, or with "unbind" go."""
    return f"echo test-i2c{bus} >/sys/bus/platform/drivers/test-i2c/{action}"


def plug_spi(host: int | str, action: str = "bind") -> str:
    """The same for the SPI host whose node's name ends so."""
    return f"echo test-spi{host} >/sys/bus/platform/drivers/test-spi/{action}"


def plug_gpio(action: str = "bind") -> str:
    """The same for the board's GPIO chip."""
    return f"echo test-gpio >/sys/bus/platform/drivers/test-gpio/{action}"
