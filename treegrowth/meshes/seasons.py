"""The colours of leaves in spring, summer and autumn."""

from typing import Any

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError, suggest
from treegrowth.meshes.colours import linear_colour
from treegrowth.scene.parts.look import Colour, Look

SEASONS = ("spring", "summer", "autumn")


class _Turning(Look):
    """In autumn, when some shoots still have the colour that they had."""

    summer_colour: Colour


def in_season(scene: Any, season: str) -> Any:
    """A scene for drawing alone, in which each species has that season's leaves."""
    if season not in SEASONS:
        raise InputError(f"{season!r} is not known; {suggest(season, SEASONS)}", key=("season",))
    species = {}
    for name, own in scene.species.items():
        if colour := getattr(getattr(own, "look", None), f"{season}_colour", None):
            keys = own.look.to_dict() | {"leaf_colour": colour}
            turning = season == "autumn"
            look = _Turning(**keys, summer_colour=own.look.leaf_colour) if turning else Look(**keys)
            species[name] = own.model_copy(update={"look": look})
    return scene.model_copy(update={"species": scene.species | species}) if species else scene


def turning_tints(look: Look, draws: Array) -> Array:
    """What `leaf_colour` is multiplied by on each shoot, given a draw from 0 to 1. At most 1."""
    if not isinstance(look, _Turning):
        return np.ones((len(draws), 3))
    green = linear_colour(look.summer_colour) / (linear_colour(look.leaf_colour) + 1e-6)
    late, browned = (np.clip(4 * share - 2.8, 0, 1)[:, None] for share in (draws, 1 - draws))
    return np.asarray((1 + late * (np.minimum(green, 1) - 1)) * (1 - browned * (0.2, 0.45, 0.3)))
