"""Lays out one shoot as a chain of segments, from a tip or from a side bud."""

import math
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.rng import uniform
from treegrowth.core.simd.tables import copy_fields
from treegrowth.models.branch.engine.angles import sine_and_cosine
from treegrowth.models.branch.engine.records import World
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
)

GOLDEN_TURN = 98  # 137.5 degrees, in 256ths of a turn
_TRIES = 3  # for a free cell, each with more scatter


class Shoot(NamedTuple):
    parent: int
    direction: Direction
    vigour: float
    inclined: float
    segments: np.int64
    is_lateral: bool
    draws: np.uint64


@kernel
def inclination(vigour: float, is_stem: bool, rule: Record) -> float:
    """0 for the leader, and 1 for a weak shoot. Even a limb that rivals the leader leans away.

    A sprout that is a stem of its own does not.
    """
    weakness = min(1.0, (1 - vigour) / (1 - rule.level_vigour))
    return float(weakness if is_stem else max(math.sqrt(weakness), 0.5) * (vigour < 1))


@kernel
def propose_shoot(
    tree: Record,
    node: Record,
    row: Record,
    shoot: Shoot,
    species: Record,
    world: World,
    shoots: Records,
    claims: Array,
) -> None:
    """Each segment turns toward the shoot's resting angle. The leader passes other twigs."""
    parent, direction, vigour, inclined, count, is_lateral, draws = shoot
    rule, start = species.branching, shoots[-1]  # the last is kept for this
    noise = rule.noise * (rule.leader_noise_share + (1 - rule.leader_noise_share) * inclined)
    rest = sine_and_cosine(rule.resting_deg / 360 * inclined)
    turn = min(1.0, rule.settling_per_m * species.segment.length_m)
    copy_fields(start, node)
    if is_lateral:
        start.rounding_phase = int(256 * uniform(draws, -1))
    for step in range(count):
        if tree.shoots == OUT_OF_SPACE or not can_afford_shoot(tree, species):
            return
        if tree.shoots == len(shoots) - 1:
            tree.shoots = OUT_OF_SPACE
            return
        new, starts_axis = shoots[tree.shoots], is_lateral and step == 0
        copy_fields(new, species.new_segment)
        toward = direction if starts_axis else settled(direction, rest, turn)
        toward = world.rules.direction.steered(toward, row)
        for attempt in range(_TRIES):
            direction = jittered(toward, noise + attempt / 2, draws, step * _TRIES + attempt)
            new.east, new.north, new.up = direction
            extend(new, start, tree, species, world.site)
            free = is_free(new.cell, world.collision_grid)
            if vigour == 1:
                free, new.holds_room = is_open(new.cell, world.collision_grid), 0
            if free and add_proposal(tree, new, start, world, claims):
                break
        else:
            return
        new.parent, new.is_lateral, new.rounding_phase = parent, starts_axis, start.rounding_phase
        new.is_sprout = starts_axis and node.leaf_area_m2 == 0
        new.bud_turn = (start.bud_turn + GOLDEN_TURN) % 256
        start, parent = new, tree.count + tree.shoots - 1
