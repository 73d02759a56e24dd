"""Whose crown is where: each cell of about a metre is held by the tree with most leaves in it."""

import numpy as np

from treegrowth.core.compiling import Array, Batch, Numbers, Record, Records, kernel
from treegrowth.core.simd.arrays import looked_up
from treegrowth.core.simd.functions import bits_of, where
from treegrowth.environment.light.grid import coarser_grid, layer_of, layer_size, voxel_cells
from treegrowth.models.branch.engine.records import World, at
from treegrowth.models.branch.engine.shade import coarse_cell_of
from treegrowth.scene.parts.plot import Plot

NOBODY = -1  # holds a cell with no leaves, or one where two trees have equally many
# The last tree in a cell with its leaf area there, and the first and last trees to have the most.
# Each of those is its area and its number in one integer.
_TALLY = np.dtype([("tree", "i4"), ("own_m2", "f4"), ("last_best", "i8"), ("first_best", "i8")])
_NUMBER, _IF_SAME = 2**32 - 1, np.array([0, 1], np.float32)


class Territories:
    """`holders` has the row of the tree that holds each cell."""

    def __init__(self, plot: Plot, voxels: Record) -> None:
        grid = coarser_grid(plot, voxels)
        columns, rows, self._voxels_per_cell = voxel_cells(voxels, grid)
        self._cells = (rows[:, None] * np.uint32(grid["columns"]) + columns).ravel()
        self._size, self._tallies = layer_size(grid), np.empty(0, _TALLY)
        self.holders = np.full(1, NOBODY, np.int32)

    def renew(self, trees: Records, voxels: Array, area_m2: Array) -> None:
        """From the trees' points of shade. The top layer of cells is always empty."""
        layers = int(voxels.max(initial=0)) // len(self._cells)
        count = (layers // self._voxels_per_cell + 2) * self._size
        if len(self.holders) < count:
            self.holders, self._tallies = np.empty(count, np.int32), np.empty(count, _TALLY)
        grids = self._cells, self._voxels_per_cell, self._size
        _find_holders(trees["count"].copy(), voxels, area_m2, *grids, self._tallies, self.holders)


@kernel
def trespasses(tree: Record, segment: Batch, world: World) -> Numbers:
    """Whether a segment ends in a cell that another tree holds."""
    cell = min(coarse_cell_of(tree, segment, world.site), len(world.holders) - 1)
    holder = looked_up(world.holders, cell)
    return (holder != NOBODY) & (holder != tree.row)


@kernel
def _find_holders(
    counts: Array,
    voxels: Array,
    area_m2: Array,
    cells: Array,
    voxels_per_cell: int,
    size: int,
    tallies: Records,
    holders: Array,
) -> None:
    """A tree's points lie together, so one running sum a cell serves all trees in turn.

    The bits of a positive float rise with it, so a maximum of integers picks a tree with no jump.
    """
    for tally in tallies:
        tally.tree, tally.own_m2, tally.last_best, tally.first_best = NOBODY, 0, 0, 0
    first, per_layer = 0, 1 / len(cells)
    for tree in range(len(counts)):
        for i in range(first, first + counts[tree]):
            voxel = voxels[at(i)]
            layer, storey = layer_of(voxel, per_layer), layer_of(voxel, per_layer / voxels_per_cell)
            tally = tallies[at(storey * size + cells[at(voxel - layer * len(cells))])]
            tally.own_m2 = tally.own_m2 * _IF_SAME[at(tally.tree == tree)] + area_m2[at(i)]
            tally.tree, rank = tree, np.int64(bits_of(tally.own_m2)) << 32
            tally.last_best = max(tally.last_best, rank | tree)
            tally.first_best = max(tally.first_best, rank | (tree ^ _NUMBER))
        first += counts[tree]
    for cell, tally in enumerate(tallies):
        is_held = (tally.last_best > _NUMBER) & (tally.last_best == tally.first_best ^ _NUMBER)
        holders[cell] = where(is_held, tally.last_best & _NUMBER, NOBODY)
