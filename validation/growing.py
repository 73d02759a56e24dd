"""The runs that several checks look at. Their seeds and plots are not those of any fit."""

import functools
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from fitting.species import targets_of as fitted_to
from treegrowth.api.run import Run
from treegrowth.calibration.targets import Columns, Targets, shipped_names, shipped_targets
from treegrowth.calibration.trials import SPACINGS_M, grow_species, grow_stand, pool_trees
from treegrowth.io.read.yaml_files import read_yaml
from treegrowth.scene.schema import validate
from validation.experiment import Growth

SPECIES = tuple(shipped_names())
GENERIC = ("broadleaf", "conifer")
CONIFERS = ("conifer", "pine", "spruce", "douglas-fir", "loblolly-pine")
MEASURED = read_yaml(Path(__file__).with_name("measured.yaml")).data
PLOT_M, YEARS, TREES_A_SIDE = 30, 60, 30
FIRST_SEED = 500_000

_LONE = [(s, scene) for s in GENERIC for scene in ("open-grown", "north-light", "windy", "wall")]


@dataclass(frozen=True)
class Stands:
    """A species' stands at each spacing."""

    pooled: Columns
    trees: dict[float, pd.DataFrame]
    stand: dict[float, pd.DataFrame]
    removals: dict[float, pd.DataFrame]


@functools.cache
def targets_of(species: str) -> Targets:
    """What it was fitted to, with the sizes and slopes that it is only checked against."""
    own, former = fitted_to(species).to_dict(), shipped_targets(species).to_dict()
    more = {key: former[key] for key in ("years", "slopes")} | MEASURED["sizes"].get(species, {})
    return validate(Targets, own | more)


def group_of(species: str) -> str:
    """As in BAAD: evergreen gymnosperms, or evergreen or deciduous angiosperms."""
    return "EG" if species in CONIFERS else "EA" if species == "eucalyptus" else "DA"


def spacing_of(species: str) -> float:
    """That of the stand that it was fitted to."""
    return targets_of(species).plots[0].spacing_m


def stands(species: str) -> Stands:
    years = targets_of(species).years
    runs = {s: grow_stand(species, s, PLOT_M, years, FIRST_SEED) for s in SPACINGS_M}
    return Stands(
        pool_trees(list(runs.values()), min(years, 100)),
        {spacing_m: run.trees for spacing_m, run in runs.items()},
        {spacing_m: run.stand.set_index("year", drop=False) for spacing_m, run in runs.items()},
        {spacing_m: run.removals for spacing_m, run in runs.items()},
    )


def lone_trees(species: str, scene: str) -> pd.DataFrame:
    """Every year of `TREES_A_SIDE` trees."""
    # No seed serves twice, so that the two sides of a test are independent.
    first = FIRST_SEED + TREES_A_SIDE * _LONE.index((species, scene))
    seeds = range(first, first + TREES_A_SIDE)
    return pd.concat(grow_species(species, scene, YEARS, seed).trees for seed in seeds)


def last_trees(run: Run) -> pd.DataFrame:
    return run.trees[run.trees["year"] == run.year]


def top_height_m(run: Run) -> float:
    return float(run.stand["top_height_m"].iloc[-1])


STANDS = {species: Growth.of(stands, species) for species in SPECIES}
LONE_TREES = {(species, scene): Growth.of(lone_trees, species, scene) for species, scene in _LONE}
