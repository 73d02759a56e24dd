"""What a gust does to a tree, and the least gust that would fell it."""

import math

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.models.branch.engine.records import STORM, UPROOTED, World, tables_of
from treegrowth.models.branch.engine.removal import lose_doomed, remove_tree
from treegrowth.models.branch.rules.mechanics import weigh

_FASTEST_M_S, _HALVINGS = 256.0, 13


@kernel
def blow(tree: Record, species: Record, world: World, rows: Records) -> None:
    """One gust of the site's wind. It fells the tree, or breaks what it stresses too much."""
    if not tree.alive:
        return
    segments, scratch = tables_of(tree, world)
    world.rules.mechanics.feel_wind(tree, segments, world)
    growing_share = tree.buckling_share
    _renew_buckling_share(tree, species, world)
    breaking, uprooting = _failing_shares(tree, species, world, rows[tree.row])
    tree.buckling_share = growing_share  # so that a storm that breaks nothing changes nothing
    if world.rules.mechanics.is_thrown(max(breaking, uprooting)):
        tree.shed_kg += remove_tree(
            tree, species, world, UPROOTED if uprooting > breaking else STORM
        )
        return
    for i in range(len(segments)):
        scratch[i].doomed = _breaking_share(segments[i], species) > 1
    tree.shed_kg += lose_doomed(tree, species, world, STORM)


@kernel
def find_critical_winds(
    tree: Record, species: Record, world: World, rows: Records, speeds_m_s: Array
) -> None:
    """The least gusts that would break its stem and uproot it, or infinity. By halving."""
    if not tree.alive:
        return
    _renew_buckling_share(tree, species, world)
    for kind in range(2):
        low_m_s, high_m_s = 0.0, _FASTEST_M_S
        for _ in range(_HALVINGS):
            world.site.wind.speed_m_s = speed_m_s = (low_m_s + high_m_s) / 2
            if _failing_shares(tree, species, world, rows[tree.row])[kind] > 1:
                high_m_s = speed_m_s
            else:
                low_m_s = speed_m_s
        speeds_m_s[tree.row, kind] = high_m_s if high_m_s < _FASTEST_M_S else math.inf


@kernel
def _renew_buckling_share(tree: Record, species: Record, world: World) -> None:
    """For the tree as it stands, with its newest shoots and its present stay."""
    segments, scratch = tables_of(tree, world)
    weigh(tree, segments, scratch, species, world)
    world.rules.mechanics.buckles(tree, segments, scratch, species, world)


@kernel
def _failing_shares(
    tree: Record, species: Record, world: World, row: Record
) -> tuple[float, float]:
    """Weigh a tree. Gives how near its stem is to breaking, and its roots to failing.

    A break counts if it is below the crown, or in the lower half of the height.
    """
    segments, scratch = tables_of(tree, world)
    weigh(tree, segments, scratch, species, world)
    breaking, fatal_m = 0.0, max(row.crown_base_m, row.height_m / 2)
    for i in range(len(segments)):
        if segments[i].on_stem and segments[i].z_m <= fatal_m:
            breaking = max(breaking, _breaking_share(segments[i], species))
    return breaking, world.rules.mechanics.uprooting_share(segments, species)


@kernel
def _breaking_share(segment: Record, species: Record) -> float:
    stiff = segment.diameter_m >= species.wood.pliant_m
    return float(segment.stress_pa / species.wood.strength_pa) if stiff else 0.0
