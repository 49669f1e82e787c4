# SPDX-License-Identifier: GPL-2.0-only
"""Display RAM and its address counters."""
from typing import Any

import numpy as np
from numpy.typing import NDArray

Cells = NDArray[np.signedinteger[Any]]

# Set in a value that still holds its power-on noise.
UNWRITTEN = 1 << 16


class Ram:
    """`cells` is indexed by row address, by column in the order of the segment lines, and by place in the column."""

    def __init__(self, rows: int, columns: int, depth: int, bits: int) -> None:
        self.cells: Cells = np.zeros((rows, columns, depth), np.int32)
        self._bits = bits
        self.row = 0
        self.column = 0

    def fill_with_noise(self, rng: np.random.Generator, unwritten: bool) -> None:
        self.cells = rng.integers(0, 1 << self._bits, self.cells.shape, np.int32)
        if unwritten:
            self.cells |= UNWRITTEN

    def count_as_written(self) -> None:
        self.cells &= UNWRITTEN - 1

    def write(self, values: Cells, rows: range, columns: range, remapped: bool, vertical: bool) -> None:
        cells = self.cells[:, ::-1] if remapped else self.cells
        if vertical:
            self.column, self.row = _fill(cells.swapaxes(0, 1), values, columns, rows, self.column, self.row)
        else:
            self.row, self.column = _fill(cells, values, rows, columns, self.row, self.column)


def _fill(cells: Cells, values: Cells, lines: range, places: range, line: int, place: int) -> tuple[int, int]:
    """Store a run from (line, place) on, wrapping inside the window, and give the position after it."""
    width = len(places)
    while len(values):
        # A counter that is outside the window runs to the end of the RAM.
        stop = places.stop if place < places.stop else cells.shape[1]
        last_line = lines.stop if line < lines.stop else cells.shape[0]
        if place == places.start and len(values) >= width:
            done = min(len(values) // width, last_line - line)
            count = done * width
            cells[line:line + done, place:stop] = values[:count].reshape(done, width, -1)
        else:
            count = min(len(values), stop - place)
            cells[line, place:place + count] = values[:count]
            place += count
            done = int(place == stop)
        values = values[count:]
        if done:
            place = places.start
            line = line + done if line + done < last_line else lines.start
    return line, place
