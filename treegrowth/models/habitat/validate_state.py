"""Checks a stored state of the habitat model, before its kernels see it."""

from collections.abc import Mapping

from treegrowth.core.compiling import Records
from treegrowth.core.records import FARTHEST_M, adopt, require, require_within
from treegrowth.models.common.tally import MOST_NUMBERS
from treegrowth.models.habitat.population import CAUSES, PLANT, SEED
from treegrowth.models.habitat.scene import HabitatScene


def require_sound_state(scene: HabitatScene, year: int, state: Mapping[str, Records]) -> None:
    """Raise `DamageError` unless `restore` can take it up."""
    plants, dead = adopt(state["plants"], PLANT), adopt(state["dead"], PLANT)
    for some in (plants, dead, adopt(state["seeds"], SEED)):
        require_within(some, "species", 0, len(scene.species) - 1)
        require_within(some, "x_m", 0, scene.plot.width_m)
        require_within(some, "y_m", 0, scene.plot.depth_m)
    for some in (plants, dead):
        require_within(some, "cause", 0, len(CAUSES) - 1)
        require_within(some, "radius_m", 0, FARTHEST_M)
        require_within(some, "fitness ground_fitness", 0, 1)
    require(len(state["tally"]) == 1, "its tally is missing")
    require_within(state["tally"], "next_number", 0, MOST_NUMBERS)
