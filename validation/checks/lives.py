"""What a species does away from its fit: in old age, pruned, in a gale, in other light, coarse."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import treegrowth as tg
from treegrowth.calibration.trials import grow_species, grow_stand
from validation.experiment import Check, Experiment, listed
from validation.growing import FIRST_SEED, last_trees, spacing_of, targets_of

OLD_YR, LONE_TREES = 150, 4
# Made-up stands: their age, their trees on 400 m2, and those trees' dbh and height.
OLD_STANDS = {"pine": (200, 9, 0.41, 21.0), "birch": (90, 12, 0.3, 20.0)}
DIRECT_WIND_OFF = {"branching": {"stunting_m_s": 1e6}, "direction": {"wind_set_per_m": 0}}
MOST_VOLUME_CHANGE, MOST_STEMS_CHANGE = 0.1, 0.15

_LONE_PLOT = {"plot.width_m": 50, "plot.depth_m": 50, "planting.0.at_m": [[25, 25]]}


def _lone_trees(species: Any, years: int, **overrides: Any) -> Iterator[tg.Run]:
    for seed in range(FIRST_SEED, FIRST_SEED + LONE_TREES):
        yield grow_species(species, "open-grown", years, seed, **_LONE_PLOT, **overrides)


def old_stand(species: str) -> Iterator[Check]:
    age_yr, count, dbh_m, height_m = OLD_STANDS[species]
    at_m = [[(n % 3 + 0.5) * 20 / 3, (n // 3 + 0.5) * 60 / count] for n in range(count)]
    sizes = {"dbh_m": [dbh_m] * count, "height_m": [height_m] * count, "age_yr": age_yr}
    planting = [{"species": species, "at_m": at_m} | sizes]
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        scene = {"plot": {"width_m": 20, "depth_m": 20}, "planting": planting, "years": 20}
        alive = len(last_trees(tg.grow(scene, seed=FIRST_SEED, threads=1)))
    title, result = f"An open stand of {age_yr} years, 20 years on", f"{alive} of {count}"
    yield Check("lives", title, "four in five live", result, "tested", alive >= 0.8 * count)


def old_tree(species: str) -> Iterator[Check]:
    shapes = pd.DataFrame(map(_shape, _lone_trees(species, OLD_YR))).median()
    for name, words, low, high in _SHAPES[species]:
        title, result = f"{words}, alone at {OLD_YR} years", f"{shapes[name]:.2f}"
        holds = bool(low <= shapes[name] <= high)
        yield Check(name, title, f"{low:g} to {high:g}", result, "tested", holds)


def _shape(run: tg.Run) -> dict[str, float]:
    tree, wood = last_trees(run).iloc[0], run.segments
    top = wood[wood["end_z_m"] > 0.8 * tree["height_m"]]
    top_width_m = (np.ptp(top["end_x_m"]) + np.ptp(top["end_y_m"])) / 2
    return {
        "width": tree["crown_width_m"] / tree["height_m"],
        "top": top_width_m / tree["crown_width_m"],
        "bole": tree["crown_base_m"] / tree["height_m"],
        "fork": wood.query("branch_order == 1")["diameter_m"].max() / tree["dbh_m"],
    }


_BROAD = (("width", "Width over height", 0.8, 1.5), ("fork", "Thickest limb over dbh", 0.3, 1))
_TOP = "top", "Width of the top fifth over the crown's"
_SHAPES = {
    "oak": _BROAD,
    "beech": _BROAD,
    "pine": ((*_TOP, 0.6, 1.1), ("bole", "Clear bole over height", 0.2, 0.7)),
    "spruce": ((*_TOP, 0, 0.35),),
}


def gale(species: str) -> Iterator[Check]:
    plain = {"extend": species} | DIRECT_WIND_OFF
    calm_m, windy_m = (
        np.mean([last_trees(run)["height_m"] for run in _lone_trees(plain, 50, **wind)])
        for wind in ({"wind.speed_m_s": 8}, {"wind.speed_m_s": 48})
    )
    title, required = "A lone tree in 48 m/s, with no direct effect", "5% lower than in 8 m/s"
    result, holds = f"{windy_m:.1f} against {calm_m:.1f} m", bool(windy_m <= 0.95 * calm_m)
    yield Check("lower", title, required, result, "tested", holds)


def pruning(species: str) -> Iterator[Check]:
    whole = grow_stand(species, 3, 24, 30, FIRST_SEED).trees
    below_m = whole.query("year == 25")["height_m"].median() - 1.5
    events = [{"year": 25, "prune": {"height_m": below_m}}]
    cut = grow_stand(species, 3, 24, 30, FIRST_SEED, events=events).trees
    left = np.divide(*(each.query("year == 25")["leaf_area_m2"].sum() for each in (cut, whole)))
    by_year = (each.pivot(index="tree", columns="year", values="height_m") for each in (cut, whole))
    rises_m = pd.concat([each[30] - each[25] for each in by_year], axis=1).dropna().mean()
    title, required = "Five years' growth in height after a severe pruning", "a quarter less"
    result = f"{listed(rises_m, '.1f').replace(',', ' against')} m, with {left:.0%} of the leaves"
    holds = bool(rises_m[0] <= 0.75 * rises_m[1])
    yield Check("height", title, required, result, "tested", holds)


def _middle_yr(species: str) -> int:
    return min(targets_of(species).years * 2 // 3, 60)


def yearly_light(species: str) -> Iterator[Check]:
    years, spacing_m = _middle_yr(species), spacing_of(species)
    top_m = grow_stand(species, spacing_m, 24, years, FIRST_SEED).stand["top_height_m"].iloc[-1]
    site = {"site.index": {"top_height_m": round(top_m, 1), "age_yr": years}}
    dull_m3, bright_m3 = (
        grow_stand(species, spacing_m, 24, years, FIRST_SEED, **site, **light).stand.iloc[-1][
            "total_volume_m3_ha"
        ]
        for light in ({"light.annual_mj_m2": 4000}, {"light.annual_mj_m2": 7000})
    )
    title, gain = "7,000 for 4,000 MJ/m2, at one site index", bright_m3 / dull_m3 - 1
    yield Check("yield", title, "within 5%", f"{gain:+.0%}", "tested", abs(gain) <= 0.05)


def coarse_segments(species: str) -> Iterator[Check]:
    def means(scale: float) -> Any:
        seeds, layout = range(FIRST_SEED, FIRST_SEED + 3), (spacing_of(species), 30)
        runs = (
            grow_stand(species, *layout, _middle_yr(species), seed, segment_scale=scale)
            for seed in seeds
        )
        return np.mean([run.stand[["volume_m3_ha", "stems_ha"]].iloc[-1] for run in runs], axis=0)

    changes = means(2) / means(1) - 1
    for name, change, most in zip(
        ("volume", "stems"), changes, (MOST_VOLUME_CHANGE, MOST_STEMS_CHANGE), strict=True
    ):
        title, holds = f"`segment_scale: 2`, {name}", bool(abs(change) <= most)
        yield Check(name, title, f"within {most:.0%}", f"{change:+.0%}", "tested", holds)


_COARSE = ("broadleaf", "oak", "beech", "birch", "pine", "spruce", "douglas-fir", "eucalyptus")
EXPERIMENTS = (
    *(Experiment("old-stand", s, old_stand) for s in OLD_STANDS),
    *(Experiment("old-tree", s, old_tree) for s in _SHAPES),
    *(Experiment("gale", s, gale) for s in ("pine", "spruce", "broadleaf")),
    *(Experiment("pruning", s, pruning) for s in ("pine", "spruce")),
    *(Experiment("yearly-light", s, yearly_light) for s in ("spruce", "eucalyptus")),
    *(Experiment("coarse", s, coarse_segments) for s in _COARSE),
)
