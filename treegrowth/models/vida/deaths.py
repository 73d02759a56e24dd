"""Every cause of death but shade and failed germination. Each marks the dead with its cause."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.records import FARTHEST_M
from treegrowth.core.rng import subkey, uniform, year_key
from treegrowth.models.common.neighbours import (
    DISC,
    NO_RADIUS,
    Cells,
    cells_of,
    find_above,
    offset_m,
    search_memory,
)
from treegrowth.models.vida.events import Zone
from treegrowth.models.vida.population import (
    BUCKLED,
    CRUSHED,
    DYING,
    IMPOSSIBLE_SIZE,
    OFF_WORLD,
    RANDOM,
    SENESCENCE,
)
from treegrowth.models.vida.site import place_at

_LARGEST_KG = 1e30  # more would overflow in the tables
_LARGEST_M = FARTHEST_M / 10  # of a tree, or of its way from the plot, so that it can be stored


@kernel
def buckling_height_m(diameter_m: float, traits: Record, gravity_m_s2: float) -> float:
    """The Euler-Greenhill height, at which a column buckles under its own weight (eq. 2.26)."""
    stiffness_m = 1e9 * traits.stiffness_gpa / (gravity_m_s2 * traits.wood_kg_m3)
    return float(0.79 * (stiffness_m * diameter_m**2) ** (1 / 3))


@kernel
def seed_radius_m(seed: Record, traits: Record) -> float:
    return float((3 * seed.mass_kg / (4 * math.pi * traits.seed_kg_m3)) ** (1 / 3))


@kernel
def try_trees(trees: Records, kinds: Records, places: Records, site: Record) -> None:
    """Chance, senescence, the edge of the world and buckling, in that order."""
    for tree in trees:
        place = places[place_at(tree.x_m, tree.y_m, places, site)]
        key = subkey(year_key(site.seed, tree.number, site.year), DYING)
        if not _is_possible(tree):
            tree.cause = IMPOSSIBLE_SIZE
        elif site.random_death and uniform(key, 0) < place.tree_death_chance:
            tree.cause = RANDOM
        elif site.senescence and tree.senescent and uniform(key, 1) < place.tree_death_chance:
            tree.cause = SENESCENCE
        elif _is_off_world(tree.x_m, tree.y_m, tree.diameter_m / 2, site):
            tree.cause = OFF_WORLD
        elif not site.allow_buckling and tree.height_m >= buckling_height_m(
            tree.diameter_m, kinds[tree.kind], place.gravity_m_s2
        ):
            tree.cause = BUCKLED


@kernel
def _is_possible(tree: Record) -> bool:
    if not (tree.diameter_m > 0 and tree.radius_m > 0 and tree.height_m >= 0):
        return False
    size_m = tree.diameter_m + tree.height_m + tree.radius_m
    return bool(size_m < _LARGEST_M and tree.stem_kg + tree.leaf_kg < _LARGEST_KG)


@kernel
def try_seeds(seeds: Records, kinds: Records, places: Records, site: Record) -> None:
    """Chance, and then the edge of the world."""
    for seed in seeds:
        if seed.cause:
            continue
        place = places[place_at(seed.x_m, seed.y_m, places, site)]
        key = subkey(year_key(site.seed, seed.number, site.year), DYING)
        if site.random_death and uniform(key, 0) < place.seed_death_chance:
            seed.cause = RANDOM
        elif _is_off_world(seed.x_m, seed.y_m, seed_radius_m(seed, kinds[seed.kind]), site):
            seed.cause = OFF_WORLD


@kernel
def _is_off_world(x_m: float, y_m: float, radius_m: float, site: Record) -> bool:
    if site.wrap or site.allow_off_world:
        return max(abs(x_m), abs(y_m)) > _LARGEST_M
    inside = radius_m <= x_m <= site.width_m - radius_m
    return not (inside and radius_m <= y_m <= site.depth_m - radius_m)


def crush(trees: Records, seeds: Records, kinds: Records, site: Record) -> None:
    """From the heaviest down, each stem or seed that survives kills those that it touches."""
    discs = _footprints(trees, seeds, kinds)
    cells, crushed = cells_of(discs, site), np.zeros(len(discs), bool)
    # Few touch anything heavier, and only those few need to be put in order.
    _mark_touched(discs, cells, site, *search_memory(discs), crushed)
    if len(touched := np.flatnonzero(crushed)):
        order = touched[np.lexsort((discs["number"][touched], -discs["rank"][touched]))]
        _spare(order, discs, cells, site, *search_memory(discs), crushed)
        trees["cause"][crushed[: len(trees)]] = CRUSHED
        seeds["cause"][crushed[len(trees) :]] = CRUSHED


def in_zone(zone: Zone, trees: Records, seeds: Records, kinds: Records, site: Record) -> Array:
    """Whether the zone holds each of the trees, and then each of the seeds."""
    discs = _footprints(trees, seeds, kinds)
    x_m = site["width_m"] / 2 if zone.x_m is None else zone.x_m
    y_m = site["depth_m"] / 2 if zone.y_m is None else zone.y_m
    inside = np.empty(len(discs), bool)
    _mark_inside(
        discs, float(x_m), float(y_m), zone.size_m / 2, zone.shape == "circle", site, inside
    )
    return inside


def _footprints(trees: Records, seeds: Records, kinds: Records) -> Records:
    discs = np.empty(len(trees) + len(seeds), DISC)
    _list_footprints(trees, seeds, kinds, discs)
    return discs


@kernel
def _list_footprints(trees: Records, seeds: Records, kinds: Records, discs: Records) -> None:
    for i in range(len(trees)):
        tree, disc = trees[i], discs[i]
        disc.x_m, disc.y_m, disc.number = tree.x_m, tree.y_m, tree.number
        disc.rank = tree.stem_kg + tree.leaf_kg + tree.seed_mass_kg
        disc.radius_m = NO_RADIUS if tree.cause else tree.diameter_m / 2
    for i in range(len(seeds)):
        seed, disc = seeds[i], discs[len(trees) + i]
        disc.x_m, disc.y_m, disc.number, disc.rank = seed.x_m, seed.y_m, seed.number, seed.mass_kg
        disc.radius_m = NO_RADIUS if seed.cause else seed_radius_m(seed, kinds[seed.kind])


@kernel
def _mark_touched(
    discs: Records, cells: Cells, site: Record, seen: Array, above: Array, touched: Array
) -> None:
    for i in range(len(discs)):
        if discs[i].radius_m != NO_RADIUS:
            touched[i] = find_above(i, discs, cells, site, seen, above) > 0


@kernel
def _spare(
    order: Array,
    discs: Records,
    cells: Cells,
    site: Record,
    seen: Array,
    above: Array,
    crushed: Array,
) -> None:
    """Clear those that are touched only by discs which were crushed themselves."""
    for i in order:
        crushed[i] = False
        for k in range(find_above(i, discs, cells, site, seen, above)):
            crushed[i] |= not crushed[above[k]]


@kernel
def _mark_inside(
    discs: Records,
    x_m: float,
    y_m: float,
    half_m: float,
    is_round: bool,
    site: Record,
    inside: Array,
) -> None:
    for i in range(len(discs)):
        east_m, north_m = offset_m(x_m, y_m, discs[i].x_m, discs[i].y_m, site)
        if is_round:
            inside[i] = math.hypot(east_m, north_m) <= half_m + discs[i].radius_m
        else:
            inside[i] = max(abs(east_m), abs(north_m)) <= half_m
