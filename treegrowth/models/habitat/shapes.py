"""The habitat model's plants as outlines, for pictures and meshes alone."""

import math
from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.geometry import CYLINDER, PLACED_TREE, Geometry
from treegrowth.models.common.crowns import set_base, set_rib, set_stem
from treegrowth.models.habitat.population import MONTHS

_LEAF_AREA_PER_CROWN = 4.0
_STEM_PER_HEIGHT = 0.03


def outline_of(
    year: int, plants: Records, traits: Records, shade: float, maps: Mapping[str, Array]
) -> Geometry:
    """Each plant's stem and one rib, from which a dome is drawn."""
    placed, cylinders = np.empty(len(plants), PLACED_TREE), np.zeros(2 * len(plants), CYLINDER)
    _outline(plants, traits, float(shade), placed, cylinders)
    return Geometry(year, placed, cylinders, maps)


@kernel
def _outline(
    plants: Records, traits: Records, shade: float, placed: Records, cylinders: Records
) -> None:
    for i in range(len(plants)):
        plant, stem, radius_m = plants[i], cylinders[2 * i], plants[i].radius_m
        height_m = radius_m * traits[plant.species].height_per_radius
        light, age_yr = 1 - shade * plant.crowding, plant.age_months // MONTHS
        set_base(placed[i], plant.number, plant.species, plant, 2)
        set_stem(stem, height_m, _STEM_PER_HEIGHT * height_m, light, age_yr)
        leaf_area_m2 = _LEAF_AREA_PER_CROWN * math.pi * radius_m**2
        set_rib(cylinders[2 * i + 1], stem, radius_m, height_m - radius_m, leaf_area_m2)
