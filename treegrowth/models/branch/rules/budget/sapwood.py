"""Leaves and fine roots are renewed, coarse roots take their share, and sapwood respires."""

import math
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.core.simd.functions import total, where, wide
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.ledger import open_budget
from treegrowth.models.branch.engine.records import Stored
from treegrowth.models.branch.meanings import Rate, SiteScaled
from treegrowth.models.branch.rules.budget import upkeep_kg
from treegrowth.models.branch.rules.keys import RuleKeys
from treegrowth.models.branch.rules.leaves.sprays import acclimated, thirst_m2
from treegrowth.models.branch.rules.warmth import warmth_of
from treegrowth.scene.schema import Number

TREE_FIELDS = {
    "supported_m2": Stored("f8", 0, 0)
}  # the thirst that its sapwood and roots can serve

_MOST_SPARE = 2.0  # times the sapwood and fine roots that its leaves need, which a tree keeps up


class Keys(RuleKeys):
    needs: ClassVar[dict[str, str]] = {"leaves": "sprays"}

    rule: Literal["sapwood"] = Field(description="The sapwood that the leaves use respires")
    respired_per_yr: Annotated[Number, Rate(), SiteScaled(0.5)] = Field(
        ge=0, le=10, description="Share of its mass that sapwood respires"
    )
    twigs_kg_m2_yr: Annotated[Number, Rate()] = Field(
        ge=0,
        le=10,
        description="Fine twigs and buds that are renewed, per area of sun leaf in usual light",
    )
    fine_roots_kg_m2_yr: Annotated[Number, Rate()] = Field(
        ge=0, le=10, description="Fine roots that are renewed, per the same area"
    )
    dieback_per_yr: Annotated[Number, Rate()] = Field(
        ge=0,
        le=1,
        description="The fastest that sapwood and fine roots shrink, once leaves are lost",
    )
    root_starch_per_yr: Annotated[Number, Rate()] = Field(
        ge=0,
        le=1,
        description="Share of their mass that roots give up to a leafless tree that can sprout",
    )

    def numbers(self, species: Any) -> dict[str, Any]:
        """A species that cannot sprout stores little starch in its roots (Bell and Ojeda 1999)."""
        return super().numbers(species) | {
            "respired_per_yr": self.respired_per_yr * warmth_of(species),
            "root_starch_per_yr": self.root_starch_per_yr * species.branching.sprouts,
        }


@kernel
def sapwood_kg_m2(segments: Table, species: Record) -> float:
    """For each area of thirsty leaf: pipes that join it to the ground (Shinozaki et al. 1964).

    The sapwood is common to the crown, so a low spray's share of it costs as much as a high one's.
    """
    served_m2 = served_m3 = 0.0
    for start in range(0, len(segments), WIDTH):
        segment = batch(segments, start)
        own_m2 = thirst_m2(segment, species)
        served_m2 += wide(own_m2)
        served_m3 += wide(own_m2 * (segment.z_m + math.sqrt(segment.x_m**2 + segment.y_m**2)))
    leaves, path_m = species.leaves, total(served_m3) / (total(served_m2) + 1e-30)
    section = leaves.sapwood_m2_per_kg * leaves.mass_per_area_kg_m2
    return float(section * path_m * species.wood.density_kg_m3)


@kernel
def pay_bills(tree: Record, segments: Table, scratch: Table, species: Record) -> None:
    """A spray's `income_kg` is what it leaves after all its costs, its new pipes among them."""
    rule, leaves = species.budget, species.leaves
    renewal_kg_m2 = leaves.mass_per_area_kg_m2 / leaves.lifespan_yr
    first_kg_m2 = max(leaves.mass_per_area_kg_m2, renewal_kg_m2)
    pipes_kg_m2 = sapwood_kg_m2(segments, species)
    support_kg_m2 = np.float32(
        rule.twigs_kg_m2_yr
        + rule.fine_roots_kg_m2_yr
        + (rule.respired_per_yr + leaves.sapwood_renewed_per_yr) * pipes_kg_m2
    )
    income_kg = leaves_kg = bark_kg = served_m2 = 0.0
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        is_new, segment.sun_share = segment.sun_share == 0, acclimated(segment, species)
        sun_m2, own_m2 = segment.leaf_area_m2 * segment.sun_share, thirst_m2(segment, species)
        served_m2 += wide(own_m2)
        income_kg += wide(row.made_kg)
        # New leaves are paid for whole, but a spray is judged by their cost over their life.
        leaves_kg += wide(where(is_new, first_kg_m2 * sun_m2, renewal_kg_m2 * sun_m2))
        bark_kg += wide(upkeep_kg(segment.diameter_m, species))
        costs_kg = renewal_kg_m2 * sun_m2 + support_kg_m2 * own_m2
        row.income_kg = (1 - species.roots.share) * row.made_kg - costs_kg
    # Sapwood and fine roots outlast the leaves that they were grown for.
    tree.supported_m2 = max(total(served_m2), (1 - rule.dieback_per_yr) * tree.supported_m2)
    kept_m2 = min(tree.supported_m2, _MOST_SPARE * total(served_m2))
    tree.lost_share = 1 - kept_m2 / tree.supported_m2 if kept_m2 else 1.0
    respired_kg = total(bark_kg) + rule.respired_per_yr * pipes_kg_m2 * kept_m2
    tree.income_kg, tree.to_upkeep_kg = total(income_kg), tree.weather_respiration * respired_kg
    tree.to_leaves_kg = total(leaves_kg) + rule.twigs_kg_m2_yr * total(served_m2)
    starch_kg = tree.lost_share * rule.root_starch_per_yr * tree.root_mass_kg
    open_budget(tree, species.roots.share * max(tree.income_kg, 0.0), species)
    fine_roots_kg = rule.fine_roots_kg_m2_yr * kept_m2  # of which nothing is kept
    tree.to_roots_kg += fine_roots_kg - starch_kg
    tree.budget_kg -= fine_roots_kg - starch_kg
    tree.root_mass_kg -= starch_kg
