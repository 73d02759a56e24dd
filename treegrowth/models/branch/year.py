"""A tree's year. Each step takes one tree, and calls whichever rules its species names.

The model takes all trees through `maintain`, lets them propose shoots, settles their rival claims,
takes them through `finish`, and then finds the light and the wind of the next year. A species that
grows in several flushes goes through all that for each.
"""

from treegrowth.core.compiling import Array, Record, Records, Table, kernel
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.budget import clear_accounts, open_budget, refill_reserve
from treegrowth.models.branch.engine.records import BUCKLED, STARVED, World, is_growing, tables_of
from treegrowth.models.branch.engine.removal import remove_doomed, remove_tree
from treegrowth.models.branch.engine.shoots import grow_shoots, shoots_of
from treegrowth.models.branch.engine.stem_history import section_stem
from treegrowth.models.branch.engine.topology import has_leaves, mark_stem
from treegrowth.models.branch.measures.tree import measure
from treegrowth.models.branch.rules.mechanics import weigh
from treegrowth.models.branch.rules.thickening import thicken


@kernel
def maintain(tree: Record, species: Record, world: World) -> None:
    """Earn, age, shed what does not pay, bear the loads, thicken and bend."""
    clear_accounts(tree)
    if not is_growing(tree, species, world):
        return
    rules, (segments, scratch) = world.rules, tables_of(tree, world)
    rules.income.photosynthesise(tree, segments, scratch, species, world)
    open_budget(tree, segments, scratch, species)
    if rules.death.starves(tree):
        _die(tree, species, world, STARVED)
        return
    if not world.site.flush:
        _age(segments)
    rules.leaves.drop_old(segments, species)
    rules.shedding.doom(tree, segments, scratch, species, world)
    tree.shed_kg += remove_doomed(tree, species, world, False)
    segments, scratch = tables_of(tree, world)
    if not len(segments):
        _die(tree, species, world, STARVED)
        return
    if not rules.shedding.SETS_STRESS:
        weigh(tree, segments, scratch, species, world)
    thicken(tree, segments, scratch, species, world)
    if rules.mechanics.buckles(tree, segments, scratch, species, world):
        _die(tree, species, world, BUCKLED)
        return
    rules.bending.bend(tree, segments, scratch, species, world)


@kernel
def finish(tree: Record, species: Record, world: World, shoots: Records) -> None:
    """Grow the settled shoots, and place what is left of the budget. Without leaves, die."""
    if not is_growing(tree, species, world):
        return
    old_count, tree.count = tree.count, tree.count + tree.new_segments
    segments, _ = tables_of(tree, world)
    grow_shoots(tree, segments, shoots_of(tree, shoots), species)
    world.rules.leaves.drop_inner(segments, old_count, species)
    if world.rules.mechanics.buckles_with_shoots(tree, species, world):
        tree.shed_kg += remove_tree(tree, species, world, BUCKLED)
    elif has_leaves(segments):
        refill_reserve(tree, species)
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
        section_stem(segments, scratch, stem_count, diameters_m[tree.number])
        measure(tree, segments, scratch, species, world.site, stem_count, rows[tree.number])


@kernel
def _die(tree: Record, species: Record, world: World, cause: int) -> None:
    tree.shed_kg += remove_tree(tree, species, world, cause)
    tree.to_unspent_kg = tree.budget_kg


@kernel
def _age(segments: Table) -> None:
    for start in range(0, len(segments), WIDTH):
        batch(segments, start).age_yr += 1
