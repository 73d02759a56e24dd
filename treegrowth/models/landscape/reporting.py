"""A year's rows of the tables, from the model's arrays."""

import math
from collections.abc import Sequence

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.rows import row_of
from treegrowth.models.common.stand import M2_PER_HA, measure_stand
from treegrowth.models.landscape.laws import crown_depth_m, crown_radius_m
from treegrowth.models.landscape.population import DIED, SEEDLING, STAGES

TREE_ROW = np.dtype(
    [
        *((name, "i4") for name in ("year", "tree", "species")),
        *((name, "f8") for name in ("x_m", "y_m")),
        ("age_yr", "i4"),
        *((name, "f4") for name in ("height_m", "dbh_m", "crown_base_m", "crown_width_m")),
        ("stage", "i1"),
        *((name, "f4") for name in ("diameter_growth_m", "seeds_made")),
    ]
)
_LIVING_ROW = np.dtype([*TREE_ROW.descr, ("exposed_area_m2", "f4"), ("understory_light", "f4")])
_REMOVAL_ROW = np.dtype([*TREE_ROW.descr, ("cause", "i1")])
_GROUND_COLUMNS = {"rain": "seed_rain_m2", "bank": "seed_bank_m2", "yearlings": "yearlings_m2"}


def tree_rows(
    year: int, plants: Records, traits: Records, exposed_m2: Array, light: Array
) -> Records:
    """The rows of `trees`."""
    rows = np.empty(len(plants), _LIVING_ROW)
    _describe(year, plants, traits, rows)
    _describe_light(plants, exposed_m2, light.ravel(), rows)
    return rows


def removal_rows(year: int, dead: Records, traits: Records) -> Records:
    """The rows of `removals`."""
    rows = np.empty(len(dead), _REMOVAL_ROW)
    _describe(year, dead, traits, rows)
    rows["cause"] = dead["cause"]
    return rows


def stand_row(
    year: int,
    trees: Records,
    dead: Records,
    ground: Records,
    means: dict[str, float],
    names: Sequence[str],
    area_m2: float,
) -> Records:
    """The year's row of `stand`: the whole plot, and then each of the species in `names`."""
    per_ha = M2_PER_HA / area_m2
    counts, squares_m2 = np.zeros((len(names), len(STAGES))), np.zeros(len(names))
    _tally(trees, counts, squares_m2)
    by_species = {
        "stems_ha": per_ha * counts.sum(axis=1),
        "basal_area_m2_ha": per_ha * math.pi / 4 * squares_m2,
        **{f"{stage}s_ha": per_ha * counts[:, i] for i, stage in enumerate(STAGES)},
        **{name: ground[part].sum(axis=1) / area_m2 for part, name in _GROUND_COLUMNS.items()},
    }
    died = np.bincount(dead["stage"][dead["cause"] == DIED], minlength=len(STAGES))
    stand = {"year": year, **measure_stand(trees, area_m2), **means}
    stand |= {name: parts.sum() for name, parts in by_species.items()}
    stand |= {f"died_{stage}s": int(died[i]) for i, stage in enumerate(STAGES)}
    stand["cut_stems_ha"] = per_ha * (len(dead) - died.sum())
    for name, parts in by_species.items():
        stand |= {f"{name}.{species}": part for species, part in zip(names, parts, strict=True)}
    return row_of(stand)


@kernel
def _describe(year: int, plants: Records, traits: Records, rows: Records) -> None:
    for i in range(len(plants)):
        plant, allometry, row = plants[i], traits[plants[i].species].allometry, rows[i]
        row.year, row.tree, row.species = year, plant.number, plant.species
        row.x_m, row.y_m, row.age_yr, row.stage = plant.x_m, plant.y_m, plant.age_yr, plant.stage
        row.seeds_made = plant.seeds
        if plant.stage == SEEDLING:
            row.height_m = plant.height_m
            row.dbh_m = row.crown_base_m = row.crown_width_m = row.diameter_growth_m = math.nan
        else:
            row.height_m = plant.height_m + crown_depth_m(plant.dbh_cm, allometry)
            row.dbh_m, row.diameter_growth_m = plant.dbh_cm / 100, plant.growth_cm / 100
            row.crown_base_m = plant.height_m
            row.crown_width_m = 2 * crown_radius_m(plant.dbh_cm, allometry)


@kernel
def _describe_light(plants: Records, exposed_m2: Array, light: Array, rows: Records) -> None:
    for i in range(len(plants)):
        rows[i].exposed_area_m2 = math.nan if plants[i].stage == SEEDLING else exposed_m2[i]
        rows[i].understory_light = light[plants[i].cell]


@kernel
def _tally(trees: Records, counts: Array, squares_m2: Array) -> None:
    for tree in trees:
        counts[tree.species, tree.stage] += 1
        if tree.stage != SEEDLING:
            squares_m2[tree.species] += np.float64(tree.dbh_m) ** 2
