"""Photosynthesis by leaves that saturate in the sun, less what leaves, roots and building respire.

The hours of a season are summed once, for a few levels of shade. Each segment then reads one curve.
With weather, `weather/leaves.py` sums each month's hours too, and so scales that curve.
"""

import functools
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from treegrowth.core.compiling import Array, Numbers, Record, Table, kernel, uncompiled
from treegrowth.core.simd.functions import total, wide
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.records import USUAL_MJ_M2, World
from treegrowth.models.branch.meanings import Fitted, Rate, SiteScaled
from treegrowth.models.branch.rules.keys import RuleKeys
from treegrowth.models.branch.rules.leaves.sprays import sun_share
from treegrowth.scene.schema import Number, Share

KG_PER_UMOL = 12e-9 / 0.47  # of dry mass, for each of CO2

_SITE_POWER = 0.75
_CURVATURE = 0.7
_COOLNESS = 0.5  # respiration doubles with 10 C, and a growing season is some 10 C under 25 C
_PAR_UMOL_PER_J = 2.3  # of global radiation
_SEASON_OVER_YEAR, _DAY_H = 1.5, 14.0  # a day of the growing season: its light, and its length
# Dull, middling and clear days are equally common: their light over the mean, and how diffuse.
_DAYS = ((0.45, 1.0), (1.0, 0.6), (1.55, 0.25))
_HOURS = (np.arange(7) + 0.5) / 14  # of a morning, which the afternoon mirrors
_COURSE = 6 * _HOURS * (1 - _HOURS)  # of the light through them, over its mean
_LEVELS = np.array([0.02, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0])


class Keys(RuleKeys):
    needs: ClassVar[dict[str, str]] = {"leaves": "sprays", "branching": "flow"}

    rule: Literal["sun_and_shade"] = Field(description="Leaves saturate, and acclimate to shade")
    capacity_umol_m2_s: Number = Field(
        gt=0, le=100, description="Light-saturated photosynthesis of a sun leaf"
    )
    active_days_yr: Annotated[
        Number, Rate(), SiteScaled(_SITE_POWER), Fitted(30, 700, doubt=0.7, probe=0.1)
    ] = Field(ge=0, le=2000, description="Days of full activity that a year is worth")
    quantum_yield: Number = Field(gt=0, le=0.125, description="CO2 fixed per photon, in dim light")
    leaf_respiration: Share = Field(description="A leaf's at 25 C, over its capacity")
    root_respiration: Share = Field(description="Share of gross photosynthesis that roots respire")
    building_respiration: Share = Field(description="Share of the rest that is lost in building")
    height_loss: Share = Field(
        description="Share of photosynthesis that leaves lose at the height of `branching.reach_m`"
    )
    stomatal_slope: Number = Field(
        3.2, ge=0.5, le=15, description="Medlyn's g1, in root kPa: more spends more water on carbon"
    )
    dry_soil_share: Number = Field(
        0.4, gt=0, le=1, description="Share of the soil's water below which its stomata close"
    )
    home_c: Number = Field(
        8.5, ge=-5, le=30, description="Mean temperature of the climate in which its numbers hold"
    )

    def uptake_umol_m2_s(self, leaves: Any, light: Array, photons: Array, factor: Array) -> Array:
        """In daylight, with each `light` along the last axis. `factor` scales the capacity."""
        shares = np.array([uncompiled(sun_share)(level, leaves) for level in light])
        limit = self.quantum_yield * leaves.extinction * photons[..., None]
        return daylight_rate(light, limit, self.capacity_umol_m2_s * factor[..., None] * shares)

    def half_light(self, leaves: Any) -> float:
        return daily_curve(self, leaves)[1]

    def numbers(self, species: Any) -> dict[str, Any]:
        most_umol_m2, half_light = daily_curve(self, species.leaves)
        most_kg_m2 = most_umol_m2 * self.active_days_yr * KG_PER_UMOL
        capacity_kg_m2 = self.capacity_umol_m2_s * 86400 * self.active_days_yr * KG_PER_UMOL
        return super().numbers(species) | {
            "most_kg_m2": most_kg_m2,
            "half_light": half_light,
            "per_reach_m": 1 / species.branching.reach_m,
            "breath_kg_m2": _COOLNESS * self.leaf_respiration * capacity_kg_m2,
        }


def leaf_rate(limit: Array, capacity: Array) -> Array:
    """Of two limits, by light and by capacity: a non-rectangular hyperbola (Thornley 1976)."""
    both = limit + capacity
    root = np.sqrt(both * both - 4 * _CURVATURE * limit * capacity)
    return np.asarray((both - root) / (2 * _CURVATURE))


def photons_umol_m2_s(radiation_mj_m2_day: Any, day_h: Any) -> Array:
    """The mean of the daylight, on level ground."""
    return np.asarray(radiation_mj_m2_day * 1e6 * _PAR_UMOL_PER_J / (3600 * day_h))


def daylight_rate(light: Array, limit: Array, capacity: Array) -> Array:
    """The mean of `leaf_rate` over the days' hours, given the mean `limit` in the open.

    At each level of light, that share of the leaves is in the sun (de Pury and Farquhar 1997).
    """
    level, capacity, rates = light[:, None], capacity[..., None], []
    for brightness, diffuse_share in _DAYS:
        absorbed = limit[..., None] * brightness * _COURSE
        diffuse = absorbed * diffuse_share * level
        sunlit = leaf_rate(diffuse + absorbed * (1 - diffuse_share), capacity)
        rates.append(level * sunlit + (1 - level) * leaf_rate(diffuse, capacity))
    return np.asarray(np.mean(rates, axis=(0, -1)))


@functools.lru_cache(256)
def daily_curve(rule: Keys, leaves: Any) -> tuple[float, float]:
    """The g and h for which g L / (L + h) is nearest to a usual day's uptake, at each light L."""
    photons = photons_umol_m2_s(USUAL_MJ_M2 / 365 * _SEASON_OVER_YEAR, _DAY_H)
    uptake = rule.uptake_umol_m2_s(leaves, _LEVELS, photons, np.array(1.0)) * 3600 * _DAY_H
    halves = np.arange(5, 800) / 100
    ratios = uptake * (_LEVELS + halves[:, None]) / _LEVELS
    best = (ratios.std(axis=1) / ratios.mean(axis=1)).argmin()
    return float(f"{ratios[best].mean():.6g}"), float(halves[best])


@kernel
def gross_kg_m2(light: Numbers, rule: Record) -> Numbers:
    return rule.most_kg_m2 * light / (light + rule.half_light)


@kernel
def made_kg(gross_kg: Numbers, breath_kg: Numbers, rule: Record) -> Numbers:
    """What is left to build with, after the respiration of leaves, roots and building."""
    return (1 - rule.building_respiration) * ((1 - rule.root_respiration) * gross_kg - breath_kg)


def earned_kg_m2(light: Array, sun_shares: Array, rule: Any) -> Array:
    """That, for leaves near the ground in a usual year. `rule` has the `numbers` of its keys."""
    gross = uncompiled(gross_kg_m2)(light, rule)
    return np.asarray(uncompiled(made_kg)(gross, rule.breath_kg_m2 * sun_shares, rule))


@kernel
def openness(height_m: Numbers, rule: Record) -> Numbers:
    """Near its greatest height water is hard to lift, so stomata close (Ryan and Yoder 1997)."""
    return 1 - rule.height_loss * min(height_m * rule.per_reach_m, 1) ** 4


@kernel
def photosynthesise(
    tree: Record, segments: Table, scratch: Table, species: Record, world: World
) -> None:
    rule, gross_kg = species.income, 0.0
    activity = tree.fitness * tree.quality**_SITE_POWER  # its own quality acts as a site's does
    for start in range(0, len(segments), WIDTH):
        segment = batch(segments, start)
        leaf_m2 = activity * segment.leaf_area_m2
        open_m2 = tree.weather_uptake * leaf_m2 * openness(segment.z_m, rule)
        own_kg = open_m2 * gross_kg_m2(world.site.brightness * segment.light, rule)
        sun_m2 = leaf_m2 * sun_share(segment.light, species.leaves)
        breath_kg = tree.weather_respiration * rule.breath_kg_m2 * sun_m2
        batch(scratch, start).made_kg = made_kg(own_kg, breath_kg, rule)
        gross_kg += wide(own_kg)
    tree.gross_kg = total(gross_kg)
