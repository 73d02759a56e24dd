"""Hands the trees' segments to the light as points of shade, and takes their light back."""

import numpy as np

from treegrowth.core.compiling import Array, Batch, Numbers, Record, Records, Table, kernel
from treegrowth.core.simd.arrays import looked_up, write_from
from treegrowth.core.simd.functions import converted, where
from treegrowth.core.simd.tables import batch, present
from treegrowth.core.simd.values import WIDTH
from treegrowth.environment.light.grid import cell_at, rough_cell_at
from treegrowth.models.branch.engine.collisions import cell_of
from treegrowth.models.branch.engine.records import World, tables_of


@kernel
def number_points(trees: Records) -> tuple[int, int]:
    """Give each tree its stretch of the points. Counts them all, and the living."""
    total = living = 0
    for tree in trees:
        tree.first_point, total = total, total + tree.count
        living += tree.count * tree.alive
    return total, living


@kernel
def cast_shade(
    tree: Record, species: Record, world: World, voxels: Array, absorbing_m2: Array
) -> None:
    """List a tree's segments as points."""
    (segments, _), base = tables_of(tree, world), (tree.voxel_x, tree.voxel_y)
    first = tree.first_point
    for start in range(0, len(segments), WIDTH):
        segment = batch(segments, start)
        voxel = cell_of(segment, world.site.voxels, base)
        area_m2 = segment.leaf_area_m2 * species.shading_share
        write_from(voxels, first + start, present(segment), voxel)
        write_from(absorbing_m2, first + start, present(segment), area_m2)


@kernel
def take_light_and_wind(
    tree: Record, species: Record, world: World, levels: Array, places: Array
) -> None:
    """Give each segment the light that was found at its point, and the wind."""
    (segments, _), own_places = tables_of(tree, world), places[tree.first_point :]
    for i in range(len(segments)):
        segments[i].light = levels[own_places[i]]
    world.rules.mechanics.feel_wind(tree, segments, world)


@kernel
def light_near(
    tree: Record, node: Batch, offset_m: tuple[float, float, float], world: World
) -> Numbers:
    """The light east, north and up from a segment's far end, under the shade of leaf area."""
    x_m, y_m, z_m = node.x_m + offset_m[0], node.y_m + offset_m[1], max(node.z_m + offset_m[2], 0.0)
    voxel, count = (
        cell_at(world.site.voxels, (tree.voxel_x, tree.voxel_y), x_m, y_m, z_m),
        len(world.light),
    )
    light = looked_up(world.light, converted(min(voxel, count - 1.0), np.int64))
    return where(voxel < count, light, 1.0)


@kernel
def sense_light(tree: Record, segments: Table, world: World) -> None:
    """Until the next survey, give each segment the light of the scene's `sensed_sky`."""
    for i in range(len(segments)):
        segments[i].light = light_near(tree, segments[i], (0.0, 0.0, 0.0), world)


@kernel
def coarse_cell_of(tree: Record, segment: Batch, site: Record) -> Numbers:
    """The cell of the coarse grid that holds a segment's far end."""
    grid, voxels = site.coarse, site.voxels
    base = tree.voxel_x * grid.columns / voxels.columns, tree.voxel_y * grid.rows / voxels.rows
    return rough_cell_at(grid, base, segment.x_m, segment.y_m, segment.z_m)
