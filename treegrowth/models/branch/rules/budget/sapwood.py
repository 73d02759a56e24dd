"""Leaves and fine roots are renewed, coarse roots take their share, and sapwood respires."""

import math
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from treegrowth.core.compiling import Batch, Numbers, Record, Table, kernel
from treegrowth.core.simd.functions import total, where, wide
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.ledger import open_budget
from treegrowth.models.branch.meanings import Rate, SiteScaled
from treegrowth.models.branch.rules.budget import upkeep_kg
from treegrowth.models.branch.rules.keys import RuleKeys
from treegrowth.models.branch.rules.leaves.sprays import sun_share
from treegrowth.scene.schema import Number


class Keys(RuleKeys):
    needs: ClassVar[dict[str, str]] = {"leaves": "sprays"}

    rule: Literal["sapwood"] = Field(description="The sapwood that the leaves use respires")
    respired_per_yr: Annotated[Number, Rate(), SiteScaled(0.5)] = Field(
        ge=0, le=10, description="Share of its mass that sapwood respires"
    )
    twigs_kg_m2_yr: Annotated[Number, Rate()] = Field(
        ge=0, le=10, description="Fine twigs and buds that are renewed, per area of sun leaf"
    )
    fine_roots_kg_m2_yr: Annotated[Number, Rate()] = Field(
        ge=0, le=10, description="Fine roots that are renewed, per area of sun leaf"
    )


@kernel
def pipes_kg(segment: Batch, sun_m2: Numbers, species: Record) -> Numbers:
    """The sapwood that joins a spray to the ground (Shinozaki et al. 1964)."""
    leaves, path_m = species.leaves, segment.z_m + math.sqrt(segment.x_m**2 + segment.y_m**2)
    kg_m3 = leaves.sapwood_m2_per_kg * leaves.mass_per_area_kg_m2 * species.wood.density_kg_m3
    return kg_m3 * sun_m2 * path_m


@kernel
def pay_bills(tree: Record, segments: Table, scratch: Table, species: Record) -> None:
    """A spray's `income_kg` counts the renewal of its pipes too, which thickening pays for."""
    rule, leaves = species.budget, species.leaves
    renewal_kg_m2 = leaves.mass_per_area_kg_m2 / leaves.lifespan_yr + rule.twigs_kg_m2_yr
    first_kg_m2 = max(leaves.mass_per_area_kg_m2, renewal_kg_m2)
    income_kg = leaves_kg = respired_kg = all_sun_m2 = 0.0
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        is_new, segment.sun_share = segment.sun_share == 0, sun_share(segment.light, leaves)
        sun_m2 = segment.leaf_area_m2 * segment.sun_share
        sapwood_kg = pipes_kg(segment, sun_m2, species)
        all_sun_m2 += wide(sun_m2)
        income_kg += wide(row.made_kg)
        # New leaves are paid for whole, but a spray is judged by their cost over their life.
        leaves_kg += wide(where(is_new, first_kg_m2 * sun_m2, renewal_kg_m2 * sun_m2))
        respired_kg += wide(
            rule.respired_per_yr * sapwood_kg + upkeep_kg(segment.diameter_m, species)
        )
        renewal_kg = (renewal_kg_m2 + rule.fine_roots_kg_m2_yr) * sun_m2
        renewal_kg += leaves.sapwood_renewed_per_yr * sapwood_kg
        row.income_kg = (1 - species.roots.share) * row.made_kg - renewal_kg
    tree.income_kg, tree.to_leaves_kg = total(income_kg), total(leaves_kg)
    tree.to_upkeep_kg = tree.weather_respiration * total(respired_kg)
    open_budget(tree, species.roots.share * max(tree.income_kg, 0.0), species)
    fine_roots_kg = rule.fine_roots_kg_m2_yr * total(all_sun_m2)  # of which nothing is kept
    tree.to_roots_kg += fine_roots_kg
    tree.budget_kg -= fine_roots_kg
