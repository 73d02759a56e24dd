"""The landscape's plants as outlines, and as trees to draw.

The model has no leaves. A crown is drawn with the leaf area that would give it its opacity.
"""

import math

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.geometry import CYLINDER, PLACED_TREE, Geometry
from treegrowth.models.common.crowns import set_base, set_rib, set_stem, with_domes_by_size
from treegrowth.models.landscape.laws import crown_depth_m, crown_radius_m
from treegrowth.models.landscape.population import SEEDLING

_EXTINCTION = 0.5  # of leaves that face every way
_MOST_LAI = 8.0
_SEEDLING_SLENDERNESS, _SEEDLING_LEAF_M2_PER_M2 = 200, 0.3  # the second, of its height squared


def outline_of(
    plants: Records, traits: Records, exposed_m2: Array, light: Array
) -> tuple[Records, Records]:
    """The placed trees and their cylinders: a stem each, and one rib for each crown."""
    placed = np.empty(len(plants), PLACED_TREE)
    cylinders = np.zeros(len(plants) + np.count_nonzero(plants["stage"] != SEEDLING), CYLINDER)
    _outline(plants, traits, exposed_m2, light.ravel(), placed, cylinders)
    return placed, cylinders


def fleshed_out(outline: Geometry) -> Geometry:
    """Each crown as a dome of its radius and depth."""
    return with_domes_by_size(outline)


@kernel
def _outline(
    plants: Records,
    traits: Records,
    exposed_m2: Array,
    light: Array,
    placed: Records,
    cylinders: Records,
) -> None:
    first = 0
    for i in range(len(plants)):
        plant, allometry, stem = plants[i], traits[plants[i].species].allometry, cylinders[first]
        set_base(placed[i], plant.number, plant.species, plant, 1 + (plant.stage != SEEDLING))
        lit, height_m = light[plant.cell], plant.height_m
        if plant.stage == SEEDLING:
            set_stem(stem, height_m, height_m / _SEEDLING_SLENDERNESS, lit, plant.age_yr)
            stem.leaf_area_m2 = _SEEDLING_LEAF_M2_PER_M2 * height_m**2
        else:
            radius_m = crown_radius_m(plant.dbh_cm, allometry)
            top_m = height_m + crown_depth_m(plant.dbh_cm, allometry)
            disc_m2 = math.pi * radius_m**2
            exposed = min(exposed_m2[i] / max(disc_m2, 1e-9), 1.0)
            set_stem(stem, top_m, plant.dbh_cm / 100, exposed + (1 - exposed) * lit, plant.age_yr)
            lai = min(-math.log(1 - allometry.crown_opacity) / _EXTINCTION, _MOST_LAI)
            set_rib(cylinders[first + 1], stem, radius_m, height_m, lai * disc_m2)
        first += placed[i].segments
