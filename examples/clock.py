#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Draws a clock with luma on the only panel, or on the one that is named: clock.py [NAME]"""
import datetime
import math
import sys
import time

from luma.core.render import canvas
from oled_luma import oled
from PIL import ImageFont

FRAMES_PER_SECOND = 25


def main() -> None:
    device = oled(*sys.argv[1:2])
    width, height = device.size
    font = ImageFont.truetype("DejaVuSansMono-Bold.ttf", min(width // 5, height // 2))
    while True:
        phase = 2 * math.pi * time.monotonic()
        with canvas(device) as draw:
            draw.text((width // 2, height // 4), f"{datetime.datetime.now():%H:%M:%S}", fill="white", font=font,
                      anchor="mm")
            draw.line([(x, height * (0.75 + 0.2 * math.sin(x / 8 - phase) * math.sin(math.pi * x / width)))
                       for x in range(width)], fill="white")
        time.sleep(1 / FRAMES_PER_SECOND - time.monotonic() % (1 / FRAMES_PER_SECOND))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        pass
