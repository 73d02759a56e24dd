"""What the rules of buds share: tips extend, and side buds break on the nodes behind them.

A segment's oldest child continues its axis and keeps its vigour; the others are laterals and get
a share of it. So when a leader is lost, the lateral below takes over.

A rule that calls `grow_buds` gives `inclination`, `birth_share`, `fork_draw`, `is_crowded` and
`pushes_through`.
"""

from typing import Annotated, ClassVar, NamedTuple

import numpy as np
from pydantic import Field

from treegrowth.core.compiling import Array, Numbers, Record, Records, Table, kernel
from treegrowth.core.rng import coarse_uniform, subkey, uniform, year_key
from treegrowth.core.simd.functions import converted, where
from treegrowth.core.simd.tables import batch, copy_fields, head
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.angles import sine_and_cosine
from treegrowth.models.branch.engine.records import Stored, World
from treegrowth.models.branch.engine.shoots import (
    OUT_OF_SPACE,
    Direction,
    add_proposal,
    can_afford_shoot,
    extend,
    is_free,
    is_open,
    jittered,
    settled,
    side_direction,
)
from treegrowth.models.branch.engine.topology import list_selected, narrow_list
from treegrowth.models.branch.meanings import Fitted, Rate, SiteScaled
from treegrowth.models.branch.rules.branching import BranchingKeys
from treegrowth.models.branch.rules.keys import draws_of
from treegrowth.scene.schema import Angle, Count, NonNegative, Number, Positive, Share

BUD_FIELDS = {
    "vigour_share": Stored("f4", 1, 0, 1),  # of its parent's, for as long as it is a lateral
    "phase": Stored("u1"),  # where its buds face, in 256ths of a turn
}
BUD_SCRATCH = {
    "vigour": "f4",
    "heir_share": "f4",  # of it, for its next child at least: all for the oldest
    "path_m": "f4",  # from the base
    "leader_segments": "f4",  # that a shoot with a leader's vigour would add here
    "whole_segments": "i4",  # that it adds now, if it is a tip
    "break_chance": "f4",  # of each of its side buds
    "wakes": "i4",  # 1 if it grows a shoot now
}

GOLDEN_TURN = 98  # 137.5 degrees, in 256ths of a turn
FORK_SHARE = 0.95  # of its parent's vigour, for a lateral that rivals it
TRIES = 3  # for a free cell, each with more scatter
_RELEASED_AT = 0.3  # of the reach: the path at which control has weakened as far as it will
_WEAK_VIGOUR = 0.3
_BUDS_ON_BRANCH = 2  # one to each side


class BudKeys(BranchingKeys):
    working_values: ClassVar[tuple[str, ...]] = ("vigour", "path_m")

    shoot_m_yr: Annotated[Number, Rate(), SiteScaled(1), Fitted(0.2, 30, doubt=0.5, probe=0.08)] = (
        Field(ge=0, le=90, description="A leader's growth with nothing limiting")
    )
    half_light_mj_m2: Positive = Field(description="Yearly light that gives half of that growth")
    reach_m: Annotated[Number, SiteScaled(0.5), Fitted(4, 140, doubt=0.4, probe=0.08)] = Field(
        gt=0, le=150, description="Path from the base at which a leader stops"
    )
    juvenile_m: Annotated[Number, SiteScaled(-0.35), Fitted(0.05, 20, doubt=0.7, probe=0.2)] = (
        Field(ge=0, le=20, description="Path at which the average seedling has half of its growth")
    )
    lateral_vigour: Annotated[
        Number, Fitted(0.08, 0.9, doubt=0.25, probe=0.1, shown_by="crown_width_m")
    ] = Field(ge=0.01, le=1, description="A lateral's vigour over its parent's")
    release: Share = Field(description="Share of the control over laterals that a tall tree loses")
    least_vigour: Number = Field(ge=0.01, le=1, description="Floor of vigour, the leader's being 1")
    lateral_resistance: Annotated[
        Number, Fitted(0.01, 20, doubt=0.6, probe=0.25, shown_by="crown_width_m")
    ] = Field(
        ge=0, le=20, description="How far a weak shoot's length counts extra against the reach"
    )
    fork_chance: Share = Field(description="Chance that a lateral rivals its parent in vigour")
    buds_per_node: Count = Field(ge=1, le=8, description="Side buds on a node of a leader")
    bud_break_per_yr: Annotated[Number, Rate()] = Field(
        ge=0, le=100, description="Rate at which a leader's side bud breaks in full light"
    )
    angle_deg: Angle = Field(description="Angle between a new lateral and its parent")
    resting_deg: Angle = Field(description="Angle from upright at which weak laterals settle")
    settling_per_m: NonNegative = Field(description="Rate at which a shoot turns to its rest angle")
    noise: Number = Field(ge=0, le=100, description="Scatter of a lateral's directions")
    leader_noise: Number = Field(ge=0, le=100, description="Scatter of a leader's directions")
    vigour_spread: Share = Field(description="Trees' shoot growth differs by up to this share")

    def tallest_m(self, years: int, length_m: float) -> float:
        yearly_m = self.shoot_m_yr * (1 + self.vigour_spread) + length_m
        return min(years * yearly_m, self.reach_m + yearly_m) + length_m


class Shoot(NamedTuple):
    direction: Direction
    vigour: float
    share: float  # of its parent's vigour
    segments: Numbers
    draws: np.uint64


@kernel
def first_phase(tree: Record, seedling: Record, species: Record, site: Record) -> None:
    """Turn a seedling's buds to any side."""
    seedling.phase = int(256 * uniform(year_key(site.seed, tree.number, 0), 1))


@kernel
def own_vigour(tree: Record, rule: Record, site: Record) -> float:
    """A tree's lifelong factor on its shoots, drawn within `vigour_spread`."""
    draw = uniform(year_key(site.seed, tree.number, 0), 0)
    return float(1 + rule.vigour_spread * (2 * draw - 1))


@kernel
def light_response(light_mj_m2: Numbers, rule: Record) -> Numbers:
    """The share of a shoot's greatest growth that its light allows: I / (I + K)."""
    return light_mj_m2 / (light_mj_m2 + rule.half_light_mj_m2)


@kernel
def lateral_share(path_m: float, rule: Record) -> float:
    """A new lateral's share of its parent's vigour. Control weakens far from the base."""
    lost = rule.release * min(1.0, path_m / (rule.reach_m * _RELEASED_AT))
    return float(min(FORK_SHARE, rule.lateral_vigour + lost * (1 - rule.lateral_vigour)))


@kernel
def subordination(vigour: Numbers) -> Numbers:
    """0 for a leader, rising to 1 for a weak lateral."""
    return min(1.0, (1 - vigour) * (1 / (1 - _WEAK_VIGOUR)))


@kernel
def take_asked_lengths(
    tree: Record, segments: Table, scratch: Table, species: Record, world: World
) -> None:
    """Let the rule of extension have its say. A node that asks for nothing breaks no bud."""
    if world.rules.extension.ask(tree, segments, scratch, species, world):
        for start in range(0, len(segments), WIDTH):
            row = batch(scratch, start)
            row.leader_segments = row.shoot_segments / row.vigour
            row.break_chance *= row.shoot_segments > 0


@kernel
def grow_buds(
    tree: Record,
    segments: Table,
    scratch: Table,
    species: Record,
    world: World,
    shoots: Records,
    claims: Array,
) -> None:
    """Oldest first, each tip adds its `whole_segments`, and leafy nodes may break side buds."""
    rule, key = species.branching, draws_of(tree, species.branching, world.site)
    world.rules.direction.steer(tree, segments, scratch, species, world)
    for turn in range(_list_waking(tree, segments, scratch, rule, key, world)):
        i = scratch[turn].listed
        node, row, draws = segments[i], scratch[i], subkey(key, i)
        is_tip, vigour = node.children == 0, np.float64(row.vigour)
        for bud in range(node.children - 1, 0 if is_tip else _buds(vigour, rule)):
            if is_tip:
                ahead = (np.float64(node.east), np.float64(node.north), np.float64(node.up))
                shoot = Shoot(ahead, vigour, 1.0, np.int64(row.whole_segments), draws)
            elif _breaks(subkey(draws, bud), row.break_chance):
                shoot = _lateral(node, row, bud, subkey(draws, bud), species, world)
            else:
                break
            _grow_shoot(tree, node, row, i, shoot, species, world, shoots, claims)


@kernel
def _list_waking(
    tree: Record, segments: Table, scratch: Table, rule: Record, key: np.uint64, world: World
) -> int:
    """List the tips that grow and the nodes whose next bud breaks, and count them.

    Each test of a bud costs more than the one before, and takes only the buds that passed that.
    """
    for start in range(0, len(segments), WIDTH):
        nodes, rows = batch(segments, start), batch(scratch, start)
        is_leafy, children = nodes.leaf_area_m2 > 0, converted(nodes.children, np.int32)
        rows.wakes = is_leafy & (children == 0) & (rows.whole_segments > 0)
        rows.selected = is_leafy & (children > 0) & (children <= _buds(rows.vigour, rule))
    budded = head(scratch, list_selected(scratch))
    for turn in range(len(budded)):
        i = budded[turn].listed
        bud_draws = subkey(subkey(key, i), segments[i].children - 1)
        budded[turn].selected = _breaks(bud_draws, scratch[i].break_chance)
    for turn in range(narrow_list(budded)):
        i = budded[turn].listed
        draw = uniform(subkey(key, i), -2)
        is_crowded = world.rules.branching.is_crowded(tree, segments[i], draw, rule, world)
        scratch[i].wakes = (scratch[i].vigour >= 1) | (not is_crowded)
    for start in range(0, len(segments), WIDTH):
        batch(scratch, start).selected = batch(scratch, start).wakes
    return list_selected(scratch)


@kernel
def _breaks(bud_draws: Numbers, chance: Numbers) -> Numbers:
    return coarse_uniform(bud_draws, 0) < chance


@kernel
def _is_upright(vigour: Numbers) -> Numbers:
    return subordination(vigour) < 0.5


@kernel
def _buds(vigour: Numbers, rule: Record) -> Numbers:
    """The side buds of a node."""
    on_branch = min(rule.buds_per_node, _BUDS_ON_BRANCH)
    return where(_is_upright(vigour), np.int32(rule.buds_per_node), np.int32(on_branch))


@kernel
def _lateral(
    node: Record, row: Record, bud: int, draws: np.uint64, species: Record, world: World
) -> Shoot:
    rule, vigour = species.branching, float(row.vigour)
    upright, buds = _is_upright(vigour), _buds(vigour, rule)
    forks = upright and world.rules.branching.fork_draw(row, draws, species) < rule.fork_chance
    share = FORK_SHARE if forks else lateral_share(row.path_m, rule)
    share *= world.rules.branching.birth_share(row.path_m, rule)
    lateral = max(rule.least_vigour, share * vigour)
    turns = node.phase / 256 + bud / buds if upright else (node.phase // GOLDEN_TURN + bud) / 2
    count = max(1, int(lateral * row.leader_segments + uniform(draws, 2)))
    return Shoot(
        side_direction(node, turns, rule.angle_deg), lateral, share, count, subkey(draws, 3)
    )


@kernel
def _grow_shoot(
    tree: Record,
    node: Record,
    row: Record,
    parent: int,
    shoot: Shoot,
    species: Record,
    world: World,
    shoots: Records,
    claims: Array,
) -> None:
    """Propose a chain of segments."""
    direction, vigour, share, count, draws = shoot
    rule, start = species.branching, shoots[-1]  # the last is kept for this
    inclined = world.rules.branching.inclination(vigour)
    noise = rule.leader_noise + (rule.noise - rule.leader_noise) * inclined
    rest = sine_and_cosine(rule.resting_deg / 360 * inclined)
    turn = min(1.0, rule.settling_per_m * species.segment.length_m)
    copy_fields(start, node)
    for step in range(count):
        if tree.shoots == OUT_OF_SPACE or not can_afford_shoot(tree, species):
            return
        if tree.shoots == len(shoots) - 1:
            tree.shoots = OUT_OF_SPACE
            return
        new = shoots[tree.shoots]
        copy_fields(new, species.new_segment)
        toward = direction if share < 1 and step == 0 else settled(direction, rest, turn)
        toward = world.rules.direction.steered(toward, row)
        for attempt in range(TRIES):
            direction = jittered(toward, noise + attempt / 2, draws, step * TRIES + attempt)
            new.east, new.north, new.up = direction
            extend(new, start, tree, species, world.site)
            free = is_free(new.cell, world.collision_grid)
            if world.rules.branching.pushes_through(vigour):
                free, new.holds_room = is_open(new.cell, world.collision_grid), 0
            if free and add_proposal(tree, new, start, world, claims):
                break
        else:
            return
        new.parent, new.vigour_share = parent, share if step == 0 else 1.0
        new.phase = (start.phase + GOLDEN_TURN) % 256
        start, parent = new, tree.count + tree.shoots - 1
