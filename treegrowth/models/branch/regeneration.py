"""Seed, and the seedlings on the floor that are still too small to be trees.

The floor is cut into cells, and only the number of each species' seedlings in each is kept. They
live and grow by the carbon balance of their leaves. One may become a tree, if none stands there.
"""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, uncompiled
from treegrowth.core.records import adopt, require, require_within
from treegrowth.environment.light.grid import layer_size, make_grid
from treegrowth.models.branch.rules.income.sun_and_shade import earned_kg_m2
from treegrowth.models.branch.rules.leaves.sprays import sun_share, thirst_share
from treegrowth.scene.parts.planting import are_blocked
from treegrowth.scene.site.tolerances import site_fitness

SEEDLING = np.dtype([("count", "f8")])  # that is to be expected, and so no whole number

_CELL_M = 2.0
_DRAWS = 3  # apart from those that place, thin and plant the trees
# A seed of this mass falls at about the speed of the wind within a wood, and so flies about as far
# as its tree is tall. That speed goes as the mass to the power 1/6 (Greene and Johnson 1993).
_DRIFTING_KG, _FALL_POWER = 1e-6, 1 / 6
# This share of such seeds become seedlings, and more of heavier ones (Greene and Johnson 1998).
_TAKING_SHARE, _TAKING_POWER = 2e-4, 0.6
# With all the light, this share of seedlings lives through a year, and this share becomes trees.
_LIVING_SHARE, _RISING_SHARE = 0.8, 0.05
# The vigour at which half as many live, and that below which none outgrows browsing and disease.
_HALF_VIGOUR, _LEAST_VIGOUR = 0.05, 0.3
_LEVELS = np.linspace(0, 1, 41) ** 2  # of light


class Recruits(NamedTuple):
    species: Array
    x_m: Array
    y_m: Array


def seeding_shares(species: Sequence[Any], trees: Records, rows: Records) -> Array:
    """The share of its net income that each tree sets as seed. It rises steeply with height."""
    most, half_m = np.transpose(
        [(s.seeds.income_share, s.seeds.grown_share * s.branching.reach_m) for s in species]
    )[:, trees["species"]]
    return np.asarray(most * (2 * rows["height_m"] / half_m - 1.5).clip(0, 1))


def seedling_vigour(species: Any, light: Array, fitness: Array) -> Array:
    """The profit of its leaves for their mass, over that in the open on a site that suits it."""
    leaves, budget = species.leaves, species.budget
    income = SimpleNamespace(**species.income.numbers(species))
    shares = np.array([uncompiled(sun_share)(level, leaves) for level in _LEVELS]).clip(1e-9)
    thirsts = shares * [uncompiled(thirst_share)(level) for level in _LEVELS]
    renewal_kg_m2 = leaves.mass_per_area_kg_m2 / leaves.lifespan_yr
    costs_kg_m2 = renewal_kg_m2 * shares + budget.fine_roots_kg_m2_yr * thirsts
    earned, costs = earned_kg_m2(_LEVELS, shares, income) / shares, costs_kg_m2 / shares
    profit = fitness * np.interp(light, _LEVELS, earned) - np.interp(light, _LEVELS, costs)
    return np.asarray(profit / max(earned[-1] - costs[-1], 1e-9)).clip(0, 1)


class SeedlingBank:
    """`cells` is by species, row and column."""

    def __init__(self, scene: Any, voxels: Record) -> None:
        self._plot, self._voxels = scene.plot, voxels
        self._grid = grid = make_grid(scene.plot, _CELL_M)
        self._shape = int(grid["rows"]), int(grid["columns"])
        self.cells = np.zeros((len(scene.species), *self._shape), SEEDLING)

    def restore(self, cells: Records) -> None:
        """Take up the flattened `cells`, or raise `DamageError`."""
        require(cells.shape == (self.cells.size,), "its seedlings are not its scene's")
        self.cells = adopt(cells, SEEDLING).reshape(self.cells.shape)
        require_within(self.cells.ravel(), "count", 0, 1e30)

    def pass_year(
        self,
        scene: Any,
        species: Sequence[Any],
        year: int,
        trees: Records,
        rows: Records,
        light: Array,
    ) -> Recruits:
        """Seedlings grow or die, and the year's seed falls. `light` is that of the voxels."""
        generator = np.random.default_rng([scene.seed, year, _DRAWS])
        floor_light, counts = self._floor_light(light), self.cells["count"]
        row, column = np.indices(self._shape) + generator.random((2, *self._shape))
        x_m, y_m = column / self._grid["x_per_m"], row / self._grid["y_per_m"]
        rising = np.zeros(counts.shape)
        for number, one in enumerate(species):
            fitness = site_fitness(scene.site, one.tolerances, self._plot, x_m.ravel(), y_m.ravel())
            vigour = seedling_vigour(one, floor_light, np.reshape(fitness, self._shape))
            spare = (vigour - _LEAST_VIGOUR).clip(0) / (1 - _LEAST_VIGOUR)
            rising[number] = _RISING_SHARE * spare * counts[number]
            counts[number] *= _LIVING_SHARE * (1 + _HALF_VIGOUR) * vigour / (vigour + _HALF_VIGOUR)
            parents = (trees["species"] == number) & (trees["to_seeds_kg"] > 0)
            if parents.any():
                counts[number] += self._new_seedlings(
                    one, trees[parents], rows["height_m"][parents]
                )
        # Each species rises at its own rate, and the first to do so has the cell.
        waits_yr = generator.exponential(size=counts.shape) / rising.clip(1e-300)
        comes_up = (waits_yr.min(axis=0) < 1) & (self._sums(trees, trees["alive"]) == 0)
        points_m = np.column_stack([x_m[comes_up], y_m[comes_up]])
        comes_up[comes_up] = ~are_blocked(points_m, scene.obstacles)
        return Recruits(waits_yr.argmin(axis=0)[comes_up], x_m[comes_up], y_m[comes_up])

    def _floor_light(self, light: Array) -> Array:
        """At the middle of each cell."""
        voxels = self._voxels
        rows, columns = (
            ((np.arange(count) + 0.5) * voxels[axis] / count).astype(int)
            for count, axis in zip(self._shape, ("rows", "columns"), strict=True)
        )
        return np.asarray(light[: layer_size(voxels)].reshape(voxels["rows"], -1)[rows][:, columns])

    def _sums(self, trees: Records, amounts: Array) -> Array:
        """Of the trees that stand in each cell."""
        row, column = (
            np.minimum((trees[f"{axis}_m"] * self._grid[f"{axis}_per_m"]).astype(int), count - 1)
            for axis, count in zip("yx", self._shape, strict=True)
        )
        sums = np.bincount(row * self._shape[1] + column, amounts, layer_size(self._grid))
        return np.asarray(sums.reshape(self._shape))

    def _new_seedlings(self, species: Any, parents: Records, height_m: Array) -> Array:
        """Their mean number in each cell. Seed thins out exponentially with distance."""
        seed_kg, crops_kg = species.seeds.mass_kg, parents["to_seeds_kg"]
        heaviness = seed_kg / _DRIFTING_KG
        mean_m = np.average(height_m, weights=crops_kg) / heaviness**_FALL_POWER
        # Beyond an open edge there is ground for seed to be lost on, as far as any flies.
        margin = 0 if self._plot.wrap else int(10 * mean_m / _CELL_M) + 1
        shape = self._shape[0] + margin, self._shape[1] + margin
        north = np.fft.fftfreq(shape[0], 1 / self._grid["y_per_m"])[:, None]
        east = np.fft.rfftfreq(shape[1], 1 / self._grid["x_per_m"])
        spreading = (1 + (np.pi * mean_m) ** 2 * (north**2 + east**2)) ** -1.5
        fallen_kg = np.fft.irfft2(
            np.fft.rfft2(self._sums(parents, crops_kg), shape) * spreading, shape
        )
        taking = min(_TAKING_SHARE * heaviness**_TAKING_POWER, 1)
        return np.asarray(taking / seed_kg * fallen_kg[: self._shape[0], : self._shape[1]].clip(0))
