"""Which buds break under the rule `flow`, and the shoot that each starts."""

import math

import numpy as np

from treegrowth.core.compiling import Numbers, Record, Table, kernel
from treegrowth.core.rng import coarse_uniform, uniform
from treegrowth.core.simd.elementary import log, power
from treegrowth.core.simd.functions import converted, floor, where
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.engine.shade import light_near
from treegrowth.models.branch.engine.shoots import side_direction
from treegrowth.models.branch.engine.topology import list_selected
from treegrowth.models.branch.rules.branching._shoots import (
    GOLDEN_TURN,
    Shoot,
    inclination,
)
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
def waking_buds(
    tree: Record, node: Record, row: Record, draws: np.uint64, species: Record, world: World
) -> int:
    """Off the leader, side buds stay dormant where leaves are dense, unless it is clipped."""
    if node.leaf_area_m2 > 0 if node.children == 0 else world.rules.buds.has_last_word():
        return 1
    if row.vigour < 1 and node.children and uniform(draws, -6) >= tree.clipped_share:
        above = light_near(tree, node, (0.0, 0.0, 0.5), world)
        below = light_near(tree, node, (0.0, 0.0, -0.5), world)
        leaves_m2_m3 = log((above + 1e-9) / (below + 1e-9)) / species.leaves.extinction
        if leaves_m2_m3 > species.branching.crowded_m2_m3 * 2 * uniform(draws, -2):
            return 0
    return max(1, int(row.due_buds + uniform(draws, -3)))


@kernel
def shoot_of_bud(
    node: Record, row: Record, i: int, child: int, draws: np.uint64, rule: Record
) -> Shoot:
    """A node's first child continues its axis. A side shoot starts on that node's flow alone."""
    vigour = np.float64(row.vigour)
    if child == 0:
        ahead = (np.float64(node.east), np.float64(node.north), np.float64(node.up))
        inclined = inclination(vigour, node.on_side_stem > 0, rule)
        return Shoot(i, ahead, vigour, inclined, np.int64(row.whole_segments), False, draws)
    share, count = _start(row, node.leaf_area_m2 * node.light, draws, rule)
    turns = (node.bud_turn // GOLDEN_TURN + child) / 2
    if _is_upright(vigour, rule):
        turns = node.bud_turn / 256 + child / rule.buds_per_node
    aside, own = side_direction(node, turns, rule.angle_deg), min(vigour * share, 0.99)
    return Shoot(i, aside, own, inclination(own, False, rule), count, True, draws)


@kernel
def sprout_of_bud(node: Record, row: Record, i: int, draws: np.uint64, species: Record) -> Shoot:
    """It starts on the flow of its own first leaves. A strong one makes straight for the top."""
    rule = species.branching
    share, count = _start(row, np.float32(species.leaves.area_m2) * node.light, draws, rule)
    vigour = min(np.float64(row.vigour) * share, 0.99)
    aside = side_direction(node, uniform(draws, -5), rule.angle_deg * (1 - vigour / 2))
    return Shoot(i, aside, vigour, inclination(vigour, True, rule), count, True, draws)


@kernel
def _start(row: Record, flow_m2: float, draws: np.uint64, rule: Record) -> tuple[float, np.int64]:
    """The share of its node's vigour that a side shoot with this flow has, and its segments."""
    own_m2 = flow_m2 + LEAST_M2
    share = np.float64(power(own_m2 / max(row.best_flow_m2, own_m2), np.float32(rule.flow_power)))
    return share, np.int64(max(1, int(share * row.shoot_segments + uniform(draws, -4))))
