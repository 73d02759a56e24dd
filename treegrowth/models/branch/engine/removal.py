"""The removal of doomed segments, and of whole trees."""

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.core.simd.functions import where
from treegrowth.core.simd.packing import keep_listed
from treegrowth.models.branch.engine.collisions import release
from treegrowth.models.branch.engine.knots import NO_KNOT, add_to_knot, note_knot
from treegrowth.models.branch.engine.records import (
    PRUNED,
    World,
    is_stem,
    tables_of,
    volume_m3,
    wood_kg,
)
from treegrowth.models.branch.engine.stools import found_stool
from treegrowth.models.branch.engine.topology import has_leaves


@kernel
def remove_doomed(tree: Record, species: Record, world: World, pruned: bool) -> float:
    """Remove doomed segments with their subtrees, in place. Gives the dry mass of their wood."""
    segments, scratch = tables_of(tree, world)
    kept, removed_m3 = _renumber(segments, scratch), 0.0
    for turn in range(len(segments) - kept):
        segment, row = segments[scratch[turn].gone], scratch[scratch[turn].gone]
        own_m3 = _take_wood_m3(tree, segment, species)
        removed_m3 += own_m3
        release(tree, segment, world)
        row.knot = NO_KNOT
        if segment.parent >= 0:
            row.fork = scratch[segment.parent].kept
            parent = segments[row.fork]
            parent.children -= 1
            if parent.on_stem:
                row.knot = note_knot(tree, segment, parent, world, pruned)
        first = scratch[~row.new_number]
        if first.knot != NO_KNOT:
            own_kg = own_m3 * species.wood.density_kg_m3
            add_to_knot(world.knots[first.knot], segment, segments[first.fork], own_kg)
    if kept < len(segments):
        keep_listed(segments, scratch, scratch[0].gone, kept)
    tree.count = kept
    return float(removed_m3 * species.wood.density_kg_m3)


@kernel
def remove_tree(tree: Record, species: Record, world: World, cause: int) -> float:
    """End a tree's life, and give the dry mass of the wood that it still had."""
    segments, _ = tables_of(tree, world)
    tree.alive, tree.ended_year, tree.cause = False, world.site.year, cause
    stands, lost_kg = world.rules.death.stays_standing(cause), 0.0
    for i in range(len(segments)):
        lost_kg += wood_kg(segments[i].diameter_m, species)
        _take_wood_m3(tree, segments[i], species)
        if not stands:
            release(tree, segments[i], world)
    tree.standing_dead_kg, tree.count = stands * lost_kg, stands * tree.count
    return lost_kg


@kernel
def lose_doomed(tree: Record, species: Record, world: World, cause: int) -> float:
    """Remove what is doomed, and the tree too if it has then no leaves or buds. Gives the wood."""
    if not tree.alive:
        return 0.0
    shoots = _new_segments(tables_of(tree, world)[0])
    lost_kg = remove_doomed(tree, species, world, cause == PRUNED)
    segments, _ = tables_of(tree, world)
    if shoots:
        tree.clipped_share = 1 - (1 - tree.clipped_share) * _new_segments(segments) / shoots
    if has_leaves(segments):
        return lost_kg
    if not (len(segments) and world.rules.branching.may_sprout(species)):
        return lost_kg + remove_tree(tree, species, world, cause)
    found_stool(tree, segments)
    return lost_kg


@kernel
def _new_segments(segments: Table) -> int:
    count = 0
    for i in range(len(segments)):
        count += segments[i].age_yr == 0
    return count


@kernel
def _take_wood_m3(tree: Record, segment: Record, species: Record) -> float:
    wood_m3: float = volume_m3(segment.diameter_m, species)
    tree.lost_stem_m3 += is_stem(segment) * wood_m3
    return wood_m3


@kernel
def _renumber(segments: Table, scratch: Table) -> int:
    """List the segments that stay and those that are gone, and count the first.

    Each `parent` becomes the parent's new number, which is negative if that is gone. For one
    that is gone it is the inverse of the first row of the piece that it goes with.
    """
    kept = 1 - scratch[0].doomed
    scratch[0].new_number, scratch[0].kept, scratch[0].gone = kept - 1, 0, 0
    for i in range(1, len(segments)):
        segments[i].parent = parent = scratch[segments[i].parent].new_number
        stays = (parent >= 0) & (scratch[i].doomed == 0)
        scratch[i].new_number = where(stays, kept, where(parent < 0, parent, ~i))
        scratch[kept].kept = scratch[i - kept].gone = i
        kept += stays
    return int(kept)
