"""Whether `calibrate` finds a species that is known."""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import treegrowth as tg
from treegrowth.calibration.calibrate import Calibration
from treegrowth.calibration.trials import Species, grow_stand
from validation.experiment import Check, Experiment, listed

MOST_HEIGHT_MISS, MOST_VOLUME_MISS = 0.05, 0.1


def _fitted_to(trees: pd.DataFrame, start: str, spacing_m: float) -> Calibration:
    with tempfile.TemporaryDirectory() as folder:
        trees.to_csv(Path(folder, "trees.csv"), index=False)
        return tg.calibrate(Path(folder, "trees.csv"), start, spacings_m=[spacing_m], workers=1)


def recovery(species: str) -> Iterator[Check]:
    """From 100 trees of a variety that is quicker in height, and yields less."""

    def stands(variety: Species) -> Any:
        grown = (grow_stand(variety, 2.5, 30, 60, seed).stand for seed in range(3))
        return np.mean([s.iloc[[29, 59]][["top_height_m", "volume_m3_ha"]] for s in grown], axis=0)

    changed = tg.load_species(species).to_dict()
    changed["branching"]["shoot_m_yr"] *= 1.3
    changed["branching"]["reach_m"] *= 0.85
    changed["income"]["active_days_yr"] *= 0.8
    trees = grow_stand(changed, 2.5, 30, 60, 99).trees.query("year in (15, 25, 35, 45, 60)")
    sample = trees.groupby("year").sample(20, random_state=0)
    fit = _fitted_to(sample[["age_yr", "dbh_m", "height_m", "crown_base_m"]], species, 2.5)
    misses = stands(fit.species) / stands(changed) - 1
    yield Check(
        "stands",
        f"`calibrate` recovers a changed species from {len(sample)} of its trees",
        f"top height within {MOST_HEIGHT_MISS:.0%} and volume within {MOST_VOLUME_MISS:.0%}, "
        "at 30 and 60 years",
        "; ".join(listed(by_age, "+.0%") for by_age in misses.T),
        "tested",
        bool((abs(misses) <= (MOST_HEIGHT_MISS, MOST_VOLUME_MISS)).all()),
    )


def fast_trees(species: str) -> Iterator[Check]:
    """Made-up eucalypts of 27 m at 7 years, given with a far slower species."""
    generator = np.random.default_rng(0)
    trees = {
        "age_yr": np.repeat([2, 3, 5, 7], 15),
        "height_m": np.repeat([11, 16, 23, 27], 15) * generator.normal(1, 0.06, 60),
        "dbh_m": np.repeat([0.09, 0.12, 0.15, 0.17], 15) * generator.normal(1, 0.1, 60),
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "these trees grow at another pace")
        sizes = _fitted_to(pd.DataFrame(trees), species, 3).sizes
    oldest = sizes[sizes["measure"] == "height_m"].iloc[-1]
    yield Check(
        "height",
        "It fits made-up eucalypts",
        f"a median height of {oldest['p50']:.1f} m at {oldest['age_yr']:.0f} years, "
        f"within {MOST_HEIGHT_MISS:.0%}",
        f"{oldest['simulated']:.1f} m",
        "tested",
        abs(oldest["simulated"] / oldest["p50"] - 1) <= MOST_HEIGHT_MISS,
    )


EXPERIMENTS = (
    Experiment("recovery", "pine", recovery),
    Experiment("fast-trees", "broadleaf", fast_trees),
)
