"""Room to grow: a cell holds the far end of one segment, so that branches do not collide."""

import numpy as np

from treegrowth.core.compiling import Numbers, Record, kernel
from treegrowth.core.simd.arrays import aligned_zeros, prefetch
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.environment.light.grid import cell_at, layer_size
from treegrowth.environment.light.solids import solid_cells
from treegrowth.models.branch.engine.records import World, at, tables_of
from treegrowth.models.branch.engine.topology import list_selected
from treegrowth.scene.parts.obstacles import Obstacle

FREE, TAKEN, SOLID = 0, 1, 2


class CollisionGrid:
    """What each cell holds, up to a height that rises with the trees."""

    def __init__(self, grid: Record, obstacles: tuple[Obstacle, ...]) -> None:
        self._layer_size, self._layers_per_m = layer_size(grid), float(grid["z_per_m"])
        self.cells = solid_cells(obstacles, grid, generous=True).reshape(-1) * np.uint8(SOLID)

    def reach(self, height_m: float) -> None:
        """Make the grid at least this tall."""
        layers = int(height_m * self._layers_per_m) + 2
        if layers * self._layer_size > len(self.cells):
            taller = aligned_zeros((layers + layers // 2) * self._layer_size, np.uint8)
            taller[: len(self.cells)] = self.cells
            self.cells = taller


@kernel
def cell_of(segment: Record, grid: Record, base: tuple[float, float]) -> Numbers:
    """The cell that holds a segment's far end."""
    return cell_at(grid, base, segment.x_m, segment.y_m, segment.z_m)


@kernel
def release(tree: Record, segment: Record, world: World) -> None:
    """Free the cell that a segment holds, if it holds one. Call it before the segment moves."""
    if segment.holds_room:
        cell = cell_of(segment, world.site.cells, (tree.cell_x, tree.cell_y))
        world.collision_grid[at(cell)], segment.holds_room = FREE, 0


@kernel
def occupy(tree: Record, segment: Record, world: World) -> None:
    """Let a segment hold its cell, if that is free. Trees must take their turns at this."""
    cell = at(cell_of(segment, world.site.cells, (tree.cell_x, tree.cell_y)))
    if cell < len(world.collision_grid) and world.collision_grid[cell] == FREE:
        world.collision_grid[cell], segment.holds_room = TAKEN, 1


@kernel
def occupy_new_cells(tree: Record, species: Record, world: World) -> None:
    """For a tree that has moved, or has just been set."""
    if tree.moved:
        tree.moved, (segments, scratch) = 0, tables_of(tree, world)
        for start in range(0, len(segments), WIDTH):
            batch(scratch, start).selected = batch(segments, start).holds_room == 0
        count, base = list_selected(scratch), (tree.cell_x, tree.cell_y)
        for turn in range(count):
            scratch[turn].cell = cell_of(segments[scratch[turn].listed], world.site.cells, base)
            prefetch(world.collision_grid, at(scratch[turn].cell))
        for turn in range(count):
            cell = at(scratch[turn].cell)
            if cell < len(world.collision_grid):
                held = world.collision_grid[cell]
                segments[scratch[turn].listed].holds_room = held == FREE
                world.collision_grid[cell] = max(held, TAKEN)


@kernel
def occupy_held_cells(tree: Record, species: Record, world: World) -> None:
    """In a new grid. A segment that a new obstacle encloses loses its cell to that."""
    segments, _ = tables_of(tree, world)
    for i in range(len(segments)):
        if segments[i].holds_room:
            cell = at(cell_of(segments[i], world.site.cells, (tree.cell_x, tree.cell_y)))
            segments[i].holds_room = world.collision_grid[cell] != SOLID
            world.collision_grid[cell] = max(world.collision_grid[cell], TAKEN)
