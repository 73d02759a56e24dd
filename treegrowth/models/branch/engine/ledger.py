"""A tree's ledger, and the entry of new wood in it."""

from treegrowth.core.compiling import Batch, Numbers, Record, kernel
from treegrowth.core.simd.functions import wide
from treegrowth.models.branch.engine.records import wood_kg


@kernel
def clear_accounts(tree: Record) -> None:
    """Start a new year's ledger."""
    tree.income_kg = tree.to_roots_kg = tree.to_leaves_kg = tree.to_upkeep_kg = 0.0
    tree.to_thickening_kg = tree.to_shoots_kg = tree.to_reserve_kg = tree.to_unspent_kg = 0.0
    tree.to_seeds_kg = tree.shed_kg = tree.cut_kg = tree.gross_kg = 0.0


@kernel
def open_budget(tree: Record, roots_kg: float, species: Record) -> None:
    """Enter the last bill. What is left, with the reserve, is the budget for growth."""
    tree.to_roots_kg = roots_kg
    tree.root_mass_kg += species.roots.kept_share * roots_kg
    tree.budget_kg = tree.reserve_kg + net_income_kg(tree)
    tree.to_reserve_kg, tree.reserve_kg = -tree.reserve_kg, 0.0


@kernel
def net_income_kg(tree: Record) -> float:
    """This year's income, less roots, leaves, upkeep and seed."""
    left_kg = tree.income_kg - tree.to_roots_kg - tree.to_leaves_kg - tree.to_upkeep_kg
    return float(left_kg - tree.to_seeds_kg)


@kernel
def pay_for_seeds(tree: Record) -> None:
    """From what the other bills leave, so that a struggling tree sets none."""
    tree.to_seeds_kg = tree.seeding_share * max(net_income_kg(tree), 0.0)
    tree.budget_kg -= tree.to_seeds_kg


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
