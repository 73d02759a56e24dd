"""Checks a stored state of the Vida model, before its kernels see it."""

from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.core.records import FARTHEST_M, adopt, require, require_within
from treegrowth.models.common.tally import MOST_NUMBERS
from treegrowth.models.vida.population import BORNE, CAUSES, SEED, TREE
from treegrowth.models.vida.scene import VidaScene
from treegrowth.models.vida.traits import Kinds


def require_sound_state(scene: VidaScene, year: int, state: Mapping[str, Records]) -> None:
    """Raise `DamageError` unless `restore` can take it up."""
    kinds = Kinds(list(scene.species.values()))
    for event in sorted(scene.events, key=lambda event: event.moment):
        if event.species and event.moment <= (year, False):
            kinds.change(scene.species_called(event.species.name), event.species.set)
    trees, seeds = adopt(state["trees"], TREE), adopt(state["seeds"], SEED)
    borne, memory = adopt(state["borne"], BORNE), state["memory"]
    for some in (trees, seeds, adopt(state["dead_trees"], TREE), adopt(state["dead_seeds"], SEED)):
        require_within(some, "kind", 0, len(kinds.traits) - 1)
        require_within(some, "cause", 0, len(CAUSES) - 1)
    require_within(trees, "radius_m diameter_m", 0, FARTHEST_M)
    require_within(trees, "x_m y_m height_m", -FARTHEST_M, FARTHEST_M)
    require_within(trees, "first_seed seeds", 0, len(borne))
    bearing = trees[trees["seeds"] > 0]
    room = np.diff(bearing["first_seed"], append=len(borne))  # up to the next tree's seeds
    require(bearing["seeds"] <= room, "the counts of seeds disagree")
    require(~borne["falling"], "a seed has not finished falling")
    require(memory.dtype == float and memory.shape[:-1] == (len(trees), 2), "memory is misshapen")
    require(memory.shape[-1] >= kinds.longest_memory_yr, "memory is too short")
    require_within(trees, "fixings_remembered rises_remembered", 0, memory.shape[-1])
    require(len(state["tally"]) == 1, "its tally is missing")
    require_within(state["tally"], "next_number", 0, MOST_NUMBERS)
