"""Size, fecundity, growth and death: an equation each. docs/landscape.md gives their sources."""

import math

from treegrowth.core.compiling import Record, kernel

MOST_SEEDS = 1e9  # of a tree in a year, so that no count can overflow


@kernel
def trunk_height_m(dbh_cm: float, allometry: Record) -> float:
    """H = H0 + (Hmax - H0)(1 - exp(-h (D - D0)))."""
    left = math.exp(-allometry.height_rate_per_cm * (dbh_cm - allometry.sapling_dbh_cm))
    least_m = allometry.sapling_height_m
    return float(least_m + (allometry.max_height_m - least_m) * (1 - left))


@kernel
def crown_radius_m(dbh_cm: float, allometry: Record) -> float:
    """R = R0 + R1 D."""
    return float(allometry.crown_radius_m + allometry.crown_radius_m_per_cm * dbh_cm)


@kernel
def crown_depth_m(dbh_cm: float, allometry: Record) -> float:
    """C = C0 + C1 D."""
    return float(allometry.crown_depth_m + allometry.crown_depth_m_per_cm * dbh_cm)


@kernel
def seeds_a_year(dbh_cm: float, departure: float, fecundity: Record) -> float:
    """beta = 10^(a0 + b + eps) D^a1, where `departure` is b + eps."""
    seeds = 10 ** (fecundity.log10_seeds + departure) * dbh_cm**fecundity.dbh_exponent
    return float(min(seeds, MOST_SEEDS))


@kernel
def dbh_growth_cm(dbh_cm: float, exposed_m2: float, trees: Record) -> float:
    """dD = G0 + G1 A / (KA D^KB + A)."""
    if exposed_m2 == 0:  # as for most, who then need no power
        return float(trees.least_growth_cm)
    half_m2 = trees.half_area_m2 * dbh_cm**trees.half_area_exponent
    return float(
        trees.least_growth_cm + trees.added_growth_cm * exposed_m2 / (half_m2 + exposed_m2)
    )


@kernel
def height_growth_m(light: float, same: int, other: int, seedlings: Record) -> float:
    """dH = g0 + g1 L / (K + L) exp(-(zeta n_same + zeta_h n_other))."""
    crowding = math.exp(-(seedlings.crowding_same * same + seedlings.crowding_other * other))
    lit = light / (seedlings.half_light + light)
    return float(seedlings.least_growth_m + seedlings.added_growth_m * lit * crowding)


@kernel
def tree_death(dbh_cm: float, growth_cm: float, trees: Record) -> float:
    """The chance of death in a year: d0 + d1 (D/100)^2 + ms exp(-dD/c)."""
    suppressed = trees.suppressed_death * math.exp(-growth_cm / trees.suppression_cm)
    return float(min(1.0, trees.death + trees.size_death * (dbh_cm / 100) ** 2 + suppressed))


@kernel
def seedling_death(growth_m: float, seedlings: Record) -> float:
    """The chance of death in a year: s0 + s1 exp(-dH/k)."""
    suppressed = seedlings.suppressed_death * math.exp(-growth_m / seedlings.suppression_m)
    return float(min(1.0, seedlings.death + suppressed))
