"""The landscape's data: its individuals, its ground, and its species as kernels read them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.models.landscape.species import LandscapeSpecies

STAGES = ("seedling", "sapling", "adult")
SEEDLING, SAPLING, ADULT = range(3)
CAUSES = ("", "died", "thinned", "felled")
ALIVE, DIED, THINNED, FELLED = range(4)

PLANT = np.dtype(
    [
        *((name, "f8") for name in ("x_m", "y_m", "dbh_cm")),  # a seedling's dbh is 0
        ("height_m", "f8"),  # of the trunk, on which the crown stands
        ("maturity_cm", "f8"),  # the dbh above which it bears seed; infinite if it never can
        ("own_fecundity", "f8"),  # b, in log10 seeds
        ("year_fecundity", "f8"),  # eps
        ("seeds", "f8"),  # of the last year
        ("growth_cm", "f4"),  # of its dbh, in the last year
        *((name, "i4") for name in ("number", "species", "cell", "age_yr")),
        *((name, "i1") for name in ("stage", "cause")),
    ],
    align=True,
)

# What lies on each cell, by species. Cells count along the rows, from the south-west.
GROUND = np.dtype([(name, "i8") for name in ("rain", "bank", "yearlings")])

# The draws of a plant's year. Those that last for life are made in its year 0.
DEATH_DRAW, FECUNDITY_DRAW, SEX_DRAW, MATURITY_DRAW, OWN_DRAW, SIZE_DRAW = range(6)


class Grid(NamedTuple):
    rows: int
    columns: int
    east_m: float  # the sides of a cell
    north_m: float


class Outlook(NamedTuple):
    """What a year's start is like, for every stage of that year."""

    light: Array  # by cell
    neighbours: Array  # individuals by cell and species; the last column is of all species
    fitness: Array  # by species and cell
    traits: Records
    seed: int
    year: int


def _section_dtype(section: str) -> np.dtype[Any]:
    schema: Any = LandscapeSpecies.model_fields[section].annotation
    return np.dtype([(key, "f8") for key in schema.model_fields])


_SECTIONS = ("allometry", "fecundity", "seeds", "seedlings", "trees")
TRAITS = np.dtype([(section, _section_dtype(section)) for section in _SECTIONS], align=True)


def traits_of(species: Iterable[LandscapeSpecies]) -> Records:
    """A record for each species, which mirrors its file key for key."""
    rows = [
        tuple(tuple(value for _, value in getattr(one, section)) for section in _SECTIONS)
        for one in species
    ]
    return np.array(rows, TRAITS)


@kernel
def cell_at(x_m: float, y_m: float, grid: Grid) -> int:
    """The north and east edges belong to the cells within them."""
    row, column = int(y_m / grid.north_m), int(x_m / grid.east_m)
    return min(row, grid.rows - 1) * grid.columns + min(column, grid.columns - 1)


@kernel
def close_ranks(plants: Records) -> int:
    """Move the living to the front, in their order. Gives their number."""
    count = 0
    for i in range(len(plants)):
        if plants[i].cause == ALIVE:
            if count < i:
                plants[count] = plants[i]
            count += 1
    return count
