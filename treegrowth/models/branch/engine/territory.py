"""Whose crown is where: each cell of about a metre is held by the tree with most leaves in it."""

import numpy as np

from treegrowth.core.compiling import Array, Batch, Numbers, Record, Records, kernel
from treegrowth.core.simd.arrays import looked_up
from treegrowth.core.simd.functions import where
from treegrowth.environment.light.grid import coarser_grid, layer_of, layer_size, voxel_cells
from treegrowth.models.branch.engine.records import World, at
from treegrowth.models.branch.engine.shade import coarse_cell_of
from treegrowth.scene.parts.plot import Plot

NOBODY = -1  # holds a cell with no leaves, or one where two trees have equally many
_TALLY = np.dtype([("tree", "i4"), ("own_m2", "f4"), ("most_m2", "f4")])


class Territories:
    """`holders` has the number of the tree that holds each cell."""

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
    return (holder != NOBODY) & (holder != tree.number)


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
    """A tree's points lie together, so one running sum a cell serves all trees in turn."""
    for cell in range(len(holders)):
        holders[cell], tallies[cell].tree, tallies[cell].most_m2 = NOBODY, NOBODY, 0
    first, per_layer = 0, 1 / len(cells)
    for tree in range(len(counts)):
        for i in range(first, first + counts[tree]):
            voxel = voxels[at(i)]
            layer, storey = layer_of(voxel, per_layer), layer_of(voxel, per_layer / voxels_per_cell)
            cell = at(storey * size + cells[at(voxel - layer * len(cells))])
            tally, holder = tallies[cell], holders[cell]
            own_m2 = where(tally.tree == tree, tally.own_m2, np.float32(0)) + area_m2[at(i)]
            is_tied = (own_m2 == tally.most_m2) & (holder != tree)
            holders[cell] = where(own_m2 > tally.most_m2, tree, where(is_tied, NOBODY, holder))
            tally.tree, tally.own_m2, tally.most_m2 = tree, own_m2, max(tally.most_m2, own_m2)
        first += counts[tree]
