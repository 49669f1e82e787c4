#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""luma-play.py CHIP BUS WAY FILE...: a luma.oled program. It shows each file's frames, and leaves a mark after each.

The files hold one-bit frames of 128x64. WAY is rdwr, as luma does by itself, or smbus, as with a bus that it is given.
"""
import sys
from pathlib import Path

import luma.oled.device
import smbus2
from luma.core.interface.serial import i2c
from PIL import Image

FRAME_BYTES = 128 * 64 // 8


def main(chip: str, bus: str, way: str, *files: str) -> None:
    serial = i2c(port=int(bus)) if way == "rdwr" else i2c(bus=smbus2.SMBus(int(bus)))
    device = getattr(luma.oled.device, chip)(serial)
    for file in files:
        frames = Path(file).read_bytes()
        for number, at in enumerate(range(0, len(frames), FRAME_BYTES)):
            device.display(Image.frombytes("1", device.size, frames[at:at + FRAME_BYTES]))
            Path("/proc/board/mark").write_text(f"{chip} {bus} {way} {file} {number}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
