"""A spray or a branch that costs more than it makes is shed (Sprugel et al. 1991)."""

from typing import Literal

import numpy as np
from pydantic import Field

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.core.simd.functions import total, wide
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.rules.keys import RuleKeys
from treegrowth.scene.schema import NonNegative, Share

_MOST_SHARE = 0.25  # of the profit at a fork. A limb that makes more is never given up

SCRATCH = {"profit_kg": "f4"}  # of its subtree, counting only the twigs that it keeps


class Keys(RuleKeys):
    rule: Literal["carbon_balance"] = Field(description="Leaves and branches must pay their way")
    least_return: Share = Field(
        description="Share of the profit of its tree's average spray that a spray must make"
    )
    self_pruning_per_m: NonNegative = Field(
        description="Share of the profit at its fork that a branch must make, per diameter there"
    )


@kernel
def doom(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    due_kg_m2 = np.float32(
        species.shedding.least_return * _mean_profit_kg_m2(segments, scratch, species, world)
    )
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        spare_kg = row.income_kg - due_kg_m2 * world.rules.leaves.sun_leaf_m2(segment, species)
        segment.leaf_area_m2 *= (spare_kg > 0) | (segment.children == 0)
        upkeep_kg = world.rules.budget.upkeep_kg(segment.diameter_m, species)
        # The main stem is the whole tree's to keep, so the rule of death judges that.
        upkeep_kg *= segment.on_stem == 0
        row.profit_kg = spare_kg * (segment.leaf_area_m2 > 0) - upkeep_kg
    for i in range(len(segments) - 1, 0, -1):
        scratch[segments[i].parent].profit_kg += max(scratch[i].profit_kg, np.float32(0))
    for start in range(0, len(segments), WIDTH):
        row = batch(scratch, start)
        row.doomed = row.profit_kg <= 0
    for i in range(1, len(segments) * (species.shedding.self_pruning_per_m > 0)):
        parent = segments[i].parent
        share = np.float32(species.shedding.self_pruning_per_m) * segments[parent].diameter_m
        is_weak = scratch[i].profit_kg < min(share, _MOST_SHARE) * scratch[parent].profit_kg
        # A sprout starts far behind the wood that it taps, and is spared while it is a twig.
        is_tuft = (world.rules.branching.is_sprout(segments[i]) > 0) & (
            segments[i].leaf_area_m2 > 0
        )
        scratch[i].doomed |= is_weak & (segments[i].on_stem == 0) & (not is_tuft)
    scratch[0].doomed = False


@kernel
def _mean_profit_kg_m2(segments: Table, scratch: Table, species: Record, world: World) -> float:
    profit_kg = leaf_m2 = 0.0
    for start in range(0, len(segments), WIDTH):
        profit_kg += wide(max(batch(scratch, start).income_kg, 0))
        leaf_m2 += wide(world.rules.leaves.sun_leaf_m2(batch(segments, start), species))
    return float(total(profit_kg) / (total(leaf_m2) + 1e-30))
