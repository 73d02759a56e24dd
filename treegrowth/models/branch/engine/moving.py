"""Segments that turn, and carry their subtrees with them."""

import numpy as np

from treegrowth.core.compiling import Batch, Numbers, Record, Table, kernel
from treegrowth.core.simd.arrays import looked_up
from treegrowth.core.simd.functions import converted
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.environment.light.grid import unwrapped_cell
from treegrowth.models.branch.engine.collisions import SOLID, cell_of, release
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.engine.topology import list_selected


@kernel
def move(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    """Give each segment the unit direction in its row of scratch, and join the tree up again.

    The ground, a ceiling and obstacles stop a segment. One that leaves its cell frees it, and takes
    its new one when the trees have their turns, if that is free.
    """
    length_m, site = np.float32(species.segment.length_m), world.site
    base, zero = (tree.cell_x, tree.cell_y), np.float32(0)
    layers = len(world.collision_grid) // (site.cells.columns * site.cells.rows)
    top_m = np.float32(min(site.ceiling_m, (layers - 0.5) / site.cells.z_per_m))
    for i in range(len(segments)):
        row, x_m, y_m, z_m = scratch[i], zero, zero, zero
        if i:
            parent = scratch[segments[i].parent]
            x_m, y_m, z_m = parent.x_m, parent.y_m, parent.z_m
        row.x_m, row.y_m = x_m + length_m * row.east, y_m + length_m * row.north
        row.z_m = min(max(z_m + length_m * row.up, zero), top_m)
        if site.has_obstacles:
            cell = converted(cell_of(row, site.cells, base), np.int64)
            if looked_up(world.collision_grid, cell) == SOLID:
                row.x_m, row.y_m, row.z_m = segments[i].x_m, segments[i].y_m, segments[i].z_m
    for start in range(0, len(segments), WIDTH):
        segment, rows = batch(segments, start), batch(scratch, start)
        rows.selected = _in_other_cells(segment, rows, site.cells, base)
    for turn in range(list_selected(scratch)):
        release(tree, segments[scratch[turn].listed], world)
        tree.moved = 1
    for start in range(0, len(segments), WIDTH):
        segment, rows = batch(segments, start), batch(scratch, start)
        segment.x_m, segment.y_m, segment.z_m = rows.x_m, rows.y_m, rows.z_m
        segment.east, segment.north, segment.up = rows.east, rows.north, rows.up


@kernel
def _in_other_cells(old: Batch, new: Batch, grid: Record, base: tuple[float, float]) -> Numbers:
    before = unwrapped_cell(grid, base, old.x_m, old.y_m, old.z_m)
    after = unwrapped_cell(grid, base, new.x_m, new.y_m, new.z_m)
    return (before[0] != after[0]) | (before[1] != after[1]) | (before[2] != after[2])
