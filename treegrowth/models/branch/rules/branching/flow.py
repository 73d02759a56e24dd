"""Vigour follows the flow from lit leaves (after Borchert and Honda 1984; Palubicki et al. 2009).

A shoot grows potential(path) x vigour x light x supply. The supply is the share of its pipes and
its safety that the tree could pay for. Side buds break wherever there is light and room.
"""

import math
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from treegrowth.core.compiling import Array, Batch, Numbers, Record, Records, Table, kernel
from treegrowth.core.rng import uniform, year_key
from treegrowth.core.simd.elementary import power
from treegrowth.core.simd.functions import where
from treegrowth.core.simd.picking import picked
from treegrowth.core.simd.tables import batch, head
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.records import Stored, World
from treegrowth.models.branch.meanings import Fitted, Rate, SiteScaled
from treegrowth.models.branch.rules.branching import BranchingKeys, own_traits, pace_of
from treegrowth.models.branch.rules.branching._shoots import GOLDEN_TURN, propose_shoots
from treegrowth.models.branch.rules.branching._sprouts import head_start_m
from treegrowth.models.branch.rules.branching._steered import felt_depth_share, side_pace
from treegrowth.models.branch.rules.branching._waking import (
    LEAST_M2,
    list_breaking,
    list_waking,
    next_buds,
    shoots_of_buds,
)
from treegrowth.models.branch.rules.keys import draws_of
from treegrowth.models.branch.rules.leaves.sprays import sun_share
from treegrowth.models.branch.rules.mechanics import EXPOSURE
from treegrowth.scene.schema import Angle, Count, NonNegative, Number, Positive, Share

SHOOT_FIELDS = {
    "is_lateral": Stored("u1", 0, 0, 1),  # it grew from a side bud
    "is_sprout": Stored("u1", 0, 0, 1),  # and that was dormant in bare wood
    "bud_turn": Stored("u1"),  # where its buds face, in 256ths of a turn
    "rounding_phase": Stored("u1"),  # of the cycle in which its axis rounds to whole segments
}
SEGMENT_FIELDS = {"exposure": EXPOSURE}
TREE_FIELDS = {"quality": Stored("f8", 0, 0, 2)}  # of its genes and its spot; 0 until it germinates
SCRATCH = {
    "flow_m2": "f4",  # the lit leaf area that it bears
    "control": "f4",  # the weight of that flow at its fork
    "best_flow_m2": "f4",  # the greatest weighted flow of its children
    "flow_ratio": "f4",  # its share of the best at each fork below it, multiplied
    "vigour": "f4",
    "path_m": "f4",  # from the base, with a weak shoot's length counted extra
    "whole_segments": "i4",  # that it adds now, if it is a tip
    "due_buds": "f4",  # the side buds that it breaks now, on average
    "buds": "i4",  # that the node which is listed in this row does break
}

_TOP_DRAW = 0.7  # of `vigour_spread`, in a stand's thickest trees
_LEVEL_SHARE = 0.1  # of a wind from every side, that a level shoot feels
_POOREST = 0.01  # quality
_SEEDLING_M = 0.6


class Keys(BranchingKeys):
    attenuation: ClassVar[str | None] = "leaf_area"
    needs: ClassVar[dict[str, str]] = {"leaves": "sprays"}
    working_values: ClassVar[tuple[str, ...]] = ("vigour", "path_m")

    rule: Literal["flow"] = Field(description="Vigour follows the flow from lit leaves")
    shoot_m_yr: Annotated[Number, Rate(), SiteScaled(1), Fitted(0.1, 40, doubt=1, probe=0.08)] = (
        Field(ge=0, le=90, description="A leader's growth with nothing limiting")
    )
    reach_m: Annotated[Number, SiteScaled(0.5), Fitted(4, 150, doubt=1, probe=0.08)] = Field(
        gt=0, le=150, description="Path from the base at which a leader stops"
    )
    juvenile_m: Annotated[Number, SiteScaled(-0.35), Fitted(0.05, 20, doubt=1, probe=0.2)] = Field(
        ge=0, le=20, description="Path at which the average seedling has half of its growth"
    )
    flow_power: Annotated[
        Number, Fitted(0.1, 0.6, doubt=0.3, probe=0.1, shown_by="crown_width_m")
    ] = Field(
        ge=0, le=2, description="Vigour goes as a share of the flow to this power. More is narrower"
    )
    young_control: Number = Field(
        gt=0,
        le=1000,
        description="Weight of an axis' own flow against a side shoot's, in a short crown",
    )
    old_control: Number = Field(
        gt=0,
        le=1000,
        description="The same in a deep one. Under 1, the tree forks and grows a dome",
    )
    control_m: Positive = Field(
        description="Height above the crown base at which it is halfway between those"
    )
    half_light: Positive = Field(description="Share of the open light that about halves a shoot")
    vigour_spread: Share = Field(description="Trees differ in quality by up to this share")
    crowded_m2_m3: Positive = Field(
        description="Leaf area density that keeps half the buds dormant"
    )
    stunting_m_s: Positive = Field(
        description="Everyday wind that halves a shoot's growth, directly. Set 1e6 to turn it off"
    )
    buds_per_node: Count = Field(ge=1, le=8, description="Side buds on a node of a leader")
    dormant_buds_per_m: Number = Field(
        0, ge=0, le=100, description="Buds that last in bare wood. With none, a stump dies"
    )
    angle_deg: Angle = Field(description="Angle between a new lateral and its parent")
    resting_deg: Angle = Field(description="Angle from upright at which weak laterals settle")
    level_vigour: Number = Field(ge=0, lt=1, description="Vigour below which they settle at that")
    settling_per_m: NonNegative = Field(description="Rate at which a shoot turns to its rest angle")
    noise: Number = Field(ge=0, le=100, description="Scatter of a lateral's directions")
    leader_noise_share: Share = Field(description="Share of that scatter that a leader has")
    flushes_per_yr: Count = Field(
        1, ge=1, le=12, description="Times in a year that it grows, with its light renewed"
    )

    @property
    def flushes(self) -> int:
        return self.flushes_per_yr

    @property
    def sprouts(self) -> bool:
        return self.dormant_buds_per_m > 0

    def tallest_m(self, years: int, length_m: float) -> float:
        best = 1 + self.vigour_spread
        yearly_m = self.shoot_m_yr * best + length_m
        return min(years * yearly_m, math.sqrt(best) * self.reach_m + yearly_m) + length_m

    def open_height_m(
        self, years: int, start_m: float, annual_mj_m2: float, mean_m_s: float
    ) -> float:
        return _open_height_m(
            own_traits(self), years * self.flushes, float(start_m), float(mean_m_s)
        )

    def fields_of_measured(self, height_share: Array) -> dict[str, Array]:
        """Height goes as quality to a power between a half and one."""
        spread = self.vigour_spread
        quality = (1 + _TOP_DRAW * spread) * height_share ** (4 / 3)
        return {"quality": quality.clip(max(1 - spread, _POOREST), 1 + spread)}

    def fields_of_scanned(
        self, parent: Array, diameter_m: Array, length_m: float, generator: np.random.Generator
    ) -> dict[str, Array]:
        is_lateral = np.ones(len(parent), bool)
        is_lateral[np.unique(parent, return_index=True)[1]] = False
        turns, phases = generator.integers(256, size=(2, len(parent)))
        return {"is_lateral": is_lateral, "bud_turn": turns, "rounding_phase": phases}


@kernel
def potential_m(path_m: Numbers, grown_m: Numbers, quality: float, rule: Record) -> Numbers:
    """The species' curve of height: growth rises in a seedling, and then falls to none.

    A tree of a better quality is both quicker and taller in the end, as on a better site.
    """
    left = max(1 - path_m * (1 / (rule.reach_m * math.sqrt(quality))), 0)
    return quality * rule.shoot_m_yr * grown_m / (grown_m + rule.juvenile_m) * left * left


@kernel
def lit_share(light: Numbers, species: Record) -> Numbers:
    """What the light gives a shoot, over what leaves cost there. Both are 1 in the open."""
    half = species.branching.half_light
    return min((1 + half) * light / ((light + half) * sun_share(light, species.leaves)), 1.0)


@kernel
def unstunted(wind_m_s: Numbers, rule: Record) -> Numbers:
    """The share of its growth that a shoot keeps. This is the direct effect of wind."""
    return 1 / (1 + (wind_m_s * (1 / rule.stunting_m_s)) ** 2)


@kernel
def leader_m(
    tree: Record, node: Batch, path_m: Numbers, top_m: float, species: Record, wind: Record
) -> Numbers:
    """The growth of a shoot in this place, if it had a leader's vigour and all its supply."""
    rule, ahead_m = species.branching, _ahead_m(tree, species)
    # No shoot is past the youth of its tree's top.
    grown_m = min(path_m + ahead_m, top_m + ahead_m) + head_start_m(tree, top_m)
    own_m = potential_m(path_m + ahead_m, grown_m, tree.quality, rule)
    return own_m * lit_share(node.light, species) * unstunted(felt_m_s(node, wind), rule)


@kernel
def _ahead_m(tree: Record, species: Record) -> float:
    """To the middle of a tip's next segment, so that long segments grow as short ones do.

    A seedling starts a whole segment tall, and must first make up for that.
    """
    length_m = species.segment.length_m
    return float(_SEEDLING_M - length_m if tree.count == 1 else length_m / 2)


@kernel
def felt_m_s(node: Batch, wind: Record) -> Numbers:
    """An upright shoot feels all the wind. A level one feels one ahead, and none from behind."""
    downwind = node.east * wind.east + node.north * wind.north
    across = _LEVEL_SHARE + (1 - _LEVEL_SHARE) * node.up * node.up
    return wind.mean_m_s * node.exposure * max(across - downwind, 0)


@kernel
def apical_control(above_base_m: Numbers, rule: Record) -> Numbers:
    """It fades as a crown deepens. So a lone tree forks low, and a crowded one keeps a leader."""
    young = 1 / (1 + (above_base_m * (1 / rule.control_m)) ** 4)
    return rule.old_control + (rule.young_control - rule.old_control) * young


@kernel
def path_cost_m(vigour: Numbers, species: Record) -> Numbers:
    """A weak shoot has narrow conduits, so sap climbs it less easily (Zimmermann 1978)."""
    return species.segment.length_m / math.sqrt(vigour)


@kernel
def leader_rise_m(
    tree: Record, segments: Table, scratch: Table, species: Record, world: World
) -> tuple[float, float]:
    """The leader is whichever tip has kept all the vigour."""
    top_m, last = _trace_vigour(tree, segments, scratch, species), len(segments) - 1
    while last and scratch[last].flow_ratio < 1:
        last -= 1
    tip = segments[last]
    shoot_m = leader_m(tree, tip, scratch[last].path_m, top_m, species, world.site.wind)
    return top_m, shoot_m * max(tip.up, 0.3)


@kernel
def limbs_may_outgrow_leader() -> bool:
    return True


@kernel
def may_sprout(species: Record) -> bool:
    return bool(species.branching.dormant_buds_per_m > 0)


@kernel
def is_sprout(segment: Batch) -> Numbers:
    return segment.is_sprout


@kernel
def germinate(tree: Record, seedling: Record, species: Record, site: Record) -> None:
    draws = year_key(site.seed, tree.number, 0)
    spread = species.branching.vigour_spread
    tree.quality = tree.quality or max(1 + spread * (2 * uniform(draws, 0) - 1), _POOREST)
    seedling.bud_turn = (int(256 * uniform(draws, 1)) + GOLDEN_TURN * seedling.segment_id) % 256
    seedling.rounding_phase = int(256 * uniform(draws, 2))


@kernel
def propose(
    tree: Record,
    segments: Table,
    scratch: Table,
    species: Record,
    world: World,
    shoots: Records,
    claims: Array,
) -> None:
    rule, site = species.branching, world.site
    supply = tree.met_share / species.segment.length_m
    top_m = _trace_vigour(tree, segments, scratch, species)
    for start in range(0, len(segments), WIDTH):
        node, row = batch(segments, start), batch(scratch, start)
        freed = row.vigour + tree.clipped_share * (1 - row.vigour)  # from the tips that were cut
        pace = where(row.vigour < 1, side_pace(tree, node.z_m) * freed, pace_of(tree))
        shoot_m = leader_m(tree, node, row.path_m, top_m, species, site.wind)
        row.shoot_segments = supply * pace * shoot_m
    world.rules.extension.ask(tree, segments, scratch, species, world)
    world.rules.direction.steer(tree, segments, scratch, species, world)
    key = draws_of(tree, rule, site)
    waking = list_waking(tree, segments, scratch, species, site, key)
    listed = head(scratch, world.rules.buds.relist(tree, segments, scratch, world, key, waking))
    listed = head(scratch, list_breaking(tree, segments, listed, scratch, species, world, key))
    turn = bud = 0
    while turn < len(listed):
        parents, places, turn, bud = next_buds(listed, turn, bud)
        nodes, rows = picked(segments, parents), picked(scratch, parents)
        own = shoots_of_buds(nodes, rows, parents, places, key, species)
        propose_shoots(tree, nodes, rows, own, species, world, shoots, claims)


@kernel
def _trace_vigour(tree: Record, segments: Table, scratch: Table, species: Record) -> float:
    """At a fork a child keeps (its weighted flow over the best) ** `flow_power` of the vigour.

    Gives the tree's height.
    """
    rule, depth_share = species.branching, felt_depth_share(tree)
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        row.flow_m2, row.best_flow_m2 = segment.leaf_area_m2 * segment.light + LEAST_M2, 0.0
        control = apical_control(depth_share * max(segment.z_m - tree.crown_base_m, 0), rule)
        row.control = where(segment.is_lateral > 0, 1.0, control)
    for i in range(len(segments) - 1, 0, -1):
        row, parent = scratch[i], scratch[segments[i].parent]
        parent.flow_m2 += row.flow_m2
        parent.best_flow_m2 = max(parent.best_flow_m2, row.control * row.flow_m2)
    scratch[0].flow_ratio = 1.0
    for i in range(1, len(segments)):
        row, parent = scratch[i], scratch[segments[i].parent]
        row.flow_ratio = parent.flow_ratio * (row.control * row.flow_m2 / parent.best_flow_m2)
    for start in range(0, len(segments), WIDTH):
        row = batch(scratch, start)
        row.vigour = vigour = power(max(row.flow_ratio, 1e-12), rule.flow_power)
        row.path_m = path_cost_m(vigour, species)
    top_m = segments[0].z_m
    for i in range(1, len(segments)):
        scratch[i].path_m += scratch[segments[i].parent].path_m
        top_m = max(top_m, segments[i].z_m)
    return float(np.float64(top_m))


@kernel
def _open_height_m(keys: Records, flushes: int, height_m: float, wind_m_s: float) -> float:
    rule = keys[0]
    quality = 1 + _TOP_DRAW * rule.vigour_spread
    share = unstunted(wind_m_s, rule) / rule.flushes_per_yr
    for _ in range(flushes):
        height_m += share * potential_m(height_m, height_m, quality, rule)
    return height_m
