"""Checks a stored state of the organ model, before its kernels see it."""

from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.core.records import (
    FARTHEST_M,
    adopt,
    require,
    require_finite,
    require_trees,
    require_within,
)
from treegrowth.models.organ.records import BRANCH, INTERNODE, MERISTEM, PLANT
from treegrowth.models.organ.scene import OrganScene


def require_sound_state(scene: OrganScene, day: int, state: Mapping[str, Records]) -> None:
    """Raise `DamageError` unless `restore` can take it up."""
    plants, internodes = adopt(state["plants"], PLANT), adopt(state["internodes"], INTERNODE)
    counts, following = plants["count"], internodes["following"]
    require(len(plants) and len(state["ground"]["light"]) == 1, "a part is empty")
    require_finite(plants)
    require_finite(internodes)
    require_within(plants, "species", 0, len(scene.species) - 1)
    require_within(plants, "x_m y_m vigour", 0, FARTHEST_M)
    require_within(plants, "growth_mass_kg absorbed_par_mj", 0, np.inf)
    require_within(plants, "internodes_due leaves_due", 0, 0)
    require_within(plants[plants["sown_day"] > day], "count", 0, 0)
    number = require_trees(counts, internodes["parent"])
    require(plants["first"] == np.cumsum(counts) - counts, "the counts of internodes disagree")
    plant = np.repeat(np.arange(len(plants)), counts)
    onward = (following > number) & (following < counts[plant])
    is_tip = internodes["bears"] == MERISTEM
    require(np.where(is_tip, following == 0, onward), "following is out of range")
    require(plants["leaves"] == np.bincount(plant, ~is_tip, len(plants)), "its leaves disagree")
    require_within(internodes, "bears", MERISTEM, BRANCH)
    require_within(internodes, "mass_kg leaf_mass_kg length_m age_d", 0, np.inf)
    for direction in ("head", "up"):
        require_within(internodes[direction], "x y z", -1.01, 1.01)
