"""Puts a geometry's leaves into the voxel sweep, and takes their light from it."""

import math
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.geometry import GOLDEN_ANGLE, Geometry
from treegrowth.core.threads import Threads
from treegrowth.environment.light.canopy import Canopy, make_canopy
from treegrowth.environment.light.grid import anchor, cell_at, make_grid
from treegrowth.models.organ.scene import OrganScene

# A leaf is cut into pieces half a voxel across, or a large one would shade itself in one voxel.
_PIECES_PER_FACE, _MOST_PIECES = 4, 256
_LARGEST_LEAF_FACES = 2
# A sunflower's spiral, of which the first n points cover a disc of radius sqrt(n) evenly.
_SPIRAL = np.array(
    [
        (
            math.sqrt(k + 0.5) * math.cos(k * GOLDEN_ANGLE),
            math.sqrt(k + 0.5) * math.sin(k * GOLDEN_ANGLE),
        )
        for k in range(_MOST_PIECES)
    ]
)


class Points(NamedTuple):
    """Plant after plant: the far end of each internode, and then the pieces of the leaves."""

    voxels: Array
    absorbing_m2: Array
    leaf_area_m2: Array
    starts: Array  # of each plant's points, and the end of the last


def canopy_of(scene: OrganScene, threads: Threads) -> Canopy:
    """The scene's voxels under its sky."""
    return make_canopy(scene.light.for_sweep(), make_grid(scene.plot, scene.voxel_m), (), threads)


def require_grid_fits(geometry: Geometry, scene: OrganScene) -> None:
    """Refuse plants that are too tall for the scene's voxels."""
    assert geometry.leaves is not None
    above_node_m = np.abs(geometry.leaves["along_z_m"]) + np.abs(geometry.leaves["across_z_m"])
    top_m = geometry.cylinders["z_m"].max(initial=0) + above_node_m.max(initial=0)
    scene.require_grid_fits(float(top_m))


def leaves_outgrow_voxels(geometry: Geometry, scene: OrganScene) -> bool:
    """Whether the mean leaf, by area, is so large that it loses over a tenth to its own shade."""
    area_m2 = geometry.cylinders["leaf_area_m2"].astype(float)
    return bool((area_m2**2).sum() > _LARGEST_LEAF_FACES * scene.voxel_m**2 * area_m2.sum())


def most_pieces(area_m2: float, leaves: int, scene: OrganScene) -> float:
    """No fewer than the pieces into which leaves of this area in all are cut."""
    return min(leaves + _PIECES_PER_FACE * area_m2 / scene.voxel_m**2, _MOST_PIECES * leaves)


def shading_points(geometry: Geometry, scene: OrganScene, canopy: Canopy) -> Points:
    """The points of a geometry with leaves. They last until the canopy is asked for others."""
    trees, cylinders, grid = geometry.trees, geometry.cylinders, canopy.grid
    starts, leaf_starts = np.zeros((2, len(trees) + 1), np.int64)
    _count_points(trees, cylinders, geometry.leaves, grid, starts, leaf_starts)
    voxels, absorbing_m2 = canopy.points(int(starts[-1]))
    points = Points(voxels, absorbing_m2, np.empty_like(absorbing_m2), starts)
    shares = np.array([species.leaf.absorbed_share for species in scene.species.values()])
    bases = anchor(grid, trees["x_m"], trees["y_m"])
    shapes = (trees, cylinders, geometry.leaves, geometry.first, leaf_starts)

    def locate(start: int, stop: int) -> None:
        _locate(*shapes, *bases, grid, shares, _SPIRAL, *points, start, stop)

    canopy.threads.split(locate, len(trees), work_ns=8 * len(voxels))
    return points


@kernel
def take_light(
    plants: Records,
    internodes: Records,
    starts: Array,
    absorbing_m2: Array,
    light: Array,
    open_mj_m2: float,
) -> None:
    """Give each internode its light, and each plant what its leaves absorb."""
    row = 0
    for plant in plants:
        if plant.count:
            for i in range(plant.count):
                internodes[plant.first + i].light = light[starts[row] + i]
            lit_m2 = 0.0
            for point in range(starts[row] + plant.count, starts[row + 1]):
                lit_m2 += absorbing_m2[point] * light[point]
            plant.absorbed_par_mj, row = open_mj_m2 * lit_m2, row + 1


@kernel
def _pieces(area_m2: float, grid: Record) -> int:
    return int(min(1 + _PIECES_PER_FACE * area_m2 * grid.z_per_m**2, _MOST_PIECES))


@kernel
def _count_points(
    trees: Records,
    cylinders: Records,
    leaves: Records,
    grid: Record,
    starts: Array,
    leaf_starts: Array,
) -> None:
    leaf = end = 0
    for t in range(len(trees)):
        end, points = end + trees[t].segments, trees[t].segments
        while leaf < len(leaves) and leaves[leaf].cylinder < end:
            points += _pieces(cylinders[leaves[leaf].cylinder].leaf_area_m2, grid)
            leaf += 1
        starts[t + 1], leaf_starts[t + 1] = starts[t] + points, leaf


@kernel
def _locate(
    trees: Records,
    cylinders: Records,
    leaves: Records,
    first: Array,
    leaf_starts: Array,
    columns: Array,
    rows: Array,
    grid: Record,
    absorbed_share: Array,
    spiral: Array,
    voxels: Array,
    absorbing_m2: Array,
    leaf_area_m2: Array,
    starts: Array,
    start: int,
    stop: int,
) -> None:
    """What lies below the ground counts as on it."""
    for t in range(start, stop):
        base, point = (columns[t], rows[t]), starts[t]
        for end in cylinders[first[t] : first[t] + trees[t].segments]:
            voxels[point] = cell_at(grid, base, end.x_m, end.y_m, max(end.z_m, 0))
            absorbing_m2[point] = leaf_area_m2[point] = 0
            point += 1
        for leaf in leaves[leaf_starts[t] : leaf_starts[t + 1]]:
            node = cylinders[leaf.cylinder]
            pieces = _pieces(node.leaf_area_m2, grid)
            scale = 0.5 / math.sqrt(pieces) if pieces > 1 else 0.0
            for k in range(pieces):
                along, across = 0.5 + scale * spiral[k, 0], scale * spiral[k, 1]
                x_m = node.x_m + along * leaf.along_x_m + across * leaf.across_x_m
                y_m = node.y_m + along * leaf.along_y_m + across * leaf.across_y_m
                z_m = node.z_m + along * leaf.along_z_m + across * leaf.across_z_m
                voxels[point] = cell_at(grid, base, x_m, y_m, max(z_m, 0))
                leaf_area_m2[point] = node.leaf_area_m2 / pieces
                absorbing_m2[point] = leaf_area_m2[point] * absorbed_share[trees[t].species]
                point += 1
