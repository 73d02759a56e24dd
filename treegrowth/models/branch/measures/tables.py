"""A year's rows of the tables, and its geometry, from the model's arrays."""

import numpy as np

from treegrowth.core.columns import LEDGER_COLUMNS, STAND_COLUMNS
from treegrowth.core.compiling import Records
from treegrowth.core.geometry import CYLINDER, PLACED_TREE, Geometry
from treegrowth.models.branch.engine.records import FELLED, MEASURES, THINNED
from treegrowth.models.branch.engine.storage import Forest
from treegrowth.models.branch.stand import Stand
from treegrowth.models.common.stand import CARBON_SHARE, M2_PER_HA, measure_stand

STAND = np.dtype([(name, "i8" if name == "year" else "f8") for name in STAND_COLUMNS])
REMOVAL = np.dtype([*MEASURES.descr, ("cause", "i8")])
_PLACE = ("number", "species", "x_m", "y_m", "count")
_WOOD_ACCOUNTS = ("shed_kg", "cut_kg", "standing_dead_kg")


def table_rows(plot: Stand) -> dict[str, Records]:
    """The year's rows of `trees`, `stand` and `removals`."""
    year, trees, rows, area_m2 = plot.year, plot.forest.trees, plot.rows, plot.scene.plot.area_m2
    living, ended = rows.compress(trees["alive"]), trees["ended_year"] == year
    removals = np.zeros(np.count_nonzero(ended), REMOVAL)
    cut, coppiced = removals, plot.stems.coppicings
    if len(removals):
        # As bytes, since NumPy would match the fields by name.
        measured = removals.view(np.uint8).reshape(len(removals), -1)[:, : rows.itemsize]
        measured[:] = rows.compress(ended).view(np.uint8).reshape(measured.shape)
        removals["year"], removals["cause"] = year, (causes := trees["cause"][ended])
        cut = removals.compress((causes == THINNED) | (causes == FELLED))
    if len(coppiced):
        coppiced = coppiced.compress(coppiced["year"] == year)
    per_ha = M2_PER_HA / area_m2
    stand = measure_stand(living, area_m2)
    stand |= {name: trees[name].sum() for name in (*LEDGER_COLUMNS, *_WOOD_ACCOUNTS)}
    t_ha_per_kg = CARBON_SHARE / 1000 * per_ha
    built_kg = stand["income_kg"] - stand["to_upkeep_kg"] - stand["to_unspent_kg"]
    stand |= {
        "gpp_t_ha": trees["gross_kg"].sum() * t_ha_per_kg if plot.knows_gross else np.nan,
        "npp_t_ha": built_kg * t_ha_per_kg,
        "year": year,
        "total_volume_m3_ha": stand["volume_m3_ha"] + trees["lost_stem_m3"].sum() * per_ha,
        "ground_light": plot.ground_light,
        "cut_stems_ha": (len(cut) + coppiced["trees"].sum()) * per_ha,
    }
    for name, own in (("volume", "stem_volume_m3"), ("timber", "timber_volume_m3")):
        stand[f"cut_{name}_m3_ha"] = (cut[own].sum() + coppiced[own].sum()) * per_ha
    stand_row = np.array([tuple(stand[name] for name in STAND_COLUMNS)], STAND)
    return {"trees": living, "stand": stand_row, "removals": removals}


def geometry_of(year: int, forest: Forest) -> Geometry:
    """A copy of the living trees' shapes."""
    trees, (living,) = forest.trees, forest.trees["alive"].nonzero()
    placed = np.empty(len(living), PLACED_TREE)
    for name, own in zip(PLACED_TREE.names or (), _PLACE, strict=True):
        placed[name] = trees[own][living]
    return Geometry(year, placed, forest.packed(CYLINDER, dead_too=False))
