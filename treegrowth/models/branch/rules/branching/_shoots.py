"""Lays out up to sixteen shoots side by side, each as a chain of segments."""

import math
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Batch, Numbers, Record, Records, Table, kernel
from treegrowth.core.rng import coarse_uniform
from treegrowth.core.simd.functions import converted, greatest, where
from treegrowth.core.simd.picking import small_table
from treegrowth.core.simd.tables import batch, copy_fields
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.angles import sine_and_cosine
from treegrowth.models.branch.engine.records import NO_CELL, World
from treegrowth.models.branch.engine.shoots import (
    OUT_OF_SPACE,
    Direction,
    add_proposal,
    can_afford_shoot,
    either,
    extend,
    has_room,
    jittered,
    settled,
)

GOLDEN_TURN = 98  # 137.5 degrees, in 256ths of a turn
_TRIES = 3  # for a free cell, each with more scatter


class Shoots(NamedTuple):
    """Lanes of them. One of no segments is not grown."""

    parent: Numbers
    direction: Direction
    vigour: Numbers
    inclined: Numbers
    segments: Numbers
    is_lateral: Numbers
    draws: Numbers


@kernel
def inclination(vigour: Numbers, is_stem: Numbers, rule: Record) -> Numbers:
    """0 for the leader, and 1 for a weak shoot. Even a limb that rivals the leader leans away.

    A sprout that is a stem of its own does not.
    """
    weakness = min((1 - vigour) / (1 - rule.level_vigour), 1.0)
    return where(is_stem, weakness, max(math.sqrt(weakness), 0.5) * (vigour < 1))


@kernel
def propose_shoots(
    tree: Record,
    node: Batch,
    row: Batch,
    own: Shoots,
    species: Record,
    world: World,
    shoots: Records,
    claims: Array,
) -> None:
    """In each round, every shoot tries for a segment. It turns toward the shoot's resting angle."""
    rule, ends, trials = species.branching, small_table(shoots), small_table(shoots)
    noise = rule.noise * (rule.leader_noise_share + (1 - rule.leader_noise_share) * own.inclined)
    rest = sine_and_cosine(rule.resting_deg / 360 * own.inclined)
    turn = min(1.0, rule.settling_per_m * species.segment.length_m)
    end, trial, is_bare = batch(ends, 0), batch(trials, 0), node.leaf_area_m2 == 0
    end.number, end.x_m, end.y_m, end.z_m = own.parent, node.x_m, node.y_m, node.z_m
    (end.east, end.north, end.up), end.bud_turn = own.direction, node.bud_turn
    copy_fields(trial, species.new_segment)
    new_phase = converted(256 * coarse_uniform(own.draws, -1), np.int32)
    trial.rounding_phase = where(own.is_lateral, new_phase, node.rounding_phase)
    trial.holds_room = own.vigour < 1  # the leader passes other twigs
    left, step, attempt = own.segments, 0 * own.segments, 0 * own.segments
    while greatest(left) and tree.shoots != OUT_OF_SPACE and can_afford_shoot(tree, species):
        heading, starts_axis = (end.east, end.north, end.up), own.is_lateral & (step == 0)
        toward = either(starts_axis, heading, settled(heading, rest, turn))
        toward = world.rules.direction.steered(toward, row)
        scatter = noise + converted(attempt, np.float32) / 2
        trial.east, trial.north, trial.up = jittered(
            toward, scatter, own.draws, step * _TRIES + attempt
        )
        extend(trial, end, tree, species, world.site)
        trial.cell = where(left > 0, trial.cell, NO_CELL)
        trial.cell = where(has_room(trial, world.collision_grid), trial.cell, NO_CELL)
        trial.parent, trial.bud_turn = end.number, end.bud_turn + GOLDEN_TURN  # a byte wraps
        trial.is_lateral, trial.is_sprout = starts_axis, starts_axis & is_bare
        _add_proposals(tree, trials, ends, species, world, shoots, claims)
        grew = end.number != trial.parent
        step, attempt = step + grew, where(grew, 0, attempt + 1)
        left = where(attempt < _TRIES, left - grew, 0)


@kernel
def _add_proposals(
    tree: Record,
    trials: Table,
    ends: Table,
    species: Record,
    world: World,
    shoots: Records,
    claims: Array,
) -> None:
    """Each trial that may grow becomes the end of its shoot."""
    for lane in range(WIDTH):
        trial, end = trials[lane], ends[lane]
        if trial.cell != NO_CELL and can_afford_shoot(tree, species):
            if tree.shoots == len(shoots):
                tree.shoots = OUT_OF_SPACE
                return
            if add_proposal(tree, trial, end, world, claims):
                trial.number = tree.count + tree.shoots - 1
                copy_fields(shoots[tree.shoots - 1], trial)
                copy_fields(end, trial)
