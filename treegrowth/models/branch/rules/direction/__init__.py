"""What steers new shoots, beside the rule of branching.

A rule's `steer` sets `pull_east`, `pull_north` and `pull_up`, which are added to their headings.
"""

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.models.branch.engine.records import World

STEERS = True


@kernel
def steer(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    pass
