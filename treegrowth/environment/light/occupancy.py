"""The published rule of shade: an occupied voxel passes a fixed share of each beam.

Only occupied voxels are visited, by falling layer, so empty space costs nothing.
"""

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.simd.arrays import read_from, write_from
from treegrowth.core.simd.functions import converted, numbers_from, private
from treegrowth.core.simd.values import WIDTH
from treegrowth.environment.light.front import (
    BATCH,
    LIGHT_QUANTUM,
    advance,
    block,
    crossing,
    mean_of,
    open_front,
)
from treegrowth.environment.light.grid import layer_of


@kernel
def sort_by_layer(
    voxels: Array, layer_size: int, layer_start: Array, column: Array, rank: Array
) -> None:
    """Counting sort. Fills where each layer starts, the sorted columns and each point's rank."""
    layer_start[:] = 0
    counts, next_place, per_voxel = layer_start[2:], layer_start[1:], 1 / layer_size
    for i in range(len(voxels)):
        rank[i] = layer_of(voxels[i], per_voxel)
    for i in range(len(voxels)):
        counts[rank[i]] += 1
    for layer in range(2, len(layer_start)):
        layer_start[layer] += layer_start[layer - 1]
    for i in range(len(voxels)):
        own_layer = rank[i]
        rank[i] = place = next_place[own_layer]
        next_place[own_layer] = place + 1
        column[place] = voxels[i] - own_layer * layer_size


@kernel
def sweep_points(
    beams: Records,
    grids: Records,
    solid: Array,
    layer_start: Array,
    column: Array,
    passes: float,
    everywhere: bool,
    buffer: Array,
    quanta: Array,
    on_ground: Array,
) -> None:
    """Add to `quanta` the light that enters each sorted point. Fills `on_ground` by beam.

    If `everywhere`, `quanta` is for every voxel, empty or not: too slow to grow by, good to view.
    """
    grid = private(grids[0])
    size, passed = grid.columns * grid.rows, np.float32(passes)
    buffer, entering = buffer[:-BATCH], buffer[-BATCH:]
    for b in range(len(beams)):
        start = open_front(buffer, grid)
        for layer in range(len(layer_start) - 3, -1, -1):
            first, stop = np.int64(layer_start[layer]), np.int64(layer_start[layer + 1])
            path = crossing(beams[b], layer)
            weight = np.float32(beams[b].share / path[2] / LIGHT_QUANTUM)
            for step in range(path[2]):
                start = advance(buffer, start, grid, path, step)
                front = buffer[start : start + size]
                if layer < len(solid):
                    block(front, solid[layer])
                if everywhere:
                    _receive(quanta, layer * size, weight, front, size)
                for low in range(first, stop, BATCH):
                    columns = column[low : min(low + BATCH, stop)]
                    for i in range(len(columns)):
                        entering[i] = light = front[columns[i]]
                        front[columns[i]] = light * passed
                    if not everywhere:
                        _receive(quanta, low, weight, entering, len(columns))
        on_ground[b] = mean_of(buffer[start : start + size])


@kernel
def _receive(quanta: Array, first: int, weight: np.float32, light: Array, count: int) -> None:
    for start in range(0, count, WIDTH):
        mask = numbers_from(start) < count
        gained = converted(weight * read_from(light, start, mask), np.int32)
        write_from(quanta, first + start, mask, read_from(quanta, first + start, mask) + gained)
