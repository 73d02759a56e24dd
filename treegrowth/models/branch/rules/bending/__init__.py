"""Whether wood bends. A rule's `bend` follows the year's thickening, and may move segments."""

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.models.branch.engine.records import World

MOVES = True


@kernel
def bend(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    pass
