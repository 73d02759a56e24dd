"""A year's rows of the tables, from the model's arrays."""

from collections.abc import Sequence

import numpy as np

from treegrowth.core.compiling import Record, Records
from treegrowth.core.rows import row_of, rows_of
from treegrowth.models.common.stand import M2_PER_HA
from treegrowth.models.habitat.life import are_adult
from treegrowth.models.habitat.population import CAUSES, MONTHS, OLD_AGE, UNFIT
from treegrowth.models.habitat.scene import HabitatScene


def plant_rows(
    year: int, plants: Records, traits: Records, factors: Sequence[str], with_cause: bool = False
) -> Records:
    """The rows of `trees` or, with the cause of death, of `removals`."""
    height_m = plants["radius_m"] * traits["height_per_radius"][plants["species"]]
    columns = {
        "year": np.full(len(plants), year, np.int32),
        "tree": plants["number"],
        **{name: plants[name] for name in ("species", "x_m", "y_m")},
        "age_yr": (plants["age_months"] / MONTHS).astype(np.float32),
        "height_m": height_m.astype(np.float32),
        "crown_width_m": 2 * plants["radius_m"].astype(np.float32),
        "parent_tree": plants["parent"],
        "adult": are_adult(plants, traits).astype(np.int8),
        "energy": plants["energy"].astype(np.float32),
        **{name: plants[name] for name in ("crowding", "fitness", "site_fitness", *factors)},
        **({"cause": plants["cause"].astype(np.int8)} if with_cause else {}),
    }
    return rows_of(columns)


def stand_row(
    year: int, rows: Records, dead: Records, tally: Record, scene: HabitatScene
) -> Records:
    """The year's row of `stand`, from its rows of `trees`."""
    per_ha, species = M2_PER_HA / scene.plot.area_m2, list(scene.species)
    counts = {
        "stems_ha": np.bincount(rows["species"], minlength=len(species)),
        "adults_ha": np.bincount(rows["species"], rows["adult"], len(species)),
    }
    died = np.bincount(dead["cause"], minlength=len(CAUSES))
    stand = {
        "year": year,
        **{column: float(per_ha * count.sum()) for column, count in counts.items()},
        **{name: tally[name] for name in ("seeds_fallen", "germinated")},
        **{f"died_{CAUSES[cause]}": died[cause] for cause in (UNFIT, OLD_AGE)},
        **{
            f"{column}.{name}": float(per_ha * own)
            for column, count in counts.items()
            for name, own in zip(species, count, strict=True)
        },
    }
    return row_of(stand)
