# SPDX-License-Identifier: GPL-2.0-only
"""Models of OLED controllers and their glass, written from the datasheets. See Documentation/contributing/models.md."""
from .catalogue import GLASSES
from .glass import Glass
from .panel import Panel
from .render import render
from .wire import Event, I2cMessage, Mark, Pin, SpiTransfer
from .wiring import Wiring

__all__ = ["GLASSES", "Event", "Glass", "I2cMessage", "Mark", "Panel", "Pin", "SpiTransfer", "Wiring", "render"]
