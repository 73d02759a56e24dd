"""Fills in the heights, ages and site index that standing trees lack, and says how."""

import warnings
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.errors import InputError
from treegrowth.core.geometry import BREAST_HEIGHT_M
from treegrowth.core.phrases import counted
from treegrowth.core.threads import Threads
from treegrowth.models.branch import site_index
from treegrowth.models.branch.planting import sizes_of
from treegrowth.models.common.stand import M2_PER_HA, TOP_TREES_HA
from treegrowth.scene.parts.events import Event, Thinning
from treegrowth.scene.registry import model_class

_OLDEST_GUESS_YR, _LONGEST_LIFE_YR = 150, 500
# A tree of this share of the top height, or more, is taken to be as old as the top trees.
_EVEN_AGED_SHARE = 0.6
# Of the top trees' basal area. Trees of under half their dbh that hold less are an understorey.
_UNDERSTOREY_SHARE = 0.2
# Where Näslund's curve may have half of its bend, as shares of the top trees' dbh.
_BENDS, _FEWEST_FOR_BEND = np.geomspace(0.02, 5, 60), 8
_PLOT_M, _SPACING_M = 30, 2.5  # of the stand that is grown to find a height for a dbh


def open_heights_m(scene: Any, species: Any, years: int) -> Array:
    """A leader's height in the open, in each year from 0."""
    weather, heights_m = (
        (scene.light.annual_mj_m2, scene.wind.everyday_m_s),
        [species.segment.length_m],
    )
    for _ in range(years):
        heights_m.append(species.branching.open_height_m(1, heights_m[-1], *weather))
    return np.array(heights_m)


def filled_in(scene: Any) -> Any:
    """The scene with a height and an age for every standing tree."""
    standing = [planting for planting in scene.planting if planting.stands_already]
    counts, names = [len(planting.at_m) for planting in standing], list(scene.species)
    trees, notes = sizes_of(standing, counts, names), list[str]()
    for number in np.unique(trees["species"]):
        _require_reachable(scene, names[number], trees[trees["species"] == number])
    if scene.filled_in is not None and trees["age_yr"].all() and trees["height_m"].all():
        return scene
    scene = _with_index(scene, trees, notes)
    for number, species in enumerate(scene.species_on_site()):
        if (own := trees["species"] == number).any():
            trees[own] = _completed(scene, names[number], species, trees[own], trees, notes)
    parts = iter(np.split(trees, np.cumsum(counts)[:-1]))
    plantings = [_with_sizes(p, next(parts)) if p.stands_already else p for p in scene.planting]
    listed = np.repeat([planting.scan is None for planting in standing], counts)
    if lacking := np.sum(listed & (trees["dbh_m"] == 0) & (trees["height_m"] > BREAST_HEIGHT_M)):
        filled = f"{lacking:,} dbh {'were' if lacking > 1 else 'was'} filled in"
        notes.append(f"{filled}, as trees of their heights grow here.")
    if listed.any():
        edge = "wraps around, so that trees at an edge compete with those at the opposite one"
        notes.append(f"The plot {edge if scene.plot.wrap else 'has open ground all round'}.")
    if notes:
        warnings.warn(" ".join(["for the standing trees:", *notes]), stacklevel=2)
    return scene.model_copy(update={"planting": tuple(plantings), "filled_in": tuple(notes)})


def _with_sizes(planting: Any, trees: Records) -> Any:
    sizes = {"age_yr": tuple(trees["age_yr"].astype(int).tolist())}
    if planting.scan is None:
        sizes["height_m"] = tuple(trees["height_m"].round(9).tolist())
    return planting.model_copy(update=sizes)


def _require_reachable(scene: Any, name: str, trees: Records) -> None:
    species = scene.species[name]
    if not hasattr(species.branching, "open_height_m"):
        problem = "standing trees need the branching rule `flow` or `dominance`"
        problem += f", which '{name}' lacks"
        raise InputError(f"{problem}; use a shipped species such as spruce", key=("planting",))
    years = np.where(trees["age_yr"] > 0, trees["age_yr"], _LONGEST_LIFE_YR).astype(int)
    best = site_index.on_site(species, site_index.BEST)
    most_m = 1.1 * open_heights_m(scene, best, years.max())[years]
    most_m = np.minimum(most_m, scene.plot.height_m or np.inf)
    if (too_tall := trees["height_m"] > most_m).any():
        tree, reach_m = trees[too_tall][0], most_m[too_tall][0]
        when = f" at {tree['age_yr']:.0f} years" * bool(tree["age_yr"])
        problem = (
            f"holds a tree of {tree['height_m']:g} m, and '{name}' cannot pass {reach_m:.1f} m"
        )
        remedy = "correct its height or age, or choose another species"
        raise InputError(f"{problem}{when} here, on any soil; {remedy}", key=("planting",))


def _top(scene: Any, own: Records, trees: Records) -> Records:
    """The thickest trees of a species, by its share of the stand.

    In a sparse stand those would reach down to the understorey, which says nothing of the site.
    """
    count = max(1, round(TOP_TREES_HA * scene.plot.area_m2 / M2_PER_HA * len(own) / len(trees)))
    top = own[np.lexsort((own["height_m"], own["dbh_m"]))[-count:]]
    squares = top["dbh_m"] ** 2
    is_thin = top["dbh_m"] * squares.sum() < 0.5 * top["dbh_m"] @ squares
    is_understorey = is_thin & (squares.cumsum() < _UNDERSTOREY_SHARE * squares.sum())
    return top[~is_understorey]


def _with_index(scene: Any, trees: Records, notes: list[str]) -> Any:
    """Of the species with most basal area among those that have heights, and ages or great size."""
    known = trees[trees["height_m"] > 0]
    if not len(known) or (scene.site and scene.site.index):
        return scene
    number = np.bincount(known["species"], known["dbh_m"] ** 2 + 1e-9).argmax()
    name, own = list(scene.species)[number], trees[trees["species"] == number]
    own["height_m"] = _heights_m(own, _top(scene, own, trees), None, scene.species[name])
    top = _top(scene, own, trees)
    top_m, ages_yr = round(float(top["height_m"].mean()), 2), own["age_yr"][own["age_yr"] > 0]
    if top["age_yr"].any():
        ages_yr = top["age_yr"][top["age_yr"] > 0]
    age_yr = min(round(ages_yr.mean()), _LONGEST_LIFE_YR) if len(ages_yr) else _OLDEST_GUESS_YR
    if not len(ages_yr) and top_m <= open_heights_m(scene, scene.species[name], age_yr)[-1]:
        return scene
    index = site_index.SiteIndex(top_height_m=top_m, age_yr=age_yr, species=name)
    site = (scene.site or site_index.BranchSite()).model_copy(update={"index": index})
    scene = scene.model_copy(update={"site": site})
    try:
        site_index.require_within_reach(scene)
    except InputError as error:
        remedy = "correct the heights or the ages, or give a `site.index`"
        raise InputError(f"its top height {error.problem}; {remedy}", key=("planting",)) from None
    guessed = "" if len(ages_yr) else ", a guessed age"
    notes.append(
        f"Their heights set the site index: {name}, {top_m:g} m at {age_yr} years{guessed}."
    )
    return scene


def _completed(
    scene: Any, name: str, species: Any, own: Records, trees: Records, notes: list[str]
) -> Records:
    curve_m = open_heights_m(scene, species, max(_LONGEST_LIFE_YR, int(own["age_yr"].max())))
    top, aged = _top(scene, own, trees), own["age_yr"][own["age_yr"] > 0]
    if lacking := int(np.count_nonzero(own["height_m"] == 0)):
        top_m, source = None, "the measured heights"
        if lacking == len(own) and len(aged):
            age_yr = top["age_yr"].max() or aged.max()
            top_m, source = curve_m[int(age_yr)], "the top height for its age on this site"
        elif lacking == len(own):
            top_m = _grown_top_height_m(scene, name, top["dbh_m"].mean(), trees)
            source = "the top height of a grown stand of that dbh and basal area"
        own["height_m"] = _heights_m(own, top, top_m, species)
        top = _top(scene, own, trees)
        top_m = top["height_m"].mean()
        filled = f"{counted(lacking, 'height')} of {name}"
        notes.append(f"Dbh and {source} ({top_m:.1f} m) gave {filled}.")
    if own["height_m"].max() > (most_m := 1.15 * curve_m[-1]):
        problem = f"holds a tree of {own['height_m'].max():.1f} m, and '{name}' cannot pass"
        remedy = "correct its height, or raise `site.index`"
        raise InputError(f"{problem} {most_m:.1f} m on this site; {remedy}", key=("planting",))
    own["crown_base_m"] = np.minimum(own["crown_base_m"], 0.9 * own["height_m"])
    if len(aged) < len(own):
        top_yr = np.searchsorted(curve_m, top["height_m"].mean()).clip(1, 2 * _OLDEST_GUESS_YR)
        top_yr = round(np.median(aged)) if len(aged) else top_yr
        own_yr = np.searchsorted(curve_m, own["height_m"] / _EVEN_AGED_SHARE).clip(1, top_yr)
        source = "The measured ages" if len(aged) else "The top height"
        filled = f"{counted(len(own) - len(aged), 'age')} of {name}"
        notes.append(f"{source} gave {filled} ({top_yr} years).")
        own["age_yr"] = np.where(own["age_yr"] > 0, own["age_yr"], own_yr)
    return own


def _heights_m(own: Records, top: Records, top_m: float | None, species: Any) -> Array:
    """Näslund's curve for those that lack one: through `top_m`, or else the measured ones."""
    top_dbh_m = max(top["dbh_m"].mean(), 1e-9)
    relative = own["dbh_m"] / top_dbh_m
    known = (own["height_m"] > BREAST_HEIGHT_M) & (relative > 0)
    above_m = own["height_m"][known] - BREAST_HEIGHT_M
    bends = (
        _BENDS
        if len(np.unique(relative[known])) >= _FEWEST_FOR_BEND
        else np.array([species.branching.usual_bend(top_dbh_m)])
    )
    shapes = ((1 + bends[:, None]) * relative / (bends[:, None] + relative)) ** 2
    scales_m = shapes[:, known] @ above_m / (shapes[:, known] ** 2).sum(axis=1).clip(1e-9)
    best = ((scales_m[:, None] * shapes[:, known] - above_m) ** 2).sum(axis=1).argmin()
    scale_m = scales_m[best] if top_m is None else top_m - BREAST_HEIGHT_M
    filled_m: Array = BREAST_HEIGHT_M + np.maximum(scale_m * shapes[best], 0.2)
    return np.where(own["height_m"] > 0, own["height_m"], filled_m.round(2))


def _grown_top_height_m(scene: Any, name: str, dbh_m: float, trees: Records) -> float:
    """Of a stand that is kept to the inventory's basal area, when its top trees have this dbh."""
    stand = {
        "plot": {"width_m": _PLOT_M, "depth_m": _PLOT_M},
        "light": site_index.light_without_index(scene, name),
        "wind": scene.wind,
        "planting": [{"species": name, "grid": {"spacing_m": _SPACING_M}}],
        "species": {name: scene.species[name]},
    }
    species = site_index.on_site(scene.species[name], site_index.quality_of(scene))
    small = type(scene).model_validate(stand).model_copy(update={"species": {name: species}})
    model, top_m = model_class(scene.model)(small, Threads(1)), BREAST_HEIGHT_M
    squares = max((trees["dbh_m"] ** 2).sum() / scene.plot.area_m2, 2 * (dbh_m / _PLOT_M) ** 2)
    thin = Event(year=0, thin=Thinning(to_basal_area_m2_ha=np.pi / 4 * squares * M2_PER_HA))
    for year in range(1, _OLDEST_GUESS_YR + 1):
        model.step()
        if year % 3 == 0:
            model.apply(thin)
        if not len(rows := model.measure()["trees"]):
            break
        count = max(1, round(TOP_TREES_HA * _PLOT_M**2 / M2_PER_HA))
        thickest = rows[np.nan_to_num(rows["dbh_m"]).argsort()[-count:]]
        top_m = max(top_m, float(thickest["height_m"].mean()))
        if thickest["dbh_m"].mean() >= dbh_m:
            break
    return top_m
