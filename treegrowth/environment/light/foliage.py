"""Shade by leaf area, after Beer and Lambert. A layer at a time, in vector instructions."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Numbers, Record, Records, kernel
from treegrowth.core.simd.arrays import read_from, write_from
from treegrowth.core.simd.functions import numbers_from, private, where
from treegrowth.core.simd.values import WIDTH
from treegrowth.environment.light.front import (
    LIGHT_QUANTUM,
    advance,
    block,
    crossing,
    mean_of,
    open_front,
)

# The shadow of a unit of leaf area, for leaves that face every way (Campbell and Norman 1998).
LEAF_PROJECTION = 0.5


@kernel
def deposit(voxels: Array, area_m2: Array, leaf_m2: Array, layer_m2: Array) -> None:
    """Sum the points' leaf area by voxel and by layer. It waits on memory: threads do not help."""
    size = len(leaf_m2) // len(layer_m2)
    leaf_m2[:] = 0
    for i in range(len(voxels)):
        leaf_m2[voxels[i]] += area_m2[i]
    for layer in range(len(layer_m2)):
        layer_m2[layer] = size * mean_of(leaf_m2[layer * size : (layer + 1) * size])


def spreading(grid: Record, clump_m: float) -> tuple[int, tuple[float, float, float]]:
    """The passes of `spread`, and their rates, that give a clump its real extent in this grid.

    Putting a point in a voxel already gives it a variance of a sixth of the edge squared.
    """
    per_m = (grid["x_per_m"], grid["y_per_m"], grid["z_per_m"])
    x, y, z = (max(0.0, float(clump_m * scale) ** 2 - 1 / 6) / 2 for scale in per_m)
    passes = math.ceil(2 * (x + y + z))
    return passes, (x / max(passes, 1), y / max(passes, 1), z / max(passes, 1))


@kernel
def spread(
    source: Array, target: Array, grids: Records, rates: tuple[float, ...], start: int, stop: int
) -> None:
    """One step of diffusion, for some layers. It keeps the total, and is its own adjoint."""
    grid = private(grids[0])
    columns, size = grid.columns, grid.columns * grid.rows
    across = columns - 1 if grid.wrap else 0
    for layer in range(start, stop):
        own, out = source[layer], target[layer]
        below, above = source[max(layer - 1, 0)], source[min(layer + 1, len(source) - 1)]
        # The first row, the inner rows and the last row are each one flat run.
        for low, high in ((0, columns), (columns, size - columns), (size - columns, size)):
            south = -columns if low else (size - columns) * grid.wrap
            north = columns if high < size else (columns - size) * grid.wrap
            _diffuse_run(out, own, below, above, low + 1, high - 1, south, north, rates)
            for row in range(low, high, columns):
                last, inward = row + columns - 1, min(1, columns - 1)
                for i, west, east in ((row, across, inward), (last, -inward, -across)):
                    sides = own[i + west] + own[i + east], own[i + south] + own[i + north]
                    out[i] = _diffused(own[i], sides[0], sides[1], below[i] + above[i], rates)


@kernel
def _diffuse_run(
    out: Array,
    own: Array,
    below: Array,
    above: Array,
    low: int,
    high: int,
    to_south: int,
    to_north: int,
    rates: tuple[float, ...],
) -> None:
    west, east, south, north = (
        own[low - 1 :],
        own[low + 1 :],
        own[low + to_south :],
        own[low + to_north :],
    )
    out, own, below, above = out[low:], own[low:], below[low:], above[low:]
    for i in range(high - low):
        out[i] = _diffused(
            own[i], west[i] + east[i], south[i] + north[i], below[i] + above[i], rates
        )


@kernel
def _diffused(
    own: float, x_pair: float, y_pair: float, z_pair: float, rates: tuple[float, ...]
) -> float:
    x, y, z = np.float32(rates[0]), np.float32(rates[1]), np.float32(rates[2])
    kept = np.float32(1 - 2 * (rates[0] + rates[1] + rates[2]))
    return float(kept * own + x * x_pair + y * y_pair + z * z_pair)


@kernel
def sweep_foliage(
    beams: Records,
    grids: Records,
    solid: Array,
    leaf_m2: Array,
    open_slant: float,
    buffers: Array,
    starts: Array,
    dimming: Array,
    quanta: Array,
    on_ground: Array,
) -> None:
    """Add to `quanta` the light on a leaf in each voxel, and give each beam's ground light.

    The beams fall together, each with its own front, so that they find each layer in cache.
    Those of one slant also share its `dimming`, which is two rows of working memory.
    """
    grid = private(grids[0])
    size = grid.columns * grid.rows
    for b in range(len(beams)):
        starts[b] = open_front(buffers[b], grid)
    for layer in range(len(leaf_m2) - 1, -1, -1):
        last_per_m2 = np.float32(0)
        for b in range(len(beams)):
            beam, path = beams[b], crossing(beams[b], layer)
            slant = beam.slant / path[2]
            depth_per_m2 = np.float32(LEAF_PROJECTION * slant * grid.x_per_m * grid.y_per_m)
            weight = np.float32(beam.share * slant / open_slant / LIGHT_QUANTUM)
            if depth_per_m2 != last_per_m2:
                _find_dimming(leaf_m2[layer], depth_per_m2, dimming[0], dimming[1])
                last_per_m2 = depth_per_m2
            for step in range(path[2]):
                starts[b] = advance(buffers[b], starts[b], grid, path, step)
                front = buffers[b][starts[b] : starts[b] + size]
                if layer < len(solid):
                    block(front, solid[layer])
                _absorb(front, dimming[0], dimming[1], weight, quanta[layer])
    for b in range(len(beams)):
        on_ground[b] = mean_of(buffers[b][starts[b] : starts[b] + size])


@kernel
def _find_dimming(leaf_m2: Array, depth_per_m2: np.float32, entering: Array, within: Array) -> None:
    """The light that enters each voxel, and the mean within it, over the light that leaves it.

    At optical depth t, they are exp(t) and (exp(t) - 1) / t.
    """
    for start in range(0, len(leaf_m2), WIDTH):
        mask = numbers_from(start) < len(leaf_m2)
        depth = min(read_from(leaf_m2, start, mask) * depth_per_m2, 1e4)
        series = _growth_series(depth)
        write_from(entering, start, mask, 1 + depth * series)
        write_from(within, start, mask, series)


@kernel
def _absorb(
    front: Array, entering: Array, within: Array, weight: np.float32, quanta: Array
) -> None:
    for i in range(len(front)):
        passed = front[i] / entering[i]
        quanta[i] += np.int32(weight * passed * within[i])
        front[i] = where(passed > np.float32(1e-20), passed, np.float32(0))  # subnormals are slow


@kernel
def _growth_series(t: Numbers) -> Numbers:
    """(exp(t) - 1) / t to eight terms. `exp` does not vectorise, and this errs by under 2e-4."""
    t2 = t * t
    low, high = 1 + t * (1 / 2) + t2 * (1 / 6 + t * (1 / 24)), 1 / 120 + t * (1 / 720)
    return low + t2 * t2 * (high + t2 * (1 / 5040 + t * (1 / 40320)))
