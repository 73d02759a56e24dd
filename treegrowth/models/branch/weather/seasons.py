"""Takes a plot through each year's months, and tells its trees how good a year it was.

A species' numbers hold in its usual climate: that of its home or, with a site index, that of the
site. A year acts by what it gives the trees, over what a usual year gives a closed stand.
"""

import functools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.errors import LimitError
from treegrowth.core.meteorology import DAYS
from treegrowth.core.records import adopt
from treegrowth.core.simd.functions import total, wide
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.columns import MONTH_COLUMNS, WATER_COLUMNS
from treegrowth.models.branch.engine.records import FASTEST_YEAR, World, tables_of
from treegrowth.models.branch.weather import soil
from treegrowth.models.branch.weather.leaves import Response, response_of
from treegrowth.models.branch.weather.roots import rooted_share
from treegrowth.models.common.stand import CARBON_SHARE
from treegrowth.scene.climate import years
from treegrowth.scene.climate.examples import moist_months
from treegrowth.scene.climate.sections import Soil, Weather

MONTH = np.dtype([(name, "i8" if name in ("year", "month") else "f8") for name in MONTH_COLUMNS])

_BALANCED = list(soil.BALANCE.names or ())
_FLOOR_LIGHT = 0.05  # under a closed stand


class Worth(NamedTuple):
    """Of a year, to each species."""

    uptake_mol_m2: Array
    growing_days: Array
    respiring_days: Array


class Years:
    """A climate, and how some species' leaves would respond to it."""

    def __init__(self, species: Sequence[Any], climate: years.Climate) -> None:
        self.climate, self._air = climate, soil.air_of(climate)
        by_species = np.array([response_of(one, climate) for one in species])
        self._responses = np.ascontiguousarray(by_species.transpose(2, 1, 0, 3))

    def __len__(self) -> int:
        return len(self._air)

    def pass_one(
        self, row: int, store: Records, water_mm: float, rooted: float, canopy: Records
    ) -> tuple[Records, Response, Array]:
        """Gives the months' water, the leaves' response, and the share of it that soil allowed."""
        leaves, balance = Response(*self._responses[row]), np.zeros(12, soil.BALANCE)
        openness = np.zeros_like(leaves.leafiness)
        drawn = (
            self._air[row],
            canopy,
            leaves.leafiness,
            leaves.transpiration_mm,
            leaves.dry_soil_share,
        )
        soil.pass_year(store, float(water_mm), rooted, *drawn, balance, openness)
        return balance, leaves, openness


class Seasons:
    """The weather and the soil of a scene. `species` are as they grow on its site."""

    def __init__(self, scene: Any, species: Sequence[Any]) -> None:
        self._plot, self._species = scene.plot, species
        self._water_mm = (scene.soil or Soil()).water_mm
        self._usual = Worth(*np.transpose([_usual_worth(one, scene) for one in species]))
        self._canopy = np.zeros(len(species), soil.CANOPY)
        self._store, self.months = soil.full_store(self._water_mm), np.zeros(0, MONTH)
        self._timing = np.zeros((len(species), 12))  # each month's share of a species' uptake
        self.take(scene.weather)

    def take(self, weather: Weather) -> None:
        """From the next year on. The usual climate and the soil's water stay as they are."""
        self._weather, self._years = weather, Years(self._species, years.run_climate(weather))

    def require_year(self, year: int) -> None:
        if year > len(self._years) and not self._weather.repeats:
            raise LimitError(str(years.lack_of_year(self._weather, year)))

    def annual_mj_m2(self, year: int) -> float:
        return float((self._years.climate.radiation_mj_m2_day[self._row(year)] * DAYS).sum())

    def open_year(self, year: int, trees: Records, rows: Records, leaves: Array) -> None:
        """`rows` are the trees' measures, and `leaves` is as `sum_leaves` gives it."""
        kinds, canopy, row = trees["species"], self._canopy, self._row(year)
        for name, sums in zip(("lit_m2_m2", "cover"), leaves.T, strict=True):
            canopy[name] = np.bincount(kinds, sums, len(canopy)) / self._plot.area_m2
        ground = self._store, self._water_mm, rooted_share(self._plot, rows, trees["alive"])
        balance, response, openness = self._years.pass_one(row, *ground, canopy)
        uptake, pace, respiration = np.divide(worth := _worth(response, openness), self._usual)
        trees["weather_uptake"], trees["weather_respiration"] = uptake[kinds], respiration[kinds]
        trees["weather_pace"] = np.minimum(pace, FASTEST_YEAR)[kinds]
        self._timing = response.uptake_mol_m2 * openness / worth.uptake_mol_m2.clip(1e-30)[:, None]
        moist = canopy["lit_m2_m2"][:, None] * response.uptake_mol_m2
        self.months = months = np.zeros(12, MONTH)
        months[_BALANCED] = balance
        months["year"], months["month"] = year, np.arange(1, 13)
        months["air_c"] = (self._years.climate.tmin_c[row] + self._years.climate.tmax_c[row]) / 2
        months["precip_mm"] = self._years.climate.precip_mm[row]
        months["evapotranspiration_mm"] = sum(balance[name] for name in soil.FLOWS[:3])
        lost = (moist * (1 - openness)).sum(axis=0) / max(moist.sum(), 1e-30)
        months["drought_share"] = lost.round(12).clip(0)

    def close_year(self, trees: Records) -> None:
        """Share out among the months what the trees have taken up."""
        gross_kg = np.bincount(trees["species"], trees["gross_kg"], len(self._canopy))
        by_month_kg = (gross_kg[:, None] * self._timing).sum(axis=0)
        self.months["gpp_g_m2"] = 1000 * CARBON_SHARE * by_month_kg / self._plot.area_m2

    def added_to(self, tables: dict[str, Records]) -> dict[str, Records]:
        """A year's tables, with its months, and with their sums in the row of the stand."""
        sums = (math.fsum(self.months[name].tolist()) for name in WATER_COLUMNS)
        stand = np.array([(*tables["stand"].item(), *sums)], _with_water(tables["stand"].dtype))
        return tables | {"stand": stand, "months": self.months.copy()}

    def state(self) -> dict[str, Records]:
        return {"soil": self._store.copy(), "months": self.months.copy()}

    def restore(self, state: Mapping[str, Records]) -> None:
        self._store, self.months = adopt(state["soil"], soil.STORE), adopt(state["months"], MONTH)

    def _row(self, year: int) -> int:
        self.require_year(year)
        return (year - 1) % len(self._years)


@kernel
def sum_leaves(tree: Record, species: Record, world: World, sums: Array) -> None:
    """A step: a tree's lit leaf area, and the ground whose light it takes."""
    (segments, _), lit_m2, absorbing_m2 = tables_of(tree, world), 0.0, 0.0
    for start in range(0, len(segments) * tree.alive, WIDTH):
        segment = batch(segments, start)
        bright_m2 = segment.leaf_area_m2 * segment.light
        lit_m2 += wide(bright_m2 / (segment.light + species.income.half_light))
        absorbing_m2 += wide(bright_m2)
    sums[tree.row, 0] = tree.fitness * total(lit_m2)
    sums[tree.row, 1] = species.leaves.extinction * total(absorbing_m2)


@functools.cache
def _with_water(stand: np.dtype[Any]) -> np.dtype[Any]:
    return np.dtype([*stand.descr, *((name, "f8") for name in WATER_COLUMNS)])


def _worth(response: Response, openness: Array) -> Worth:
    return Worth(
        (response.uptake_mol_m2 * openness).sum(axis=1),
        # Shoots need turgor, and so slow sooner than photosynthesis does (Muller et al. 2011).
        (response.growing_days * openness**2).sum(axis=1),
        # Drought slows respiration too, but by less (Atkin and Macherel 2009).
        (response.respiring_days * (1 + openness) / 2).sum(axis=1),
    )


def _usual_worth(species: Any, scene: Any) -> Array:
    """The mean `Worth` of the years of a species' usual climate, to a closed stand of it."""
    weather, ground, rule = scene.weather, scene.soil or Soil(), species.income
    if not (scene.site and scene.site.index):
        weather, ground = Weather(months=moist_months(rule.home_c)), Soil()
    usual, store = Years([species], years.normal_climate(weather)), soil.full_store(ground.water_mm)
    half_light = rule.half_light(species.leaves)
    lit = math.log((1 + half_light) / (_FLOOR_LIGHT + half_light)) / species.leaves.extinction
    canopy = np.array([(np.float32(lit), 1 - _FLOOR_LIGHT)], soil.CANOPY)
    passed = (usual.pass_one(row, store, ground.water_mm, 1.0, canopy) for row in range(len(usual)))
    return np.asarray(np.mean([_worth(*each[1:]) for each in passed], axis=0)[:, 0].clip(1e-9))
