# SPDX-License-Identifier: GPL-2.0-only
"""A copy of drm-oled that learns no prices, and is told the price of a message by its node."""
import dataclasses
import functools
import tempfile
from pathlib import Path

from rig import guest
from rig.board import Site
from rig.kernels import Kernel

# To drivers/bus/bus.c
CHANGES = {
    "#include <linux/export.h>\n": "#include <linux/export.h>\n#include <linux/property.h>\n",
    "\tbus->stated = ": '\tu32 told = 0;\n\n\tWARN_ON(device_property_read_u32(bus->dev, "told-ns", &told));\n'
                        "\tmessage_ns += told - OLED_MESSAGE_NS;\n\tbus->stated = ",
    "bus->prices = oled_prices_review(bus->timings, bus->prices);": "bus->prices = bus->stated;",
}


@functools.cache
def modules(kernel: Kernel) -> list[Path]:
    with tempfile.TemporaryDirectory() as name:
        guest.copy_module_sources(Path(name))
        for old, new in CHANGES.items():
            guest.change_driver(Path(name), "bus/bus.c", old, new)
        return sorted(guest.modules(kernel, Path(name)).glob("*.ko"))


def site(ours: Site) -> Site:
    return dataclasses.replace(ours, properties={**ours.properties, "told-ns": ours.message_ns})
