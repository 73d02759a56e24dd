"""What the year does differently for a tree that is steered to its measured size.

Light, shedding, stress and the buds work as ever, so crowns fit their neighbours and stems have
their taper. But its wood and its shoots are scaled to meet the year's aim, whatever it has earned.
"""

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, Table, kernel
from treegrowth.core.geometry import BREAST_HEIGHT_M
from treegrowth.models.branch.engine.ledger import clear_accounts
from treegrowth.models.branch.engine.records import World, tables_of, wood_kg
from treegrowth.models.branch.engine.removal import remove_doomed

FASTEST_PACE = 8.0  # the greatest factor on a tree's shoots

# A tree's sizes at the end of this year, and the crown base that it is to end with. A dbh or a
# crown base of 0 is left to the rules. `spread` is a factor on its side shoots.
_AIMED = ("height_m", "dbh_m", "crown_base_m", "last_base_m", "spread")
AIM = np.dtype([(name, "f8") for name in _AIMED])

_OFF, _LEADER, _LIMB = range(3)  # which axis a segment lies on
_LEAST_CROWN_SHARE = 0.2  # of the height, in which a starving tree keeps its limbs
_LOWEST_FORK_M = 4.0  # above this, a limb may take over as the main stem
_SAFE_SHARE = 0.8  # of the weight that would buckle a stem
_UNWEIGHED_SHARE = 0.45  # at which new shoots neither are held back nor can bring it down
_FILLING, _MOST_FILLINGS = 0.02, 10  # the power of dbh over its diameter that a segment gains


@kernel
def shape_crown(
    segments: Table, scratch: Table, species: Record, world: World, aim: Record, starves: bool
) -> None:
    """Overrule the rule of shedding. A low limb that has outgrown the leader would take its dbh."""
    _hold_crown(segments, scratch, species, aim, 4 * species.segment.length_m, starves)
    for i in range(1, len(segments) * world.rules.branching.limbs_may_outgrow_leader()):
        parent = segments[i].parent
        if scratch[parent].selected == _LEADER and scratch[i].selected != _LEADER:
            scratch[i].doomed |= segments[i].on_stem & (segments[parent].z_m < _LOWEST_FORK_M)


@kernel
def pay_for_girth(
    tree: Record, segments: Table, scratch: Table, species: Record, world: World, aim: Record
) -> None:
    """Each segment gets the same multiple of its demand: that which gives the dbh."""
    met, flushes_left = 1.0, species.flushes - world.site.flush
    for i in range(len(segments) * (aim.dbh_m > 0)):
        if segments[i].on_stem and segments[i].z_m >= BREAST_HEIGHT_M:
            old_m2 = np.float64(segments[i].diameter_m) ** 2
            asked_m2 = max(np.float64(scratch[i].demanded_m) ** 2 - old_m2, 1e-6 * old_m2)
            met = max(aim.dbh_m**2 - old_m2, 0.0) / flushes_left / asked_m2
            if segments[i].age_yr < 3:  # a shoot's demand says little of the stem's below it
                met = min(met, 3.0)
            break
    world.rules.thickening.meet_aim(tree, segments, scratch, species, met, aim.dbh_m)
    _stiffen(tree, segments, scratch, species, world)


@kernel
def pay_for_height(
    tree: Record, segments: Table, scratch: Table, species: Record, world: World, aim: Record
) -> None:
    """Set the pace of all its shoots so that the leader's reaches the height."""
    tip_m, rise_m = world.rules.branching.leader_rise_m(tree, segments, scratch, species, world)
    # A shoot may be rounded down, and `release` trims one that is too long.
    wanted_m = max(aim.height_m + species.segment.length_m / 2 - tip_m, 0.0)
    wanted_m /= species.flushes - world.site.flush
    tree.steered_pace = min(wanted_m / max(rise_m, 1e-9), FASTEST_PACE)
    tree.steered_spread = aim.spread
    tree.met_share = 1.0
    tree.budget_kg = wood_kg(species.segment.diameter_m, species) * (len(segments) + 100)


@kernel
def release(tree: Record, species: Record, world: World, aims: Records) -> None:
    """A step: cut a tree to its height and its crown base, and leave it to the rules."""
    aim = aims[tree.row]
    if tree.alive and aim.height_m:
        segments, scratch = tables_of(tree, world)
        for i in range(len(segments)):
            scratch[i].doomed = False
        _hold_crown(segments, scratch, species, aim, species.segment.length_m / 2, False)
        remove_doomed(tree, species, world, False)
        tree.lost_stem_m3 = 0.0
        kept_kg = species.reserve.income_share * tree.income_kg - tree.to_shoots_kg
        tree.reserve_kg = max(kept_kg, species.reserve.seed_kg)
        clear_accounts(tree)


@kernel
def fit_girth(tree: Record, species: Record, world: World, factors: Array) -> None:
    """A step: scale all of a tree's wood."""
    segments, _ = tables_of(tree, world)
    for i in range(len(segments)):
        segments[i].diameter_m *= factors[tree.row]


@kernel
def _hold_crown(
    segments: Table, scratch: Table, species: Record, aim: Record, over_m: float, starves: bool
) -> None:
    """Keep the leader, and the limbs at the crown base. Doom what is below that, or too high."""
    for i in range(len(segments) - 1, 0, -1):
        scratch[segments[i].parent].fork = i  # its oldest child
    length_m, base_m = species.segment.length_m, aim.crown_base_m
    top_m = max(aim.height_m + over_m, (BREAST_HEIGHT_M + length_m) * (aim.dbh_m > 0))
    scratch[0].selected, scratch[0].doomed = _LEADER, False
    for i in range(1, len(segments)):
        segment, row, parent = segments[i], scratch[i], segments[i].parent
        axis = scratch[parent].selected
        row.selected = axis if scratch[parent].fork == i else _OFF
        if axis == _LEADER and row.selected == _OFF:
            fork_m = segments[parent].z_m
            if fork_m < base_m - length_m / 2:
                row.doomed |= not segment.on_stem
            elif (starves and fork_m >= (1 - _LEAST_CROWN_SHARE) * aim.height_m) or (
                base_m and -length_m / 2 <= fork_m - aim.last_base_m < 2 * length_m
            ):
                row.selected = _LIMB
        if row.selected:
            row.doomed = False
        if segment.z_m > top_m:
            row.doomed, segments[parent].leaf_area_m2 = True, species.leaves.area_m2


@kernel
def _stiffen(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    """A measured tree did not buckle, so fill out its stem above breast height until it is safe."""
    for _ in range(_MOST_FILLINGS):
        world.rules.mechanics.buckles(tree, segments, scratch, species, world)
        if tree.buckling_share <= _SAFE_SHARE:
            break
        dbh_m = 0.0
        for i in range(len(segments)):
            if segments[i].on_stem and segments[i].z_m >= BREAST_HEIGHT_M:
                dbh_m = dbh_m or segments[i].diameter_m
                segments[i].diameter_m *= max(dbh_m / segments[i].diameter_m, 1.0) ** _FILLING
    tree.buckling_share = min(tree.buckling_share, _UNWEIGHED_SHARE)
