# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board, with panels that lines of config.txt describe."""
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from . import devicetree, overlays, pictures
from .board import SPIDEV, Board, Site
from .boot import boot, compile_tree
from .host import run
from .kernels import Kernel
from .recording import Recording

# What the overlays name beside the header's buses. These are only there to be found.
OTHER_PI_NODES = "".join(f'{label}: test-{label} {{ status = "disabled"; }};\n'
                         for label in ("i2c0", "i2c0if", "i2c0mux", "i2c_csi_dsi", "i2c_csi_dsi0"))


def add_spidevs(tree: devicetree.Node) -> None:
    """Does for SPI buses 1 to 6 what their stock overlays do on a Pi."""
    for alias in set(tree.find("/aliases").properties()) & {f"spi{number}" for number in range(1, 7)}:
        for select in range(3):
            node = tree.find(alias).add_child(f"spidev@{select}")
            node.set("compatible", SPIDEV)
            node.set_cells("reg", select)


class OverlayBoard(Board):
    """Each panel is a line, which gets the site's name as its label unless it has one, and a site with its `wiring`."""

    def __init__(self, panels: Sequence[tuple[str, Site]], folder: Path | None = None, extra: str = "") -> None:
        sites = [site for _, site in panels]
        super().__init__(sites)
        with tempfile.TemporaryDirectory() as scratch:
            base = compile_tree(Board(sites, OTHER_PI_NODES + extra), Path(scratch) / "tree")
            self.tree = devicetree.load(base.read_bytes())
        add_spidevs(self.tree)
        for line, site in panels:
            overlays.apply(self.tree, line if ",label=" in line else f"{line},label={site.name}", folder)

    def source(self) -> str:
        with tempfile.NamedTemporaryFile() as file:
            Path(file.name).write_bytes(self.tree.blob())
            return run("dtc", "-q", "-I", "dtb", "-O", "dts", file.name).removeprefix("/dts-v1/;")


def noise_files(board: Board) -> dict[str, bytes]:
    """For each panel a frame, in a file of its name."""
    glasses = {name: site.bonded_glass() for name, site in board.sites.items()}
    return {name: pictures.encode([pictures.noise(glass.width, glass.height)]) for name, glass in glasses.items()}


def shows_noise(recording: Recording, name: str) -> bool:
    panel = recording.panels[name]
    return np.array_equal(panel.picture(),
                          pictures.expected(pictures.noise(panel.glass.width, panel.glass.height), panel.bits))


def draw_on_all(kernel: Kernel, board: Board, method: str = "fb-write", before: str = "",
                **options: Any) -> dict[str, bool]:
    """Boots, has the guest's client draw on each panel, and tells which of them then had its frame."""
    script = "\n".join([before, *(f"client {name} {method} XR24 {name}" for name in board.sites)])
    recording = boot(kernel, board, script, noise_files(board), **options)
    return {name: shows_noise(recording, name) for mark in recording.replay() for name in board.sites
            if mark.text.startswith(f"shown {name} ")}
