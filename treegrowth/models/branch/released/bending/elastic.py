"""Wood bends under its weight and the everyday wind, and each ring locks the bend in.

Only the year's change of moment bends a segment, since its new wood was laid down unstressed on the
shape that it had. Reaction wood in that ring turns it back: a stem toward upright, and a branch
toward the slope at which it grew.
"""

import math
from typing import Literal

from pydantic import Field

from treegrowth.core.compiling import Batch, Numbers, Record, Table, kernel
from treegrowth.core.simd.functions import where
from treegrowth.core.simd.rows import columns_of
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.moving import move
from treegrowth.models.branch.engine.records import Stored, World, is_stem
from treegrowth.models.branch.released import GRAVITY_M_S2
from treegrowth.models.branch.rules.bending import BendingKeys
from treegrowth.models.branch.rules.mechanics import (
    Load,
    bending_diameter_m,
    curvature_per_m,
)
from treegrowth.scene.schema import Number

_UNSET = 2.0

SEGMENT_FIELDS = {
    "borne_east_n_m": Stored("f4"),  # the steady moment that has bent it, along its axis of turning
    "borne_north_n_m": Stored("f4"),
    "borne_up_n_m": Stored("f4"),
    "grown_up": Stored("f4", _UNSET, -1.01, _UNSET),  # its `up` before it first bent
}
SCRATCH = dict.fromkeys(("turn_east", "turn_north", "turn_up"), "f4")  # in radians

_FULL_REACTION = 0.25  # the error of slope, as a sine, to which a segment reacts in full
_MOST_TURN_PER_M = 0.3  # in a year, which keeps small-angle theory true


class Keys(BendingKeys):
    rule: Literal["elastic"] = Field(description="Wood bends under steady loads, and rights itself")
    reaction_strain: Number = Field(
        1e-3,
        ge=0,
        le=0.01,
        description="Greatest difference in the shrinking of a ring's two sides",
    )


@kernel
def bend(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    world.rules.shedding.renew_loads(tree, segments, scratch, species, world)
    wind, length_m = world.site.wind, species.segment.length_m
    steady = world.rules.mechanics.drag_ratio(wind.mean_m_s, wind.speed_m_s, species)
    east, north, most = steady * wind.east, steady * wind.north, _MOST_TURN_PER_M * length_m
    for start in range(0, len(segments), WIDTH):
        segment, row = batch(segments, start), batch(scratch, start)
        load = Load(*columns_of(world.loads, start))
        about_east = 0 - GRAVITY_M_S2 * load.mass_y_kg_m - load.drag_z_n_m * north
        about_north = GRAVITY_M_S2 * load.mass_x_kg_m + load.drag_z_n_m * east
        about_up = load.drag_x_n_m * north - load.drag_y_n_m * east
        diameter_m = bending_diameter_m(segment.diameter_m, species)
        free = world.rules.mechanics.is_free_to_bend(tree, segment)
        per_n_m = free * curvature_per_m(length_m, diameter_m, species)
        righting = free * _righting(segment, row, diameter_m, species)
        turn_east = per_n_m * (about_east - segment.borne_east_n_m) + righting * segment.north
        turn_north = per_n_m * (about_north - segment.borne_north_n_m) - righting * segment.east
        turn_up = per_n_m * (about_up - segment.borne_up_n_m)
        row.turn_east, row.turn_north = _within(turn_east, most), _within(turn_north, most)
        row.turn_up = _within(turn_up, most)
        segment.borne_east_n_m, segment.borne_north_n_m = about_east, about_north
        segment.borne_up_n_m = about_up
    for i in range(1, len(segments)):
        own, parent = scratch[i], scratch[segments[i].parent]
        own.turn_east += parent.turn_east
        own.turn_north += parent.turn_north
        own.turn_up += parent.turn_up
    for start in range(0, len(segments), WIDTH):
        _turn(batch(segments, start), batch(scratch, start))
    move(tree, segments, scratch, species, world)


@kernel
def _righting(segment: Batch, row: Batch, diameter_m: Numbers, species: Record) -> Numbers:
    """The turn upward, per unit of its level part. A ring dr curves it by 2 strain dr / r^2."""
    segment.grown_up = where(segment.grown_up == _UNSET, segment.up, segment.grown_up)
    level = math.sqrt(segment.east**2 + segment.north**2) + 1e-6
    error = where(is_stem(segment) > 0, level, segment.grown_up - segment.up)
    reaction = species.bending.reaction_strain * _within(error * (1 / _FULL_REACTION), 1.0)
    curvature = 4 * reaction * (segment.diameter_m - row.former_m) / diameter_m**2
    return curvature * species.segment.length_m / level


@kernel
def _turn(segment: Batch, row: Batch) -> None:
    """Note its direction after a small turn."""
    east = segment.east + row.turn_north * segment.up - row.turn_up * segment.north
    north = segment.north + row.turn_up * segment.east - row.turn_east * segment.up
    up = segment.up + row.turn_east * segment.north - row.turn_north * segment.east
    scale = 1 / math.sqrt(east**2 + north**2 + up**2 + 1e-30)
    row.east, row.north, row.up = east * scale, north * scale, up * scale


@kernel
def _within(value: Numbers, most: float) -> Numbers:
    return min(max(value, -most), most)
