"""What a worker does: grows one run, and gives back plain data. It needs no file."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from treegrowth.analysis.theories import LEAST_DIAMETER_M
from treegrowth.api.run import Run
from treegrowth.api.simulation import Simulation
from treegrowth.core import limits
from treegrowth.core.columns import Column
from treegrowth.core.compiling import Array, Records
from treegrowth.core.geometry import Geometry
from treegrowth.forestry.collapse import collapse_of
from treegrowth.models.common.stand import M2_PER_HA
from treegrowth.results.water import WaterYears, water_years
from treegrowth.scene.common import Scene
from treegrowth.scene.loading import scene_from_data
from treegrowth.scene.registry import scene_schema
from treegrowth.studies.inner_measures import inner_columns, inner_table
from treegrowth.studies.totals import TOTAL_COLUMNS, totals_of

MOST_TREES_KEPT = 500

_NOT_AVERAGED = ("tree", "x_m", "y_m", "parent_tree", "lean_to_deg")
_FOLLOWED = (  # by year, as means of the trees
    *("height_m", "slenderness", "com_x_m", "com_y_m", "com_z_m", "crown_x_m", "crown_y_m"),
    *("trunk_lean_east_deg", "trunk_lean_north_deg"),
)
_CUT = ("thinned", "felled")

# The columns of runs.csv that are in no table of a run. The others are its last year's.
STUDY_COLUMNS = {
    "trees_alive": Column("", "Living trees"),
    "trees_died": Column("", "Trees that died, in all years"),
    "trees_cut": Column("", "Trees that were thinned or felled, in all years"),
    "survival": Column("", "The living trees' share of those that were not cut"),
    "collapse_yr": Column("yr", "The year by which the stand had collapsed, if it did"),
    "slenderness": Column("m/m", "Height over dbh"),
    "lean_east_deg": Column("deg", "The part of the stem's lean that is toward the east"),
    "lean_north_deg": Column("deg", "The part that is toward the north"),
    "dead_timber_m3_ha": Column("m3/ha", "Timber in the trees that died, in all years"),
    "stem_timber_m3_ha": Column("m3/ha", "Standing timber in main stems"),
    "cut_stem_timber_m3_ha": Column("m3/ha", "The same, of the trees cut in the last year"),
    "butt_knot_m": Column("m", "With a market, the mean of the butt logs' thickest knots"),
    **TOTAL_COLUMNS,
}

# A run's measures under `row`, and the columns of any table that was asked for.
Record = dict[str, dict[str, Any]]


class Task(NamedTuple):
    scene: dict[str, Any]
    seed: int
    tables: tuple[str, ...] = ()  # `stand` and `trees` by year; `means` in `stand`; `inner`
    least_diameter_m: float = LEAST_DIAMETER_M


def grow_replicate(task: Task) -> Record:
    """Grow a run and measure it."""
    return record_of(_grow(task), task.tables, task.least_diameter_m)


def grow_pictured(task: Task) -> tuple[Geometry, WaterYears | None]:
    """Grow a run for what a report shows of it."""
    return pictured(_grow(task))


def pictured(run: Run) -> tuple[Geometry, WaterYears | None]:
    """Its last year's shapes, and its water if it has weather."""
    return run.geometry(), water_years(run._stored)


def outputs_of(scene: Scene) -> list[str]:
    """The measures that a run of this scene will have, which only its model can tell."""
    return list(record_of(Simulation(scene, threads=1).result(), ())["row"])


def record_of(
    run: Run, tables: Collection[str], least_diameter_m: float = LEAST_DIAMETER_M
) -> Record:
    """The measures of a run, of any model."""
    trees, area_ha = run._stored.tables["trees"], run.scene.plot.area_m2 / M2_PER_HA
    stand, time = _stand_columns(run, area_ha), run.scene.time_unit
    living = _columns(trees[trees[time] == run.year])
    if living.keys() >= {"height_m", "dbh_m"}:
        living["slenderness"] = _ratio(living["height_m"], living["dbh_m"])
    if "lean_to_deg" in living:  # compass directions have no mean, but these parts do
        toward = np.radians(living["lean_to_deg"])
        living["lean_east_deg"] = living["lean_deg"] * np.sin(toward)
        living["lean_north_deg"] = living["lean_deg"] * np.cos(toward)
    row = _fates(run, len(living["tree"]), area_ha)
    no_measures = {time, *_NOT_AVERAGED, *run._stored.labels}
    row |= {name: _mean(values) for name, values in living.items() if name not in no_measures}
    row |= {name: _last(values) for name, values in stand.items() if name != time}
    if getattr(run.scene, "market", None):
        row["butt_knot_m"] = _mean(run.logs().groupby("tree")["knot_m"].first().to_numpy())
    if run.scene.model == "branch":
        row["collapse_yr"] = collapse.year if (collapse := collapse_of(run._stored)) else np.nan
    record: Record = {"row": row | totals_of(stand)}
    if "means" in tables:
        stand |= _yearly_means(trees, stand[time])
    if "stand" in tables:
        record["stand"] = {name: values.tolist() for name, values in stand.items()}
    if "trees" in tables:
        kept = _columns(_some_trees(trees))
        if "species" in kept:
            kept["species"] = np.array(run._stored.labels["species"])[kept["species"]]
        if "inner" in tables:
            record["inner"] = inner_table(run, kept, least_diameter_m)
            kept |= inner_columns(record["inner"], kept, least_diameter_m)
        record["trees"] = {name: values.tolist() for name, values in kept.items()}
    return record


def scene_of(task: Task) -> Scene:
    """Its scene, which keeps no more of the past than the study needs."""
    changes = {"seed": task.seed, "snapshot_every": limits.YEARS}
    if "trees_every" in scene_schema(task.scene["model"]).model_fields and not task.tables:
        changes["trees_every"] = limits.YEARS  # only the last year's are needed
    return scene_from_data(task.scene | changes)


def _grow(task: Task) -> Run:
    simulation = Simulation(scene_of(task), threads=1)
    simulation.step(simulation.scene.years)
    return simulation.result()


def _stand_columns(run: Run, area_ha: float) -> dict[str, Array]:
    stand, trees = _columns(run._stored.tables["stand"]), _columns(run._stored.tables["trees"])
    if "wood_t_ha" not in stand and trees.keys() >= {"stem_mass_kg", "leaf_mass_kg"}:
        time = run.scene.time_unit
        count, wood_kg, leaves_kg = (
            np.bincount(trees[time], weights, minlength=run.year + 1)[stand[time]]
            for weights in (None, trees["stem_mass_kg"], trees["leaf_mass_kg"])
        )
        kept = (stand[time] % run.summary.get("trees_every", 1) == 0) | (stand[time] == run.year)
        wood_kg = np.where(kept, wood_kg, np.nan)
        stand["wood_t_ha"] = (wood_kg + stand.get("standing_dead_kg", 0)) / 1000 / area_ha
        stand["mean_mass_kg"] = _ratio(wood_kg + leaves_kg, count)
    if "stem_timber_m3" in trees:
        stand |= _forestry_columns(run, stand["year"], area_ha)
    return stand


def _yearly_means(trees: Records, years: Array) -> dict[str, Array]:
    columns, means = _columns(trees), {}
    columns["slenderness"] = _ratio(columns["height_m"], columns["dbh_m"])
    for name in _FOLLOWED:
        known = ~np.isnan(columns[name])
        sums, counts = (
            np.bincount(trees["year"][known], weights, years.max() + 1)[years]
            for weights in (columns[name][known], None)
        )
        means[name] = _ratio(sums, counts)
    return means


def _forestry_columns(run: Run, years: Array, area_ha: float) -> dict[str, Array]:
    trees, removals = (run._stored.tables[name] for name in ("trees", "removals"))
    cut = removals[np.isin(np.array(run._stored.labels["cause"])[removals["cause"]], _CUT)]
    return {
        name: np.bincount(rows["year"], rows["stem_timber_m3"], run.year + 1)[years] / area_ha
        for name, rows in (("stem_timber_m3_ha", trees), ("cut_stem_timber_m3_ha", cut))
    }


def _fates(run: Run, alive: int, area_ha: float) -> dict[str, Any]:
    tables, stand = run._stored.tables, _columns(run._stored.tables["stand"])
    dead_timber = {}
    if counted := [name for name in stand if name.startswith("died_")]:  # removals may be thinned
        died = sum(int(stand[name].sum()) for name in counted)
        cut = round(np.sum(stand.get("cut_stems_ha", 0)) * area_ha)
    else:
        causes = np.array(run._stored.labels["cause"])[tables["removals"]["cause"]]
        dead = _columns(tables["removals"][~np.isin(causes, _CUT)])
        died, cut = len(dead["tree"]), len(causes) - len(dead["tree"])
        if "timber_volume_m3" in dead:
            dead_timber = {"dead_timber_m3_ha": float(dead["timber_volume_m3"].sum() / area_ha)}
    survival = alive / (alive + died) if alive + died else np.nan
    counts = {"trees_alive": alive, "trees_died": died, "trees_cut": cut}
    return counts | {"survival": survival} | dead_timber


def _some_trees(trees: Records) -> Records:
    """Every year of a sample of the trees, so that a large stand fits in a record."""
    numbers = np.random.default_rng(0).permutation(np.unique(trees["tree"]))
    return trees[np.isin(trees["tree"], numbers[:MOST_TREES_KEPT])]


def _columns(rows: Records) -> dict[str, Array]:
    return {name: rows[name] for name in rows.dtype.names}


def _ratio(above: Array, below: Array) -> Array:
    return np.asarray(above / np.where(below > 0, below, np.nan))


def _last(values: Array) -> Any:
    return values[-1].item() if len(values) else np.nan


def _mean(values: Array) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else np.nan
