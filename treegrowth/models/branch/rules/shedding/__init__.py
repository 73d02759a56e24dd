"""The death of branches. A rule's `doom` sets `doomed`, and each such subtree is removed."""

import numpy as np
from pydantic import Field

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.core.simd.functions import where
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.budget import upkeep_kg
from treegrowth.models.branch.rules.keys import RuleKeys
from treegrowth.scene.schema import NonNegative, Share

SETS_STRESS = False  # whether `doom` leaves each kept segment with its stress, which saves a pass

PROFIT_SCRATCH = {
    "profit_kg": "f4",  # of its subtree, counting only the twigs that it keeps
    "toll_kg": "f4",  # the least profit that a lateral must bring it
    "pays_toll": "f4",  # 1 or 0
    "owed_kg": "f4",  # the toll that it must pay
}


class TollKeys(RuleKeys):
    least_share: Share = Field(
        description="Its profit must also be this share of all income that passes its fork"
    )
    autonomy_kg: NonNegative = Field(description="A yearly profit that is always enough")


@kernel
def sum_flows(segments: Table, scratch: Table) -> None:
    """Note the income that passes through each segment."""
    for start in range(0, len(segments), WIDTH):
        batch(scratch, start).flow_kg = batch(scratch, start).income_kg
    for i in range(len(segments) - 1, 0, -1):
        scratch[segments[i].parent].flow_kg += scratch[i].flow_kg


@kernel
def doom_unprofitable(segments: Table, scratch: Table, species: Record) -> None:
    """Doom each subtree whose profit is nothing or, if it `pays_toll`, under its parent's toll.

    Branches are not autonomous: a strong axis starves a weak lateral (Sprugel 2002).
    """
    share, enough_kg = species.shedding.least_share, species.shedding.autonomy_kg
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        row.profit_kg = row.income_kg - upkeep_kg(segment.diameter_m, species)
        row.toll_kg = max(min(share * row.flow_kg, enough_kg), 0)
    for i in range(len(segments) - 1, 0, -1):
        subtree, parent = scratch[i], scratch[segments[i].parent]
        subtree.owed_kg = owed_kg = parent.toll_kg * subtree.pays_toll
        parent.profit_kg += where(subtree.profit_kg > owed_kg, subtree.profit_kg, np.float32(0))
    for start in range(0, len(segments), WIDTH):
        row = batch(scratch, start)
        row.doomed = row.profit_kg <= row.owed_kg
    scratch[0].doomed = False
