"""The model's data: trees, the seeds that they bear, and the seeds on the ground."""

import numpy as np

CAUSES = (
    *("", "failed_germination", "unripe", "random", "off_world", "crushed", "zone"),
    *("senescence", "buckled", "shade", "impossible_size"),
)
(
    ALIVE,
    FAILED_GERMINATION,
    UNRIPE,
    RANDOM,
    OFF_WORLD,
    CRUSHED,
    ZONE,
    SENESCENCE,
    BUCKLED,
    SHADE,
    IMPOSSIBLE_SIZE,
) = range(len(CAUSES))
SEED_CAUSES, TREE_CAUSES = range(FAILED_GERMINATION, ZONE + 1), range(RANDOM, len(CAUSES))

# What each of a year's streams of random numbers decides.
GERMINATING, FEEDING, SETTING, DISPERSING, DYING, SHADING = range(6)

# `kind` is a row of the traits: a species, or one that an event has changed.
_IDENTITY = [("x_m", "f8"), ("y_m", "f8"), ("number", "i4"), ("parent", "i4"), ("kind", "i4")]

SEED = np.dtype([*_IDENTITY, ("wait_yr", "i4"), ("mass_kg", "f8"), ("cause", "i1")], align=True)

TREE = np.dtype(
    [
        *_IDENTITY,
        ("age_yr", "i4"),
        ("stem_kg", "f8"),
        ("leaf_kg", "f8"),
        ("diameter_m", "f8"),
        ("height_m", "f8"),
        ("radius_m", "f8"),  # of the crown
        ("fixed_kg", "f8"),  # last year, and not yet spent
        ("best_rise_m", "f8"),  # the largest mean of its remembered height growth
        ("fitness", "f8"),  # on the scene's `site`
        ("light", "f4"),
        ("extra_height", "f4"),  # a measured tree's, as a share of its species' at its diameter
        ("stem_growth_kg", "f4"),
        ("leaf_growth_kg", "f4"),
        ("diameter_growth_m", "f4"),
        ("height_growth_m", "f4"),
        ("seed_mass_kg", "f4"),
        ("mature_age_yr", "i4"),  # 0 until it is mature
        ("first_seed", "i4"),  # its seeds lie together, oldest first
        ("seeds", "i4"),
        ("fixings_remembered", "i1"),
        ("rises_remembered", "i1"),
        ("senescent", "?"),
        ("cause", "i1"),
    ],
    align=True,
)

# A seed on its tree. One that has ripened is falling, and leaves within the year.
BORNE = np.dtype([("x_m", "f8"), ("y_m", "f8"), ("mass_kg", "f8"), ("falling", "?")], align=True)

# A tree's memory is an array by these and by year, the latest first.
FIXINGS, RISES = range(2)
