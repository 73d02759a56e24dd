"""A tree's year. Each step takes one tree, and calls whichever rules its species names.

`schedule.py` takes all trees through `maintain`, lets them propose shoots, settles their rival
claims, takes them through `finish`, and then finds the light and the wind of the next year. A
species that grows in several flushes goes through all that for each.
"""

from treegrowth.core.compiling import Array, Record, Records, Table, kernel
from treegrowth.core.simd.tables import batch, copy_fields
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch import steering
from treegrowth.models.branch.engine.collisions import occupy
from treegrowth.models.branch.engine.ledger import clear_accounts, pay_for_seeds
from treegrowth.models.branch.engine.records import (
    BUCKLED,
    DECAYED,
    FAILED,
    STARVED,
    World,
    is_growing,
    tables_of,
)
from treegrowth.models.branch.engine.removal import remove_doomed, remove_tree
from treegrowth.models.branch.engine.sections import section_stem
from treegrowth.models.branch.engine.shade import sense_light
from treegrowth.models.branch.engine.shoots import grow_shoots, shoots_of
from treegrowth.models.branch.engine.stools import mark_side_stems
from treegrowth.models.branch.engine.topology import has_leaves, mark_stem
from treegrowth.models.branch.measures.tree import measure
from treegrowth.models.branch.rules.thickening import find_demands


@kernel
def germinate(tree: Record, species: Record, world: World) -> None:
    """Set a tree that has space for new segments, as an upright seedling of so many."""
    if not tree.new_segments:
        return
    tree.alive, tree.count, tree.new_segments = True, tree.new_segments, 0
    tree.next_segment_id, (segments, _) = tree.count, tables_of(tree, world)
    # A nursery's plant is a cone, as slender as a new segment is.
    for i in range(len(segments)):
        segment, above = segments[i], len(segments) - i
        copy_fields(segment, species.new_segment)
        segment.parent, segment.segment_id, segment.children = i - 1, i, above > 1
        segment.z_m, segment.up, segment.holds_room = (i + 1) * species.segment.length_m, 1.0, 0
        segment.diameter_m *= above
        world.rules.branching.germinate(tree, segment, species, world.site)
        occupy(tree, segment, world)
    tree.reserve_kg = species.reserve.seed_kg * len(segments)


@kernel
def maintain(tree: Record, species: Record, world: World, aims: Records | None) -> None:
    """Earn, age, shed what does not pay, bear the loads, thicken and bend.

    With `aims`, the tree is steered to the size that it was measured at, and cannot die here.
    """
    clear_accounts(tree)
    if not is_growing(tree, species, world):
        return
    rules, (segments, scratch) = world.rules, tables_of(tree, world)
    if aims is not None:
        tree.reserve_kg = 0.0  # its growth is paid from outside, so it has earned none
    earn(tree, segments, scratch, species, world)
    starves = rules.death.starves(tree, species, world)
    if aims is None and (starves or rules.death.decays(tree, species, world)):
        _die(tree, species, world, STARVED if starves else DECAYED)
        return
    if not world.site.flush:
        _age(segments)
    is_stump = not has_leaves(segments)
    rules.leaves.drop_old(segments, species)
    rules.shedding.doom(tree, segments, scratch, species, world)
    for i in range(len(segments) * is_stump):  # it has one chance to sprout
        scratch[i].doomed = False
    if world.site.senses_other_sky:
        sense_light(tree, segments, world)
    if aims is not None:
        steering.shape_crown(segments, scratch, species, world, aims[tree.row], starves)
    tree.shed_kg += remove_doomed(tree, species, world, False)
    segments, scratch = tables_of(tree, world)
    if not len(segments):
        _die(tree, species, world, STARVED)
        return
    rules.shedding.weigh_kept(tree, segments, scratch, species, world)
    demand_kg = find_demands(tree, segments, scratch, species, world)
    if aims is None:
        rules.thickening.pay(tree, segments, scratch, species, demand_kg)
        if rules.mechanics.buckles(tree, segments, scratch, species, world):
            _die(tree, species, world, BUCKLED)
            return
    else:
        steering.pay_for_girth(tree, segments, scratch, species, world, aims[tree.row])
    rules.bending.bend(tree, segments, scratch, species, world)
    if aims is not None:
        steering.pay_for_height(tree, segments, scratch, species, world, aims[tree.row])


@kernel
def earn(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    """Photosynthesise, and pay the bills that come before growth."""
    world.rules.income.photosynthesise(tree, segments, scratch, species, world)
    world.rules.budget.pay_bills(tree, segments, scratch, species)
    pay_for_seeds(tree)


@kernel
def finish(tree: Record, species: Record, world: World, shoots: Records) -> None:
    """Grow the settled shoots, and place what is left of the budget. Without leaves, die."""
    if not is_growing(tree, species, world):
        return
    old_count, tree.count = tree.count, tree.count + tree.new_segments
    segments, _ = tables_of(tree, world)
    grow_shoots(tree, segments, shoots_of(tree, shoots), species)
    tree.clipped_share = 0.0
    world.rules.leaves.drop_inner(segments, old_count, species)
    if world.rules.mechanics.buckles_with_shoots(tree, species, world):
        tree.shed_kg += remove_tree(tree, species, world, BUCKLED)
    elif has_leaves(segments):
        world.rules.budget.refill_reserve(tree, species)
        world.rules.thickening.spend_surplus(tree, segments, species)
    else:
        tree.shed_kg += remove_tree(tree, species, world, STARVED)
    tree.to_unspent_kg = tree.budget_kg


@kernel
def survey(tree: Record, species: Record, world: World, rows: Records, diameters_m: Array) -> None:
    """Find the main stem, which rules and events go by until the next survey, and measure."""
    if tree.alive:
        segments, scratch = tables_of(tree, world)
        stem_count = mark_stem(tree, segments, scratch)
        if tree.stool_ids:
            mark_side_stems(tree, segments, scratch)
        section_stem(tree, segments, scratch, stem_count, diameters_m[tree.row])
        measure(tree, segments, scratch, species, world, stem_count, rows[tree.row])
        row = rows[tree.row]
        tree.tallest_m = max(tree.tallest_m, row.height_m)
        tree.dbh_m, tree.crown_base_m = row.dbh_m if row.stems else 0.0, row.crown_base_m


@kernel
def fail(tree: Record, species: Record, world: World, chosen: Array) -> None:
    """End a chosen plant that has not taken root."""
    if tree.alive and chosen[tree.row]:
        tree.shed_kg += remove_tree(tree, species, world, FAILED)


@kernel
def _die(tree: Record, species: Record, world: World, cause: int) -> None:
    tree.shed_kg += remove_tree(tree, species, world, cause)
    tree.to_unspent_kg = tree.budget_kg


@kernel
def _age(segments: Table) -> None:
    for start in range(0, len(segments), WIDTH):
        batch(segments, start).age_yr += 1
