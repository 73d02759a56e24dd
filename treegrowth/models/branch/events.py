"""Planting, cutting, guying and storms. Each is a step that takes one tree."""

import math

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.simd.tables import copy_fields
from treegrowth.models.branch.engine.collisions import occupy
from treegrowth.models.branch.engine.records import PRUNED, STORM, UPROOTED, World, tables_of
from treegrowth.models.branch.engine.removal import remove_doomed, remove_tree
from treegrowth.models.branch.engine.topology import has_leaves
from treegrowth.models.branch.rules.mechanics import weigh

_FASTEST_M_S, _HALVINGS = 256.0, 13


@kernel
def plant(tree: Record, species: Record, world: World) -> None:
    """Set a tree that has space for a new segment, as an upright seedling."""
    if not tree.new_segments:
        return
    tree.alive, tree.count, tree.new_segments = True, 1, 0
    seedling = tables_of(tree, world)[0][0]
    copy_fields(seedling, species.new_segment)
    seedling.parent, seedling.holds_room = -1, 0
    seedling.z_m, seedling.up = species.segment.length_m, 1.0
    world.rules.branching.germinate(tree, seedling, world.site)
    occupy(tree, seedling, world)
    tree.reserve_kg = species.reserve.seed_kg


@kernel
def fell(tree: Record, species: Record, world: World, chosen: Array, cause: int) -> None:
    """Cut a tree if it is alive, and chosen by its number."""
    if tree.alive and chosen[tree.number]:
        tree.cut_kg += remove_tree(tree, species, world, cause)


@kernel
def prune(tree: Record, species: Record, world: World, height_m: float) -> None:
    """Cut the branches that leave the main stem below a height."""
    segments, scratch = tables_of(tree, world)
    for i in range(len(segments)):
        parent = segments[max(segments[i].parent, 0)]
        scratch[i].doomed = parent.on_stem > segments[i].on_stem and parent.z_m < height_m
    tree.cut_kg += _lose_doomed(tree, species, world, PRUNED)


@kernel
def guy(tree: Record, species: Record, world: World, height_m: float, rows: Records) -> None:
    """Stay the stem at a height, if it is taller."""
    if tree.alive and rows[tree.number].height_m > height_m:
        world.rules.mechanics.guy(tree, height_m)


@kernel
def blow(tree: Record, species: Record, world: World, rows: Records) -> None:
    """One gust of the site's wind. It fells the tree, or breaks what it stresses too much."""
    if not tree.alive:
        return
    segments, scratch = tables_of(tree, world)
    world.rules.mechanics.feel_wind(tree, segments, world)
    growing_share = tree.buckling_share
    _renew_buckling_share(tree, species, world)
    breaking, uprooting = _failing_shares(tree, species, world, rows[tree.number])
    tree.buckling_share = growing_share  # so that a storm that breaks nothing changes nothing
    if world.rules.mechanics.FELLS_TREES and max(breaking, uprooting) > 1:
        tree.shed_kg += remove_tree(
            tree, species, world, UPROOTED if uprooting > breaking else STORM
        )
        return
    for i in range(len(segments)):
        scratch[i].doomed = _breaking_share(segments[i], species) > 1
    tree.shed_kg += _lose_doomed(tree, species, world, STORM)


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
            if _failing_shares(tree, species, world, rows[tree.number])[kind] > 1:
                high_m_s = speed_m_s
            else:
                low_m_s = speed_m_s
        speeds_m_s[tree.number, kind] = high_m_s if high_m_s < _FASTEST_M_S else math.inf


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


@kernel
def _lose_doomed(tree: Record, species: Record, world: World, cause: int) -> float:
    """Remove what is doomed, and the tree too if that leaves it no leaves. Gives the wood."""
    if not tree.alive:
        return 0.0
    lost_kg = remove_doomed(tree, species, world, cause == PRUNED)
    if not has_leaves(tables_of(tree, world)[0]):
        lost_kg += remove_tree(tree, species, world, cause)
    return lost_kg
