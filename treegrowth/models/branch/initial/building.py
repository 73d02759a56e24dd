"""Takes a stand through the years before year 0, in which its standing trees grew."""

import warnings

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.errors import InputError
from treegrowth.models.branch import schedule, site_index, steering
from treegrowth.models.branch.engine.records import BUCKLED, STARVED
from treegrowth.models.branch.filling import open_heights_m
from treegrowth.models.branch.initial.aims import set_aims, share_out_light
from treegrowth.models.branch.initial.established import establish
from treegrowth.models.branch.initial.misses import warn_of_misses
from treegrowth.models.branch.initial.scanned import in_leaf, settle
from treegrowth.models.branch.planting import sizes_of
from treegrowth.models.branch.stand import Stand
from treegrowth.scene.parts.planting import place
from treegrowth.scene.parts.scanned import ScannedTree

_FATES = {
    BUCKLED: "will buckle in its first year: its stem is too thin for its crown, which scans "
    "thicken; correct the scan, or raise `wood.stiffness_pa`",
    STARVED: "will starve in its first year: its leaves cannot keep so much wood; choose another "
    "species, or lower `wood.upkeep_kg_m2`",
}


def build(stand: Stand) -> None:
    """A scanned tree has a stand-in until then, if an inventory's crowns must fit around it."""
    scene = stand.scene
    counts = list(map(len, place(scene.planting, scene.plot, scene.obstacles, scene.seed)))
    sizes = sizes_of(scene.planting, counts, list(scene.species))
    curves_m = _rank_by_height(stand, sizes)
    if any(planting.dbh_m for planting in scene.planting):
        _raise_inventory(stand, sizes, curves_m)
        listed = np.repeat([planting.dbh_m is not None for planting in scene.planting], counts)
        segment_m = np.array([one.segment.length_m for one in stand.species])[sizes["species"]]
        warn_of_misses(sizes[listed], stand.rows[listed], segment_m[listed])
    else:
        schedule.set_seedlings(stand)
    scanned = {}
    for planting, end in zip(scene.planting, np.cumsum(counts).tolist(), strict=True):
        if isinstance(planting.scan, ScannedTree):
            for number in range(end - len(planting.at_m or ()), end):
                species, age_yr = stand.species[sizes["species"][number]], sizes["age_yr"][number]
                seed = [scene.seed, number]
                scanned[number] = in_leaf(planting.scan.model(), species, age_yr, seed)
    if scanned:
        establish(stand, scanned)
        _settle_scanned(stand, stand.chosen(list(scanned)))


def _settle_scanned(stand: Stand, chosen: Array) -> None:
    fates = np.full(len(chosen), -1)
    with stand.user_calls.listening(stand.forest):
        stand.for_every_tree(settle, chosen, fates)
    schedule.survey(stand)
    for number in np.flatnonzero(fates >= 0):
        warnings.warn(f"the scanned tree {number} {_FATES[fates[number]]}", stacklevel=2)


def _rank_by_height(stand: Stand, sizes: Records) -> Array:
    """Tell the rules how tall each standing tree is for its age. Gives the species' curves."""
    oldest_yr = int(sizes["age_yr"].max(initial=0))
    curves_m = np.zeros((len(stand.species), oldest_yr + 1))
    for number in np.unique(sizes["species"][sizes["stands"]]):
        curves_m[number] = open_heights_m(stand.scene, stand.species[number], oldest_yr)
        own = sizes["stands"] & (sizes["species"] == number)
        shares = sizes["height_m"][own] / curves_m[number, sizes["age_yr"][own].astype(int)]
        shares /= _stature(stand, number)
        for name, values in stand.species[number].branching.fields_of_measured(shares).items():
            stand.forest.trees[name][own] = values
    return curves_m


def _stature(stand: Stand, number: int) -> float:
    """A stand's top height over an open leader's, where a site index tells. Forks cost some."""
    scene, species = stand.scene, stand.species[number]
    index = scene.site.index if scene.site else None
    if not index or list(scene.species)[number] != site_index.whose(scene):
        return 1.0
    return index.top_height_m / site_index.open_height_m(species, scene, index.age_yr)


def _raise_inventory(stand: Stand, sizes: Records, curves_m: Array) -> None:
    oldest_yr, aims = int(sizes["age_yr"].max()), np.zeros(len(sizes), steering.AIM)
    trees = stand.forest.trees
    usual_rise_m, stand.year = stand.yearly_rise_m, -oldest_yr
    trees["is_steered"], stand.yearly_rise_m = True, usual_rise_m * steering.FASTEST_PACE
    schedule.set_seedlings(stand)
    schedule.survey(stand)
    while stand.year < 0:
        stand.require_within_limits()
        set_aims(aims, sizes, curves_m, stand.year + 1)
        share_out_light(aims, trees["income_kg"])
        schedule.grow_year(stand, aims)
    trees["is_steered"], stand.yearly_rise_m = False, usual_rise_m
    aims["height_m"] *= sizes["stands"]
    stand.for_every_tree(steering.release, aims)
    stand.stems.keep_knots(stand.forest.trees)
    schedule.survey(stand)
    if (lost := sizes["stands"] & ~stand.forest.trees["alive"]).any():
        problem = f"tree {lost.argmax()} could not be grown to its size"
        raise InputError(f"{problem}; check its dbh, height and species", key=("planting",))
    factors = sizes["dbh_m"] / np.where(stand.rows["dbh_m"] > 0, stand.rows["dbh_m"], np.nan)
    stand.for_every_tree(steering.fit_girth, np.where(factors > 0, factors, 1))
    schedule.survey(stand)
