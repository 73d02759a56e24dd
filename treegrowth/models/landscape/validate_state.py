"""Checks a stored state of the landscape model, before its kernels see it."""

import math
from collections.abc import Mapping

from treegrowth.core.compiling import Records
from treegrowth.core.records import FARTHEST_M, adopt, require, require_within
from treegrowth.models.common.tally import MOST_NUMBERS
from treegrowth.models.landscape.laws import MOST_SEEDS
from treegrowth.models.landscape.population import CAUSES, GROUND, PLANT, STAGES
from treegrowth.models.landscape.scene import LandscapeScene


def require_sound_state(scene: LandscapeScene, year: int, state: Mapping[str, Records]) -> None:
    """Raise `DamageError` unless `restore` can take it up."""
    cells, ground = math.prod(scene.cells), adopt(state["ground"], GROUND)
    for plants in (adopt(state["plants"], PLANT), adopt(state["dead"], PLANT)):
        require_within(plants, "species", 0, len(scene.species) - 1)
        require_within(plants, "stage", 0, len(STAGES) - 1)
        require_within(plants, "cause", 0, len(CAUSES) - 1)
        require_within(plants, "cell", 0, cells - 1)
        require_within(plants, "x_m", 0, 1.000001 * scene.plot.width_m)
        require_within(plants, "y_m", 0, 1.000001 * scene.plot.depth_m)
        require_within(plants, "dbh_cm height_m", 0, FARTHEST_M)
        require_within(plants, "seeds", 0, MOST_SEEDS)
    require(len(ground) == cells * len(scene.species), "its ground is not its scene's")
    require_within(ground, "rain bank yearlings", 0, 2**62)
    require(0 <= state["next_number"][0] <= MOST_NUMBERS, "next_number is out of range")
