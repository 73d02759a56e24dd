"""The share of a plot that its trees' roots reach."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.scene.parts.plot import Plot

_LEAST_REACH_M = 1.0
_CELLS_IN_REACH, _MOST_CELLS = 3, 4e6


def rooted_share(plot: Plot, trees: Records, alive: Array) -> float:
    """Roots reach twice as far as the crown does. `trees` are their measures."""
    if not alive.any():
        return 1.0  # any share would do, since both buckets are then alike
    reach_m = np.fmax(trees["crown_width_m"][alive], _LEAST_REACH_M)
    cell_m = max(reach_m.mean() / _CELLS_IN_REACH, math.sqrt(plot.area_m2 / _MOST_CELLS))
    sides_m = plot.depth_m, plot.width_m
    reached = np.zeros([math.ceil(side_m / cell_m) for side_m in sides_m], np.bool_)
    cell_sides_m = sides_m[0] / reached.shape[0], sides_m[1] / reached.shape[1]
    _mark(reached, *cell_sides_m, trees["x_m"][alive], trees["y_m"][alive], reach_m.clip(cell_m))
    return float(np.count_nonzero(reached) / reached.size)


@kernel
def _mark(
    reached: Array, depth_m: float, width_m: float, x_m: Array, y_m: Array, reach_m: Array
) -> None:
    """The cells, of this depth and width, whose middles lie within a reach. The plot wraps."""
    rows, columns = reached.shape
    for tree in range(len(reach_m)):
        south, north = _cells_within(y_m[tree], reach_m[tree], depth_m)
        for row in range(south, north):
            aside_m = (row + 0.5) * depth_m - y_m[tree]
            half_m = math.sqrt(max(reach_m[tree] ** 2 - aside_m**2, 0.0))
            west, east = _cells_within(x_m[tree], half_m, width_m)
            start, count, line = west % columns, min(east - west, columns), row % rows
            for column in range(start, min(start + count, columns)):
                reached[np.uint64(line), np.uint64(column)] = True
            for column in range(start + count - columns):
                reached[line, column] = True


@kernel
def _cells_within(middle_m: float, half_m: float, cell_m: float) -> tuple[int, int]:
    first = math.ceil((middle_m - half_m) / cell_m - 0.5)
    return first, math.floor((middle_m + half_m) / cell_m - 0.5) + 1
