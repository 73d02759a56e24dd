"""A grid of cells over the plot, with as many layers as are needed.

Cells are numbered (layer * rows + row) * columns + column, so a taller grid keeps its numbers.
"""

import numpy as np

from treegrowth.core.compiling import Array, Numbers, Record, kernel
from treegrowth.core.simd.functions import converted, floor, wide
from treegrowth.scene.parts.plot import Plot

GRID = np.dtype(
    [
        ("columns", "i8"),
        ("rows", "i8"),
        ("x_per_m", "f8"),
        ("y_per_m", "f8"),
        ("z_per_m", "f8"),
        ("wrap", "?"),
    ],
    align=True,
)


def make_grid(plot: Plot, edge_m: float) -> Record:
    """A grid of cells `edge_m` tall, and as near that in width and depth as divides the plot."""
    columns, rows = (max(1, round(side_m / edge_m)) for side_m in (plot.width_m, plot.depth_m))
    fields = (columns, rows, columns / plot.width_m, rows / plot.depth_m, 1 / edge_m, plot.wrap)
    return np.array([fields], GRID)[0]


def coarser_grid(plot: Plot, voxels: Record) -> Record:
    """A grid for wind and for whole crowns, whose cells are as many voxels as make about 1 m."""
    return make_grid(plot, max(1, round(voxels["z_per_m"])) / voxels["z_per_m"])


def voxel_cells(voxels: Record, grid: Record) -> tuple[Array, Array, int]:
    """A coarser grid's column for each column of voxels, the same for rows, and its voxels up."""
    columns, rows = (
        ((np.arange(voxels[axis]) + 0.5) * grid[axis] / voxels[axis]).astype(np.uint32)
        for axis in ("columns", "rows")
    )
    return columns, rows, round(voxels["z_per_m"] / grid["z_per_m"])


def layer_size(grid: Record) -> int:
    """The cells in one layer."""
    return int(grid["columns"] * grid["rows"])


def anchor(grid: Record, x_m: Array, y_m: Array) -> tuple[Array, Array]:
    """Points on the ground in cells, rounded so that a move by whole cells is exact."""
    scale = 2.0**20
    columns, rows = x_m * grid["x_per_m"], y_m * grid["y_per_m"]
    return np.rint(columns * scale) / scale, np.rint(rows * scale) / scale


@kernel
def cell_at(
    grid: Record, base: tuple[float, float], x_m: Numbers, y_m: Numbers, z_m: Numbers
) -> Numbers:
    """The cell at an offset from an anchor: wrapped, or else the nearest one in the plot.

    Its number is given as a float, which is exact, and quicker in lanes than a long integer.
    """
    column, row, layer = unwrapped_cell(grid, base, x_m, y_m, z_m)
    column, row = _onto_plot(column, grid.columns, grid.wrap), _onto_plot(row, grid.rows, grid.wrap)
    return (layer * grid.rows + row) * grid.columns + column


@kernel
def rough_cell_at(
    grid: Record, base: tuple[float, float], x_m: Numbers, y_m: Numbers, z_m: Numbers
) -> Numbers:
    """As `cell_at`, for lanes, in half the time: it works in single precision, and gives int32."""
    column = floor(x_m * grid.x_per_m + (base[0] - floor(base[0]))) + floor(base[0])
    row = floor(y_m * grid.y_per_m + (base[1] - floor(base[1]))) + floor(base[1])
    column = converted(_onto_plot(column, grid.columns, grid.wrap), np.int32)
    row = converted(_onto_plot(row, grid.rows, grid.wrap), np.int32)
    return (converted(z_m * grid.z_per_m, np.int32) * grid.rows + row) * grid.columns + column


@kernel
def unwrapped_cell(
    grid: Record, base: tuple[float, float], x_m: Numbers, y_m: Numbers, z_m: Numbers
) -> tuple[Numbers, Numbers, Numbers]:
    """Its column, row and layer, were the grid endless."""
    column, row = base[0] + wide(x_m) * grid.x_per_m, base[1] + wide(y_m) * grid.y_per_m
    return floor(column), floor(row), floor(wide(z_m) * grid.z_per_m)


@kernel
def layer_of(cell: int, layers_per_cell: float) -> np.uint32:
    """A cell's layer, given 1 / `layer_size`. It is exact, and much faster than dividing."""
    return np.uint32((cell + 0.5) * layers_per_cell)


@kernel
def over_plot(grid: Record, base: tuple[float, float], x_m: Numbers, y_m: Numbers) -> Numbers:
    """Whether an offset from an anchor lies over the plot. On a wrapped plot all do."""
    column, row = base[0] + wide(x_m) * grid.x_per_m, base[1] + wide(y_m) * grid.y_per_m
    return grid.wrap | ((column >= 0) & (column <= grid.columns) & (row >= 0) & (row <= grid.rows))


@kernel
def _onto_plot(index: Numbers, count: int, wrap: bool) -> Numbers:
    if wrap:
        return index - count * floor((index + 0.5) * (1 / count))
    return min(max(index, 0.0), count - 1.0)
