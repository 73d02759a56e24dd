"""The light that reaches each crown from straight above, through the taller ones."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.rng import in_cube, subkey, year_key
from treegrowth.core.threads import Threads
from treegrowth.models.common.neighbours import (
    DISC,
    NO_RADIUS,
    Cells,
    cells_of,
    common_area_m2,
    find_above,
    offset_m,
    search_memory,
)
from treegrowth.models.vida.population import SHADING
from treegrowth.models.vida.site import place_at

PHOTONS_PER_M2, MOST_PHOTONS = 100, 750
_NS_PER_TREE = 500
_FARTHEST_COPY = 10  # in plots. It bounds the work that an absurd crown makes


def light_on(
    trees: Records, kinds: Records, places: Records, site: Record, threads: Threads
) -> Array:
    """Each living tree's share of full light: its exposed share, times the light of its place."""
    crowns = np.empty(len(trees), DISC)
    _list_crowns(trees, crowns)
    cells, light = cells_of(crowns, site), np.zeros(len(trees))

    def illuminate(start: int, stop: int) -> None:
        scratch = *search_memory(crowns), np.empty((4, MOST_PHOTONS), np.float32)
        _illuminate(start, stop, crowns, cells, kinds, places, site, *scratch, light)

    threads.split(illuminate, len(trees), len(trees) * _NS_PER_TREE)
    return light


@kernel
def _list_crowns(trees: Records, crowns: Records) -> None:
    for i in range(len(trees)):
        tree, crown = trees[i], crowns[i]
        crown.x_m, crown.y_m, crown.rank = tree.x_m, tree.y_m, tree.height_m
        crown.number, crown.kind = tree.number, tree.kind
        crown.radius_m = NO_RADIUS if tree.cause else tree.radius_m


@kernel
def _illuminate(
    start: int,
    stop: int,
    crowns: Records,
    cells: Cells,
    kinds: Records,
    places: Records,
    site: Record,
    seen: Array,
    above: Array,
    photons: Array,
    light: Array,
) -> None:
    for i in range(start, stop):
        crown = crowns[i]
        if crown.radius_m == NO_RADIUS:
            continue
        count, exposed = find_above(i, crowns, cells, site, seen, above), 1.0
        if count == 1 and _copies_over(crown, crowns[above[0]], site) <= 1:
            other = crowns[above[0]]
            apart_m = math.hypot(*offset_m(crown.x_m, crown.y_m, other.x_m, other.y_m, site))
            covered_m2 = common_area_m2(crown.radius_m, other.radius_m, apart_m)
            covered = covered_m2 / (math.pi * crown.radius_m**2)
            exposed = max(1 - (1 - kinds[other.kind].transmittance) * covered, 0.0)
        elif count:
            exposed = _sampled_exposure(crown, crowns, above, count, kinds, site, photons)
        light[i] = exposed * places[place_at(crown.x_m, crown.y_m, places, site)].light


@kernel
def _copies(nearest_m: float, meeting_m: float, side_m: float, site: Record) -> range:
    """Along one side, the copies of a crown that lie within reach. The nearest is number 0."""
    if not site.wrap or 2 * meeting_m < side_m:
        return range(1)
    behind = min((meeting_m + nearest_m) / side_m, _FARTHEST_COPY)
    ahead = min((meeting_m - nearest_m) / side_m, _FARTHEST_COPY)
    return range(-int(behind), int(ahead) + 1)


@kernel
def _copies_over(crown: Record, other: Record, site: Record) -> int:
    """How often another crown meets this one: on a small wrapped plot, from several sides."""
    east_m, north_m = offset_m(crown.x_m, crown.y_m, other.x_m, other.y_m, site)
    meeting_m, count = crown.radius_m + other.radius_m, 0
    for column in _copies(east_m, meeting_m, site.width_m, site):
        for row in _copies(north_m, meeting_m, site.depth_m, site):
            apart_m2 = (east_m + column * site.width_m) ** 2 + (north_m + row * site.depth_m) ** 2
            count += apart_m2 <= meeting_m**2
    return count


@kernel
def _sampled_exposure(
    crown: Record,
    crowns: Records,
    above: Array,
    count: int,
    kinds: Records,
    site: Record,
    photons: Array,
) -> float:
    """The share of random photons that pass every crown above. Its noise is part of the model.

    One draw against the product of the transmittances over a photon stands for a draw at each.
    """
    whole_m2 = max(np.floor(math.pi * crown.radius_m**2), 1.0)
    wanted = int(min(PHOTONS_PER_M2 * whole_m2, MOST_PHOTONS))
    key = subkey(year_key(site.seed, crown.number, site.year), SHADING)
    made = draws = 0
    while made < wanted:  # on a disc of unit diameter, by rejection
        x, y, luck = in_cube(key, draws)
        photons[0, made], photons[1, made], photons[2, made] = x, y, luck + 0.5
        made += x * x + y * y <= 0.25
        draws += 1
    for p in range(wanted):
        photons[3, p] = 1
    per_m = 0.5 / crown.radius_m
    for k in range(count):
        other = crowns[above[k]]
        east_m, north_m = offset_m(crown.x_m, crown.y_m, other.x_m, other.y_m, site)
        meeting_m = crown.radius_m + other.radius_m
        reach = np.float32((other.radius_m * per_m) ** 2)
        passes = np.float32(kinds[other.kind].transmittance)
        for column in _copies(east_m, meeting_m, site.width_m, site):
            for row in _copies(north_m, meeting_m, site.depth_m, site):
                east = np.float32((east_m + column * site.width_m) * per_m)
                north = np.float32((north_m + row * site.depth_m) * per_m)
                for p in range(wanted):
                    along, across = photons[0, p] - east, photons[1, p] - north
                    under = along * along + across * across <= reach
                    photons[3, p] *= passes if under else np.float32(1)
    through = 0
    for p in range(wanted):
        through += photons[2, p] < photons[3, p]
    return through / wanted
