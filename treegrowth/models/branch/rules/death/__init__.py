"""When a tree starves or rots. Under every rule, a tree that can grow no leaves dies.

A rule's `starves` is asked once the tree has paid for its roots, leaves and upkeep.
"""

from treegrowth.core.compiling import Record, kernel
from treegrowth.models.branch.engine.records import World


@kernel
def stays_standing(cause: int) -> bool:
    """Whether a tree that ends so goes on shading and taking room."""
    return False


@kernel
def decays(tree: Record, species: Record, world: World) -> bool:
    """Whether rot brings it down now."""
    return False
