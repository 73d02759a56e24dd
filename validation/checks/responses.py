"""Whether each species responds rightly to its spacing, site, sky and wind."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from treegrowth.api.run import Run
from treegrowth.calibration.trials import OPEN_DBH_CM, grow_stand, lone_figures
from validation.experiment import Check, Experiment, Growth, listed
from validation.growing import (
    CONIFERS,
    FIRST_SEED,
    MEASURED,
    SPECIES,
    group_of,
    last_trees,
    spacing_of,
    targets_of,
    top_height_m,
)
from validation.sources import DATA_OF

SPACINGS_M = (1.5, 2.5, 4)
SKIES = ("overcast", {"latitude_deg": 45}, {"latitude_deg": 62})
SLOW_SEEDLINGS = ("oak", "beech", "pine", "spruce", "douglas-fir")
LONE_TREES = 4
_SMALL_PLOT_M, _INDEX_PLOT_M = 24, 48


def _stand(
    species: str, spacing_m: float = 0, plot_m: float = _SMALL_PLOT_M, **overrides: Any
) -> Run:
    middle_yr = min(targets_of(species).years * 2 // 3, 50)
    spacing_m = spacing_m or spacing_of(species)
    return grow_stand(species, spacing_m, plot_m, middle_yr, FIRST_SEED, **overrides)


def usual_stand(species: str) -> "pd.Series[float]":
    """The last year of the stand that the changed ones are set against."""
    return _stand(species).stand.iloc[-1]


def _thickest(run: Run) -> pd.DataFrame:
    return last_trees(run).nlargest(max(1, round(run.scene.plot.area_m2 / 100)), "dbh_m")


def spacing(species: str) -> Iterator[Check]:
    runs = [_stand(species, spacing_m) for spacing_m in SPACINGS_M]
    heights_m = np.array([top_height_m(run) for run in runs])
    spread = heights_m.max() / heights_m.min() - 1
    title, required = f"Top height at {runs[0].year} years", "within 8% at 1.5, 2.5 and 4 m"
    result = f"{listed(heights_m, '.1f')} m: {spread:.0%}"
    yield Check("top-height", title, required, result, "tested", spread < 0.08)
    # Before self-thinning has made the stands alike.
    top_m = min(15, int(heights_m[0]))
    year = int(runs[0].stand["year"][runs[0].stand["top_height_m"] >= top_m].min())
    trees = [run.trees[run.trees["year"] == year] for run in runs]
    lengths_m = [(each["height_m"] - each["crown_base_m"]).mean() for each in trees]
    title, required = f"Crown length at a top height of {top_m} m", "longer at each wider spacing"
    result, holds = f"{listed(lengths_m, '.1f')} m", bool((np.diff(lengths_m) > 0).all())
    yield Check("crown-length", title, required, result, "tested", holds)


def form(species: str) -> Iterator[Check]:
    run = _stand(species)
    yield from _heights(species, run)
    stems = run.segments.query("branch_order == 0").groupby("tree")
    yield from _stems(species, [stems.get_group(tree) for tree in _thickest(run)["tree"]])


def _heights(species: str, run: Run) -> Iterator[Check]:
    trees = run.trees
    if species in SLOW_SEEDLINGS:
        title, most_m = "Tallest seedling after a year", trees["height_m"][trees["year"] == 1].max()
        yield Check("seedling", title, "under 0.6 m", f"{most_m:.2f} m", "tested", most_m < 0.6)
    top_m = trees["year"].map(run.stand.set_index("year")["top_height_m"])
    heights_m = trees.groupby("tree")["height_m"].shift()
    loss_m = (heights_m - trees["height_m"])[heights_m >= 0.8 * top_m].clip(lower=0).max()
    required, result = "no canopy tree loses 0.1 m in a year", f"{loss_m:.2f} m"
    yield Check("loss-of-height", "Loss of height", required, result, "tested", loss_m < 0.1)


def _stems(species: str, stems: list[pd.DataFrame]) -> Iterator[Check]:
    if species in CONIFERS:
        bow, required = np.mean([_bow(s) for s in stems]), "under 1% of the height from straight"
        yield Check("straight", "Stem", required, f"{bow:.2%}", "tested", bool(bow < 0.01))
    tapers, data = MEASURED["taper"], DATA_OF["closed" if species == "loblolly-pine" else "look"]
    shares, measured = np.transpose(tapers.get(species, tapers["spruce"][:1]))
    ours = np.mean([_diameters_m(s, shares) / _diameters_m(s, [0.1]) for s in stems], axis=0)
    required = f"{measured[0]:.2f} times as thick at 2% of the height as at 10%, within 10%"
    holds = abs(ours[0] / measured[0] - 1) <= 0.1
    yield Check("butt", "Butt", required, f"{ours[0]:.2f}", data, holds)
    if len(shares) > 1:
        required = f"{listed(measured[1:], '.2f')} times as thick at {listed(shares[1:], '.0%')}"
        required += " as at 10%, within 0.1"
        holds = abs(ours - measured)[1:].max() <= 0.1
        yield Check("taper", "Taper", required, listed(ours[1:], ".2f"), data, holds)


def _diameters_m(stem: pd.DataFrame, shares: Any) -> Any:
    middles_m = (stem["start_z_m"] + stem["end_z_m"]) / 2
    return np.interp(np.multiply(shares, stem["end_z_m"].max()), middles_m, stem["diameter_m"])


def _bow(stem: pd.DataFrame) -> float:
    """The greatest distance from its chord, below its top fifth, as a share of its height."""
    ends_m = stem[["end_x_m", "end_y_m", "end_z_m"]].to_numpy()[: len(stem) * 4 // 5]
    ends_m = ends_m - ends_m[0]
    away_m = np.linalg.norm(np.cross(ends_m, ends_m[-1]), axis=1) / np.linalg.norm(ends_m[-1])
    return float(away_m.max() / stem["end_z_m"].max())


def site_index(species: str, usual: "pd.Series[float]") -> Iterator[Check]:
    indices_m = [round(share * float(usual["top_height_m"]), 1) for share in (0.75, 1.2)]
    sites = [{"site.index": {"top_height_m": m, "age_yr": int(usual["year"])}} for m in indices_m]
    runs = [_stand(species, 0, _INDEX_PLOT_M, **site) for site in sites]
    misses = np.array([top_height_m(run) for run in runs]) / indices_m - 1
    result = f"{listed(misses, '+.1%')} at {listed(indices_m, 'g')} m"
    yield Check("met", "Site index", "met within 3%", result, "tested", abs(misses).max() <= 0.03)


def skies(species: str, usual: "pd.Series[float]") -> Iterator[Check]:
    runs = [_stand(species, 0, _SMALL_PLOT_M, **{"light.sky": sky}) for sky in SKIES]
    others = [run.stand.iloc[-1] for run in runs]
    figures = pd.DataFrame([usual, *others])[["top_height_m", "total_volume_m3_ha"]].to_numpy(float)
    height, volume = np.ptp(figures, axis=0) / figures.min(axis=0)
    required, result = "top height within 6%, volume within 15%", f"{height:.0%}, {volume:.0%}"
    holds = height <= 0.06 and volume <= 0.15
    yield Check("alike", "Four skies", required, result, "tested", holds)


def calm(species: str, usual: "pd.Series[float]") -> Iterator[Check]:
    run = _stand(species, 0, _SMALL_PLOT_M, **{"wind.speed_m_s": 0})
    safety, thick = run.stability()["buckling_safety"].min(), _thickest(run)
    slender = (thick["height_m"] / thick["dbh_m"]).mean()
    gain = top_height_m(run) / usual["top_height_m"] - 1
    required = "safety from buckling over 1; the thickest under 110 diameters tall; "
    required += "at most 20% taller"
    result = f"{safety:.2f}; {slender:.0f}; {gain:+.0%}"
    holds = safety > 1 and slender < 110 and gain <= 0.2
    yield Check("stands-up", "No wind", required, result, "tested", holds)


def lone_tree(species: str) -> Iterator[Check]:
    targets = targets_of(species)
    trees = pd.DataFrame(
        [lone_figures(species, targets.years, FIRST_SEED + n, 40) for n in range(LONE_TREES)]
    ).mean()
    wanted = {bound.figure: bound.centre for bound in targets.bounds}
    figures = [f"open_width_at_{cm}_cm" for cm in OPEN_DBH_CM]
    if figures[0] in wanted:
        misses = np.array([trees[figure] / wanted[figure] - 1 for figure in figures])
        required = "within 15% of Hasenauer's at 15, 30 and 50 cm"
        result, holds = listed(misses, "+.0%"), abs(misses).max() <= 0.15
        yield Check("crown-width", "Width of a lone crown", required, result, "fitted", holds)
    if most_m := MEASURED["open_heights"].get(group_of(species)):
        ours_m = trees[list(most_m)]
        required = f"under {listed(list(most_m.values()), '.0f')} m at 15, 30 and 50 cm"
        result, holds = f"{listed(ours_m, '.0f')} m", bool((ours_m <= list(most_m.values())).all())
        yield Check("height", "Height of a lone tree", required, result, "tested", holds)
    share, required = trees["open_branch_share"], "20 to 60% of wood, at 30 cm"
    title, holds = "Branches of a lone tree", 0.2 <= share <= 0.6
    yield Check("branches", title, required, f"{share:.0%}", "tested", holds)


EXPERIMENTS = (
    *(Experiment("spacing", s, spacing) for s in SPECIES),
    *(Experiment("form", s, form) for s in SPECIES),
    *(
        Experiment(topic, s, checks, (Growth.of(usual_stand, s),))
        for topic, checks in (("site-index", site_index), ("skies", skies), ("calm", calm))
        for s in SPECIES
    ),
    *(Experiment("lone-tree", s, lone_tree) for s in SPECIES),
)
