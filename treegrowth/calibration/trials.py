"""Grows a species in stands and alone, and reduces the outcome to named figures."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from treegrowth.api.run import Run
from treegrowth.api.simulation import Simulation
from treegrowth.calibration.targets import (
    STAND_MEASURES,
    Columns,
    Plot,
    Targets,
    branch_shares,
    slopes_of,
)
from treegrowth.core.compiling import Array
from treegrowth.models.branch.rules.branching import HeightCurve
from treegrowth.models.branch.site_index import on_site, open_height_m, quality_for_height
from treegrowth.scene.common import Scene
from treegrowth.scene.loading import load_scene
from treegrowth.scene.parts.events import Event, Thinning

if TYPE_CHECKING:
    import pandas as pd

SPACINGS_M = (2.0, 3.0, 5.0)
POOLED_YEARS, LONE_YEARS = 100, 50
OPEN_DBH_CM = (15, 30, 50)

_PLOT_M = 15  # small, for speed: a fit averages over many plots
_WINDOW = 1.1  # simulated trees within this factor of a class's median stand for it
_LONE_PLOT_M, _OLDEST_LONE_YR = 24, 150
_HEIGHT_CLASSES_M = (12, 16, 20, 25)
_THINNING_BEGUN = 0.9  # of the planted stems

Species = str | Mapping[str, Any]
Figures = dict[str, float]


def scene_with(species: Species, scene: str, years: int, seed: int, **overrides: Any) -> Scene:
    """A shipped scene with another species, which keeps no geometries."""
    name = species if isinstance(species, str) else "trial"
    given = {} if isinstance(species, str) else {"species": {name: species}}
    settings = {"planting.0.species": name, "snapshot_every": max(years, 1)} | given | overrides
    return load_scene(scene, settings | {"years": years, "seed": seed})


def grow_species(species: Species, scene: str, years: int, seed: int, **overrides: Any) -> Run:
    """Grow that, on one thread. A trial may well collapse, so that gets no warning."""
    simulation = Simulation(scene_with(species, scene, years, seed, **overrides), threads=1)
    simulation.step(years)
    return simulation.result()


def grow_stand(
    species: Species, spacing_m: float, plot_m: float, years: int, seed: int, **overrides: Any
) -> Run:
    """Grow an unthinned stand, on a plot near `plot_m` wide that holds the spacing exactly."""
    return grow_species(
        species, "plantation", years, seed, **_layout(spacing_m, plot_m), **overrides
    )


def _layout(spacing_m: float, plot_m: float) -> dict[str, float]:
    side_m = spacing_m * max(2, int(plot_m / spacing_m + 1e-9))
    return {"plot.width_m": side_m, "plot.depth_m": side_m, "planting.0.grid.spacing_m": spacing_m}


def pool_trees(stands: Sequence[Run], years: int = POOLED_YEARS) -> Columns:
    """Every year's living trees of all the stands, as columns."""
    tables = [run.trees[run.trees["year"] <= years].drop(columns="species") for run in stands]
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0].columns}


def size_figures(trees: Columns, targets: Targets) -> Figures:
    """The simulated trees' counterpart of each target. NaN where they never reach a class."""
    size = trees[targets.scale]
    figures = {"largest": float(np.fmax.reduce(size, initial=0))}
    for number, size_class in enumerate(targets.classes):
        near = np.flatnonzero((size_class.at / _WINDOW <= size) & (size <= size_class.at * _WINDOW))
        if size_class.ages_yr:  # as many of each age as were measured
            of_age = [np.flatnonzero(size == age_yr) for age_yr in size_class.ages_yr]
            near = np.concatenate([np.resize(rows, 1000) for rows in of_age if len(rows)] or [near])
        for name in size_class.measures:
            values = trees[name]
            figure = _median(values[near]) if len(near) else _passed(size, values, size_class.at)
            figures[f"{name}/{number}"] = figure
    return figures | slopes_of(trees) | {"branch_share": _median(branch_shares(trees))}


def _passed(size: Array, values: Array, at: float) -> float:
    """For a class that fast trees passed within a year: between those just under and over it."""
    if not ((size < at).any() and (size > at).any()):
        return math.nan
    under = (size < at) & (size >= size[size < at].max() / _WINDOW)
    over = (size > at) & (size <= size[size > at].min() * _WINDOW)
    sizes, medians = ([_median(each[under]), _median(each[over])] for each in (size, values))
    return float(np.interp(at, sizes, medians))


def stand_figures(stand: "pd.DataFrame") -> Figures:
    """Basal area, at its greatest and by top height, and the slope of self-thinning."""
    figures = {"basal_area_m2_ha": float(stand["basal_area_m2_ha"].max())}
    heights_m = stand["top_height_m"].fillna(0).cummax()
    for height_m in _HEIGHT_CLASSES_M:
        basal_m2_ha = np.interp(height_m, heights_m, stand["basal_area_m2_ha"], right=math.nan)
        figures[f"basal_area_at_{height_m}_m"] = float(basal_m2_ha)
    stems = stand["stems_ha"]
    thinning = stand[(stems <= _THINNING_BEGUN * stems.max()) & (stand["mean_dbh_m"] > 0)]
    figures["thinning_slope"] = math.nan
    if thinning["mean_dbh_m"].nunique() >= 10:
        log_dbh, log_stems = np.log(thinning["mean_dbh_m"]), np.log(thinning["stems_ha"])
        figures["thinning_slope"] = float(np.polyfit(log_dbh, log_stems, 1)[0])
    return figures


def grow_plot(species: Species, plot: Plot, plot_m: float, seed: int, stature: float = 1) -> Run:
    """Grow a measured plot. `stature` is the species' top height over that of an open leader."""
    years, layout = plot.surveys[-1].age_yr, _layout(plot.spacing_m, plot_m)
    scene: Any = scene_with(species, "plantation", years, seed, **layout)
    ((name, own),) = scene.species.items()
    if plot.index and isinstance(own.branching, HeightCurve):
        quality = quality_for_height(own, scene, plot.index[0], plot.index[1] / stature)
        scene = scene.model_copy(update={"species": {name: on_site(own, quality)}})
    simulation, area_ha = Simulation(scene, threads=1), scene.plot.area_m2 / 1e4
    for survey in plot.surveys:
        simulation.step(survey.age_yr - simulation.year)
        if plot.thinned and "stems_ha" in survey.measures:
            standing = len(simulation._model.measure()["trees"])
            left = max(2, round(survey.measures["stems_ha"] * area_ha))
            if standing > left:
                simulation._model.apply(Event(year=0, thin=Thinning(fraction=1 - left / standing)))
    return simulation.result()


def survey_figures(run: Run, age_yr: int) -> Figures:
    """Each of `STAND_MEASURES` in one year."""
    stand, trees = run._stored.tables["stand"][age_yr - 1], run._stored.tables["trees"]
    trees = trees[trees["year"] == age_yr]
    dbh_m = trees["dbh_m"][trees["dbh_m"] > 0]
    figures = {name: float(stand[name]) for name in STAND_MEASURES if name in stand.dtype.names}
    figures["quadratic_dbh_m"] = figures.pop("mean_dbh_m")
    figures["wood_t_ha"] = trees["stem_mass_kg"].sum() * 10 / run.scene.plot.area_m2
    if len(trees):
        figures["mean_height_m"] = trees["height_m"].mean()
    if len(dbh_m):
        figures |= {"mean_dbh_m": dbh_m.mean(), "dbh_spread": dbh_m.std() / dbh_m.mean()}
    return figures


def stature_of(run: Run) -> float:
    """A stand's top height over that of an open leader, in the second half of its life."""
    scene: Any = run.scene
    (species,), heights_m = scene.species.values(), run._stored.tables["stand"]["top_height_m"]
    if not isinstance(species.branching, HeightCurve):
        return 1.0
    years = range(run.year // 2 + 1, run.year + 1, max(1, run.year // 8))
    ratios = [heights_m[year - 1] / open_height_m(species, scene, year) for year in years]
    return float(np.nan_to_num(np.mean(ratios), nan=1))


def lone_figures(species: Species, years: int, seed: int, plot_m: float = _LONE_PLOT_M) -> Figures:
    """A tree in the open, until it passes `OPEN_DBH_CM`: its crown and its branches."""
    site = {"plot.width_m": plot_m, "plot.depth_m": plot_m, "planting.0.at_m": [[plot_m / 2] * 2]}
    oldest_yr = min(_OLDEST_LONE_YR, 2 * years)
    simulation = Simulation(scene_with(species, "open-grown", oldest_yr, seed, **site), threads=1)
    while simulation.year < oldest_yr:
        simulation.step(2)
        if not len(now := simulation._model.measure()["trees"]):
            return {"survival": 0.0}
        if now["dbh_m"][0] > max(OPEN_DBH_CM) / 100:
            break
    tree = simulation.result()._stored.tables["trees"]
    dbh_cm, figures = 100 * np.fmax.accumulate(np.fmax(tree["dbh_m"], 0)), {"survival": 1.0}

    def at(size_cm: float, values: Any) -> float:
        return float(np.interp(size_cm, dbh_cm, values, right=math.nan))

    figures |= {f"open_width_at_{cm}_cm": at(cm, tree["crown_width_m"]) for cm in OPEN_DBH_CM}
    figures |= {f"open_height_at_{cm}_cm": at(cm, tree["height_m"]) for cm in OPEN_DBH_CM}
    return figures | {
        "open_age_at_30_cm": at(30, tree["year"]),
        "open_crown": at(30, 1 - tree["crown_base_m"] / tree["height_m"]),
        "open_breadth": figures["open_width_at_30_cm"] / 0.3,
        "open_branch_share": at(30, tree["branch_mass_kg"] / tree["stem_mass_kg"]),
    }


def tropism_figures(species: Species, seed: int, years: int = LONE_YEARS) -> Figures:
    """How one tree answers northern light and a stronger wind."""
    site = {"plot.width_m": 30, "plot.depth_m": 30, "planting.0.at_m": [[15, 15]]}
    runs = [
        grow_species(species, scene, years, seed, **site)
        for scene in ("open-grown", "north-light", "windy")
    ]
    if any(len(run.trees) < years for run in runs):
        return {}
    even, north, windy = (run.trees.iloc[-1] for run in runs)
    return {
        "lean": north["com_y_m"] / max(north["crown_width_m"], 0.1),
        "lowering": windy["com_z_m"] / even["com_z_m"],
        "slimming": windy["height_m"] / windy["dbh_m"] / (even["height_m"] / even["dbh_m"]),
    }


class Trial(NamedTuple):
    species: Species
    targets: Targets
    spacings_m: Sequence[float]  # at which the measured trees grew
    seed: int
    tropisms: bool = False  # whether to grow the trees that show them


def run_trial(trial: Trial) -> tuple[Figures, Columns]:
    """All figures of a species, and its pooled trees."""
    species, targets, spacings_m, seed, tropisms = trial
    grown: dict[float, Run] = {}

    def unthinned(spacing_m: float) -> Run:
        if spacing_m not in grown:
            grown[spacing_m] = grow_stand(species, spacing_m, _PLOT_M, targets.years, seed)
        return grown[spacing_m]

    dense = unthinned(SPACINGS_M[0])
    figures, stature = stand_figures(dense.stand), stature_of(dense)
    for number, plot in enumerate(targets.plots):
        plain = not (plot.thinned or plot.index)
        wide_m = _PLOT_M * (4 / 3 if plot.thinned else 1)
        run = (
            unthinned(plot.spacing_m) if plain else grow_plot(species, plot, wide_m, seed, stature)
        )
        for survey in plot.surveys:
            found = survey_figures(run, survey.age_yr)
            figures |= {f"{name}@{number}@{survey.age_yr}": v for name, v in found.items()}
    trees: Columns = {}
    if targets.classes:
        pooled = pool_trees([unthinned(spacing_m) for spacing_m in spacings_m], targets.years)
        figures |= size_figures(pooled, targets)
        shown = {targets.scale, *(name for each in targets.classes for name in each.measures)}
        trees = {name: pooled[name] for name in shown}
    if len(grown) > 1:
        middle = slice(targets.years // 3, 2 * targets.years // 3 + 1)
        wide_m, close_m = (
            grown[end(grown)].stand["top_height_m"][middle].mean() for end in (max, min)
        )
        figures["top_height_wide_over_close"] = wide_m / close_m
    figures |= lone_figures(species, targets.years, seed)
    if tropisms:
        figures |= tropism_figures(species, seed, min(LONE_YEARS, max(10, targets.years)))
    return figures, trees


def _median(values: Any) -> float:
    values = values[np.isfinite(values)]
    return float(np.median(values)) if len(values) >= 3 else math.nan
