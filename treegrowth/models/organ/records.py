"""The organ model's data: a record for each plant, and one for each internode.

An internode's record also holds what stands on its far end: a meristem until it is a plastochron
old, and from then on a node with a leaf and a bud. So one age serves them all. A plant's
internodes lie together, oldest first, so that each comes after the one that bears it.
"""

from collections.abc import Iterable

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.models.organ.species import OrganSpecies

# What stands on an internode. The last two last only from a day's decision to its carrying out.
MERISTEM, BUD, BRANCH, NODE_DUE, BRANCH_DUE = range(5)

VECTOR = np.dtype([(axis, "f8") for axis in "xyz"], align=True)

INTERNODE = np.dtype(
    [
        ("parent", "i4"),  # within the plant; -1 at the base
        ("following", "i4"),  # the next on its axis; 0 at a tip
        ("age_d", "i4"),
        ("bears", "i4"),
        ("mass_kg", "f8"),
        ("leaf_mass_kg", "f8"),
        ("length_m", "f8"),
        ("to_tip_m", "f8"),  # the length of its axis beyond it
        ("light", "f8"),
        ("head", VECTOR),  # the turtle that drew it: along it, and toward its leaf and bud
        ("up", VECTOR),
        ("end_m", VECTOR),  # from the plant's base
    ],
    align=True,
)

PLANT = np.dtype(
    [
        *((name, "i8") for name in ("number", "species", "sown_day", "first", "count")),
        *((name, "i8") for name in ("first_leaf", "leaves", "internodes_due", "leaves_due")),
        *((name, "f8") for name in ("x_m", "y_m", "orientation_rad")),
        ("vigour", "f8"),  # its own relative growth rate, or its own efficiency
        *((name, "f8") for name in ("growth_mass_kg", "gain_kg", "to_leaves_kg", "to_shoots_kg")),
        ("absorbed_par_mj", "f8"),
    ],
    align=True,
)

GROUND = np.dtype([("light", "f8")])

_FLOAT_TRAITS = (
    *("starting_mass_kg", "vigour", "vigour_sd", "least_kg_d", "bud_break_per_m_d"),
    *("internode_mass_kg", "internode_density_kg_m3", "internode_slenderness"),
    *("internode_expansion_d", "leaf_mass_kg", "leaf_mass_per_area_kg_m2", "leaf_slenderness"),
    *("leaf_expansion_d", "leaf_sink_strength", "leaf_absorbed_share"),
    *(
        f"{turn}_{part}"
        for turn in ("phyllotaxis", "leaf_angle", "branch_angle")
        for part in ("cos", "sin")
    ),
)
TRAITS = np.dtype(
    [*((name, "f8") for name in _FLOAT_TRAITS), ("plastochron_d", "i8"), ("by_light", "?")],
    align=True,
)


def traits_of(species: Iterable[OrganSpecies]) -> Records:
    """A record for each species, as the kernels read it."""
    rows = (_flattened(one) for one in species)
    return np.array([tuple(row[name] for name in TRAITS.names or ()) for row in rows], TRAITS)


def _flattened(species: OrganSpecies) -> dict[str, float]:
    growth, keys = species.growth, dict(species.development)
    for organ in ("internode", "leaf"):
        keys |= {f"{organ}_{key}": value for key, value in getattr(species, organ)}
    for turn in ("phyllotaxis", "leaf_angle", "branch_angle"):
        angle = np.radians(keys[f"{turn}_deg"])
        keys |= {f"{turn}_cos": np.cos(angle), f"{turn}_sin": np.sin(angle)}
    if growth.rule == "light":
        gains = growth.efficiency_kg_mj, growth.efficiency_sd_kg_mj, growth.least_kg_d
    else:
        gains = growth.rate_per_d, growth.rate_sd_per_d, 0
    keys |= dict(zip(("vigour", "vigour_sd", "least_kg_d"), gains, strict=True))
    return keys | {"starting_mass_kg": species.starting_mass_kg, "by_light": growth.rule == "light"}
