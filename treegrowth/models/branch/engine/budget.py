"""A tree's ledger: its income, the bills that come before growth, and its reserve."""

import math

from treegrowth.core.compiling import Batch, Numbers, Record, Table, kernel
from treegrowth.core.simd.functions import total, where, wide
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.records import wood_kg


@kernel
def upkeep_kg(diameter_m: Numbers, species: Record) -> Numbers:
    """What a segment respires in a year: its cambium by area, and its wood by volume."""
    per_bark_kg_m2 = species.wood.upkeep_kg_m2 + species.wood.upkeep_kg_m3 / 4 * diameter_m
    return per_bark_kg_m2 * (math.pi * species.segment.length_m * diameter_m)


@kernel
def clear_accounts(tree: Record) -> None:
    """Start a new year's ledger."""
    tree.income_kg = tree.to_roots_kg = tree.to_leaves_kg = tree.to_upkeep_kg = 0.0
    tree.to_thickening_kg = tree.to_shoots_kg = tree.to_reserve_kg = tree.to_unspent_kg = 0.0
    tree.shed_kg = tree.cut_kg = 0.0


@kernel
def open_budget(tree: Record, segments: Table, scratch: Table, species: Record) -> None:
    """Pay for roots, leaves and upkeep out of `made_kg`, and note each segment's `income_kg`."""
    roots, leaf_kg_m2 = species.roots, species.leaves.mass_per_area_kg_m2
    renewal_kg_m2 = leaf_kg_m2 / species.leaves.lifespan_yr
    income_kg = leaves_kg = respired_kg = 0.0
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        leaf_m2, made_kg = segment.leaf_area_m2, row.made_kg
        income_kg += wide(made_kg)
        # New leaves are paid for whole, but a branch is judged by their cost over their life.
        renewal_kg = renewal_kg_m2 * leaf_m2
        renewed = (segment.age_yr > 0) | (species.flushes > 1)
        leaves_kg += wide(where(renewed, renewal_kg, leaf_kg_m2 * leaf_m2))
        respired_kg += wide(upkeep_kg(segment.diameter_m, species))
        row.income_kg = _income_kg(made_kg, leaf_m2, species)
    tree.income_kg, tree.to_leaves_kg = total(income_kg), total(leaves_kg)
    tree.to_roots_kg, tree.to_upkeep_kg = roots.share * tree.income_kg, total(respired_kg)
    tree.root_mass_kg += roots.kept_share * tree.to_roots_kg
    tree.budget_kg = tree.reserve_kg + net_income_kg(tree)
    tree.to_reserve_kg, tree.reserve_kg = -tree.reserve_kg, 0.0


@kernel
def _income_kg(made_kg: Numbers, leaf_m2: Numbers, species: Record) -> Numbers:
    renewal_kg_m2 = species.leaves.mass_per_area_kg_m2 / species.leaves.lifespan_yr
    return (1 - species.roots.share) * made_kg - renewal_kg_m2 * leaf_m2


@kernel
def note_incomes(segments: Table, scratch: Table, species: Record) -> None:
    """As `open_budget` does, but paying nothing."""
    for start in range(0, len(segments), WIDTH):
        row = batch(scratch, start)
        row.income_kg = _income_kg(row.made_kg, batch(segments, start).leaf_area_m2, species)


@kernel
def net_income_kg(tree: Record) -> float:
    """This year's income, less roots, leaves and upkeep."""
    return float(tree.income_kg - tree.to_roots_kg - tree.to_leaves_kg - tree.to_upkeep_kg)


@kernel
def refill_reserve(tree: Record, species: Record) -> None:
    """Put by some of what the shoots have left."""
    tree.reserve_kg = max(0.0, min(tree.budget_kg, species.reserve.income_share * tree.income_kg))
    tree.to_reserve_kg += tree.reserve_kg
    tree.budget_kg -= tree.reserve_kg


@kernel
def widening_kg(old_m: Numbers, new_m: Numbers, species: Record) -> Numbers:
    """From the diameters as they are stored, in double precision, so that no gram is lost."""
    return wood_kg(1.0, species) * (wide(new_m) ** 2 - wide(old_m) ** 2)


@kernel
def widen(segment: Batch, diameter_m: Numbers, species: Record) -> Numbers:
    """Set a diameter, and give the wood that it added."""
    before_m, segment.diameter_m = segment.diameter_m, diameter_m
    return widening_kg(before_m, segment.diameter_m, species)


@kernel
def pay_for_thickening(tree: Record, paid_kg: float) -> None:
    """Enter wood in the ledger."""
    tree.to_thickening_kg += paid_kg
    tree.budget_kg -= paid_kg
