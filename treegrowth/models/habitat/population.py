"""The arrays of plants and seeds, and the species as kernels read them."""

from collections.abc import Iterable

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.models.habitat.species import Crown, HabitatSpecies, Life, Seeds
from treegrowth.scene.site.tolerances import FACTORS

MONTHS = 12

CAUSES = ("", "unfit", "old_age")
ALIVE, UNFIT, OLD_AGE = range(len(CAUSES))

# The streams of a plant's random draws in a year.
LIFESPAN, BIRTH, CROP, SCATTER = range(4)

# `luck` is drawn as it falls, and it germinates if its site's fitness is above that.
SEED = np.dtype([("x_m", "f8"), ("y_m", "f8"), ("luck", "f8"), ("species", "i4"), ("parent", "i4")])

PLANT = np.dtype(
    [
        *((name, "f8") for name in ("x_m", "y_m", "radius_m", "energy", "lifespan_months")),
        ("ground_fitness", "f8"),  # for the factors that have no seasons
        *((name, "i4") for name in ("number", "species", "parent", "age_months", "cause")),
        ("birth_order", "i4"),
        *((name, "f4") for name in ("crowding", "fitness", "site_fitness", *FACTORS)),
    ],
    align=True,
)

TRAITS = np.dtype([(name, "f8") for part in (Crown, Life, Seeds) for name in part.model_fields])


def traits_of(species: Iterable[HabitatSpecies]) -> Records:
    """A record for each species."""
    rows = [[value for part in (s.crown, s.life, s.seeds) for _, value in part] for s in species]
    return np.array(list(map(tuple, rows)), TRAITS)
