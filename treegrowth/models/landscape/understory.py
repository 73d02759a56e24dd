"""The light at each cell's centre, from the shadows of all trunks and crowns under every beam.

A cylinder's shadow is a capsule, which meets a row of cells in one stretch. Its optical depth is
added at the stretch's start and taken off after its end, so a running sum along the row gives each
cell's depth. All sums are of integers, so that their order, and the threads, change nothing.
"""

import math

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.threads import Threads
from treegrowth.environment.light.sky import Beams
from treegrowth.models.landscape.canopy import centres_between
from treegrowth.models.landscape.population import Grid

_DEPTH_BITS, _TABLE_BITS = 32, 7  # after the binary point: of a depth, and of a step of the table
_OPAQUE = 24  # an optical depth that passes less than one unit of light
_PASSED = np.exp(-np.arange((_OPAQUE << _TABLE_BITS) + 1) / 2**_TABLE_BITS)
_LANES = 8
_FULL_LIGHT = 2**30
_LEAST_BEAMS_A_THREAD = 4  # each thread has maps of its own


def understory_light(crowns: Records, grid: Grid, beams: Beams, threads: Threads) -> Array:
    """By row and column, as a share of the light in the open."""
    weights = np.rint(beams.share * _FULL_LIGHT)
    with np.errstate(divide="ignore"):
        depths = np.minimum(-np.log1p(-crowns["opacity"]), _OPAQUE)
    depths = np.rint(depths * 2**_DEPTH_BITS).astype(np.int64)
    east, north = beams.travel()
    turned = Grid(grid.columns, grid.rows, grid.north_m, grid.east_m)

    def light_of(some: Array) -> Array:
        lights = np.zeros(grid[:2], np.int32), np.zeros(turned[:2], np.int32)
        steps = np.zeros((grid.rows + 1) * (grid.columns + 1), np.int64)
        edges = np.empty((2, max(grid[:2]) + _LANES), np.int32)
        for beam in some:
            # A shadow that runs along the rows meets fewer of them, so the grid is turned to suit.
            turn = bool(abs(north[beam]) / grid.north_m > abs(east[beam]) / grid.east_m)
            travel = (north[beam], east[beam]) if turn else (east[beam], north[beam])
            _cast_shadows(crowns, depths, *travel, turn, turned if turn else grid, edges, steps)
            _add_light(steps, weights[beam], _PASSED, lights[turn])
        return np.asarray(lights[0] + lights[1].T)

    work_ns = len(weights) * (100 * len(crowns) + grid.rows * grid.columns)
    shares = min(threads.shares(work_ns), -(-len(weights) // _LEAST_BEAMS_A_THREAD))
    lights = threads.map(light_of, [np.arange(i, len(weights), shares) for i in range(shares)])
    return np.asarray(sum(lights) / weights.sum())


@kernel
def _cast_shadows(
    crowns: Records,
    depths: Array,
    east: float,
    north: float,
    turn: bool,
    grid: Grid,
    edges: Array,
    steps: Array,
) -> None:
    """`east` and `north` are the beam's travel for each metre that it falls."""
    reach = max(math.hypot(east, north), 1e-30)
    # Each capsule is drawn from its southern end.
    sign = 1.0 if north >= 0 else -1.0
    axis = sign * east / reach, max(abs(north) / reach, 1e-30)
    for i in range(len(crowns)):
        crown = crowns[i]
        foot = (crown.y_m, crown.x_m) if turn else (crown.x_m, crown.y_m)
        base_m, top_m = sign * reach * crown.base_m, sign * reach * crown.top_m
        trunk = min(base_m, 0.0), max(base_m, 0.0), crown.trunk_radius_m
        _draw_capsule(foot, axis, trunk, _OPAQUE << _DEPTH_BITS, grid, edges, steps)
        leaves = min(base_m, top_m), max(base_m, top_m), crown.radius_m
        _draw_capsule(foot, axis, leaves, depths[i], grid, edges, steps)


@kernel
def _draw_capsule(
    foot: tuple[float, float],
    axis: tuple[float, float],
    capsule: tuple[float, float, float],
    depth: int,
    grid: Grid,
    edges: Array,
    steps: Array,
) -> None:
    """The points within a radius of the line along `axis` from `foot`, between two distances."""
    (x_m, y_m), (east, north), (near_m, far_m, radius_m) = foot, axis, capsule
    south_m, north_m = y_m + near_m * north - radius_m, y_m + far_m * north + radius_m
    first, stop = centres_between(south_m, north_m, 1 / grid.north_m, grid.rows)
    per_north, per_m, columns = 1 / north, 1 / grid.east_m, float(grid.columns)
    # The edges first, for a whole number of vectors of rows, so that this loop is vectorised.
    for i in range((stop - first + _LANES - 1) & -_LANES):
        up_m = (np.int32(first + i) + 0.5) * grid.north_m - y_m
        # Of the discs along the line, those that reach farthest west and east in this row.
        west_at_m = min(max((up_m - radius_m * east) * per_north, near_m), far_m)
        east_at_m = min(max((up_m + radius_m * east) * per_north, near_m), far_m)
        west_m = west_at_m * east - _half_chord(radius_m, up_m - west_at_m * north)
        east_m = east_at_m * east + _half_chord(radius_m, up_m - east_at_m * north)
        edges[0, i] = np.int32(min(max(np.ceil((x_m + west_m) * per_m - 0.5), 0.0), columns))
        edges[1, i] = np.int32(min(max(np.floor((x_m + east_m) * per_m + 0.5), 0.0), columns))
    for i in range(stop - first):
        row = (first + i) * (grid.columns + 1)
        steps[np.uint64(row + edges[0, i])] += depth
        steps[np.uint64(row + edges[1, i])] -= depth


@kernel
def _half_chord(radius_m: float, off_centre_m: float) -> float:
    return math.sqrt(max(radius_m * radius_m - off_centre_m * off_centre_m, 0.0))


@kernel
def _add_light(steps: Array, weight: float, passed: Array, light: Array) -> None:
    """Add one beam's light, and leave `steps` at zero for the next."""
    rows, columns = light.shape
    fine_bits = _DEPTH_BITS - _TABLE_BITS
    for row in range(rows):
        first, depth = row * (columns + 1), 0
        for column in range(columns):
            depth += steps[np.uint64(first + column)]
            # exp(-depth), from a table and three terms of a series: exact to one part in 10^7.
            coarse = passed[np.uint64(min(depth >> fine_bits, len(passed) - 1))]
            fine = (depth & (2**fine_bits - 1)) / 2**_DEPTH_BITS
            light[row, column] += np.int32(weight * coarse * (1 - fine + fine * fine / 2))
        steps[first : first + columns + 1] = 0
