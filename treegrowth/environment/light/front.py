"""A beam's front: the light that is left in each column as the beam falls through the grid.

A slanting front moves sideways as it falls. It is a window on a longer buffer, so a move is a
change of the window's start and a repair of one edge, and no layer is ever copied.
"""

import numpy as np

from treegrowth.core.compiling import Array, Record, kernel
from treegrowth.core.simd.arrays import read_from
from treegrowth.core.simd.functions import numbers_from, total, wide
from treegrowth.core.simd.values import WIDTH

BEAM = np.dtype(
    [
        ("share", "f8"),
        ("slant", "f8"),  # path per unit of height
        ("columns_per_layer", "f8"),
        ("rows_per_layer", "f8"),
    ],
    align=True,
)

# Light is summed over beams in whole numbers of this size, so that their order cannot matter.
LIGHT_QUANTUM = 2.0**-30

# Steps between recentrings of the window.
_SLACK_STEPS = 64
# Points whose light is read in one go, into the end of the buffer.
BATCH = 512


def front_buffers(grid: Record, count: int) -> Array:
    """Memory for some fronts, a row each."""
    columns, rows = int(grid["columns"]), int(grid["rows"])
    return np.empty((count, columns * rows + 2 * _SLACK_STEPS * (columns + 1) + BATCH), np.float32)


@kernel
def open_front(buffer: Array, grid: Record) -> int:
    """Fill the front with the open sky's light, and give its start in the buffer."""
    start = _SLACK_STEPS * (grid.columns + 1)
    buffer[start : start + grid.columns * grid.rows] = 1
    return int(start)


@kernel
def crossing(beam: Record, layer: int) -> tuple[int, int, int]:
    """The columns and rows that a beam moves within a layer, and the voxels that it meets there.

    A low beam meets several in turn, so that it cannot skip a wall.
    """
    columns = round(beam.columns_per_layer * (layer + 1)) - round(beam.columns_per_layer * layer)
    rows = round(beam.rows_per_layer * (layer + 1)) - round(beam.rows_per_layer * layer)
    return columns, rows, max(1, abs(columns), abs(rows))


@kernel
def advance(buffer: Array, start: int, grid: Record, path: tuple[int, int, int], step: int) -> int:
    """Move the front by one step of its path through a layer, and give its new start."""
    columns, size = grid.columns, grid.columns * grid.rows
    east = round(path[0] * (step + 1) / path[2]) - round(path[0] * step / path[2])
    north = round(path[1] * (step + 1) / path[2]) - round(path[1] * step / path[2])
    if not columns < start < len(buffer) - size - columns:
        start = _recentre(buffer, start, size)
    if east:
        start -= east
        edge = start if east > 0 else start + size - 1
        for _ in range(grid.rows):
            buffer[np.uint64(edge)] = buffer[np.uint64(edge + east * columns)] if grid.wrap else 1
            edge += east * columns
    if north:
        start -= north * columns
        row = start if north > 0 else start + size - columns
        entering, leaving = buffer[row : row + columns], buffer[row + north * size :]
        for i in range(columns):
            entering[i] = leaving[i] if grid.wrap else 1
    return start


@kernel
def _recentre(buffer: Array, start: int, size: int) -> int:
    centre = (len(buffer) - size) // 2
    source, target = buffer[start : start + size], buffer[centre : centre + size]
    if centre < start:
        for i in range(size):
            target[i] = source[i]
    else:
        for i in range(size - 1, -1, -1):
            target[i] = source[i]
    return centre


@kernel
def block(front: Array, solid: Array) -> None:
    """Put out the light wherever a layer is solid."""
    for i in range(len(front)):
        front[i] = np.float32(0) if solid[i] else front[i]


@kernel
def mean_of(layer: Array) -> float:
    """The mean of a front, or of any layer."""
    sums = 0.0
    for start in range(0, len(layer), WIDTH):
        sums += wide(read_from(layer, start, numbers_from(start) < len(layer)))
    return float(total(sums) / len(layer))
