"""Wood goes first to the pipes that leaves need and to safety, and then to where it is stressed.

The cambium can use only so much. What is left over goes unspent.
"""

import math
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from treegrowth.core.compiling import Batch, Numbers, Record, Table, kernel
from treegrowth.core.simd.functions import converted, total, where, wide
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.ledger import net_income_kg, pay_for_thickening, widen
from treegrowth.models.branch.engine.records import World, is_stem, wood_kg
from treegrowth.models.branch.meanings import STANDS_ALONE, Fitted, Rate, SiteScaled
from treegrowth.models.branch.rules.keys import RuleKeys
from treegrowth.models.branch.rules.leaves.sprays import thirst_m2
from treegrowth.scene.schema import Number, Share

SCRATCH = {
    "leaves_above_m2": "f4",  # by their thirst
    "needed_m2": "f4",  # of its diameter squared
    "unsafe_m2": "f4",  # the part of that which is for safety alone
    "cambial_share": "f4",  # of a stem's answer to stress
}

_BUTT_DIAMETERS = 6.0  # the height, in diameters, at which a sixteenth of the extra stress is left


class Keys(RuleKeys):
    needs: ClassVar[dict[str, str]] = {"leaves": "sprays"}

    rule: Literal["pipes_and_stress"] = Field(
        description="Pipes for the leaves and wood for safety, and then more where it is stressed"
    )
    safe_stress_share: Share = Field(gt=0, description="Share of its strength that wood may bear")
    safe_buckling_share: Share = Field(
        gt=0, description="Share of the weight that would buckle it that a stem may bear"
    )
    stress_pa_per_m: Annotated[
        Number,
        Rate(-1),
        SiteScaled(-1),
        Fitted(5e8, 3e10, doubt=0.7, probe=0.25, shown_by=STANDS_ALONE),
    ] = Field(ge=1e6, le=1e15, description="Stress that would add a metre of diameter in a year")
    least_ring_m_yr: Annotated[Number, Rate(), SiteScaled(1)] = Field(
        ge=0, le=0.1, description="Ring that the main stem needs, however few leaves it serves"
    )
    butt_stress: Number = Field(
        ge=0, le=100, description="Extra stress at the ground, as a multiple of the beam's"
    )

    def numbers(self, species: Any) -> dict[str, Any]:
        per_leaf = species.leaves.sapwood_m2_per_kg * species.leaves.mass_per_area_kg_m2
        return super().numbers(species) | {
            "squared_m2_per_m2": 4 / math.pi * per_leaf,
            "renewed_per_yr": species.leaves.sapwood_renewed_per_yr,
            "m_per_pa": 1 / self.stress_pa_per_m,
            "per_safe_pa": 1 / (self.safe_stress_share * species.wood.strength_pa),
        }


@kernel
def piped_m2(squared_m2: Numbers, leaves_above_m2: Numbers, rule: Record) -> Numbers:
    """The diameter squared that holds and renews the leaves' pipes (Shinozaki et al. 1964)."""
    pipes_m2 = rule.squared_m2_per_m2 * leaves_above_m2
    return max(pipes_m2, squared_m2 + rule.renewed_per_yr * pipes_m2)


@kernel
def safe_m2(squared_m2: Numbers, segment: Batch, buckling_share: float, rule: Record) -> Numbers:
    """Bending stress falls as 1/d^3, and the share of the buckling weight as 1/d^4."""
    on_stem = converted(is_stem(segment), np.float32)
    stressed = 1 + 4 / 3 * (segment.stress_pa * rule.per_safe_pa - 1)
    return squared_m2 * math.sqrt(
        max(max(stressed, on_stem * (buckling_share / rule.safe_buckling_share)), 1)
    )


@kernel
def cambial_share(segment: Batch, crown_share: Numbers) -> Numbers:
    """Auxin from the leaves that it bears drives a limb's cambium (after Larson 1969).

    Its flow goes as the limb's share of the crown, and spreads round a girth that goes as the root
    of that. So a small branch has little more than its pipes, and a rival grows as the stem does.
    """
    return where(is_stem(segment) > 0, 1.0, math.sqrt(crown_share))


@kernel
def stressed_m2(segment: Batch, share: Numbers, rule: Record) -> Numbers:
    """What a year of dd/dt = k stress adds to the diameter squared (Echt-Wilson and Zuo).

    Stress concentrates where the stem meets its roots.
    """
    old_m, on_stem = segment.diameter_m, converted(segment.on_stem, np.float32)
    butt_m = _BUTT_DIAMETERS * old_m + 1e-9
    concentration = 1 + rule.butt_stress * on_stem * (butt_m / (butt_m + segment.z_m)) ** 4
    step_m = share * segment.stress_pa * concentration * rule.m_per_pa
    return old_m * (math.sqrt(old_m * (old_m + 4 * step_m)) - old_m)


@kernel
def supply(income_kg: float, upkeep_kg: float, safety_kg: float) -> float:
    """The share of their growth that shoots get: what safety leaves, less if pipes take much."""
    return max(income_kg - safety_kg, 0.0) / math.hypot(income_kg, upkeep_kg + 1e-30)


@kernel
def footing(buckling_share: float, rule: Record) -> float:
    """The share of that which a stem can bear: it falls to none as the stem nears buckling."""
    spare = (1 - buckling_share) / max(1 - rule.safe_buckling_share, 1e-9)
    return float(min(max(spare, 0.0), 1.0))


@kernel
def prepare(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    rule = species.thickening
    for start in range(0, len(segments), WIDTH):
        sun_m2 = thirst_m2(batch(segments, start), species)
        batch(scratch, start).leaves_above_m2 = sun_m2
    for i in range(len(segments) - 1, 0, -1):
        scratch[segments[i].parent].leaves_above_m2 += scratch[i].leaves_above_m2
    per_crown_m2 = 1 / (scratch[0].leaves_above_m2 + 1e-30)
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        row.cambial_share = cambial_share(segment, row.leaves_above_m2 * per_crown_m2)
        old_m2 = segment.diameter_m**2
        new_m2 = piped_m2(old_m2, row.leaves_above_m2, rule)
        new_m2 = max(new_m2, segment.on_stem * (segment.diameter_m + 2 * rule.least_ring_m_yr) ** 2)
        is_stiff = segment.diameter_m >= species.wood.pliant_m  # a twig gives way instead
        safer_m2 = is_stiff * safe_m2(old_m2, segment, tree.buckling_share, rule)
        row.unsafe_m2 = max(safer_m2 - new_m2, 0)
        row.needed_m2 = max(safer_m2, new_m2) - old_m2


@kernel
def demand_m(segment: Batch, row: Batch, species: Record) -> Numbers:
    more_m2 = row.needed_m2 + stressed_m2(segment, row.cambial_share, species.thickening)
    return math.sqrt(segment.diameter_m**2 + max(more_m2, 0))


@kernel
def pay(tree: Record, segments: Table, scratch: Table, species: Record, demand_kg: float) -> None:
    """The reserve is kept back, and the shoots then draw on it."""
    needed_m2 = unsafe_m2 = 0.0
    for start in range(0, len(segments), WIDTH):
        needed_m2 += wide(batch(scratch, start).needed_m2)
        unsafe_m2 += wide(batch(scratch, start).unsafe_m2)
    need_kg = max(wood_kg(1.0, species) * total(needed_m2), 1e-30)
    kept_kg = max(species.reserve.income_share * tree.income_kg, species.reserve.seed_kg)
    free_kg = max(tree.budget_kg - kept_kg, 0.0)
    safety_kg, net_kg = wood_kg(1.0, species) * total(unsafe_m2), max(net_income_kg(tree), 0.0)
    # A lack of safety is not renewed in each flush, as pipes are, so it counts against a year.
    tree.met_share = supply(net_kg, need_kg - safety_kg, safety_kg / species.flushes)
    tree.met_share *= footing(tree.buckling_share, species.thickening)
    of_need = min(1.0, free_kg / need_kg)
    of_rest = min(1.0, max(free_kg - need_kg, 0.0) / max(demand_kg - need_kg, 1e-30))
    paid_kg = 0.0
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        old_m2 = segment.diameter_m**2
        rest_m2 = max(row.demanded_m**2 - old_m2 - row.needed_m2, 0)
        new_m = math.sqrt(old_m2 + of_need * row.needed_m2 + of_rest * rest_m2)
        paid_kg += widen(segment, max(new_m, segment.diameter_m), species)
    pay_for_thickening(tree, total(paid_kg))


@kernel
def meet_aim(
    tree: Record, segments: Table, scratch: Table, species: Record, met: float, dbh_m: float
) -> None:
    """A measured tree has kept up its pipes and its safety, in all wood that is under its dbh.

    Its branches get no more than it could afford. Thicker twigs would lose their leaves.
    """
    paid_kg, most_m2 = 0.0, dbh_m**2 if dbh_m else math.inf
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        old_m2 = segment.diameter_m**2
        own_met = where(segment.on_stem > 0, met, min(met, tree.met_share))
        scaled_m2 = old_m2 + own_met * max(row.demanded_m**2 - old_m2, 0)
        new_m = math.sqrt(max(scaled_m2, min(old_m2 + row.needed_m2, most_m2)))
        paid_kg += widen(segment, new_m, species)
    pay_for_thickening(tree, total(paid_kg))
