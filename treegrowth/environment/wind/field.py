"""The wind in a grid of cells: slowed by leaves and obstacles, and renewed from above.

Air comes down into a canopy at shallow slopes, so it is swept as light is, in a few low beams.
Within an even canopy each of them slows as exp(-shelter x the leaf area index above), which is the
profile of Cionco (1965). At an edge or in a gap they arrive with no leaves behind them.
"""

from collections.abc import Sequence

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.simd.arrays import read_from, write_from
from treegrowth.core.simd.functions import numbers_from, private, where
from treegrowth.core.simd.values import WIDTH
from treegrowth.environment.light.front import (
    BEAM,
    advance,
    block,
    crossing,
    front_buffers,
    open_front,
)
from treegrowth.environment.light.grid import coarser_grid, layer_size, make_grid, voxel_cells
from treegrowth.environment.light.solids import solid_cells
from treegrowth.scene.parts.obstacles import Obstacle
from treegrowth.scene.parts.plot import Plot

# Each beam's share of the wind, and the metres that it runs for each that it falls.
_ONE_SIDE = ((0.3, 8), (0.4, 3), (0.3, 1))
_EVERY_SIDE = ((0.2, 0, 0), (0.2, 3, 0), (0.2, -3, 0), (0.2, 0, 3), (0.2, 0, -3))


class WindField:
    """Cells of a few voxels each, which hold the leaves that were last given to `take_leaves`."""

    def __init__(self, plot: Plot, voxel_m: float, obstacles: Sequence[Obstacle]) -> None:
        voxels = make_grid(plot, voxel_m)
        self.grid = coarser_grid(plot, voxels)
        self._grids, self._size = np.array([self.grid]), layer_size(self.grid)
        self._solid = solid_cells(obstacles, self.grid, generous=False).reshape(-1, self._size)
        self._columns, self._rows, self._voxels_per_cell = voxel_cells(voxels, self.grid)
        self._front = front_buffers(self.grid, 1)[0]
        self._sums = np.empty((self.grid["rows"], voxels["columns"]), np.float32)
        self._leaf_m2 = np.zeros((1, self._size), np.float32)
        self._beams: dict[tuple[float, float], Records] = {}

    def take_leaves(self, leaf_m2: Array) -> None:
        """From the leaf area in each voxel, by layer."""
        layers = max(-(-len(leaf_m2) // self._voxels_per_cell) + 1, len(self._solid))
        self._leaf_m2 = np.zeros((layers, self._size), np.float32)
        _pool(leaf_m2, self._voxels_per_cell, self._columns, self._rows, self._sums, self._leaf_m2)

    def speeds(self, downwind: tuple[float, float], shelter_per_lai: float) -> Array:
        """The share of the open speed, by layer. A `downwind` of 0, 0 stands for every way."""
        if downwind not in self._beams:
            self._beams[downwind] = self._beams_toward(*downwind)
        shares = np.zeros(self._leaf_m2.shape, np.float32)
        shelter = self._solid, self._leaf_m2, shelter_per_lai
        _sweep(self._beams[downwind], self._grids, *shelter, self._front, shares)
        return shares

    def in_voxels(self, shares: Array, layers: int) -> Array:
        """What `speeds` gave, by the layer, row and column of the voxels."""
        cells = shares.reshape(-1, self.grid["rows"], self.grid["columns"])
        return np.asarray(
            cells[np.ix_(np.arange(layers) // self._voxels_per_cell, self._rows, self._columns)]
        )

    def _beams_toward(self, east: float, north: float) -> Records:
        one_side = [(share, run * east, run * north) for share, run in _ONE_SIDE]
        share, east_run, north_run = np.transpose(one_side if east or north else _EVERY_SIDE)
        beams, grid = np.zeros(len(share), BEAM), self.grid
        beams["share"] = share
        beams["columns_per_layer"] = np.round(east_run * grid["x_per_m"] / grid["z_per_m"], 9)
        beams["rows_per_layer"] = np.round(north_run * grid["y_per_m"] / grid["z_per_m"], 9)
        return beams


@kernel
def _pool(
    leaf_m2: Array, voxels_per_cell: int, columns: Array, rows: Array, sums: Array, pooled: Array
) -> None:
    """Layers and rows first, which the processor adds many at a time."""
    width, cell_columns = len(columns), pooled.shape[1] // len(sums)
    for first in range(0, len(leaf_m2), voxels_per_cell):
        sums[:] = 0
        for layer in range(first, min(first + voxels_per_cell, len(leaf_m2))):
            for row in range(len(rows)):
                source, target = leaf_m2[layer, row * width :], sums[rows[row]]
                for column in range(width):
                    target[column] += source[column]
        for row in range(len(sums)):
            source, target = sums[row], pooled[first // voxels_per_cell, row * cell_columns :]
            for column in range(width):
                target[columns[column]] += source[column]


@kernel
def _sweep(
    beams: Records,
    grids: Records,
    solid: Array,
    leaf_m2: Array,
    shelter_per_lai: float,
    buffer: Array,
    shares: Array,
) -> None:
    grid = private(grids[0])
    size = grid.columns * grid.rows
    for beam in beams:
        start = open_front(buffer, grid)
        for layer in range(len(leaf_m2) - 1, -1, -1):
            path = crossing(beam, layer)
            depth_per_m2 = shelter_per_lai * grid.x_per_m * grid.y_per_m / path[2]
            for step in range(path[2]):
                start = advance(buffer, start, grid, path, step)
                front = buffer[start : start + size]
                if layer < len(solid):
                    block(front, solid[layer])
                _slow(front, leaf_m2[layer], depth_per_m2, beam.share / path[2], shares[layer])


@kernel
def _slow(front: Array, leaf_m2: Array, depth_per_m2: float, weight: float, shares: Array) -> None:
    """A cell feels the mean of the speeds that enter and leave it."""
    for start in range(0, len(front), WIDTH):
        mask = numbers_from(start) < len(front)
        entering, depth = (
            read_from(front, start, mask),
            read_from(leaf_m2, start, mask) * depth_per_m2,
        )
        leaving = entering / (1 + depth * (1 + depth / 2))  # for exp(-depth)
        felt = (entering + leaving) * (weight / 2)
        write_from(shares, start, mask, read_from(shares, start, mask) + felt)
        write_from(front, start, mask, where(leaving > 1e-10, leaving, 0))
