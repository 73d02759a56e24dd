"""What the rule `flow` does differently for a tree that is steered to its measured size."""

import numpy as np

from treegrowth.core.compiling import Numbers, Record, kernel
from treegrowth.core.simd.functions import where
from treegrowth.models.branch.rules.branching import pace_of

_HURRIED_PACE = 1.5  # of its shoots, over their own
_SAPLING_M = 5.0


@kernel
def side_pace(tree: Record, height_m: Numbers) -> Numbers:
    """One that needs more of a crown spreads, even if it is to grow no taller.

    A limb near the ground would then outgrow a sapling's leader, so it keeps the leader's pace.
    """
    spread = tree.steered_spread if tree.is_steered else 1.0
    return spread * max(where(height_m > _SAPLING_M, np.float32(spread > 1), 0.0), pace_of(tree))


@kernel
def felt_depth_share(tree: Record) -> np.float32:
    """One that must hurry keeps its leader as if its crown were short, or its stem would zigzag."""
    return np.float32(1 / max(tree.is_steered * tree.steered_pace / _HURRIED_PACE, 1.0))
