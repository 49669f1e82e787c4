# SPDX-License-Identifier: GPL-2.0-only
"""The devicetrees that overlays are applied to: the project's own, and the Raspberry Pi's where they are at hand."""
import functools
import os
import tempfile
from pathlib import Path

from .host import PROJECT, TESTING, run

OWN = "pi-base"
# The Raspberry Pi's own devicetrees are not part of the project.
FOLDER = Path(os.environ.get("PI_TREES") or PROJECT.parent / "shared/pi-trees")
MODELS = ("bcm2710-rpi-zero-2-w", "bcm2710-rpi-3-b", "bcm2711-rpi-4-b", "bcm2712-rpi-5-b")


def real() -> list[str]:
    return [model for model in MODELS if (FOLDER / f"{model}.dtb").exists()]


@functools.cache
def blob(name: str) -> bytes:
    """`name` is OWN or one of real()."""
    if name != OWN:
        return (FOLDER / f"{name}.dtb").read_bytes()
    with tempfile.NamedTemporaryFile() as file:
        run("dtc", "-@", "-O", "dtb", "-o", file.name, TESTING / f"{OWN}.dts")
        return Path(file.name).read_bytes()
