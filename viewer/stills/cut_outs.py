"""The sprays on the cards of a whole plot, in one picture."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.meshes.cards import Cards
from treegrowth.meshes.textures.sprays import Habit, size_for, sprays_of
from treegrowth.meshes.textures.sprites import SHADE
from treegrowth.scene.parts.look import Look

_LARGEST = 5  # of the sprays' sizes: the leaves of larger ones would be under a pixel


class CutOuts(NamedTuple):
    tones: Array  # the sprays of each habit and size, one above another
    uv: Array  # by card, corner and axis
    cover: Array  # the share of each card that is green

    @classmethod
    def of(cls, cards: Cards, species: Array, looks: Sequence[Look], side_px: int) -> "CutOuts":
        """`species` goes by card. Species of one habit and size share their sprays."""
        places: dict[tuple[Habit, int], int] = {}
        place = np.zeros(len(species), int)
        for used in np.unique(species):
            own, look = species == used, looks[used]
            size = min(int(size_for(float(np.median(cards.area_m2[own])), look)), _LARGEST)
            place[own] = places.setdefault((Habit.of(look), size), len(places))
        sprays = [sprays_of(*key, side_px) for key in places]
        uv = cards.uv()
        uv[..., 1] = (uv[..., 1] + place[:, None]) / max(len(sprays), 1)
        tones = np.concatenate([one.layers[..., SHADE] for one in sprays] or [np.ones((1, 1))])
        return cls(tones, uv, np.array([one.cover for one in sprays])[place])
