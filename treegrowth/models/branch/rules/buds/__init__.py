"""Where side buds break.

The rule of branching lists the nodes that wake. A rule of this stage may then list others.
"""

import numpy as np

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.models.branch.engine.records import World


@kernel
def relist(
    tree: Record, segments: Table, scratch: Table, world: World, key: np.uint64, count: int
) -> int:
    """Count the nodes that are `listed` after it has had its say. `count` are listed before."""
    return count


@kernel
def has_last_word() -> bool:
    """Whether each node that it lists breaks one bud, whatever the rule of branching would say."""
    return False
