"""Which buds break under the rule `flow`, and the shoot that each starts."""

import math

import numpy as np

from treegrowth.core.compiling import Batch, Numbers, Record, Table, kernel
from treegrowth.core.rng import coarse_uniform, subkey
from treegrowth.core.simd.elementary import log, power
from treegrowth.core.simd.functions import converted, floor, numbers_from, where
from treegrowth.core.simd.picking import picked
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.engine.shade import light_near
from treegrowth.models.branch.engine.shoots import either, side_direction
from treegrowth.models.branch.engine.topology import list_selected
from treegrowth.models.branch.rules.branching._shoots import GOLDEN_TURN, Shoots, inclination
from treegrowth.models.branch.rules.branching._sprouts import due_sprouts

LEAST_M2 = 1e-9  # of flow, so that a bare twig has a share too
_GOLDEN = (math.sqrt(5) - 1) / 2


@kernel
def list_waking(
    tree: Record, segments: Table, scratch: Table, species: Record, site: Record, key: np.uint64
) -> int:
    """List the tips that grow and the nodes that may break a bud, and count them.

    Steps of the golden ratio round a shoot up as often as its fraction asks, with little noise.
    In full light a bud breaks as often as a leader in its place would add a segment. The loss
    of growing tips frees one more at each node (Cline 1997).
    """
    flushes = (site.year - tree.planted_year - 1) * species.flushes + site.flush
    step = flushes * _GOLDEN - floor(flushes * _GOLDEN)
    for start in range(0, len(segments), WIDTH):
        node, row = batch(segments, start), batch(scratch, start)
        phase, children = node.rounding_phase * np.float32(1 / 256) + step, node.children
        # A seedling has no such luck: it saves up for its first segment.
        saved = min((flushes + 0.5) * row.shoot_segments, 0.999)
        owed = where(len(segments) == 1, saved, phase - floor(phase))
        row.whole_segments = converted(row.shoot_segments + owed, np.int32)
        dormant = _buds(row.vigour, species.branching) + 1 - converted(children, np.int32)
        is_leafy = node.leaf_area_m2 > 0
        due = dormant * min(row.shoot_segments / row.vigour, 1) + tree.clipped_share * (
            dormant >= 0
        )
        due *= math.sqrt(node.light)
        row.due_buds = where(is_leafy, due, due_sprouts(tree, node, species))
        breaks = coarse_uniform(key, node.segment_id) < row.due_buds
        row.selected = where(is_leafy & (children == 0), row.whole_segments > 0, breaks)
    return list_selected(scratch)


@kernel
def _is_upright(vigour: Numbers, rule: Record) -> Numbers:
    return vigour > (1 + rule.level_vigour) / 2


@kernel
def _buds(vigour: Numbers, rule: Record) -> Numbers:
    """An upright axis has a whorl or a spiral of them, and a branch has one to each side."""
    on_branch = np.int32(min(rule.buds_per_node, 2))
    return where(_is_upright(vigour, rule), np.int32(rule.buds_per_node), on_branch)


@kernel
def list_breaking(
    tree: Record,
    segments: Table,
    listed: Table,
    scratch: Table,
    species: Record,
    world: World,
    key: np.uint64,
) -> int:
    """Narrow the list to the nodes that break a bud, and count them."""
    for start in range(0, len(listed), WIDTH):
        turn = batch(listed, start)
        node, row = picked(segments, turn.listed), picked(scratch, turn.listed)
        turn.buds = _breaking_buds(tree, node, row, _draws_of(node, key), species, world)
    count = 0
    for i in range(len(listed)):
        listed[count].listed, listed[count].buds = listed[i].listed, listed[i].buds
        count += listed[i].buds > 0
    return count


@kernel
def _draws_of(node: Batch, key: np.uint64) -> Numbers:
    return subkey(key, -1 - node.segment_id)


@kernel
def _breaking_buds(
    tree: Record, node: Batch, row: Batch, draws: Numbers, species: Record, world: World
) -> Numbers:
    """Off the leader, side buds stay dormant where leaves are dense, unless it is clipped."""
    above = light_near(tree, node, (0.0, 0.0, 0.5), world)
    below = light_near(tree, node, (0.0, 0.0, -0.5), world)
    leaves_m2_m3 = log((above + 1e-9) / (below + 1e-9)) / species.leaves.extinction
    is_dense = leaves_m2_m3 > species.branching.crowded_m2_m3 * 2 * coarse_uniform(draws, -2)
    is_end, is_unclipped = node.children == 0, coarse_uniform(draws, -6) >= tree.clipped_share
    sleeps = is_dense & is_unclipped & (row.vigour < 1) & ~is_end
    buds = max(converted(row.due_buds + coarse_uniform(draws, -3), np.int32), 1)
    has_one = where(is_end, node.leaf_area_m2 > 0, world.rules.buds.has_last_word())
    return where(has_one, 1, where(sleeps, 0, buds))


@kernel
def next_buds(listed: Table, turn: int, bud: int) -> tuple[Numbers, Numbers, int, int]:
    """Up to sixteen, from a bud of one listed node on: their nodes, their places there or else -1,
    and where the next ones start."""
    lanes = numbers_from(0)
    nodes, places = 0 * lanes, 0 * lanes - 1
    for lane in range(WIDTH):
        if turn == len(listed):
            break
        nodes = where(lanes == lane, listed[turn].listed, nodes)
        places = where(lanes == lane, bud, places)
        is_last = bud + 1 == listed[turn].buds
        turn, bud = turn + is_last, where(is_last, 0, bud + 1)
    return nodes, places, turn, bud


@kernel
def shoots_of_buds(
    node: Batch, row: Batch, parent: Numbers, place: Numbers, key: np.uint64, species: Record
) -> Shoots:
    """A leafy node's first child continues its axis, and a side shoot starts on that node's flow.

    A sprout starts on the flow of its own first leaves. A strong one makes straight for the top.
    """
    rule, draws, child = (
        species.branching,
        subkey(_draws_of(node, key), place),
        node.children + place,
    )
    is_sprout = node.leaf_area_m2 == 0
    is_lateral = is_sprout | (child > 0)
    flow_m2 = where(is_sprout, species.leaves.area_m2, node.leaf_area_m2) * node.light + LEAST_M2
    share = power(flow_m2 / max(row.best_flow_m2, flow_m2), rule.flow_power)
    vigour = where(is_lateral, min(row.vigour * share, 0.99), row.vigour)
    count = max(converted(share * row.shoot_segments + coarse_uniform(draws, -4), np.int32), 1)
    turns = where(is_sprout, coarse_uniform(draws, -5), _turns(node, row, child, rule))
    aside = side_direction(node, turns, rule.angle_deg * (1 - is_sprout * vigour / 2))
    return Shoots(
        parent,
        either(is_lateral, aside, (node.east, node.north, node.up)),
        vigour,
        inclination(vigour, where(is_lateral, is_sprout, node.on_side_stem > 0), rule),
        where(is_lateral, count, row.whole_segments) * (place >= 0),
        is_lateral,
        draws,
    )


@kernel
def _turns(node: Batch, row: Batch, child: Numbers, rule: Record) -> Numbers:
    """Of a side bud around its node."""
    turn, number = converted(node.bud_turn, np.float32), converted(child, np.float32)
    to_a_side = (floor(turn / GOLDEN_TURN) + number) / 2
    return where(_is_upright(row.vigour, rule), turn / 256 + number / rule.buds_per_node, to_a_side)
