"""Dormant buds in bare wood (after Del Tredici 2001; Meier, Saunders and Michler 2012).

The leaves and the growing tips above a bud keep it asleep. It breaks when they are lost, or when
light suddenly reaches it.
"""

import math

import numpy as np

from treegrowth.core.compiling import Batch, Numbers, Record, kernel
from treegrowth.core.simd.functions import converted, where
from treegrowth.models.branch.rules.leaves.sprays import exposure_to_light

_BELOW_CUT_SHARE = 0.15  # of the buds that break at a cut, lower down in full light
# The share that break in a year for each rise in the root of their light, beyond the usual flicker.
_LIT_SHARE_PER_YR, _FLICKER = 0.5, 0.1


@kernel
def due_sprouts(tree: Record, node: Batch, species: Record) -> Numbers:
    """The buds that a bare segment breaks now, on average."""
    buds = species.branching.dormant_buds_per_m * species.segment.length_m
    left = max(buds - max(converted(node.children, np.float32) - 1, 0), 0)
    released = max(tree.lost_share, tree.clipped_share) * where(
        node.children == 0, 1.0, _BELOW_CUT_SHARE / species.flushes * math.sqrt(node.light)
    )
    exposed = max(exposure_to_light(node, species.leaves) - _FLICKER, 0)
    return left * (released + _LIT_SHARE_PER_YR / species.flushes * exposed)


@kernel
def head_start_m(tree: Record, top_m: float) -> float:
    """A sprout has a grown tree's roots, so it is spared a seedling's slow youth."""
    return float(max(tree.tallest_m - top_m, 0.0))
