"""The crowns of saplings and adults, and the part of each that is open to the sky."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.models.landscape.laws import crown_depth_m, crown_radius_m
from treegrowth.models.landscape.population import SEEDLING, Grid

# An opaque trunk from the ground to `base_m`, under a translucent cylinder up to `top_m`.
CROWN = np.dtype(
    [
        *((name, "f8") for name in ("x_m", "y_m", "trunk_radius_m", "radius_m")),
        *((name, "f8") for name in ("base_m", "top_m", "opacity")),
        ("plant", "i8"),  # its row among the plants
    ]
)
_TILE_CELLS = 32


def crowns_of(plants: Records, traits: Records, grid: Grid) -> Records:
    """Tile by tile, so that the cells that they touch stay in cache on a plot of any size."""
    tiles_across = grid.columns // _TILE_CELLS + 1
    starts = np.zeros((grid.rows // _TILE_CELLS + 1) * tiles_across + 1, np.int64)
    _count_by_tile(plants, grid, starts[1:])
    crowns = np.empty(np.cumsum(starts, out=starts)[-1], CROWN)
    _shape_crowns(plants, traits, grid, starts, crowns)
    return crowns


def exposure(crowns: Records, grid: Grid, plant_count: int) -> tuple[Array, Array]:
    """Each plant's exposed area in m2, and the canopy's height in m over each cell's centre.

    A cell belongs to the highest crown over its centre, and among equals to the first plant.
    """
    owner, height_m = np.full(grid[:2], plant_count, np.int32), np.zeros(grid[:2])
    _claim_cells(crowns, grid, owner, height_m)
    cells = np.bincount(owner.ravel(), minlength=plant_count + 1)[:plant_count]
    return cells * (grid.east_m * grid.north_m), height_m


@kernel
def _tile_of(cell: int, grid: Grid) -> int:
    row, column = divmod(cell, grid.columns)
    return row // _TILE_CELLS * (grid.columns // _TILE_CELLS + 1) + column // _TILE_CELLS


@kernel
def _count_by_tile(plants: Records, grid: Grid, counts: Array) -> None:
    for plant in plants:
        counts[_tile_of(plant.cell, grid)] += plant.stage != SEEDLING


@kernel
def _shape_crowns(
    plants: Records, traits: Records, grid: Grid, free: Array, crowns: Records
) -> None:
    for i in range(len(plants)):
        plant, allometry = plants[i], traits[plants[i].species].allometry
        if plant.stage != SEEDLING:
            tile = _tile_of(plant.cell, grid)
            crown = crowns[free[tile]]
            free[tile] += 1
            crown.plant, crown.x_m, crown.y_m = i, plant.x_m, plant.y_m
            crown.trunk_radius_m, crown.opacity = plant.dbh_cm / 200, allometry.crown_opacity
            crown.radius_m, crown.base_m = crown_radius_m(plant.dbh_cm, allometry), plant.height_m
            crown.top_m = plant.height_m + crown_depth_m(plant.dbh_cm, allometry)


@kernel
def centres_between(low_m: float, high_m: float, per_m: float, count: int) -> tuple[int, int]:
    """The start and stop of the cells along an axis whose centres lie in a closed stretch."""
    start = min(max(math.ceil(low_m * per_m - 0.5), 0), count)
    return start, min(max(math.floor(high_m * per_m + 0.5), start), count)


@kernel
def _claim_cells(crowns: Records, grid: Grid, owner: Array, height_m: Array) -> None:
    for crown in crowns:
        x_m, y_m, radius_m, top_m = crown.x_m, crown.y_m, crown.radius_m, crown.top_m
        south, north = centres_between(y_m - radius_m, y_m + radius_m, 1 / grid.north_m, grid.rows)
        for row in range(south, north):
            half_m = math.sqrt(max(radius_m**2 - ((row + 0.5) * grid.north_m - y_m) ** 2, 0.0))
            west, east = centres_between(x_m - half_m, x_m + half_m, 1 / grid.east_m, grid.columns)
            for column in range(west, east):
                held_m = height_m[row, column]
                if top_m > held_m or (top_m == held_m and crown.plant < owner[row, column]):
                    owner[row, column], height_m[row, column] = crown.plant, top_m
