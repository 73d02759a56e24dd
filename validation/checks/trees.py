"""The sizes and crowns of single trees, against measured ones and between spacings."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from treegrowth.calibration.aims import slope_range
from treegrowth.calibration.misses import size_table
from treegrowth.calibration.trials import size_figures
from validation.experiment import Check, Experiment, listed
from validation.growing import CONIFERS, GENERIC, LONE_TREES, MEASURED, STANDS, Stands, targets_of

FEWEST_MEASURED = {"broadleaf": 30, "conifer": 30, "birch": 10}
PLASTICITY_YEARS = (30, 60)


def sizes(species: str, stands: Stands) -> Iterator[Check]:
    targets = targets_of(species)
    figures = size_figures(stands.pooled, targets)
    cells = size_table(targets, figures).query(f"trees >= {FEWEST_MEASURED[species]}")
    for name, low, high, needed, words in (
        ("range", "p5", "p95", 1, "all within 5 to 95%"),
        ("middle-half", "p25", "p75", 0.75, "three in four within the middle half"),
    ):
        within = cells["simulated"].between(cells[low], cells[high])
        misses = ", ".join(
            f"{measure.rpartition('_')[0].replace('_', ' ')} at {100 * dbh_m:.0f} cm"
            for measure, dbh_m in cells.loc[~within, ["measure", "dbh_m"]].to_numpy()
        )
        result = f"{within.sum()} of {len(cells)}" + (f"; not {misses}" if misses else "")
        yield Check(name, "Size", words, result, "tested", within.mean() >= needed)
    share, words = figures["branch_share"], "8 to 30% of wood, at 16 to 32 cm"
    yield Check("branches", "Branches", words, f"{share:.0%}", "tested", 0.08 <= share <= 0.3)


def crown_base(species: str, stands: Stands) -> Iterator[Check]:
    trees, reached = stands.pooled, []
    for dbh_m, low_m, high_m in MEASURED["crown_bases"]["EG" if species in CONIFERS else "EA"]:
        if (near := abs(np.log(trees["dbh_m"] / dbh_m)) < 0.1).any():
            reached.append((np.median(trees["crown_base_m"][near]), low_m, high_m, dbh_m))
    required = "within " + ", ".join(
        f"{low_m:.1f} to {high_m:.1f} m at {100 * dbh_m:.0f} cm"
        for _, low_m, high_m, dbh_m in reached
    )
    result = f"{listed([ours_m for ours_m, *_ in reached], '.1f')} m"
    holds = bool(reached) and all(low_m <= ours_m <= high_m for ours_m, low_m, high_m, _ in reached)
    yield Check("by-dbh", "Crown base", required, result, "tested", holds)


def slopes(species: str, stands: Stands) -> Iterator[Check]:
    targets = targets_of(species)
    figures = size_figures(stands.pooled, targets)
    for relation, slope in targets.slopes.items():
        (low, high), ours = slope_range(slope.pooled, slope.studies), figures[relation]
        name, title = relation.replace("~", "-on-"), f"Slope, {relation.replace('~', ' on ')}"
        required = f"{low:.2f} to {high:.2f} (pooled {slope.pooled:.2f})"
        yield Check(name, title, required, f"{ours:.2f}", "tested", low <= ours <= high)


def plasticity(species: str, stands: Stands, lone: pd.DataFrame) -> Iterator[Check]:
    places = [lone, *(stands.trees[spacing_m] for spacing_m in (5, 3, 2))]
    for year in PLASTICITY_YEARS:
        trees = [place[place["year"] == year] for place in places]
        live = [(1 - each["crown_base_m"] / each["height_m"]).median() for each in trees]
        width_m = [each["crown_width_m"].median() for each in trees]
        slender = [(each["height_m"] / each["dbh_m"]).median() for each in trees]
        for name, words, values, spec, sign in (
            ("live-crown", "Live crown over height", live, ".1%", -1),
            ("crown-width", "Crown width in m", width_m, ".1f", -1),
            ("slenderness", "Height over dbh", slender, ".0f", 1),
        ):
            trend = f"{'rises' if sign > 0 else 'falls'} through the open, 5, 3 and 2 m"
            title, holds = f"{words}, at {year} years", bool((sign * np.diff(values) > 0).all())
            yield Check(f"{name}-at-{year}", title, trend, listed(values, spec), "tested", holds)


EXPERIMENTS = (
    *(Experiment("size", s, sizes, (STANDS[s],)) for s in FEWEST_MEASURED),
    *(Experiment("crown-base", s, crown_base, (STANDS[s],)) for s in (*CONIFERS, "eucalyptus")),
    *(Experiment("allometry", s, slopes, (STANDS[s],)) for s in FEWEST_MEASURED),
    *(
        Experiment("plasticity", s, plasticity, (STANDS[s], LONE_TREES[s, "open-grown"]))
        for s in GENERIC
    ),
)
