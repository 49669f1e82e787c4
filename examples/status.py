#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Shows the board's name, address and load: status.py /dev/oled/1-003c/fb"""
import argparse
import fcntl
import os
import re
import socket
import struct
import sys
import time
from pathlib import Path

from PIL import Image, ImageDraw

SIOCGIFADDR = 0x8915


def address() -> str:
    """The IPv4 address of the first interface that has one."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        for _, name in socket.if_nameindex():
            try:
                answer = fcntl.ioctl(probe, SIOCGIFADDR, struct.pack("40s", name.encode()))
            except OSError:
                continue
            found = socket.inet_ntoa(answer[20:24])
            if not found.startswith("127."):
                return found
    return "no address"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fb", type=Path)
    parser.add_argument("--once", action="store_true", help="draw one picture, which stays, and end")
    arguments = parser.parse_args()

    info = Path("/sys/class/graphics") / arguments.fb.resolve().name
    if not info.exists():
        sys.exit(f"{arguments.fb} is not a framebuffer; `oledctl list` names the panels'")
    width, height = map(int, re.findall(r"\d+", (info / "modes").read_text())[:2])
    depth = int((info / "bits_per_pixel").read_text())

    with open(arguments.fb, "r+b") as fb:
        # Another program that has the node open may be showing its second page.
        top_row = int((info / "pan").read_text().split(",")[1])
        while True:
            image = Image.new("1", (width, height))
            lines = f"{socket.gethostname()}\n{address()}\nload {os.getloadavg()[0]:.2f}"
            ImageDraw.Draw(image).multiline_text((0, 0), lines, fill=1, spacing=0)
            # Black and white are all zeros and all ones at every depth, so each bit is repeated.
            frame = image.resize((width * depth, height), Image.NEAREST).tobytes("raw", "1;R")
            # One write, which the panel never shows unfinished.
            os.pwrite(fb.fileno(), frame, top_row * len(frame) // height)
            if arguments.once:
                return
            time.sleep(5)


if __name__ == "__main__":
    main()
