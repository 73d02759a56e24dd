"""How far each plant is overlapped by larger ones."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.threads import Threads
from treegrowth.models.common.neighbours import (
    DISC,
    Cells,
    cells_of,
    common_area_m2,
    find_above,
    offset_m,
    search_memory,
)

_NS_PER_PLANT = 150


def crowding_of(plants: Records, plot: Record, threads: Threads) -> Array:
    """The areas that a plant shares with larger ones, over its own, up to 1.

    Of two with one radius, the earlier-born is the larger.
    """
    discs = np.empty(len(plants), DISC)
    _list_discs(plants, discs)
    cells, crowding = cells_of(discs, plot), np.empty(len(plants))

    def crowd(start: int, stop: int) -> None:
        _crowd(start, stop, discs, cells, plot, *search_memory(discs), crowding)

    threads.split(crowd, len(plants), len(plants) * _NS_PER_PLANT)
    return crowding


@kernel
def _list_discs(plants: Records, discs: Records) -> None:
    for i in range(len(plants)):
        plant, disc = plants[i], discs[i]
        disc.x_m, disc.y_m, disc.number = plant.x_m, plant.y_m, plant.birth_order
        disc.radius_m = disc.rank = plant.radius_m


@kernel
def _crowd(
    start: int,
    stop: int,
    discs: Records,
    cells: Cells,
    plot: Record,
    seen: Array,
    larger: Array,
    crowding: Array,
) -> None:
    for i in range(start, stop):
        disc, shared_m2 = discs[i], 0.0
        for k in range(find_above(i, discs, cells, plot, seen, larger)):
            other = discs[larger[k]]
            apart_m = math.hypot(*offset_m(disc.x_m, disc.y_m, other.x_m, other.y_m, plot))
            shared_m2 += common_area_m2(disc.radius_m, other.radius_m, apart_m)
        crowding[i] = min(shared_m2 / (math.pi * disc.radius_m**2), 1.0)
