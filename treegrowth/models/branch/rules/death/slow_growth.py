"""The narrower the rings that a tree can afford, the likelier it is to die (Kobe et al. 1995).

Rings count by their mass, so light wood needs wider ones. A large old tree can afford its
rings, and falls to rot instead (Holzwarth et al. 2013).
"""

import math
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from treegrowth.core.compiling import Numbers, Record, kernel, uncompiled
from treegrowth.core.rng import uniform
from treegrowth.core.simd.functions import total, wide
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.ledger import net_income_kg
from treegrowth.models.branch.engine.records import Stored, World, tables_of
from treegrowth.models.branch.meanings import Rate, SiteScaled
from treegrowth.models.branch.rules.keys import RuleKeys, draws_of
from treegrowth.models.branch.rules.leaves.sprays import sun_share
from treegrowth.models.branch.rules.warmth import warmth_of
from treegrowth.scene.schema import Number

# The wood that its net income would lay on its main stem, over the least that is safe. It is a
# running mean, and counts no more than `_AMPLE`, so that good years are soon forgotten.
_AMPLE, _MEMORY_YR = 2.0, 3.0
_DEEP_SHADE = 0.03  # of the light. The cheaper its leaves are there, the longer a tree lingers
_SAPLING_M = 4.0  # a stem of this length needs half as much as a tall one
TREE_FIELDS = {"vitality": Stored("f8", _AMPLE, -1, _AMPLE)}


class Keys(RuleKeys):
    needs: ClassVar[dict[str, str]] = {"leaves": "sprays"}

    rule: Literal["slow_growth"] = Field(description="A tree with narrow rings is likely to die")
    most_per_yr: Annotated[Number, Rate()] = Field(
        ge=0,
        le=1,
        description="Chance of death with no ring, if its leaves cost as much in shade as in sun",
    )
    safe_kg_m2_yr: Annotated[Number, Rate(), SiteScaled(1)] = Field(
        gt=0,
        le=100,
        description="No tall tree dies if it can afford this much wood per area of stem",
    )
    rot_m2_yr: Number = Field(
        gt=0,
        description="The yearly chance of falling to rot is the cube of dbh x crown base x age, "
        "over this. Set 1e9 to turn it off",
    )

    def numbers(self, species: Any) -> dict[str, Any]:
        thrift = float(uncompiled(sun_share)(_DEEP_SHADE, species.leaves))
        return super().numbers(species) | {
            "most_per_yr": self.most_per_yr * thrift,
            "safe_kg_m2_yr": self.safe_kg_m2_yr * warmth_of(species),
        }


@kernel
def safe_kg_m2(length_m: float, rule: Record) -> float:
    return float(rule.safe_kg_m2_yr * length_m / (length_m + _SAPLING_M))


@kernel
def chance_of_death(vitality: Numbers, rule: Record) -> Numbers:
    return rule.most_per_yr * max(1 - vitality, 0.0) ** 2


@kernel
def decays(tree: Record, species: Record, world: World) -> bool:
    """Rot enters a bole by the stubs of its dead limbs, so an open-grown tree lives longest."""
    age_yr = world.site.year - tree.planted_year
    rot = tree.dbh_m * tree.crown_base_m * age_yr / species.death.rot_m2_yr
    return bool(uniform(draws_of(tree, species.death, world.site), 1) < rot**3 / species.flushes)


@kernel
def starves(tree: Record, species: Record, world: World) -> bool:
    rule, (segments, _), girths_m, count = species.death, tables_of(tree, world), 0.0, 0.0
    for start in range(0, len(segments), WIDTH):
        segment = batch(segments, start)
        girths_m += wide(segment.diameter_m * segment.on_stem)
        count += wide(segment.on_stem)
    stem_m2 = math.pi * species.segment.length_m * total(girths_m)
    safe_kg = stem_m2 * safe_kg_m2(species.segment.length_m * total(count), rule)
    now = min(max(net_income_kg(tree) / (safe_kg + 1e-30), -1.0), _AMPLE)
    if tree.is_steered:  # it is known to have lived through these years
        return bool(now < 1)
    tree.vitality += (now - tree.vitality) / (_MEMORY_YR * species.flushes)
    return bool(uniform(draws_of(tree, rule, world.site), 0) < chance_of_death(tree.vitality, rule))
