"""Whether `calibrate` finds a species that is known: `python -m benchmarks.calibration`."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import treegrowth as tg
from benchmarks.measuring import run_parts, verdict
from treegrowth.calibration.calibrate import Calibration
from treegrowth.calibration.trials import Species, grow_stand

MOST_HEIGHT_MISS, MOST_VOLUME_MISS = 0.05, 0.1


def fitted_to(trees: pd.DataFrame, start: str, spacing_m: float) -> Calibration:
    with tempfile.TemporaryDirectory() as folder:
        trees.to_csv(Path(folder, "trees.csv"), index=False)
        return tg.calibrate(Path(folder, "trees.csv"), start, spacings_m=[spacing_m])


def recovery() -> None:
    """From 100 trees of a pine that is quicker in height, and yields less."""

    def stands(species: Species) -> np.ndarray:
        grown = (grow_stand(species, 2.5, 30, 60, seed).stand for seed in range(3))
        return np.mean([s.iloc[[29, 59]][["top_height_m", "volume_m3_ha"]] for s in grown], axis=0)

    changed = tg.load_species("pine").to_dict()
    changed["branching"]["shoot_m_yr"] *= 1.3
    changed["branching"]["reach_m"] *= 0.85
    changed["photosynthesis"]["efficiency_kg_mj"] *= 0.8
    trees = grow_stand(changed, 2.5, 30, 60, 99).trees.query("year in (15, 25, 35, 45, 60)")
    sample = trees.groupby("year").sample(20, random_state=0)
    fit = fitted_to(sample[["age_yr", "dbh_m", "height_m", "crown_base_m"]], "pine", 2.5)
    misses = stands(fit.species) / stands(changed) - 1
    for age_yr, (height, volume) in zip((30, 60), misses, strict=True):
        met = abs(height) <= MOST_HEIGHT_MISS and abs(volume) <= MOST_VOLUME_MISS
        figures = f"At {age_yr} years: top height {height:+.1%}, volume {volume:+.1%};"
        print(figures, verdict(f"{MOST_HEIGHT_MISS:.0%} and {MOST_VOLUME_MISS:.0%}", met))


def eucalypts() -> None:
    """Made-up trees of 27 m at 7 years, starting from the default species."""
    generator = np.random.default_rng(0)
    trees = {
        "age_yr": np.repeat([2, 3, 5, 7], 15),
        "height_m": np.repeat([11, 16, 23, 27], 15) * generator.normal(1, 0.06, 60),
        "dbh_m": np.repeat([0.09, 0.12, 0.15, 0.17], 15) * generator.normal(1, 0.1, 60),
    }
    print(fitted_to(pd.DataFrame(trees), "broadleaf", 3).sizes.round(2).to_string(index=False))


if __name__ == "__main__":
    run_parts(__doc__, [recovery, eucalypts], [])
