"""What a species is fitted to: a summary of measured trees and, if there is one, of stands."""

from collections.abc import Mapping
from importlib import resources
from itertools import pairwise
from pathlib import Path

import numpy as np
from pydantic import Field

from treegrowth.analysis.regression import standardised_major_axis
from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError, suggest
from treegrowth.io.read.yaml_files import read_yaml
from treegrowth.scene.schema import Section, validate

PERCENTILES = (5, 25, 50, 75, 95)
FEWEST_TREES = 3

# Trees are classed by the first of these that was measured.
SCALES = ("age_yr", "dbh_m", "basal_diameter_m", "height_m")
MEASURES = (
    *("height_m", "stem_mass_kg", "leaf_mass_kg", "crown_width_m", "crown_base_m"),
    *("branch_mass_kg", "leaf_area_m2", "dbh_m", "basal_diameter_m", "stem_volume_m3"),
)
# What a survey may give, with the miss that costs one unit, as a share.
STAND_MEASURES = {
    "top_height_m": 0.015,
    "mean_height_m": 0.03,
    "quadratic_dbh_m": 0.05,
    "mean_dbh_m": 0.05,
    "dbh_spread": 0.2,  # its standard deviation over its mean
    "stems_ha": 0.15,
    "basal_area_m2_ha": 0.08,
    "volume_m3_ha": 0.07,
    "total_volume_m3_ha": 0.04,
    "wood_t_ha": 0.08,
}

# The paper's four relations, as y and x, among trees of this dbh or more.
RELATIONS = {
    "leaf~stem": ("leaf_mass_kg", "stem_mass_kg"),
    "leaf~dbh": ("leaf_mass_kg", "dbh_m"),
    "stem~dbh": ("stem_mass_kg", "dbh_m"),
    "height~dbh": ("height_m", "dbh_m"),
}
LEAST_DBH_M = 0.02
BRANCH_SHARE_DBH_M = (0.16, 0.32)

Columns = Mapping[str, Array]


class Spread(Section):
    n: int
    percentiles: tuple[float, float, float, float, float]


class SizeClass(Section):
    at: float  # the class's median on the scale
    ages_yr: tuple[int, ...] = ()  # in classes of age, evenly spaced quantiles of its trees' ages
    measures: dict[str, Spread]


class Slope(Section):
    pooled: float
    studies: tuple[float, float] | None = None  # 5% and 95% of single studies' slopes


class Survey(Section):
    """A stand at one age: any of `STAND_MEASURES`."""

    age_yr: int
    measures: dict[str, float]


class Plot(Section):
    """A stand through its life, or one class of a yield table."""

    name: str
    spacing_m: float
    surveys: tuple[Survey, ...]
    thinned: bool = False  # from below, to the stems of each survey
    # For a plot on another site than the species' own: an age, and the top height that it had then.
    index: tuple[int, float] | None = None
    weights: dict[str, float] = Field(default_factory=dict)  # of its measures; otherwise 1


class Bound(Section):
    """What is known of one more figure of a trial."""

    figure: str
    tolerance: float  # the miss that costs one unit, as a share
    centre: float | None = None
    low: float | None = None
    high: float | None = None


class Targets(Section):
    trees: str  # what was measured, in words
    scale: str = "dbh_m"
    years: int = 100  # for which stands are grown, and their trees pooled
    classes: tuple[SizeClass, ...] = ()
    slopes: dict[str, Slope] = Field(default_factory=dict)
    branch_share: Spread | None = None
    plots: tuple[Plot, ...] = ()
    bounds: tuple[Bound, ...] = ()
    size_weight: float = 1  # less where the trees are not of the kind of stand that is wanted
    firm_sizes: bool = False  # whether slopes and classes of ten trees bound the fit as constraints


def shipped_path(name: str) -> Path:
    """One of the data files beside this module."""
    return Path(str(resources.files(__package__))) / name


def shipped_names() -> list[str]:
    """The species that have targets."""
    return list(read_yaml(shipped_path("targets.yaml")).data)


def shipped_targets(species: str) -> Targets:
    """The measurements that a species of release 0.2.0 was fitted to. The validation uses them."""
    by_species = read_yaml(shipped_path("targets.yaml")).data
    if species not in by_species:
        raise InputError(f"no targets are shipped for '{species}'; {suggest(species, by_species)}")
    return validate(Targets, by_species[species])


def summarise_trees(
    columns: Columns, description: str, edges: tuple[float, ...] | None = None
) -> Targets:
    """Targets from measured trees, in classes between `edges` or else of about equal count.

    A value that is missing, zero or negative is passed over.
    """
    usable = {name: np.where(values > 0, values, np.nan) for name, values in columns.items()}
    counts = {name: np.isfinite(values).sum() for name, values in usable.items()}
    enough = max(FEWEST_TREES, max(counts.values(), default=0) / 4)
    scale = next((name for name in SCALES if counts.get(name, 0) >= enough), None)
    if scale is None:
        raise InputError(f"needs one of {', '.join(SCALES)} for {FEWEST_TREES} trees or more")
    size = usable[scale]
    if edges is None:
        class_count = int(np.clip(counts[scale] // 8, 1, 6 if scale == "age_yr" else 4))
        edges = (*np.unique(np.nanquantile(size, np.arange(class_count) / class_count)), np.inf)
    names = [name for name in MEASURES if name in usable and name != scale]
    classes = []
    for low, high in pairwise(edges):
        within = (low <= size) & (size < high)
        spreads = {name: spread_of(usable[name][within]) for name in names}
        if measures := {name: spread for name, spread in spreads.items() if spread}:
            ages = np.quantile(size[within], np.arange(0.05, 1, 0.1), method="inverted_cdf")
            ages_yr = tuple(max(1, round(age)) for age in ages) if scale == "age_yr" else ()
            at = _rounded(np.median(size[within]))
            classes.append(SizeClass(at=at, ages_yr=ages_yr, measures=measures))
    if not classes:
        raise InputError(
            f"needs one of {', '.join(n for n in MEASURES if n != scale)} beside {scale}"
        )
    return Targets(
        trees=description,
        scale=scale,
        years=max(classes[-1].ages_yr, default=100),
        classes=tuple(classes),
        slopes={name: Slope(pooled=_rounded(s)) for name, s in slopes_of(usable).items()},
        branch_share=spread_of(branch_shares(usable)),
    )


def spread_of(values: Array) -> Spread | None:
    """The count and percentiles of the values that are there, if there are enough."""
    values = values[np.isfinite(values)]
    if len(values) < FEWEST_TREES:
        return None
    percentiles = [_rounded(value) for value in np.percentile(values, PERCENTILES)]
    return validate(Spread, {"n": len(values), "percentiles": percentiles})


def slopes_of(columns: Columns) -> dict[str, float]:
    """The slope of each relation that ten trees or more give, over a fourfold range of dbh."""
    slopes = {}
    for name, (y, x) in RELATIONS.items():
        if not {x, y, "dbh_m"} <= columns.keys():
            continue
        used = (columns["dbh_m"] >= LEAST_DBH_M) & (columns[x] > 0) & (columns[y] > 0)
        dbh_m = columns["dbh_m"][used]
        if used.sum() >= 10 and dbh_m.max() >= 4 * dbh_m.min() and np.ptp(columns[y][used]):
            slopes[name] = standardised_major_axis(columns[x][used], columns[y][used]).slope
    return slopes


def branch_shares(columns: Columns) -> Array:
    """The share of their wood that is in branches, for trees of middling dbh."""
    if not {"dbh_m", "branch_mass_kg", "stem_mass_kg"} <= columns.keys():
        return np.empty(0)
    low_m, high_m = BRANCH_SHARE_DBH_M
    middling = (low_m <= columns["dbh_m"]) & (columns["dbh_m"] < high_m)
    return np.asarray(columns["branch_mass_kg"][middling] / columns["stem_mass_kg"][middling])


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")
